//! Entities, their supertypes and their abstractness.

use express_codegen::api::Subject as Generated;
use step_schema::{SubtypeConstraint, TypeId, TypeSet};

use super::Context;
use crate::draft::Draft;
use crate::impact::Probe;
use crate::side::{Side, Unit};
use crate::words::{clause, list};
use crate::{Action, Subject};

pub(super) fn compare(cx: &Context<'_>, drafts: &mut Vec<Draft>) {
    let (old, new, types) = (cx.pairing.old, cx.pairing.new, &cx.pairing.types);
    let entities = |side: &Side<'_>| -> Vec<_> {
        side.tables.type_ids().filter(|&id| side.tables[id].is_entity()).collect()
    };
    for is in entities(new).into_iter().filter(|&is| types.to_old(is).is_none()) {
        let draft = Draft::new(Subject::Entity, Action::Added, new.name(is), describe(new, is));
        drafts.push(draft.at(None, new.type_place(is)));
    }
    let tested = new
        .code
        .values()
        .flat_map(|code| code.types.iter().chain(&code.populations))
        .copied()
        .collect();
    for was in entities(old) {
        let is_named_in_records = || old.is_concrete(was) || cx.combinations.may_be_complex(was);
        let Some(is) = types.to_new(was) else {
            let message = format!("was {}", describe(old, was));
            let draft = Draft::new(Subject::Entity, Action::Removed, old.name(was), message)
                .at(old.type_place(was), None)
                .claiming([Generated::Type(was)], [])
                .claiming(parts(old, was), []);
            drafts.push(draft.breaking(is_named_in_records().then(|| Probe::Records(vec![was]))));
            continue;
        };
        if types.renamed.contains(&(was, is)) {
            let message = format!("was {}", old.name(was));
            let draft = Draft::new(Subject::Entity, Action::Renamed, new.name(is), message)
                .at(old.type_place(was), new.type_place(is))
                .claiming([Generated::Type(was)], []);
            drafts.push(draft.breaking(is_named_in_records().then(|| Probe::Records(vec![was]))));
        }
        let changed = |message: &str| {
            Draft::new(Subject::Entity, Action::Changed, new.name(is), message)
                .at(old.type_place(was), new.type_place(is))
        };
        if old.is_concrete(was) != new.is_concrete(is) {
            let mut draft = match old.is_concrete(was) {
                true => changed("is now abstract").breaking([Probe::WithoutSubtype(was)]),
                false => changed("is no longer abstract"),
            };
            draft.change.is_inherited = false;
            drafts.push(draft);
        }
        drafts.extend(supertypes(cx, &tested, was, is, changed));
    }
}

fn supertype_names(side: &Side<'_>, entity: TypeId) -> String {
    list(side.tables[entity].supertypes().iter().map(|&id| side.name(id)))
}

fn describe(side: &Side<'_>, entity: TypeId) -> String {
    match (supertype_names(side, entity).as_str(), side.is_concrete(entity)) {
        ("", true) => "an entity".to_owned(),
        ("", false) => "an abstract entity".to_owned(),
        (names, true) => format!("a subtype of {names}"),
        (names, false) => format!("an abstract subtype of {names}"),
    }
}

/// Compares the supertypes of one entity. `tested` has the types that the new schema's code names
/// in a string or uses as a population.
fn supertypes(
    cx: &Context<'_>,
    tested: &TypeSet,
    was: TypeId,
    is: TypeId,
    changed: impl Fn(&str) -> Draft,
) -> Option<Draft> {
    let (old, new, types) = (cx.pairing.old, cx.pairing.new, &cx.pairing.types);
    let before = old.tables[was].supertypes().iter().map(|&id| types.to_new(id));
    if before.eq(new.tables[is].supertypes().iter().copied().map(Some)) {
        return None;
    }
    let still_is = |id| types.to_new(id).is_some_and(|id| new.hierarchy.is_a(is, id));
    let already_was = |id| types.to_old(id).is_some_and(|id| old.hierarchy.is_a(was, id));
    let lost: Vec<_> = old.ancestry(was).iter().copied().filter(|&id| !still_is(id)).collect();
    let gained: Vec<_> = new.ancestry(is).iter().copied().filter(|&id| !already_was(id)).collect();

    let mut clauses = vec![match (supertype_names(old, was), supertype_names(new, is)) {
        (before, after) if before.is_empty() => format!("is now a subtype of {after}"),
        (before, after) if after.is_empty() => format!("is no longer a subtype of {before}"),
        (before, after) => format!("is now a subtype of {after}, and was of {before}"),
    }];
    // A supertype that was removed altogether is left out: every attribute of that type has changed
    // too, and is reported on its own.
    let left: Vec<_> = lost.iter().filter(|&&id| types.to_new(id).is_some()).collect();
    let constraining: Vec<_> =
        gained.iter().filter(|&&id| adds_constraints(cx, tested, was, id)).collect();
    clauses.extend(clause("can no longer stand for", left.iter().map(|&&id| old.name(id))));
    clauses
        .extend(clause("comes under the rules on", constraining.iter().map(|&&id| new.name(id))));

    let slot_changes = &cx.pairing.attributes.slot_changes;
    let shifts = slot_changes.get(&was).is_some_and(|view| {
        view.lost.iter().any(|&id| lost.contains(&old.tables[id].owner))
            || view.gained.iter().any(|&id| gained.contains(&new.tables[id].owner))
            || !view.reordered.is_empty()
    });
    let probe = if shifts || !left.is_empty() || !constraining.is_empty() {
        Some(Probe::Instances(vec![was]))
    } else if lost.len() + gained.len() > 0 && cx.combinations.may_be_complex(was) {
        clauses.push("its complex records list other parts".to_owned());
        Some(Probe::Complex(was))
    } else {
        None
    };
    let family = old.family(was);
    let upcasts =
        family.iter().flat_map(|&it| lost.iter().map(move |&up| Generated::Upcast(it, up)));
    let view = slot_changes.get(&was)?;
    let lost_fields = view.lost.iter().filter(|&&id| lost.contains(&old.tables[id].owner));
    let gained_fields = view.gained.iter().filter(|&&id| gained.contains(&new.tables[id].owner));
    let draft = changed(&clauses.join("; ")).breaking(probe).claiming(
        upcasts.chain(lost_fields.map(|&id| Generated::Field(was, id))),
        gained_fields.map(|&id| Generated::Field(is, id)),
    );
    Some(draft.claiming(parts(old, was), []))
}

/// The generated `part` functions that a change to `entity` may remove. An entity has one only
/// while it can be part of a complex instance.
fn parts(side: &Side<'_>, entity: TypeId) -> Vec<Generated> {
    let supertypes = side.tables[entity].supertypes().iter().copied();
    supertypes.chain([entity]).map(Generated::Part).collect()
}

/// Whether gaining `supertype` puts instances of the old entity `was` under a constraint that they
/// did not have.
fn adds_constraints(cx: &Context<'_>, tested: &TypeSet, was: TypeId, supertype: TypeId) -> bool {
    let (pairing, old, new) = (cx.pairing, cx.pairing.old, cx.pairing.new);
    let had = |&rule: &_| {
        let mut before = old.ancestry(was).iter().flat_map(|&id| old.rules_of(id));
        cx.reach.causes(Unit::Rule(rule)).is_empty()
            && before.any(|&it| pairing.same_code(Unit::Rule(it), Unit::Rule(rule)))
    };
    let is_new_limit = |id| {
        super::attributes::restricts_inverse(pairing, id)
            && !old.attributes(was).any(|before| pairing.same_attribute(before, id))
    };
    let is_total = |constraint: &_| matches!(constraint, SubtypeConstraint::TotalOver(id, _) if *id == supertype);
    !new.rules_of(supertype).iter().all(had)
        || new.own_attributes(supertype).any(is_new_limit)
        || new.tables.unique_rules.iter().any(|rule| rule.owner == supertype)
        || new.tables.subtype_constraints.iter().any(is_total)
        || (pairing.types.to_old(supertype).is_some() && tested.contains(supertype))
}
