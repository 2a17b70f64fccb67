//! Notes what was not carried over, and why.

use step_runtime::Id;

use super::class::{Class, Fate};
use super::layout::Layout;
use super::old::{Old, Use, is_set};
use super::{Rewrite, holds};
use crate::map::rules::Drop;
use crate::note::excerpt;
use crate::{Action, Error, Note};

impl<'a> Rewrite<'a> {
    /// The map's reason, if any, for the entity of the instance `id`.
    pub(super) fn reason_for_target(&self, id: Id) -> Option<&'a str> {
        self.reason_for_entity(self.classes.of(id)?)
    }

    pub(super) fn reason_for_entity(&self, class: &Class<'a>) -> Option<&'a str> {
        if let Fate::Lost(Some(reason)) = class.fate {
            return Some(reason);
        }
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

    /// The `DROP` that applies to the old value at `position`.
    pub(super) fn drop_for(
        &self,
        old: &Old<'a>,
        position: usize,
    ) -> Result<Option<&'a Drop>, Error> {
        for drop in old.rules.iter().flat_map(|rule| &rule.drops) {
            if drop.attributes.contains(&old.class.slots[position])
                && holds(self.step, old.record, drop.guard)?
            {
                return Ok(Some(drop));
            }
        }
        Ok(None)
    }

    /// Notes each old value that was not used, and each `LOSE` or `WARN` that applies.
    pub(super) fn note_losses(&mut self, old: Old<'a>, layout: &Layout) -> Result<(), Error> {
        let new = self.step.schemas.new.name();
        for report in old.rules.iter().flat_map(|rule| &rule.reports) {
            if holds(self.step, old.record, report.guard)? {
                let (name, what) = (&old.class.name, &report.what);
                let note = |action, text| Note::new(action, old.record.id(), name.clone(), text);
                self.notes.push(match report.is_loss {
                    true => note(Action::Lost, format!("{name} loses {what}"))
                        .because(Some("the map knows no way to say that in the new schema")),
                    false => note(Action::Warned, format!("{name}: {what}")),
                });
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
