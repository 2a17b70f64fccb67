//! Changes to the layout of an entity's record in a file.
//!
//! A change that subtypes inherit is reported once, on the supertype, with a list of those
//! subtypes.

use express_codegen::api::Subject as Generated;
use expressc_support::text::counted;
use step_schema::{AttributeId, TypeId};

use super::Context;
use crate::draft::Draft;
use crate::impact::Probe;
use crate::pairing::{Pairing, SlotChanges};
use crate::side::Side;
use crate::words::clause;
use crate::{Action, Subject};

/// One thing that happens to a record.
#[derive(Clone, Copy, PartialEq)]
enum Shift {
    Lost(AttributeId),
    Gained(AttributeId),
    Reordered(AttributeId),
}

impl SlotChanges {
    fn shifts(&self) -> impl Iterator<Item = Shift> {
        let lost = self.lost.iter().copied().map(Shift::Lost);
        let gained = self.gained.iter().copied().map(Shift::Gained);
        lost.chain(gained).chain(self.reordered.iter().copied().map(Shift::Reordered))
    }

    fn has(&self, shift: Shift) -> bool {
        self.shifts().any(|own| own == shift)
    }
}

/// Those of the old `entities` whose [`SlotChanges`] pass `test`.
pub(super) fn shifted(
    pairing: &Pairing<'_>,
    entities: impl IntoIterator<Item = TypeId>,
    test: impl Fn(&SlotChanges) -> bool,
) -> Vec<TypeId> {
    let slot_changes = &pairing.attributes.slot_changes;
    entities.into_iter().filter(|id| slot_changes.get(id).is_some_and(&test)).collect()
}

/// A probe for the records of `entities`. `None` if all are abstract, so that no file has any.
pub(super) fn records(pairing: &Pairing<'_>, entities: &[TypeId]) -> Option<Probe> {
    let exists = entities.iter().any(|&id| pairing.old.is_concrete(id));
    exists.then(|| Probe::Records(entities.to_vec()))
}

pub(super) fn compare(cx: &Context<'_>, drafts: &mut Vec<Draft>) {
    let (pairing, old, new) = (cx.pairing, cx.pairing.old, cx.pairing.new);
    let slot_changes = &pairing.attributes.slot_changes;
    for (&was, view) in slot_changes {
        let supertypes = old.ancestry(was).iter().filter(|&&id| id != was);
        let inherited = |shift| {
            supertypes.clone().filter_map(|id| slot_changes.get(id)).any(|it| it.has(shift))
        };
        let own: Vec<_> = view.shifts().filter(|&shift| !inherited(shift)).collect();
        if own.is_empty() {
            continue;
        }
        let affected = shifted(pairing, old.family(was), |it| own.iter().any(|&own| it.has(own)));
        let mut subtypes: Vec<_> =
            affected[1..].iter().map(|&id| old.name(id).to_owned()).collect();
        subtypes.sort_by_cached_key(|name| name.to_ascii_lowercase());

        let is = view.new_entity;
        let mut draft =
            Draft::new(Subject::Record, Action::Changed, new.name(is), message(pairing, was, view))
                .at(old.type_place(was), new.type_place(is))
                .texts(Some(record(old, was)), Some(record(new, is)))
                .breaking(records(pairing, &affected));
        draft.change.subtypes = subtypes;
        for (&id, shift) in affected.iter().flat_map(|id| own.iter().map(move |shift| (id, shift)))
        {
            match *shift {
                Shift::Lost(it) => draft.old_claims.push(Generated::Field(id, it)),
                Shift::Gained(it) => {
                    draft.new_claims.push(Generated::Field(slot_changes[&id].new_entity, it))
                }
                Shift::Reordered(_) => {}
            }
        }
        // If all the affected entities are abstract, no record changes. The change to the attribute
        // then accounts for the generated fields.
        if draft.change.breaks.data {
            drafts.push(draft);
        }
    }
}

fn slots(side: &Side<'_>, entity: TypeId) -> Vec<AttributeId> {
    side.hierarchy.slots(side.tables, entity).collect()
}

fn record(side: &Side<'_>, entity: TypeId) -> String {
    let names: Vec<_> = slots(side, entity).into_iter().map(|id| &*side.tables[id].name).collect();
    format!("{}({})", side.name(entity).to_ascii_uppercase(), names.join(", "))
}

fn message(pairing: &Pairing<'_>, was: TypeId, view: &SlotChanges) -> String {
    let (old, new) = (pairing.old, pairing.new);
    let (before, after) = (slots(old, was), slots(new, view.new_entity));
    let at = |side: &Side<'_>, all: &[AttributeId], some: &[AttributeId]| -> Vec<_> {
        let numbered = all.iter().zip(1..).filter(|(id, _)| some.contains(id));
        numbered.map(|(&id, slot)| format!("{} at {slot}", side.tables[id].name)).collect()
    };
    let moved = before.iter().zip(1..).filter(|(id, _)| !view.lost.contains(id));
    let moved = moved.filter_map(|(&id, from)| {
        let to = after.iter().position(|&it| pairing.same_attribute(id, it))? + 1;
        (from != to).then(|| format!("{} from {from} to {to}", old.tables[id].name))
    });
    let size = format!("has {}, and had {}", counted(after.len(), "slot"), before.len());
    let clauses = [
        (before.len() != after.len()).then_some(size),
        clause("loses", at(old, &before, &view.lost)),
        clause("gains", at(new, &after, &view.gained)),
        clause("shifts", moved),
    ];
    clauses.into_iter().flatten().collect::<Vec<_>>().join("; ")
}
