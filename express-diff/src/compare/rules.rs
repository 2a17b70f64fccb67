//! `WHERE` clauses of entities, types and global rules.

use express_codegen::api::Subject as Generated;
use step_schema::{RuleId, RuleOwner, TypeId};

use super::{Context, depends_on, differs};
use crate::draft::Draft;
use crate::impact::{Probe, Test};
use crate::pairing::{Matching, Pairing, structure_hash};
use crate::side::{Side, Unit};
use crate::{Action, Subject};

fn owner(side: &Side<'_>, id: RuleId) -> Option<TypeId> {
    if let RuleOwner::Type(owner) = side.tables[id].owner { Some(owner) } else { None }
}

/// Whether the schema gave the clause no label. The compiler then labels it with its position.
pub(super) fn is_unlabelled(label: &str) -> bool {
    label.starts_with(|first: char| first.is_ascii_digit())
}

/// Pairs rules in rounds: the unchanged, the relabelled, those that moved to a supertype or
/// subtype, and those that only kept their name. The rest are removed or added.
pub(super) fn compare(cx: &Context<'_>, drafts: &mut Vec<Draft>) {
    let (pairing, old, new, types) =
        (cx.pairing, cx.pairing.old, cx.pairing.new, &cx.pairing.types);
    let ids = |side: &Side<'_>| (0..side.tables.rules.len()).map(RuleId::at);
    let mut rest = Matching::new(ids(old), ids(new));
    let name = |side: &Side<'_>, id| side.tables.rule_name(id).to_ascii_lowercase();
    let shape = |side: &Side<'_>, id| structure_hash(side, Unit::Rule(id));
    let same_owner = |was, is| match (owner(old, was), owner(new, is)) {
        (Some(was), is) => is.is_some() && types.to_new(was) == is,
        (None, is) => is.is_none(),
    };
    let same_code = |was, is| pairing.same_code(Unit::Rule(was), Unit::Rule(is));
    let same = |was, is| same_owner(was, is) && same_code(was, is);

    let mut kept = rest.take(|id| name(old, id), |id| name(new, id), same);
    for (was, is) in rest.take(|id| shape(old, id), |id| shape(new, id), same) {
        let message = format!("was {}", old.tables.rule_name(was));
        let mut draft =
            paired(pairing, Action::Renamed, new.tables.rule_name(is), message, was, is);
        draft.is_shown_only_if_breaking = owner(old, was).is_some()
            && is_unlabelled(&old.tables[was].label)
            && is_unlabelled(&new.tables[is].label);
        drafts.push(draft);
        kept.push((was, is));
    }
    let is_move = |was, is| are_related(pairing, was, is) && same_code(was, is);
    for (was, is) in rest.take(|id| shape(old, id), |id| shape(new, id), is_move) {
        drafts.push(moved(pairing, was, is));
        kept.push((was, is));
    }
    for (was, is) in kept {
        let causes = cx.reach.causes(Unit::Rule(is));
        if !causes.is_empty() {
            let item = new.tables.rule_name(is);
            let mut draft = paired(pairing, Action::Changed, item, depends_on(causes), was, is);
            draft.change.is_indirect = true;
            draft.old_claims.clear();
            drafts.push(breaking_where_it_applies(pairing, draft.via(causes), is));
        }
    }
    for (was, is) in rest.take(|id| name(old, id), |id| name(new, id), same_owner) {
        let (before, after) = (Unit::Rule(was), Unit::Rule(is));
        let message = differs(pairing, before, after, "has another condition");
        let draft = paired(pairing, Action::Changed, new.tables.rule_name(is), message, was, is)
            .rewritten(pairing, before, after)
            .via(cx.reach.causes(after));
        drafts.push(breaking_where_it_applies(pairing, draft, is));
    }
    drafts.extend(rest.old.iter().filter_map(|&was| removed(pairing, was)));
    drafts.extend(rest.new.iter().filter_map(|&is| added(cx, is)));
}

fn paired(
    pairing: &Pairing<'_>,
    action: Action,
    item: String,
    message: String,
    was: RuleId,
    is: RuleId,
) -> Draft {
    Draft::new(Subject::Rule, action, item, message)
        .at(pairing.old.unit_place(Unit::Rule(was)), pairing.new.unit_place(Unit::Rule(is)))
        .also_named([pairing.old.tables.rule_name(was), pairing.new.tables.rule_name(is)])
        .claiming([Generated::Rule(was)], [])
}

/// Marks `draft` as breaking data, in every instance or value that the new rule `is` applies to.
fn breaking_where_it_applies(pairing: &Pairing<'_>, mut draft: Draft, is: RuleId) -> Draft {
    let new = pairing.new;
    let probe = match owner(new, is).map(|owner| (owner, pairing.types.to_old(owner))) {
        Some((owner, Some(was))) if !new.tables[owner].is_entity() => Probe::Type(was, Test::Set),
        Some((owner, _)) => Probe::Instances(pairing.old_entities_within(owner)),
        None => {
            let populations = new.code.get(&Unit::Rule(is)).map(|code| &code.populations);
            let all =
                populations.into_iter().flatten().flat_map(|&id| pairing.old_entities_within(id));
            Probe::Instances(all.collect())
        }
    };
    draft.detection.rule = Some(new.tables.rule_name(is));
    draft.breaking([probe])
}

/// Whether the owner of one is a supertype of the other's, in the schema that has both.
fn are_related(pairing: &Pairing<'_>, was: RuleId, is: RuleId) -> bool {
    let (old, new, types) = (pairing.old, pairing.new, &pairing.types);
    let (Some(from), Some(to)) = (owner(old, was), owner(new, is)) else { return false };
    old.tables[from].is_entity()
        && new.tables[to].is_entity()
        && (types.to_new(from).is_some_and(|from| new.hierarchy.is_a(from, to))
            || types.to_old(to).is_some_and(|to| old.hierarchy.is_a(to, from)))
}

/// The concrete old entities that did not have the new rule `is`, and now do.
fn newly_constrained(pairing: &Pairing<'_>, is: RuleId) -> Vec<TypeId> {
    let old = pairing.old;
    let had_it = |entity| {
        let mut rules = old.ancestry(entity).iter().flat_map(|&id| old.rules_of(id));
        rules.any(|&was| pairing.same_code(Unit::Rule(was), Unit::Rule(is)))
    };
    let entities =
        owner(pairing.new, is).into_iter().flat_map(|owner| pairing.old_entities_within(owner));
    entities.filter(|&id| old.is_concrete(id) && !had_it(id)).collect()
}

fn moved(pairing: &Pairing<'_>, was: RuleId, is: RuleId) -> Draft {
    let (old, new) = (pairing.old, pairing.new);
    let (item, message) =
        (old.tables.rule_name(was), format!("is now {}", new.tables.rule_name(is)));
    let mut draft = paired(pairing, Action::Moved, item, message, was, is);
    let bound = newly_constrained(pairing, is);
    if !bound.is_empty() {
        draft.change.message += ", and binds more entities";
        draft.detection.rule = Some(new.tables.rule_name(is));
        draft = draft.breaking([Probe::Records(bound)]);
    }
    draft
}

fn kind(owner: Option<TypeId>) -> &'static str {
    if owner.is_some() { "a WHERE rule" } else { "a clause of a global rule" }
}

/// `None` if the entity or type that had the rule is removed too, as that is reported.
fn removed(pairing: &Pairing<'_>, was: RuleId) -> Option<Draft> {
    let (old, owner) = (pairing.old, owner(pairing.old, was));
    let place = match owner {
        Some(owner) => pairing.new.type_place(pairing.types.to_new(owner)?),
        None => None,
    };
    let message = format!("was {}", kind(owner));
    let draft = Draft::new(Subject::Rule, Action::Removed, old.tables.rule_name(was), message)
        .at(old.unit_place(Unit::Rule(was)), place)
        .texts(Some(old.text(Unit::Rule(was))), None);
    Some(draft.claiming([Generated::Rule(was)], []))
}

/// `None` if the entity or type that has the rule is new too, as that is reported.
fn added(cx: &Context<'_>, is: RuleId) -> Option<Draft> {
    let (pairing, new, owner) = (cx.pairing, cx.pairing.new, owner(cx.pairing.new, is));
    let place = match owner {
        Some(owner) => pairing.old.type_place(pairing.types.to_old(owner)?),
        None => None,
    };
    let draft = Draft::new(Subject::Rule, Action::Added, new.tables.rule_name(is), kind(owner))
        .at(place, new.unit_place(Unit::Rule(is)))
        .texts(None, Some(new.text(Unit::Rule(is))))
        .via(cx.reach.causes(Unit::Rule(is)));
    Some(breaking_where_it_applies(pairing, draft, is))
}
