//! Compares schemas through the public interface.

mod attributes;
mod browser;
#[path = "../../../support/tests/shared/chromium.rs"]
mod chromium;
mod code;
mod corpus;
mod entities;
mod filters;
mod impact;
mod marks;
mod properties;
mod renames;
mod reports;
mod support;
mod synonyms;
mod types;
