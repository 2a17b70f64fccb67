//! Says why a rule is broken, from the schema alone.
//!
//! [`Checker`](crate::Checker) fills in [`Finding::because`] and [`Finding::caused_by`], and
//! [`lines`] makes text of the first.
//!
//! Validation keeps only a rule's verdict, so explaining runs the rule again:
//!
//! | Module | Job |
//! |---|---|
//! | `broken` | Finds the rule and the value of `SELF` that a finding is about |
//! | `trace` | Evaluates any part of the rule, with the variables as they were at that point |
//! | `reasons` | Descends into the parts that decided the verdict, and makes a claim of each |
//! | `words` | Names expressions and values as the file has them: `#12.bounds` |
//! | `steps`, `text` | Flatten the claims into steps, and pick those to print |
//! | `budget` | Limits the work |
//! | `causes` | Finds the faulty values that a broken rule read |

mod broken;
mod budget;
mod causes;
mod reasons;
mod rulebook;
mod steps;
mod text;
mod trace;
mod words;

use std::collections::HashMap;
use std::str::FromStr;

use step_runtime::rules::Context;
use step_runtime::{Finding, Model};

use broken::{Broken, is_broken_rule};
use budget::Budget;
pub(crate) use causes::mark_causes;
pub(crate) use rulebook::Rulebook;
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

impl Explain {
    /// Fills in [`Finding::because`].
    pub(crate) fn apply(
        self,
        findings: &mut [Finding],
        model: &Model,
        rulebook: &Rulebook,
        is_partial: bool,
    ) {
        let mut broken_rules = findings.iter_mut().filter(|it| is_broken_rule(it)).peekable();
        if broken_rules.peek().is_none() {
            return;
        }
        let (cx, instances) = (Context::of(model, is_partial), model.len());
        let mut counts = HashMap::new();
        for finding in broken_rules {
            let (count, budget) =
                counts.entry(finding.constraint).or_insert_with(|| (0, Budget::new(instances)));
            *count += 1;
            if matches!(self, Self::First(most) if *count > most) {
                continue;
            }
            let broken = Broken::of(finding, &cx);
            let remark = broken.as_ref().and_then(|it| rulebook.remark(it.rule));
            let mut because =
                steps::explain(finding, broken, &cx, model, &rulebook.program, budget);
            because.remark = remark;
            finding.because = Some(Box::new(because));
        }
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
