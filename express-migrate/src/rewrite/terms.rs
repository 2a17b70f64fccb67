//! Works out the values that a map writes.

use step_runtime::schema::{AttributeId, Domain, Hierarchy};
use step_runtime::{Parameter, Record};

use super::{Converted, Failure, Rewrite, evaluate};
use crate::Error;
use crate::map::rules::Term;
use crate::schemas::{Form, admits, attribute_name, describe, domain_of, element_of};

impl Rewrite<'_> {
    /// The value of `term` on `record`, for a place of the new type `is`. It is `$` if the term or
    /// any part of it is `?`.
    pub(super) fn term(&mut self, term: &Term, record: Record<'_>, is: Domain) -> Converted {
        let (old, new) = (&self.step.schemas.old, &self.step.schemas.new);
        let element = element_of(new, is);
        match term {
            Term::Formula(formula) => self.computed(&evaluate(self.step, record, *formula)?, is),
            Term::Attribute(id) => self.computed(&self.attribute_of(record, *id)?, is),
            Term::Entity => self.computed(&Parameter::String(record.type_name().to_owned()), is),
            Term::ForLost(choices) => {
                let element = element.ok_or_else(|| self.refusal("an aggregate", is))?;
                self.for_lost(choices, record, element)
            }
            Term::LostName | Term::LostValue => match (self.leftovers.current.clone(), term) {
                (Some((id, _)), Term::LostName) => {
                    self.computed(&Parameter::String(old.tables()[id].name.to_string()), is)
                }
                (Some((_, value)), _) => self.computed(&value, is),
                (None, _) => Ok(Parameter::Unset),
            },
            Term::Item(item) => self.computed(&Parameter::Enumeration(item.clone()), is),
            Term::List(all) => {
                let element = element.ok_or_else(|| self.refusal("an aggregate", is))?;
                let members = all.iter().map(|member| self.term(member, record, element));
                let members: Vec<_> = members.collect::<Result<_, _>>()?;
                Ok(if members.contains(&Parameter::Unset) {
                    Parameter::Unset
                } else {
                    Parameter::List(members)
                })
            }
            Term::Typed(id, inner) if admits(new, is, *id) => {
                Ok(match (self.term(inner, record, Domain::Named(*id))?, Form::of(new, is)) {
                    (Parameter::Unset, _) => Parameter::Unset,
                    (value, _) if Hierarchy::is_select_like(new.tables(), *id) => value,
                    (value, Form::Select(_) | Form::Plain(Domain::Any)) => self.typed(*id, value),
                    (value, _) => value,
                })
            }
            Term::New(entity, given) if admits(new, is, *entity) => {
                let mut values = Vec::new();
                for (attribute, value) in given {
                    match self.term(value, record, domain_of(new, *attribute))? {
                        Parameter::Unset => return Ok(Parameter::Unset),
                        value => values.push((*attribute, value)),
                    }
                }
                self.create(*entity, values)
            }
            Term::Typed(..) | Term::New(..) if element.is_some() => {
                self.as_only_member(is, |this, element| this.term(term, record, element))
            }
            Term::Typed(id, _) | Term::New(id, _) => Err(self.refusal(&new.tables()[*id].name, is)),
        }
    }

    pub(super) fn attribute_of(
        &self,
        record: Record<'_>,
        id: AttributeId,
    ) -> Result<Parameter, Error> {
        let place = || attribute_name(&self.step.schemas.old, id);
        record.typed_attribute(id).map_err(|cause| Error::NotEvaluated { place: place(), cause })
    }

    /// A member for each leftover that one of `choices` fits. It is `$` if there is none.
    fn for_lost(&mut self, choices: &[Term], record: Record<'_>, element: Domain) -> Converted {
        let mut members = Vec::new();
        for (attribute, value) in std::mem::take(&mut self.leftovers.all) {
            self.leftovers.current = Some((attribute, value));
            for choice in choices {
                match self.attempt(|this| this.term(choice, record, element)) {
                    Ok(Parameter::Unset) | Err(Failure::Misfit(_)) => {}
                    member => {
                        members.push(member?);
                        self.leftovers.taken.push(attribute);
                        break;
                    }
                }
            }
        }
        Ok(if members.is_empty() { Parameter::Unset } else { Parameter::List(members) })
    }

    fn computed(&mut self, value: &Parameter, is: Domain) -> Converted {
        self.charge_computed(value)?;
        let was_mapped = std::mem::replace(&mut self.is_mapped, true);
        let converted = self.convert(value, Domain::Any, is);
        self.is_mapped = was_mapped;
        converted
    }

    pub(super) fn refusal(&self, given: &str, is: Domain) -> Failure {
        Failure::Misfit(format!("{given} is no {}", describe(&self.step.schemas.new, is)))
    }
}
