//! Says why a rule is broken, from the schema alone.

mod text;

use std::str::FromStr;

pub use text::lines;

/// How many findings of each rule get an [`Explanation`](step_runtime::Explanation).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Explain {
    /// This many, in the order of the file. The default is 10.
    First(usize),
    /// Every one.
    All,
}

impl Default for Explain {
    fn default() -> Self {
        Self::First(10)
    }
}

/// Text that is neither a number nor `all`.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("expected a number of findings, or `all`")]
#[non_exhaustive]
pub struct ParseExplainError;

impl FromStr for Explain {
    type Err = ParseExplainError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("all") {
            return Ok(Self::All);
        }
        text.parse().map(Self::First).map_err(|_| ParseExplainError)
    }
}
