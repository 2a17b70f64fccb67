//! References, whose targets may be of another entity, replaced by a value, or gone.

use step_runtime::schema::Domain;
use step_runtime::{Id, Parameter};

use super::class::Fate;
use super::{Converted, Failure, Rewrite};
use crate::schemas::{Form, describe};

/// The longest chain of instances that are each replaced by the next.
const MOST_REPLACEMENTS: usize = 32;

impl Rewrite<'_> {
    pub(super) fn is_replaced(&self, value: &Parameter) -> bool {
        let Parameter::Reference(id) = value else { return false };
        self.classes.of(*id).is_some_and(|class| matches!(class.fate, Fate::Replaced(_)))
    }

    pub(super) fn reference(&mut self, id: Id, was: Domain, is: Domain) -> Converted {
        let (old, new) = (&self.step.schemas.old, &self.step.schemas.new);
        let (class, form) = (self.classes.of(id), Form::of(new, is));
        let class = match class.map(|class| (class, &class.fate)) {
            Some((_, &Fate::Replaced(rule))) => return self.replacement(id, rule, is),
            Some((class, Fate::Lost)) => {
                return Err(Failure::Misfit(format!("that {} is lost", class.name)));
            }
            _ if matches!(form, Form::Plain(Domain::Aggregate(_))) => {
                return self.wrapped(is, |this, element| this.reference(id, was, element));
            }
            Some((class, Fate::Kept(_))) => class,
            _ => return Ok(Parameter::Reference(id)),
        };
        let fits = match form {
            Form::Entity(wide) | Form::Select(wide) => class.stays(Some(wide)),
            form => matches!(form, Form::Plain(Domain::Any | Domain::AnyEntity)),
        };
        // A reference that was wrong already is the file's fault, and stays for its owner to see.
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

    /// The first of the values of `rule` for the instance `id` that a place of type `is` can hold.
    fn replacement(&mut self, id: Id, rule: usize, is: Domain) -> Converted {
        if self.replacing.contains(&id) || self.replacing.len() == MOST_REPLACEMENTS {
            return Err(Failure::Misfit(format!("the replacement of {id} never ends")));
        }
        let mut result = Err(Failure::Misfit(format!("the map gives no value for {id}")));
        let Some(record) = self.model.record(id) else { return result };
        self.replacing.push(id);
        for term in &self.step.rules[rule].replacements {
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
