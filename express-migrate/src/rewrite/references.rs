//! References, whose targets may be of another entity, replaced by a value, or gone.

use foldhash::HashSet;
use step_runtime::schema::Domain;
use step_runtime::{Id, Model, Parameter};

use super::class::{Classes, Fate};
use super::{Converted, Failure, Rewrite};
use crate::map::rules::Replacement;
use crate::schemas::{Form, describe};

/// The longest chain of instances that are each replaced by the next.
const LONGEST_CHAIN: usize = 32;

/// Finds the replaced instances that a surviving instance refers to, directly or through other
/// replaced ones.
pub(super) fn used_replacements(model: &Model, classes: &Classes<'_>) -> HashSet<Id> {
    let is_replaced = |id| classes.of(id).is_some_and(|it| matches!(it.fate, Fate::Replaced(_)));
    let mut pending = Vec::new();
    let mut members: foldhash::HashMap<Id, Vec<Id>> = foldhash::HashMap::default();
    for (record, &class) in model.records().zip(&classes.in_order) {
        if matches!(classes.all[class].fate, Fate::Replaced(_)) {
            for user in record.users().map(|user| user.id()) {
                match is_replaced(user) {
                    true => members.entry(user).or_default().push(record.id()),
                    false => pending.push(record.id()),
                }
            }
        }
    }
    let mut used_replacements = HashSet::default();
    while let Some(id) = pending.pop() {
        used_replacements.insert(id);
        pending.extend(members.remove(&id).into_iter().flatten());
    }
    used_replacements
}

impl Rewrite<'_> {
    pub(super) fn is_replaced(&self, value: &Parameter) -> bool {
        let Parameter::Reference(id) = value else { return false };
        self.classes.of(*id).is_some_and(|class| matches!(class.fate, Fate::Replaced(_)))
    }

    pub(super) fn reference(&mut self, id: Id, was: Domain, is: Domain) -> Converted {
        let (old, new) = (&self.step.schemas.old, &self.step.schemas.new);
        let (class, form) = (self.classes.of(id), Form::of(new, is));
        let class = match class.map(|class| (class, &class.fate)) {
            Some((_, Fate::Replaced(by))) => return self.replacement(id, by, is),
            Some((class, Fate::Dropped(_))) => {
                return Err(Failure::Misfit(format!("the map drops that {}", class.name)));
            }
            Some((class, Fate::Lost(_))) => {
                return Err(Failure::Misfit(format!("that {} is lost", class.name)));
            }
            _ if matches!(form, Form::Plain(Domain::Aggregate(_))) => {
                return self.as_only_member(is, |this, element| this.reference(id, was, element));
            }
            Some((class, Fate::Kept(_))) => class,
            _ => return Ok(Parameter::Reference(id)),
        };
        let fits = match form {
            Form::Entity(wide) | Form::Select(wide) => class.stays(Some(wide)),
            form => matches!(form, Form::Plain(Domain::Any | Domain::AnyEntity)),
        };
        // A reference that was of the wrong type already is kept, so that validation still reports
        // it.
        let fitted = match Form::of(old, was) {
            Form::Entity(wide) | Form::Select(wide) => class.types.contains(wide),
            form => matches!(form, Form::Plain(Domain::Any | Domain::AnyEntity)),
        };
        match fits || !fitted {
            true => Ok(Parameter::Reference(id)),
            false => {
                Err(Failure::Misfit(format!("that {} is no {}", class.name, describe(new, is))))
            }
        }
    }

    /// The value that replaces a reference to `id`: the first alternative of `REPLACE BY` that fits
    /// the type `is`.
    fn replacement(&mut self, id: Id, by: &Replacement, is: Domain) -> Converted {
        if self.replacing.contains(&id) || self.replacing.len() == LONGEST_CHAIN {
            return Err(Failure::Misfit(format!("the replacement of {id} never ends")));
        }
        let mut result = Err(Failure::Misfit(format!("the map gives no value for {id}")));
        let Some(record) = self.model.record(id) else { return result };
        self.replacing.push(id);
        for term in &by.choices {
            match self.attempt(|this| this.term(term, record, is)) {
                Ok(Parameter::Unset) => {}
                misfit @ Err(Failure::Misfit(_)) => result = misfit,
                settled => {
                    result = settled;
                    break;
                }
            }
        }
        self.replacing.pop();
        result
    }
}
