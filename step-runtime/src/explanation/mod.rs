//! Why a rule is broken, as plain data. The crate `step-explain` fills it in.

mod text;

use std::fmt;
use std::str::FromStr;

use crate::Id;

/// How many findings of each rule get an [`Explanation`].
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
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseExplainError;

impl fmt::Display for ParseExplainError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected a number of findings, or `all`")
    }
}

impl std::error::Error for ParseExplainError {}

impl FromStr for Explain {
    type Err = ParseExplainError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("all") {
            return Ok(Self::All);
        }
        text.parse().map(Self::First).map_err(|_| ParseExplainError)
    }
}

/// Why a rule is false: a tree of the parts of the rule that decided it, with their values.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The comment that the schema's author wrote beside the rule.
    pub remark: Option<String>,
    /// The tree in depth-first order. A step's reasons follow it, with a [`depth`](Step::depth) that
    /// is one greater.
    pub steps: Vec<Step>,
    /// Whether explaining ran out of its budget, so that these are only the first steps.
    pub is_cut_short: bool,
}

impl Explanation {
    /// The first leaf of the tree, which names the value to correct. `None` if there are no steps.
    pub fn innermost(&self) -> Option<&Step> {
        let way_down = self.steps.windows(2).take_while(|pair| pair[1].depth > pair[0].depth);
        self.steps.get(way_down.count())
    }
}

/// A part of a rule, and the value that it had.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The step's level in the tree: 0 for a part of the rule itself, 1 for a reason for that part.
    pub depth: usize,
    /// The part, in EXPRESS.
    pub expression: String,
    /// What the rule asks of that part and what the file has, as a phrase such as `weight must be
    /// at most 50.0, but is 70.25`.
    ///
    /// If the step has an earlier sibling, the phrase starts with the word that joins the two: `and`,
    /// `or` or `given that`. A phrase that starts with `and then` is a further requirement, which
    /// applies once its parent step is satisfied.
    pub value: String,
    /// The instances that the phrase names.
    pub instances: Vec<Id>,
}
