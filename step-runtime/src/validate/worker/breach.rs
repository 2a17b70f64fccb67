//! Finds again the value that broke a rule of a defined type, since a finding names only its holder.

use super::Worker;
use crate::Id;
use crate::rules::{Context, Value, metered};
use crate::schema::RuleId;
use crate::validate::Budget;
use crate::validate::values::Site;

/// A stored value that breaks a rule of its type.
#[doc(hidden)]
pub struct Breach<'m> {
    pub value: Value<'m>,
    /// The attribute that holds it.
    pub attribute: &'m str,
    /// Its position from 1 in the innermost aggregate.
    pub member: Option<usize>,
}

impl<'m> Worker<'_, 'm> {
    #[cold]
    pub fn look_for_breach(&mut self, rule: RuleId, value: &Value<'m>, site: Site<'_, 'm>) {
        let verdict = || metered(self.budget.steps, || self.cx.rule(rule, value));
        if self.breach.is_none() && verdict().is_ok_and(|verdict| verdict.is_false()) {
            let (attribute, member) = (&*site.attribute.name, site.member);
            self.breach = Some(Breach { value: value.clone(), attribute, member });
        }
    }
}

impl<'m> Context<'m> {
    /// The first value of the instance `holder` that breaks `rule`.
    #[doc(hidden)]
    pub fn breach_of(&'m self, rule: RuleId, holder: Id) -> Option<Breach<'m>> {
        let mut worker = Worker::new(self, None, Budget::of(self.store));
        worker.sought = Some(rule);
        worker.check_instance(self.store.names.get(holder)?);
        worker.breach
    }
}
