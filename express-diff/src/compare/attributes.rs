//! Attributes that are added, removed, renamed or declared differently.

use express_codegen::api::Subject as Generated;
use foldhash::HashSet;
use step_schema::{AttributeId, AttributeKind, Bound, Domain, TypeId, TypeSet};

use super::domains::Fit;
use super::records::{records, shifted};
use super::{Context, depends_on, differs};
use crate::draft::Draft;
use crate::impact::{Probe, Test};
use crate::pairing::{Declarations, Pairing};
use crate::side::{Side, Unit};
use crate::{Action, Subject};

pub(super) fn compare(cx: &Context<'_>, drafts: &mut Vec<Draft>) {
    let (pairing, old, new) = (cx.pairing, cx.pairing.old, cx.pairing.new);
    let (old_linked, new_linked): (HashSet<_>, HashSet<_>) =
        pairing.attributes.links.iter().copied().unzip();
    for (was, is) in pairing.types.pairs() {
        for id in old.own_attributes(was).filter(|id| !old_linked.contains(id)) {
            drafts.push(removed(pairing, id).at(old.attribute_place(id), new.type_place(is)));
        }
        for id in new.own_attributes(is).filter(|id| !new_linked.contains(id)) {
            drafts.push(added(pairing, id).at(old.type_place(was), new.attribute_place(id)));
        }
    }
    for (&pair, entities) in &pairing.attributes.declarations {
        let Some((was, is)) =
            topmost(old, entities).and_then(|id| Some((id, pairing.types.to_new(id)?)))
        else {
            continue;
        };
        let item = format!("{}.{}", new.name(is), new.tables[pair.new].name);
        let all = [renamed(pairing, pair, &item), changed(cx, pair, entities, &item)];
        drafts.extend(all.into_iter().flatten().map(|draft| {
            let is_local = old.tables[pair.old].owner == was || new.tables[pair.new].owner == is;
            let mut draft = draft.at(old.attribute_place(pair.old), new.attribute_place(pair.new));
            if !is_local {
                draft.change.message +=
                    &format!(" (inherited from {})", new.name(new.tables[pair.new].owner));
            }
            claim(pairing, draft.also_named(names(pairing, pair, entities)), pair, entities)
        }));
    }
}

/// `entity.attribute` for each name of the attribute, and each of `entities` that does not inherit
/// it from another of them. A change is listed once, though several such entities may share it.
fn names(pairing: &Pairing<'_>, pair: Declarations, entities: &[TypeId]) -> Vec<String> {
    let (old, new) = (pairing.old, pairing.new);
    let holders: TypeSet = entities.iter().copied().collect();
    let inherits = |id: TypeId| old.tables[id].supertypes().iter().any(|&it| holders.contains(it));
    let tops = entities.iter().filter(|&&id| !inherits(id));
    let names = [&old.tables[pair.old].name, &new.tables[pair.new].name];
    tops.flat_map(|&id| names.map(|name| format!("{}.{name}", old.name(id)))).collect()
}

/// The entity with the fewest supertypes, and of those the first by name.
pub(super) fn topmost(side: &Side<'_>, entities: &[TypeId]) -> Option<TypeId> {
    let least = entities.iter().map(|&id| side.ancestry(id).len()).min()?;
    let tops = entities.iter().copied().filter(|&id| side.ancestry(id).len() == least);
    tops.min_by_key(|&id| side.name(id).to_ascii_lowercase())
}

/// Makes `draft` claim the generated fields and methods of the attribute, in each of `entities`.
pub(super) fn claim(
    pairing: &Pairing<'_>,
    draft: Draft,
    pair: Declarations,
    entities: &[TypeId],
) -> Draft {
    let (from, to) = (pairing.old.tables.original(pair.old), pairing.new.tables.original(pair.new));
    let counterparts = entities.iter().filter_map(|&id| pairing.types.to_new(id));
    let mut draft = draft.claiming(
        entities
            .iter()
            .map(|&id| Generated::Field(id, from))
            .chain([pair.old, from].map(Generated::Method)),
        counterparts.map(|id| Generated::Field(id, to)),
    );
    let owner = pairing.old.tables[from].owner;
    let is_slot = pairing.old.tables[from].is_slot() || pairing.new.tables[to].is_slot();
    if is_slot && entities.contains(&owner) {
        draft.old_claims.push(Generated::Part(owner));
    }
    draft
}

/// The type of the attribute, for a message: `OPTIONAL REAL`, `inverse SET OF door FOR frame`.
fn describe(side: &Side<'_>, id: AttributeId) -> String {
    let ty = side.tables.describe(side.tables[id].domain);
    match side.tables[id].kind {
        AttributeKind::Required => ty,
        AttributeKind::Optional => format!("OPTIONAL {ty}"),
        AttributeKind::Derived(_) => format!("derived {ty}"),
        AttributeKind::Inverse { through, .. } => {
            format!("inverse {ty} FOR {}", side.tables[through].name)
        }
    }
}

/// Whether the new attribute `id` is an inverse whose bounds an old file could violate. `SET [0:?]`
/// allows any number of users, and so never is.
pub(super) fn restricts_inverse(pairing: &Pairing<'_>, id: AttributeId) -> bool {
    let tables = pairing.new.tables;
    let AttributeKind::Inverse { entity, .. } = tables[id].kind else { return false };
    let Domain::Aggregate(users) = tables[tables[id].domain] else { return true };
    users.lower != Bound::Fixed(0)
        || (users.upper != Bound::Unbounded && pairing.populated.contains(entity))
}

fn removed(pairing: &Pairing<'_>, id: AttributeId) -> Draft {
    let (old, owner) = (pairing.old, pairing.old.tables[id].owner);
    let losers = shifted(pairing, old.family(owner), |view| view.lost.contains(&id));
    let fields = losers.iter().map(|&entity| Generated::Field(entity, id));
    let declarations = old.hierarchy.redeclarations(id).iter().copied().chain([id]);
    let part = old.tables[id].is_slot().then_some(Generated::Part(owner));
    let message = format!("was {}", describe(old, id));
    Draft::new(Subject::Attribute, Action::Removed, old.attribute_name(id), message)
        .breaking(records(pairing, &losers))
        .claiming(fields.chain(declarations.map(Generated::Method)).chain(part), [])
}

fn added(pairing: &Pairing<'_>, id: AttributeId) -> Draft {
    let (new, owner) = (pairing.new, pairing.new.tables[id].owner);
    let holders = pairing.old_entities_within(owner);
    let gainers = shifted(pairing, holders.iter().copied(), |view| view.gained.contains(&id));
    let fields = new.family(owner).into_iter().map(|entity| Generated::Field(entity, id));
    let part = pairing.types.to_old(owner).filter(|_| new.tables[id].is_slot());
    let mut draft =
        Draft::new(Subject::Attribute, Action::Added, new.attribute_name(id), describe(new, id))
            .breaking(records(pairing, &gainers))
            .claiming(part.map(Generated::Part), fields);
    if restricts_inverse(pairing, id) {
        draft = draft.breaking([Probe::Instances(holders)]);
        draft.detection.rule = Some(new.attribute_name(id));
    }
    draft
}

fn renamed(pairing: &Pairing<'_>, pair: Declarations, item: &str) -> Option<Draft> {
    let (old, new) = (pairing.old.tables, pairing.new.tables);
    let (from, to) = (&old[pair.old].name, &new[pair.new].name);
    if from.eq_ignore_ascii_case(to) {
        return None;
    }
    let originals = Declarations { old: old.original(pair.old), new: new.original(pair.new) };
    // A redeclaration that is renamed along with its original is reported only there.
    let follows = pair != originals
        && old[originals.old].name.eq_ignore_ascii_case(from)
        && new[originals.new].name.eq_ignore_ascii_case(to);
    let mut draft = Draft::new(Subject::Attribute, Action::Renamed, item, format!("was {from}"));
    draft.is_hidden = follows;
    Some(draft)
}

/// Compares the type, kind, formula and bounds of one attribute. `entities` are the old entities to
/// which `pair` applies.
fn changed(cx: &Context<'_>, pair: Declarations, entities: &[TypeId], item: &str) -> Option<Draft> {
    use AttributeKind::*;
    let (pairing, old, new) = (cx.pairing, cx.pairing.old, cx.pairing.new);
    let (was, is) = (&old.tables[pair.old], &new.tables[pair.new]);
    let every = || Probe::Records(entities.to_vec());
    let values = |test| {
        let holders: TypeSet = entities.iter().copied().collect();
        Probe::Attribute { holders, original: old.tables.original(pair.old), test }
    };
    let same_type = pairing.same_domain(was.domain, is.domain);
    let fit = || pairing.fit(old.tables[was.domain], new.tables[is.domain]);
    let mut probes = Vec::new();
    let same_kind = match (was.kind, is.kind) {
        (Required | Optional, Required | Optional) => {
            probes
                .extend(((was.kind, is.kind) == (Optional, Required)).then(|| values(Test::Unset)));
            match fit() {
                Fit::All => {}
                Fit::Some => probes.push(values(Test::Misfit(new.tables[is.domain]))),
                Fit::Unknown => probes.push(values(Test::Set)),
            }
            was.kind == is.kind
        }
        (Derived(_), Derived(_)) => true,
        (Inverse { .. }, Inverse { .. }) => {
            let same_users = pairing.same_inverse(pair.old, pair.new);
            let is_safe = same_users && inverse_bounds_fit(pairing, pair);
            probes.extend((!is_safe && restricts_inverse(pairing, pair.new)).then(every));
            same_users
        }
        _ => {
            probes.push(every());
            false
        }
    };
    // An explicit attribute that a subtype derives keeps its slot, which holds `*`. An attribute
    // that was derived from the start has none.
    let has_slot = |side: &Side<'_>, id| side.tables[side.tables.original(id)].is_slot();
    let same_slot = has_slot(old, pair.old) == has_slot(new, pair.new);

    let mut clauses = Vec::new();
    if !(same_type && same_kind) {
        clauses.push(format!(
            "is {}, and was {}",
            describe(new, pair.new),
            describe(old, pair.old)
        ));
    } else if !same_slot {
        clauses.push(format!("{} a slot", if has_slot(new, pair.new) { "gains" } else { "loses" }));
    }
    probes.extend((!same_slot).then(every));

    let (unit, what): (fn(AttributeId) -> Unit, _) = match (was.kind, is.kind) {
        (Derived(_), Derived(_)) => (Unit::Formula, "has another formula"),
        _ => (Unit::Bounds, "computes its bounds differently"),
    };
    let (before, after) = (unit(pair.old), unit(pair.new));
    let has_code = old.code.contains_key(&before) && new.code.contains_key(&after);
    let rewritten = has_code && !pairing.same_code(before, after);
    let causes = cx.reach.causes(after);
    let is_indirect = clauses.is_empty() && !rewritten;
    if rewritten || !causes.is_empty() {
        clauses.push(if rewritten {
            differs(pairing, before, after, what)
        } else {
            depends_on(causes)
        });
        probes.push(every());
    }
    if clauses.is_empty() {
        return None;
    }
    let mut draft = Draft::new(Subject::Attribute, Action::Changed, item, clauses.join("; "))
        .via(causes)
        .breaking(probes);
    if rewritten {
        draft = draft.rewritten(pairing, before, after);
    }
    draft.change.is_indirect = is_indirect;
    draft.detection.rule =
        restricts_inverse(pairing, pair.new).then(|| new.attribute_name(pair.new));
    Some(draft)
}

/// Whether the new inverse allows every number of users that the old one did.
fn inverse_bounds_fit(pairing: &Pairing<'_>, pair: Declarations) -> bool {
    let domain = |side: &Side<'_>, id: AttributeId| side.tables[side.tables[id].domain];
    match (domain(pairing.old, pair.old), domain(pairing.new, pair.new)) {
        (_, Domain::Aggregate(users))
            if users.upper != Bound::Unbounded
                && pairing.inverse_counts_differ(pair.old, pair.new) =>
        {
            false
        }
        (Domain::Named(_), Domain::Aggregate(users)) => {
            super::domains::covers([Bound::Fixed(1); 2], [users.lower, users.upper])
        }
        (was, is) => pairing.fit(was, is) == Fit::All,
    }
}
