//! Attributes that move to another entity, or to another position in their own.

use express_codegen::api::Subject as Generated;
use similar::{Algorithm, DiffTag};
use step_schema::{AttributeId, TypeId};

use super::Context;
use super::attributes::{claim, restricts_inverse, topmost};
use super::records::{records, shifted};
use crate::draft::Draft;
use crate::groups::grouped;
use crate::impact::Probe;
use crate::pairing::Declarations;
use crate::words::list;
use crate::{Action, Subject};

pub(super) fn compare(cx: &Context<'_>, drafts: &mut Vec<Draft>) {
    let attributes = &cx.pairing.attributes;
    // If both attributes are still declared where they were, nothing moved. The entity has another
    // supertype, which has an attribute of the same name.
    let moves = attributes.moves.iter().filter(|((from, to), _)| {
        !(attributes.old_kept.contains(from) && attributes.new_kept.contains(to))
    });
    let mut by_origin: Vec<_> =
        grouped(moves.map(|(&(from, to), holders)| (from, (to, &holders[..]))))
            .into_iter()
            .collect();
    by_origin.sort_by_key(|&(from, _)| from);
    drafts.extend(
        by_origin.iter().filter_map(|(from, targets)| move_between_entities(cx, *from, targets)),
    );
    for (was, is) in cx.pairing.types.pairs() {
        moves_within_entity(cx, was, is, drafts);
    }
}

/// Describes the move of the old attribute `from`. `targets` are the new attributes that replace
/// it, each with the old entities in which it does.
fn move_between_entities(
    cx: &Context<'_>,
    from: AttributeId,
    targets: &[(AttributeId, &[TypeId])],
) -> Option<Draft> {
    let (pairing, old, new) = (cx.pairing, cx.pairing.old, cx.pairing.new);
    let holders: Vec<_> = targets.iter().flat_map(|(_, holders)| holders.iter().copied()).collect();
    let (origin, &(first, _)) = (old.tables[from].owner, targets.first()?);
    let mut owners: Vec<_> =
        targets.iter().map(|&(to, _)| new.name(new.tables[to].owner)).collect();
    owners.sort_by_key(|name| name.to_ascii_lowercase());
    let stays = pairing.attributes.old_kept.contains(&from);
    let (item, mut message) = if stays {
        let item = format!("{}.{}", old.name(topmost(old, &holders)?), old.tables[from].name);
        (item, format!("comes from {}, and came from {}", list(owners), old.name(origin)))
    } else {
        (old.attribute_name(from), format!("moved to {}", list(owners)))
    };

    let mut relatives = if stays { holders.clone() } else { old.family(origin) };
    let (mut gained, mut probes) = (Vec::new(), Vec::new());
    for &(to, _) in targets {
        let entities = pairing.old_entities_within(new.tables[to].owner);
        if restricts_inverse(pairing, to) {
            let is_new =
                |&id: &TypeId| !old.attributes(id).any(|it| pairing.same_attribute(it, to));
            let bound: Vec<_> = entities.iter().copied().filter(is_new).collect();
            probes.extend(records(pairing, &bound));
        }
        relatives.extend(entities);
        gained.extend(
            new.family(new.tables[to].owner).into_iter().map(|id| Generated::Field(id, to)),
        );
    }
    let disturbed = shifted(pairing, relatives, |view| {
        view.lost.contains(&from)
            || view.reordered.contains(&from)
            || targets.iter().any(|(to, _)| view.gained.contains(to))
    });
    if let Some(probe) = records(pairing, &disturbed) {
        message += ", which shifts slots";
        probes.push(probe);
    }
    if old.tables[from].is_slot() && cx.combinations.may_be_complex(origin) {
        message += "; complex records give it in another part";
        probes.push(Probe::Complex(origin));
    }
    let lost = disturbed.iter().map(|&id| Generated::Field(id, from));
    let parts = targets.iter().filter(|&&(to, _)| new.tables[to].is_slot());
    let parts = parts.filter_map(|&(to, _)| pairing.types.to_old(new.tables[to].owner));
    let mut draft = Draft::new(Subject::Attribute, Action::Moved, item, message)
        .at(old.attribute_place(from), new.attribute_place(first))
        .also_named(targets.iter().map(|&(to, _)| new.attribute_name(to)))
        .breaking(probes)
        .claiming(lost.chain(parts.map(Generated::Part)), gained);
    if old.tables[from].is_slot() && !stays {
        draft.old_claims.push(Generated::Part(origin));
    }
    Some(claim(pairing, draft, Declarations { old: from, new: first }, &holders))
}

/// Reports the fewest moves that turn the old order of an entity's own attributes into the new one.
fn moves_within_entity(cx: &Context<'_>, was: TypeId, is: TypeId, drafts: &mut Vec<Draft>) {
    let (pairing, old, new) = (cx.pairing, cx.pairing.old, cx.pairing.new);
    if pairing.attributes.slot_changes.get(&was).is_none_or(|view| view.reordered.is_empty()) {
        return;
    }
    let mut after: Vec<_> = new.hierarchy.own_slots(new.tables, is).collect();
    let (origins, before): (Vec<_>, Vec<_>) = (old.hierarchy.own_slots(old.tables, was))
        .filter_map(|from| {
            Some((from, *after.iter().find(|&&to| pairing.same_attribute(from, to))?))
        })
        .unzip();
    after.retain(|to| before.contains(to));
    let edits = similar::capture_diff_slices(Algorithm::Myers, &before, &after);
    let displaced = edits.iter().filter(|edit| edit.tag() != DiffTag::Equal);
    for at in displaced.flat_map(|edit| edit.old_range()) {
        let (from, to) = (origins[at], before[at]);
        let old_slot =
            old.hierarchy.slots(old.tables, was).take_while(|&id| id != from).count() + 1;
        let new_slot = new.hierarchy.slots(new.tables, is).take_while(|&id| id != to).count() + 1;
        let message = format!("is in slot {new_slot}, and was in slot {old_slot}");
        let draft =
            Draft::new(Subject::Attribute, Action::Moved, old.attribute_name(from), message)
                .at(old.attribute_place(from), new.attribute_place(to))
                .breaking(records(pairing, &old.family(was)));
        drafts.push(draft.claiming([Generated::Part(was)], []));
    }
}
