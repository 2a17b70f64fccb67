//! Owners, reports in each format, and `show`, through the public interface.

mod advice;
mod bcf;
mod browser;
#[path = "../../../support/tests/shared/chromium.rs"]
mod chromium;
mod corpus;
mod explain;
mod house;
mod json;
mod limits;
mod messages;
mod notices;
mod owners;
mod readers;
mod show;
mod text;
