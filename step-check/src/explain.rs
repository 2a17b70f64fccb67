//! Why a rule is broken.
//!
//! [`Checker`](crate::Checker) fills in [`Finding::because`](step_runtime::Finding::because) and
//! [`Finding::caused_by`](step_runtime::Finding::caused_by), and [`lines`] makes text of the first.

use step_runtime::Explanation;
pub use step_runtime::{Explain, ParseExplainError};

/// The same as [`Explanation::lines`].
pub fn lines(explanation: &Explanation) -> Vec<String> {
    explanation.lines()
}
