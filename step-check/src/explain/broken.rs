//! Finds the rule and the value that a finding is about, so that the rule can be run again.

use std::collections::HashMap;

use step_runtime::rules::{Cx, Value};
use step_runtime::schema::{RuleId, RuleOwner, Tables};
use step_runtime::{Code, Finding};

pub fn is_broken_rule(finding: &Finding) -> bool {
    matches!(finding.code, Code::Where | Code::Global)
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

pub struct Finder<'m> {
    cx: Cx<'m>,
    /// Several rules have one name only where a schema repeats a label.
    by_name: HashMap<String, Vec<RuleId>>,
}

impl<'m> Finder<'m> {
    pub fn new(cx: Cx<'m>) -> Self {
        Self { cx, by_name: HashMap::new() }
    }

    pub fn find(&mut self, finding: &Finding) -> Option<Broken<'m>> {
        let (cx, name) = (self.cx, finding.rule.as_ref()?);
        let tables = cx.schema().tables();
        let named = self.by_name.entry(name.clone()).or_insert_with(|| named(tables, name));
        let has_its_text = |id: &RuleId| finding.rule_text.as_ref() == Some(&tables[*id].text);
        let rule = named.iter().copied().find(has_its_text)?;
        let (this, name_of_self) = match (&tables[rule].owner, finding.instance) {
            (RuleOwner::Type(owner), Some(id)) if !tables[*owner].is_entity() => {
                let breach = cx.breach_of(rule, id)?;
                let member = breach.member.map(|at| format!("[{at}]")).unwrap_or_default();
                (breach.value, Some(format!("{id}.{}{member}", breach.attribute)))
            }
            (_, instance) => (instance.map(|id| cx.instance_named(id)).into(), None),
        };
        Some(Broken { rule, this, name_of_self })
    }
}

fn named(tables: &Tables, name: &str) -> Vec<RuleId> {
    let Some((owner, label)) = name.rsplit_once('.') else { return Vec::new() };
    let is_named = |id: &RuleId| {
        let rule = &tables[*id];
        let own = match &rule.owner {
            RuleOwner::Type(id) => &tables[*id].name,
            RuleOwner::Global(name) => name,
        };
        rule.label == label && own == owner
    };
    (0..tables.rules.len()).map(RuleId::at).filter(is_named).collect()
}
