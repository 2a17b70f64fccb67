//! Runs the `:=`, `+=` and `ADD` statements of a map on one record.

use step_runtime::Parameter;
use step_runtime::schema::{AttributeId, Domain};

use super::layout::Slot;
use super::old::{Old, Use, is_set};
use super::{Failure, Rewrite, holds};
use crate::map::rules::{Assignment, Computation};
use crate::note::excerpt;
use crate::{Action, Error};

/// The turns in which an attribute's assignments run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Turn {
    /// `:=`.
    Set,
    /// `+=`.
    Extend,
    /// `+=` with `FOR LOST`, once all attributes have had the other two turns.
    Last,
}

impl Turn {
    fn of(assignment: &Assignment) -> Self {
        match (assignment.is_addition, assignment.computation.has_for_lost) {
            (false, _) => Self::Set,
            (true, false) => Self::Extend,
            (true, true) => Self::Last,
        }
    }
}

/// The old values that `FOR LOST` goes through.
#[derive(Default)]
pub(super) struct Leftovers {
    /// Each with the old attribute that held it.
    pub all: Vec<(AttributeId, Parameter)>,
    /// The one that the two variables stand for.
    pub current: Option<(AttributeId, Parameter)>,
    /// Those that have given a member.
    pub taken: Vec<AttributeId>,
}

impl<'a> Rewrite<'a> {
    /// The value of the first `:=` that gives one, or those of every `+=` as one list.
    pub(super) fn assigned(
        &mut self,
        slot: &Slot,
        old: &mut Old<'a>,
        turn: Turn,
    ) -> Result<Option<Parameter>, Error> {
        let all = old.rules.iter().flat_map(|rule| &rule.assignments);
        let is_due = |it: &&Assignment| it.attribute == slot.original && Turn::of(it) == turn;
        let all: Vec<_> = all.filter(is_due).filter(|_| !slot.is_derived()).collect();
        let (mut members, mut skipped) = (Vec::new(), Vec::new());
        for assignment in all {
            let Some(value) =
                self.compute(&assignment.computation, old, slot.domain, &mut skipped)?
            else {
                continue;
            };
            let action = if assignment.is_default { Action::Defaulted } else { Action::Computed };
            let verb = if turn == Turn::Set { "is set to" } else { "gains" };
            self.note(action, format!("{} {verb} {}", slot.name, excerpt(&value)));
            match value {
                Parameter::List(more) if turn != Turn::Set => members.extend(more),
                value => return Ok(Some(value)),
            }
        }
        skipped.into_iter().for_each(|message| self.note(Action::Skipped, message));
        Ok((!members.is_empty()).then_some(Parameter::List(members)))
    }

    /// Runs each `ADD`. The instances that they make have their own notes.
    pub(super) fn add(&mut self, old: &mut Old<'a>) -> Result<(), Error> {
        self.subject = (old.record.id(), &old.class.name);
        let all: Vec<_> = old.rules.iter().flat_map(|rule| &rule.additions).collect();
        let mut skipped = Vec::new();
        for addition in all {
            self.compute(addition, old, Domain::Any, &mut skipped)?;
        }
        skipped.into_iter().for_each(|message| self.note(Action::Skipped, message));
        Ok(())
    }

    fn gather_leftovers(&mut self, old: &Old<'a>) -> Result<(), Error> {
        for (position, &value) in old.values.iter().enumerate() {
            if old.uses[position] != Use::Placed
                && is_set(value)
                && self.drop_for(old, position)?.is_none()
            {
                let attribute = old.class.slots[position];
                let typed = self.attribute_of(old.record, attribute)?;
                self.leftovers.all.push((attribute, typed));
            }
        }
        Ok(())
    }

    /// `None` if the condition fails, or the value is `?` or does not fit. If it does not fit,
    /// `skipped` gains the reason.
    fn compute(
        &mut self,
        computation: &Computation,
        old: &mut Old<'a>,
        is: Domain,
        skipped: &mut Vec<String>,
    ) -> Result<Option<Parameter>, Error> {
        if !holds(self.step, old.record, computation.guard)? {
            return Ok(None);
        }
        if computation.has_for_lost {
            self.gather_leftovers(old)?;
        }
        let result = self.attempt(|this| this.term(&computation.value, old.record, is));
        let taken = std::mem::take(&mut self.leftovers).taken;
        match result {
            Ok(Parameter::Unset) => Ok(None),
            Ok(value) => {
                old.place(&computation.reads);
                old.place(&taken);
                Ok(Some(value))
            }
            Err(Failure::Fatal(error)) => Err(error),
            Err(Failure::Misfit(why)) => {
                let place = self.step.maps[computation.origin.map].place(computation.origin.piece);
                skipped.push(format!("{place} gives {} no value: {why}", self.subject.1));
                Ok(None)
            }
        }
    }
}
