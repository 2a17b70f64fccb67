//! The features for STEP and IFC files.
//!
//! Names and values are found in the text as it is now, so they need no valid file. Only the schema
//! and the findings come from the last validation.

mod findings;
mod hints;
mod navigation;
mod records;
mod validation;

use std::cell::OnceCell;
use std::time::Duration;

use crate::document::Document;
use crate::findings::Finding;
use records::Names;
use validation::Chosen;

/// What is known of one open file.
pub struct Exchange {
    /// Whether the text has changed since it was validated.
    pub is_stale: bool,
    pub findings: Vec<Finding>,
    /// How long the last validation took.
    pub cost: Duration,
    /// It holds the compiled schemas.
    checker: Option<step_check::Checker>,
    chosen: Option<Chosen>,
    names: OnceCell<Names>,
}

impl Default for Exchange {
    fn default() -> Self {
        Self {
            is_stale: true,
            findings: Vec::new(),
            cost: Duration::ZERO,
            checker: None,
            chosen: None,
            names: OnceCell::new(),
        }
    }
}

impl Exchange {
    pub fn changed(&mut self) {
        (self.is_stale, self.names) = (true, OnceCell::new());
    }

    /// Has the next validation look for the schema again, and compile it anew.
    pub fn forget_schema(&mut self) {
        (self.is_stale, self.checker) = (true, None);
        self.chosen.iter_mut().for_each(Chosen::forget);
    }
}

pub struct ExchangeView<'s> {
    pub document: &'s Document,
    pub exchange: &'s Exchange,
}

impl ExchangeView<'_> {
    fn names(&self) -> &Names {
        self.exchange.names.get_or_init(|| Names::of(&self.document.text))
    }
}
