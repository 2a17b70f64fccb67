//! Finds the rule and the value that a finding is about, so that the rule can be run again.

use step_runtime::rules::{Cx, Value};
use step_runtime::schema::{Constraint, RuleId, RuleOwner};
use step_runtime::{Code, Finding};

/// Whether a rule of the schema is broken. A rule in Rust has no parts to explain.
pub fn is_broken_rule(finding: &Finding) -> bool {
    matches!(finding.code, Code::Where | Code::Global) && finding.constraint.is_some()
}

/// A rule, and what it was run on.
#[derive(Clone)]
pub struct Broken<'m> {
    pub rule: RuleId,
    /// The value of `SELF`.
    pub this: Value<'m>,
    /// For a rule of a defined type, where the value is: `#3.depth`.
    pub name_of_self: Option<String>,
}

impl<'m> Broken<'m> {
    pub fn of(finding: &Finding, cx: Cx<'m>) -> Option<Self> {
        let Constraint::Where(rule) = finding.constraint? else { return None };
        let tables = cx.schema().tables();
        let (this, name_of_self) = match (&tables[rule].owner, finding.instance) {
            (RuleOwner::Type(owner), Some(id)) if !tables[*owner].is_entity() => {
                let breach = cx.breach_of(rule, id)?;
                let member = breach.member.map(|at| format!("[{at}]")).unwrap_or_default();
                (breach.value, Some(format!("{id}.{}{member}", breach.attribute)))
            }
            (_, instance) => (instance.map(|id| cx.instance_named(id)).into(), None),
        };
        Some(Self { rule, this, name_of_self })
    }
}
