//! What explaining needs of a compiled schema, beyond its tables.

use std::fmt;
use std::sync::Arc;

use express_model::ir::Program;
use step_runtime::schema::RuleId;

pub(crate) struct Rulebook {
    /// The code that validation runs.
    pub program: Arc<Program>,
    /// What the schema's author wrote beside each rule, by its id.
    pub remarks: Vec<Option<String>>,
}

impl Rulebook {
    /// The remark on `rule`, or else on the global rule that holds it, as one line.
    pub fn remark(&self, rule: RuleId) -> Option<String> {
        let words: Vec<_> = self.remarks[rule.index()].as_ref()?.split_whitespace().collect();
        Some(words.join(" "))
    }
}

impl fmt::Debug for Rulebook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rulebook").finish_non_exhaustive()
    }
}
