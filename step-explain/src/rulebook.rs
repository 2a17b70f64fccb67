//! A compiled schema, and the explaining of the findings that its rules gave.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use express_model::ir::Program;
use step_runtime::rules::Context;
use step_runtime::schema::{RuleId, Tables};
use step_runtime::{Explain, Finding, Model, Schema};

use crate::broken::{Broken, is_broken_rule};
use crate::budget::Budget;
use crate::{causes, steps};

/// An interpreted schema, with what it takes to explain its rules.
pub struct Rulebook {
    schema: Schema,
    /// The code that `schema` runs.
    program: Arc<Program>,
    /// What the schema's author wrote beside each rule, by its id.
    remarks: Vec<Option<String>>,
}

impl Rulebook {
    /// From the parts of a compiled schema.
    pub fn new(tables: Tables, program: Program, remarks: Vec<Option<String>>) -> Self {
        let program = Arc::new(program);
        Self { schema: express_eval::interpret_shared(tables, program.clone()), program, remarks }
    }

    /// The schema, for reading and validating models.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The code of its rules.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Fills in [`Finding::caused_by`] and [`Finding::because`]. The tables of the model's schema
    /// must equal this one's.
    pub fn explain(
        &self,
        findings: &mut [Finding],
        model: &Model,
        explain: Explain,
        is_partial: bool,
    ) {
        if !findings.iter().any(is_broken_rule) {
            return;
        }
        causes::mark(findings, model, &self.schema, is_partial);
        let cx = Context::of(model, is_partial).running(&self.schema);
        let mut counts = HashMap::new();
        for finding in findings.iter_mut().filter(|it| is_broken_rule(it)) {
            let start = || (0, Budget::new(cx.steps_of_rule()));
            let (count, budget) = counts.entry(finding.constraint).or_insert_with(start);
            *count += 1;
            if matches!(explain, Explain::First(most) if *count > most) {
                continue;
            }
            let broken = Broken::of(finding, &cx);
            let remark = broken.as_ref().and_then(|it| self.remark(it.rule));
            let mut because = steps::explain(finding, broken, &cx, model, &self.program, budget);
            because.remark = remark;
            finding.because = Some(Box::new(because));
        }
    }

    /// The remark on `rule`, or else on the global rule that holds it, as one line.
    fn remark(&self, rule: RuleId) -> Option<String> {
        let words: Vec<_> = self.remarks[rule.index()].as_ref()?.split_whitespace().collect();
        Some(words.join(" "))
    }
}

impl fmt::Debug for Rulebook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rulebook").field(&self.schema).finish()
    }
}
