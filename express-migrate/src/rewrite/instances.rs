//! Adds the instances that a map asks for.

use step_runtime::schema::{AttributeId, Domain, TypeId};
use step_runtime::{Id, Parameter};

use super::class::leaves;
use super::record::text_of;
use super::{Converted, Failure, Rewrite};
use crate::note::excerpt;
use crate::schemas::{admits, domain_of, element_of};
use crate::{Action, Error, Note};

/// An instance with more new parts than this has one note for them all, since a mesh may have millions.
const MOST_PARTS_NOTED: usize = 16;

impl Rewrite<'_> {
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
        let (mut values, notes, added) = (Vec::new(), self.notes.len(), self.revision.added.len());
        for (name, value) in given.iter().filter(|(_, value)| *value != Parameter::Unset) {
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
        let parts = self.revision.added.len() - added;
        if parts <= MOST_PARTS_NOTED {
            return self.create(entity, values);
        }
        let on_parts = self.notes.split_off(notes);
        self.notes.extend(on_parts.into_iter().filter(|it| it.action != Action::Created));
        let own = self.notes.len();
        let reference = self.create(entity, values)?;
        for note in &mut self.notes[own..] {
            note.message += &format!(", with {parts} parts");
        }
        Ok(reference)
    }

    /// Adds an instance under the next free name, unless an equal one is shared, and gives a
    /// reference to it.
    pub(super) fn create(
        &mut self,
        entity: TypeId,
        given: Vec<(AttributeId, Parameter)>,
    ) -> Converted {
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
        if self.step.plan.shared.iter().any(|&shared| hierarchy.is_a(entity, shared)) {
            let (added, content) = (&self.revision.added, without_id(&text));
            let position = self.shared.entry(content.to_owned()).or_insert(added.len());
            // The one that was there may have been taken back with a failed attempt.
            if added.get(*position).is_some_and(|earlier| without_id(earlier) == content) {
                return Ok(Parameter::Reference(Id(self.largest.0 + *position as u64 + 1)));
            }
            *position = added.len();
        }
        let message = format!("{} is added for {}", excerpt(&text), self.subject.0);
        self.notes.push(Note::new(Action::Created, id, name.to_string(), message));
        self.revision.added.push(text);
        Ok(Parameter::Reference(id))
    }
}

fn without_id(record: &str) -> &str {
    record.split_once('=').map_or(record, |(_, content)| content)
}
