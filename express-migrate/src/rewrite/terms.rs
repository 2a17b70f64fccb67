//! Works out the values that a map writes, and adds the instances that it asks for.

use step_runtime::schema::{AttributeId, Domain, Hierarchy, TypeId};
use step_runtime::{Id, Parameter, Record};

use super::class::leaves;
use super::record::text_of;
use super::{Converted, Failure, Rewrite, evaluate};
use crate::map::rules::Term;
use crate::note::excerpt;
use crate::schemas::{Form, admits, attribute_name, describe, domain_of, element_of};
use crate::{Action, Error, Note};

impl Rewrite<'_> {
    /// The value of `term` on `record`, for a place of the new type `is`. It is `$` if the term or
    /// any part of it is `?`.
    pub(super) fn term(&mut self, term: &Term, record: Record<'_>, is: Domain) -> Converted {
        let (old, new) = (&self.step.schemas.old, &self.step.schemas.new);
        let element = element_of(new, is);
        match term {
            Term::Formula(formula) => self.computed(&evaluate(self.step, record, *formula)?, is),
            Term::Attribute(id) => {
                let failed = |cause| Error::NotEvaluated { place: attribute_name(old, *id), cause };
                self.computed(&record.typed_attribute(*id).map_err(failed)?, is)
            }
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

    fn computed(&mut self, value: &Parameter, is: Domain) -> Converted {
        self.charge_computed(value)?;
        let was_mapped = std::mem::replace(&mut self.is_mapped, true);
        let converted = self.convert(value, Domain::Any, is);
        self.is_mapped = was_mapped;
        converted
    }

    fn refusal(&self, given: &str, is: Domain) -> Failure {
        Failure::Misfit(format!("{given} is no {}", describe(&self.step.schemas.new, is)))
    }

    /// Makes an instance of an entity value that an expression of the old schema built.
    pub(super) fn built(
        &mut self,
        entities: &[String],
        given: &[(String, Parameter)],
        is: Domain,
    ) -> Converted {
        let schemas = &self.step.schemas;
        let (old, new) = (&schemas.old, &schemas.new);
        if element_of(new, is).is_some() {
            return self.as_only_member(is, |this, element| this.built(entities, given, element));
        }
        let found: Vec<_> = entities.iter().filter_map(|name| old.find_entity(name)).collect();
        let refusal = || self.refusal(&entities.join(" & "), is);
        let [was] = leaves(old, &found)[..] else { return Err(refusal()) };
        let entity =
            schemas.counterpart(was).filter(|&id| admits(new, is, id)).ok_or_else(refusal)?;
        let mut values = Vec::new();
        for (name, value) in given {
            let (Some(from), Some(to)) =
                (old.find_attribute(was, name), new.find_attribute(entity, name))
            else {
                return Err(Failure::Misfit(format!(
                    "{} has no {name}",
                    new.tables()[entity].name
                )));
            };
            values.push((to, self.convert(value, domain_of(old, from), domain_of(new, to))?));
        }
        self.create(entity, values)
    }

    /// Adds an instance under the next free name, and gives a reference to it.
    fn create(&mut self, entity: TypeId, given: Vec<(AttributeId, Parameter)>) -> Converted {
        let new = &self.step.schemas.new;
        let (tables, hierarchy) = (new.tables(), new.hierarchy());
        let value = |original| {
            let effective =
                hierarchy.effective(tables, original, |owner| hierarchy.is_a(entity, owner));
            match given.iter().find(|(id, _)| *id == original) {
                _ if !tables[effective].is_explicit() => Parameter::Derived,
                Some((_, value)) => value.clone(),
                None => Parameter::Unset,
            }
        };
        let values: Vec<_> = hierarchy.slots(tables, entity).map(value).collect();
        let next = self.largest.0.checked_add(self.revision.added.len() as u64 + 1);
        let id = Id(next.ok_or(Error::OutOfNames)?);
        let name = &tables[entity].name;
        let text = text_of(id, &[(name.to_ascii_uppercase(), values.len())], &values);
        let message = format!("{} is added for {}", excerpt(&text), self.subject.0);
        self.notes.push(Note::new(Action::Created, id, name.to_string(), message));
        self.revision.added.push(text);
        Ok(Parameter::Reference(id))
    }
}
