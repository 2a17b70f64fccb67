//! Reading, drawing and reporting PMI, through the public interface.

mod annotations;
mod browser;
#[path = "../../../support/tests/shared/chromium.rs"]
mod chromium;
mod drawing;
mod lettering;
mod limits;
mod meaning;
mod numbers;
mod part;
mod published;
mod reports;
mod requirements;
mod subtypes;
mod support;
