//! Reading, drawing and reporting PMI, through the public interface.

mod annotations;
mod browser;
mod cameras;
#[path = "../../../support/tests/shared/chromium.rs"]
mod chromium;
mod drawing;
mod facing;
mod lettering;
mod limits;
mod meaning;
mod published;
mod reports;
mod support;
mod symbols;
