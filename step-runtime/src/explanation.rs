//! Why a rule is broken, as plain data. `step-check` fills it in.

use crate::Id;

/// The steps that made a rule false.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// What the schema's author wrote beside the rule.
    pub remark: Option<String>,
    /// Each step is followed by its own reasons, which are one level deeper.
    pub steps: Vec<Step>,
    /// Whether explaining ran out of its budget, so that these are only the first steps.
    pub is_cut_short: bool,
}

impl Explanation {
    /// The first step that has no reasons of its own, which names what to mend.
    pub fn innermost(&self) -> Option<&Step> {
        let way_down = self.steps.windows(2).take_while(|pair| pair[1].depth > pair[0].depth);
        self.steps.get(way_down.count())
    }
}

/// A part of a rule, and the value that it had.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// How many steps this one is a reason for: 0 for a part of the rule itself.
    pub depth: usize,
    /// The part, in EXPRESS.
    pub expression: String,
    /// What the rule asks of that part and what the file has, as a phrase such as `weight must be
    /// at most 50.0, but is 70.25`. After an earlier step of the same depth, it starts with the word
    /// that joins the two: `and`, `or` or `given that`. `and then` starts what is needed too, once the step
    /// that it is under has been met.
    pub value: String,
    /// The instances that the phrase names.
    pub instances: Vec<Id>,
}
