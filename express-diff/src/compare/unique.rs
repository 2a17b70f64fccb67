//! `UNIQUE` clauses.

use step_schema::UniqueRule;

use super::Context;
use super::rules::is_unlabelled;
use crate::draft::Draft;
use crate::impact::Probe;
use crate::pairing::{Matching, Pairing};
use crate::side::{Side, Unit};
use crate::{Action, Place, Subject};

/// A clause, and its position in the table.
type Row<'a> = (&'a UniqueRule, usize);

fn name(side: &Side<'_>, (rule, _): Row<'_>) -> String {
    format!("{}.{}", side.name(rule.owner), rule.label)
}

fn text(side: &Side<'_>, (rule, _): Row<'_>) -> String {
    let names: Vec<_> = rule.attributes.iter().map(|&id| &*side.tables[id].name).collect();
    format!("UNIQUE {}", names.join(", "))
}

fn place(side: &Side<'_>, (_, position): Row<'_>) -> Option<Place> {
    side.place(side.schema.origins.unique_rules[position].span)
}

/// Whether data that satisfies `was` also satisfies `is`. It does if `is` has all the attributes of
/// `was`, since more attributes can only tell more instances apart.
fn implies(pairing: &Pairing<'_>, was: &UniqueRule, is: &UniqueRule) -> bool {
    let is_kept = |&from: &_| is.attributes.iter().any(|&to| pairing.same_value(from, to));
    was.attributes.iter().all(is_kept)
}

pub(super) fn compare(cx: &Context<'_>, drafts: &mut Vec<Draft>) {
    let (pairing, old, new, types) =
        (cx.pairing, cx.pairing.old, cx.pairing.new, &cx.pairing.types);
    let mut rest = Matching::<Row<'_>>::new(
        old.tables.unique_rules.iter().zip(0..).filter(|(it, _)| types.to_new(it.owner).is_some()),
        new.tables.unique_rules.iter().zip(0..).filter(|(it, _)| types.to_old(it.owner).is_some()),
    );
    let old_key = |row| name(old, row).to_ascii_lowercase();
    let new_key = |row| name(new, row).to_ascii_lowercase();
    let same = |(was, _): Row<'_>, (is, _): Row<'_>| {
        was.attributes.len() == is.attributes.len() && implies(pairing, was, is)
    };
    let draft = |action, is, message| Draft::new(Subject::Rule, action, name(new, is), message);
    let breaking = |mut draft: Draft, is: Row<'_>| {
        draft.detection.rule = Some(name(new, is));
        draft.breaking([Probe::Instances(pairing.old_entities_within(is.0.owner))])
    };
    let breaking_unless_implied = |draft: Draft, is: Row<'_>| {
        let owner = types.to_old(is.0.owner);
        let mut before = old.tables.unique_rules.iter();
        let held = before.any(|was| {
            owner.is_some_and(|owner| old.hierarchy.is_a(owner, was.owner))
                && implies(pairing, was, is.0)
        });
        if held { draft } else { breaking(draft, is) }
    };

    let mut kept = rest.take(old_key, new_key, same);
    for (was, is) in rest.take(|(it, _)| types.to_new(it.owner), |(it, _)| Some(it.owner), same) {
        if !(is_unlabelled(&was.0.label) && is_unlabelled(&is.0.label)) {
            let message = format!("was {}", name(old, was));
            let renamed = draft(Action::Renamed, is, message).also_named([name(old, was)]);
            drafts.push(renamed.at(place(old, was), place(new, is)));
        }
        kept.push((was, is));
    }
    for (was, is) in kept {
        let formulas = is.0.attributes.iter().map(|&id| Unit::Formula(id));
        let causes: Vec<_> = formulas.flat_map(|unit| cx.reach.sources(unit)).collect();
        if !causes.is_empty() {
            let mut draft = draft(Action::Changed, is, super::depends_on(&causes)).via(&causes);
            draft.change.is_indirect = true;
            drafts.push(breaking(draft.at(place(old, was), place(new, is)), is));
        }
    }
    for (was, is) in rest.take(old_key, new_key, |_, _| true) {
        let changed = draft(Action::Changed, is, "is over other attributes".to_owned())
            .at(place(old, was), place(new, is))
            .texts(Some(text(old, was)), Some(text(new, is)));
        drafts.push(breaking_unless_implied(changed, is));
    }
    for was in rest.old {
        let owner = types.to_new(was.0.owner).and_then(|id| new.type_place(id));
        let message = format!("was {}", text(old, was));
        let removed = Draft::new(Subject::Rule, Action::Removed, name(old, was), message);
        drafts.push(removed.at(place(old, was), owner));
    }
    for is in rest.new {
        let owner = types.to_old(is.0.owner).and_then(|id| old.type_place(id));
        drafts.push(breaking_unless_implied(
            draft(Action::Added, is, text(new, is)).at(owner, place(new, is)),
            is,
        ));
    }
}
