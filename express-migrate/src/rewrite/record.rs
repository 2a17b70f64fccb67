//! Builds one new record.

use std::fmt::{self, Write};

use step_runtime::schema::{AggregateKind, AttributeId, AttributeKind, Bound, Domain};
use step_runtime::{Id, Parameter, Record, Stored};

use super::assignments::Turn;
use super::class::{Class, Fate};
use super::derived::Pending;
use super::layout::{Layout, Slot, Source};
use super::old::{Old, Use, is_set};
use super::{Failure, Rewrite};
use crate::map::rules::Term;
use crate::note::excerpt;
use crate::schemas::{Form, domain_of};
use crate::{Action, Error, Note};

/// A value of the new record.
enum Filled<'a> {
    /// One of the old record, which is not copied, since it may be a whole mesh.
    Kept(Stored<'a>),
    New(Parameter),
}

impl Filled<'_> {
    const UNSET: Self = Self::New(Parameter::Unset);

    /// With the members of `added` after its own.
    fn extended(self, added: Parameter) -> Self {
        let own = match self {
            Self::Kept(value) => value.to_parameter(),
            Self::New(value) => value,
        };
        Self::New(match (own, added) {
            (Parameter::List(all), Parameter::List(more)) => Parameter::List([all, more].concat()),
            (_, added) => added,
        })
    }
}

impl<'a> PartialEq<Stored<'a>> for Filled<'a> {
    fn eq(&self, old: &Stored<'a>) -> bool {
        match self {
            Self::Kept(value) => old == value,
            Self::New(value) => old == value,
        }
    }
}

impl fmt::Display for Filled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Kept(value) => value.fmt(f),
            Self::New(value) => value.fmt(f),
        }
    }
}

impl<'a> Rewrite<'a> {
    pub(super) fn record(
        &mut self,
        record: Record<'a>,
        class: &'a Class<'a>,
        layout: &'a Layout,
    ) -> Result<(), Error> {
        if layout.is_untouched {
            return Ok(());
        }
        let (id, name, new) = (record.id(), &*class.name, self.step.schemas.new.name());
        self.subject = (id, name);
        match class.fate {
            Fate::Copied if self.step.schemas.are_the_same => {}
            Fate::Copied => {
                let old = self.step.schemas.old.name();
                self.note(
                    Action::Copied,
                    format!("{id} is no sound record of {old}, and stays as it is"),
                );
            }
            Fate::Lost(_) => {
                let message = format!("{} has no place in {new}", excerpt(&record));
                self.notes.push(
                    Note::new(Action::Lost, id, name.to_owned(), message)
                        .because(self.reason_for_entity(class)),
                );
                self.revision.replaced.insert(id, None);
            }
            Fate::Dropped(reason) => {
                let message = format!("{} is dropped by the map", excerpt(&record));
                self.notes
                    .push(Note::new(Action::Dropped, id, name.to_owned(), message).because(reason));
                self.revision.replaced.insert(id, None);
            }
            Fate::Replaced(by) => {
                let mut old = self.read(record, class, layout)?;
                old.place(&by.reads);
                self.revision.replaced.insert(id, None);
                if !self.used_replacements.contains(&id)
                    && !old.values.iter().copied().all(holds_only_references)
                {
                    let message = format!(
                        "nothing that stays refers to {}, which {new} has only as a value",
                        excerpt(&record)
                    );
                    self.note(Action::Lost, message);
                    return Ok(());
                }
                self.note(
                    Action::Replaced,
                    format!("{name} is gone, and its users hold its value"),
                );
                self.note_losses(old, layout)?;
            }
            Fate::Kept(_) => {
                let old = self.read(record, class, layout)?;
                self.rewrite(old, layout)?;
            }
        }
        Ok(())
    }

    /// Notes something about the current [subject](Self::subject).
    pub(super) fn note(&mut self, action: Action, message: String) {
        let (id, item) = self.subject;
        let reason = self.step.reason_for(item).filter(|_| action == Action::Lost);
        self.notes.push(Note::new(action, id, item.to_owned(), message).because(reason));
    }

    fn rewrite(&mut self, mut old: Old<'a>, layout: &'a Layout) -> Result<(), Error> {
        let id = old.record.id();
        if let Some(name) = &layout.new_name {
            self.note(Action::Retyped, format!("{} becomes {name}", old.class.name));
        }
        let mut values = Vec::with_capacity(layout.slots.len());
        for slot in &layout.slots {
            self.subject = (id, &slot.name);
            values.push(self.fill(slot, &mut old)?);
        }
        for &(position, attribute) in &layout.now_derived {
            if old.uses[position] != Use::Placed && is_set(old.values[position]) {
                self.expect_derived(&mut old, position, attribute, layout)?;
            }
        }
        if old.rules.iter().flat_map(|rule| &rule.assignments).any(|it| it.computation.has_for_lost)
        {
            for (slot, value) in layout.slots.iter().zip(&mut values) {
                self.subject = (id, &slot.name);
                if let Some(added) = self.assigned(slot, &mut old, Turn::Last)? {
                    *value = std::mem::replace(value, Filled::UNSET).extended(added);
                }
            }
        }
        self.add(&mut old)?;
        let is_same = layout.has_same_parts && values == old.values;
        if !(is_same && layout.has_same_sizes(&self.step.schemas.old, old.class)) {
            self.revision.replaced.insert(id, Some(text_of(id, &layout.parts, &values)));
        }
        self.note_losses(old, layout)
    }

    fn fill(&mut self, slot: &Slot, old: &mut Old<'a>) -> Result<Filled<'a>, Error> {
        let value = match self.assigned(slot, old, Turn::Set)? {
            Some(value) => {
                // A map may write the very value that was there.
                if let Source::Same(at) | Source::Converted(at, _) = slot.source
                    && old.values[at] == value
                {
                    old.uses[at] = Use::Placed;
                }
                Filled::New(value)
            }
            None => self.carried_over(slot, old)?,
        };
        Ok(match (value, self.assigned(slot, old, Turn::Extend)?) {
            (value, Some(added)) => value.extended(added),
            (Filled::New(Parameter::Unset), None) if self.may_start_empty(slot) => {
                self.note(Action::Defaulted, format!("{} is set to ()", slot.name));
                Filled::New(Parameter::List(Vec::new()))
            }
            (value, None) => value,
        })
    }

    /// Whether `slot` is a new mandatory aggregate that needs no members.
    fn may_start_empty(&self, slot: &Slot) -> bool {
        slot.source == Source::None
            && slot.kind == AttributeKind::Required
            && matches!(Form::of(&self.step.schemas.new, slot.domain), Form::Plain(Domain::Aggregate(it))
                if it.lower == Bound::Fixed(0) && it.kind != AggregateKind::Array)
    }

    /// The value that the attribute had, as the new schema writes it.
    fn carried_over(&mut self, slot: &Slot, old: &mut Old<'a>) -> Result<Filled<'a>, Error> {
        if let Source::Same(at) | Source::Converted(at, _) = slot.source
            && !slot.is_derived()
            && self.drop_for(old, at)?.is_some()
        {
            return Ok(Filled::UNSET);
        }
        let (position, was) = match slot.source {
            Source::None if slot.is_derived() => return Ok(Filled::New(Parameter::Derived)),
            Source::None => return Ok(Filled::UNSET),
            Source::Same(position) => {
                old.uses[position] = Use::Placed;
                return Ok(Filled::Kept(old.values[position]));
            }
            Source::Derived(attribute) => {
                return self.formerly_derived(slot, old.record, attribute).map(Filled::New);
            }
            Source::Converted(position, was) => (position, was),
        };
        let value = &old.values[position].to_parameter();
        match self.attempt(|this| this.convert(value, was, slot.domain)) {
            Ok(converted) => {
                let is_emptied = converted == Parameter::List(Vec::new()) && converted != *value;
                old.uses[position] = Use::Placed;
                Ok(if is_emptied && slot.kind == AttributeKind::Optional {
                    Filled::UNSET
                } else {
                    Filled::New(converted)
                })
            }
            Err(Failure::Misfit(why)) => {
                if old.uses[position] == Use::None {
                    old.uses[position] = Use::Refused(why);
                }
                Ok(Filled::UNSET)
            }
            Err(Failure::Fatal(error)) => Err(error),
        }
    }

    /// The value of an attribute that the old schema derived, and the new one wants written.
    fn formerly_derived(
        &mut self,
        slot: &Slot,
        record: Record<'a>,
        attribute: AttributeId,
    ) -> Result<Parameter, Error> {
        match self.attempt(|this| this.term(&Term::Attribute(attribute), record, slot.domain)) {
            Ok(Parameter::Unset) | Err(Failure::Misfit(_)) => Ok(Parameter::Unset),
            Ok(value) => {
                let message =
                    format!("{} was derived, and is set to {}", slot.name, excerpt(&value));
                self.note(Action::Computed, message);
                Ok(value)
            }
            Err(Failure::Fatal(error)) => Err(error),
        }
    }

    /// Queues a check that the new schema derives the value which the old record stored. See
    /// [`derived`](super::derived).
    fn expect_derived(
        &mut self,
        old: &mut Old<'a>,
        position: usize,
        attribute: AttributeId,
        layout: &'a Layout,
    ) -> Result<(), Error> {
        let (schemas, id) = (&self.step.schemas, old.record.id());
        let (was, is) = (
            domain_of(&schemas.old, old.class.slots[position]),
            domain_of(&schemas.new, attribute),
        );
        self.subject = (id, &layout.old_names[position]);
        match self.attempt(|this| this.convert(&old.values[position].to_parameter(), was, is)) {
            Ok(value) => {
                self.now_derived.push(Pending {
                    id,
                    attribute,
                    value,
                    item: self.subject.1.to_owned(),
                });
                old.uses[position] = Use::Placed;
            }
            Err(Failure::Misfit(why)) => old.uses[position] = Use::Refused(why),
            Err(Failure::Fatal(error)) => return Err(error),
        }
        Ok(())
    }
}

fn holds_only_references(value: Stored) -> bool {
    match value.members() {
        Some(mut members) => members.all(holds_only_references),
        None => value.reference().is_some() || !is_set(value),
    }
}

/// A record without its semicolon. `parts` are entity names, each with the number of its values.
pub(super) fn text_of(id: Id, parts: &[(String, usize)], values: &[impl fmt::Display]) -> String {
    let is_complex = parts.len() > 1;
    let (mut text, mut values) =
        (format!("{id}={}", if is_complex { "(" } else { "" }), values.iter());
    for (name, count) in parts {
        text += name;
        text.push('(');
        for (position, value) in values.by_ref().take(*count).enumerate() {
            // Writing to a string cannot fail.
            let _ = write!(text, "{}{value}", if position == 0 { "" } else { "," });
        }
        text.push(')');
    }
    text + if is_complex { ")" } else { "" }
}
