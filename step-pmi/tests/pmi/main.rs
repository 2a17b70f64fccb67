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
mod numbers;
mod part;
mod published;
mod reports;
mod requirements;
mod subtypes;
mod support;
mod symbols;
