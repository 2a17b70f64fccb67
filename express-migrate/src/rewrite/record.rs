//! Builds one new record, and notes each value of the old one that was not carried over.

use std::fmt::{self, Write};

use step_runtime::schema::{AggregateKind, AttributeId, AttributeKind, Bound, Domain};
use step_runtime::{Id, Parameter, Record, Stored};

use super::class::{Class, Fate};
use super::derived::Pending;
use super::layout::{Layout, Slot, Source};
use super::{Failure, Rewrite, holds};
use crate::map::rules::{Drop, Rule, Term};
use crate::note::excerpt;
use crate::schemas::{Form, domain_of};
use crate::{Action, Error, Note};

/// The old record while it is being rewritten.
struct Old<'a> {
    record: Record<'a>,
    class: &'a Class<'a>,
    values: Vec<Stored<'a>>,
    /// What became of each value.
    uses: Vec<Use>,
    /// The rules whose conditions hold.
    rules: Vec<&'a Rule>,
}

#[derive(Clone, PartialEq)]
enum Use {
    None,
    /// Its own attribute cannot hold it, for this reason.
    Refused(String),
    Placed,
}

/// A value of the new record.
enum Filled<'a> {
    /// One of the old record, which is not copied, since it may be a whole mesh.
    Kept(Stored<'a>),
    New(Parameter),
}

impl Filled<'_> {
    const UNSET: Self = Self::New(Parameter::Unset);

    fn into_parameter(self) -> Parameter {
        match self {
            Self::Kept(value) => value.to_parameter(),
            Self::New(value) => value,
        }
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

impl Old<'_> {
    fn place(&mut self, attributes: &[AttributeId]) {
        let slots = self.class.slots.iter().zip(&mut self.uses);
        slots.filter(|(id, _)| attributes.contains(id)).for_each(|(_, it)| *it = Use::Placed);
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
            Fate::Lost => {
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
                let mut old = self.read(record, class)?;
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
            Fate::Kept(_) => self.rewrite(self.read(record, class)?, layout)?,
        }
        Ok(())
    }

    fn read(&self, record: Record<'a>, class: &'a Class<'a>) -> Result<Old<'a>, Error> {
        let mut rules = Vec::new();
        for rule in class.rules.iter().map(|&at| &self.step.rules[at]) {
            rules.extend(holds(self.step, record, rule.guard)?.then_some(rule));
        }
        let values: Vec<_> = record.stored_parts().flat_map(|(_, values)| values).collect();
        Ok(Old { record, class, uses: vec![Use::None; values.len()], values, rules })
    }

    /// Notes something about the current [subject](Self::subject).
    pub(super) fn note(&mut self, action: Action, message: String) {
        let (id, item) = self.subject;
        let reason = self.step.reason_for(item).filter(|_| action == Action::Lost);
        self.notes.push(Note::new(action, id, item.to_owned(), message).because(reason));
    }

    /// The `LEAVE` reason, if any, for the entity of the instance `id`.
    pub(super) fn reason_for_target(&self, id: Id) -> Option<&'a str> {
        self.reason_for_entity(self.classes.of(id)?)
    }

    fn reason_for_entity(&self, class: &Class) -> Option<&'a str> {
        let old = &self.step.schemas.old;
        let ancestry = class
            .parts
            .iter()
            .flat_map(|&id| old.hierarchy().ancestry(old.tables(), id).iter().rev());
        let mut gone = ancestry.filter(|&&id| {
            class.parts.contains(&id) || self.step.schemas.counterpart(id).is_none()
        });
        gone.find_map(|&id| self.step.reason_for(&old.tables()[id].name))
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
        let is_same = layout.has_same_parts && values == old.values;
        if !(is_same && layout.has_same_sizes(&self.step.schemas.old, old.class)) {
            self.revision.replaced.insert(id, Some(text_of(id, &layout.parts, &values)));
        }
        self.note_losses(old, layout)
    }

    fn fill(&mut self, slot: &Slot, old: &mut Old<'a>) -> Result<Filled<'a>, Error> {
        let assigned = if slot.is_derived() { None } else { self.assigned(slot, old, false)? };
        let value = match assigned {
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
        let added = if slot.is_derived() { None } else { self.assigned(slot, old, true)? };
        Ok(match (value, added) {
            (value, Some(added)) => Filled::New(match (value.into_parameter(), added) {
                (Parameter::List(all), Parameter::List(more)) => {
                    Parameter::List([all, more].concat())
                }
                (_, added) => added,
            }),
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

    /// The value of the first `:=` that gives one, or those of every `+=` as one list.
    fn assigned(
        &mut self,
        slot: &Slot,
        old: &mut Old<'a>,
        is_addition: bool,
    ) -> Result<Option<Parameter>, Error> {
        let all = old.rules.iter().flat_map(|rule| &rule.assignments);
        let all: Vec<_> = all
            .filter(|it| it.attribute == slot.original && it.is_addition == is_addition)
            .collect();
        let (mut members, mut skipped) = (Vec::new(), Vec::new());
        for assignment in all {
            if !holds(self.step, old.record, assignment.guard)? {
                continue;
            }
            let value =
                match self.attempt(|this| this.term(&assignment.value, old.record, slot.domain)) {
                    Ok(Parameter::Unset) => continue,
                    Ok(value) => value,
                    Err(Failure::Fatal(error)) => return Err(error),
                    Err(Failure::Misfit(why)) => {
                        let place =
                            self.step.maps[assignment.origin.map].place(assignment.origin.piece);
                        skipped.push(format!("{place} gives {} no value: {why}", slot.name));
                        continue;
                    }
                };
            old.place(&assignment.reads);
            let action = if assignment.is_default { Action::Defaulted } else { Action::Computed };
            let verb = if is_addition { "gains" } else { "is set to" };
            self.note(action, format!("{} {verb} {}", slot.name, excerpt(&value)));
            match value {
                Parameter::List(more) if is_addition => members.extend(more),
                value => return Ok(Some(value)),
            }
        }
        skipped.into_iter().for_each(|message| self.note(Action::Skipped, message));
        Ok((!members.is_empty()).then_some(Parameter::List(members)))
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

    /// The `DROP` that applies to the old value at `position`.
    fn drop_for(&self, old: &Old<'a>, position: usize) -> Result<Option<&'a Drop>, Error> {
        for drop in old.rules.iter().flat_map(|rule| &rule.drops) {
            if drop.attributes.contains(&old.class.slots[position])
                && holds(self.step, old.record, drop.guard)?
            {
                return Ok(Some(drop));
            }
        }
        Ok(None)
    }

    /// Notes each old value that was not used, and each `LOSE` statement that applies.
    fn note_losses(&mut self, old: Old<'a>, layout: &Layout) -> Result<(), Error> {
        let new = self.step.schemas.new.name();
        for lose in old.rules.iter().flat_map(|rule| &rule.losses) {
            if holds(self.step, old.record, lose.guard)? {
                let (id, name) = (old.record.id(), &old.class.name);
                let message = format!("{name} loses {}", lose.what);
                let reason = Some("the map knows no way to say that in the new schema");
                self.notes.push(Note::new(Action::Lost, id, name.clone(), message).because(reason));
            }
        }
        for (position, &value) in old.values.iter().enumerate() {
            if old.uses[position] == Use::Placed || !is_set(value) {
                continue;
            }
            let (name, shown) = (&layout.old_names[position], excerpt(&value));
            let note = |action, message| Note::new(action, old.record.id(), name.clone(), message);
            if let Some(drop) = self.drop_for(&old, position)? {
                let message = format!("{name} was {shown}, which the map drops");
                self.notes.push(note(Action::Dropped, message).because(drop.reason.as_deref()));
                continue;
            }
            let message = match &old.uses[position] {
                Use::Refused(why) => {
                    format!("{name} was {shown}, which has no place in {new}: {why}")
                }
                _ => format!("{name} was {shown}, which has no place in {new}"),
            };
            let reason =
                self.step.reason_for(name).or_else(|| self.reason_for_target(value.reference()?));
            let reason = reason.or_else(|| self.reason_for_entity(old.class));
            self.notes.push(note(Action::Lost, message).because(reason));
        }
        Ok(())
    }
}

/// Whether leaving `value` out would lose anything.
fn is_set(value: Stored) -> bool {
    match value.members() {
        Some(members) => members.len() > 0,
        None => value != Parameter::Unset && value != Parameter::Derived,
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
