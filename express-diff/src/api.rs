//! Decides which changes break Rust, by comparing the generator's plans for the two schemas.
//!
//! A change breaks `api` only if it explains a difference between the plans, and a difference that
//! no change explains becomes a change of its own.

use std::collections::BTreeMap;

use express_codegen::api::{Item, Subject as Generated};
use foldhash::{HashMap, HashSet};
use step_schema::{RuleOwner, TypeId};

use crate::draft::Draft;
use crate::pairing::Pairing;
use crate::side::{Side, Unit};
use crate::words::list;
use crate::{Action, Subject};

/// The named type that an item belongs to.
fn owner(side: &Side<'_>, subject: Generated) -> Option<TypeId> {
    use Generated::*;
    match subject {
        Type(id) | Field(id, _) | Part(id) | Upcast(id, _) | Item(id, _) | Member(id, _) => {
            Some(id)
        }
        Method(id) => Some(side.tables[id].owner),
        Rule(id) => match side.tables[id].owner {
            RuleOwner::Type(owner) => Some(owner),
            RuleOwner::Global(_) => None,
        },
        _ => None,
    }
}

/// An item without what letter case decides: `IfcWall` and `IFCWALL` split into other words.
fn loosely(item: &Item) -> String {
    loose_name(&item.path) + " " + &loose_name(&item.signature)
}

fn loose_name(name: &str) -> String {
    name.chars().filter(|&c| c != '_').map(|c| c.to_ascii_lowercase()).collect()
}

/// Drops the items that show one of these names. A renamed type explains why they differ.
fn drop_mentions<'a>(items: &mut Vec<&Item>, names: impl Iterator<Item = &'a str>) {
    let names: Vec<_> = names.map(loose_name).collect();
    items.retain(|item| {
        let text = loosely(item);
        !names.iter().any(|name| text.contains(name))
    });
}

/// Sets `breaks.api`, and counts the items that differ only through the letter case of names.
pub(crate) fn tag(
    pairing: &Pairing<'_>,
    old_items: &[Item],
    new_items: &[Item],
    drafts: &mut Vec<Draft>,
) -> usize {
    let (old, new, types) = (pairing.old, pairing.new, &pairing.types);
    let signatures: HashMap<_, _> = new_items.iter().map(|it| (&it.path, &it.signature)).collect();
    let paths: HashSet<_> = old_items.iter().map(|item| &item.path).collect();
    let lost = old_items.iter().filter(|it| signatures.get(&it.path) != Some(&&it.signature));
    let gained = new_items.iter().filter(|item| {
        item.subject.is_exhaustive()
            && !paths.contains(&item.path)
            && owner(new, item.subject).is_some_and(|id| types.to_old(id).is_some())
    });
    let (mut lost, mut gained): (Vec<_>, Vec<_>) = (lost.collect(), gained.collect());

    let subjects = |items: &[&Item]| items.iter().map(|it| it.subject).collect::<HashSet<_>>();
    let (old_broken, new_broken) = (subjects(&lost), subjects(&gained));
    let (mut old_claimed, mut new_claimed) = (HashSet::default(), HashSet::default());
    for Draft { change, old_claims, new_claims, .. } in drafts.iter_mut() {
        old_claims.retain(|claim| old_broken.contains(claim));
        new_claims.retain(|claim| new_broken.contains(claim));
        change.breaks.api = !(old_claims.is_empty() && new_claims.is_empty());
        old_claimed.extend(old_claims.drain(..));
        new_claimed.extend(new_claims.drain(..));
    }

    // What a removed type held goes with it.
    let is_gone = |id| types.to_new(id).is_none() && old_claimed.contains(&Generated::Type(id));
    lost.retain(|it| {
        !old_claimed.contains(&it.subject) && !owner(old, it.subject).is_some_and(is_gone)
    });
    gained.retain(|item| !new_claimed.contains(&item.subject));
    drop_mentions(&mut lost, types.renamed.iter().map(|&(was, _)| old.name(was)));
    drop_mentions(&mut gained, types.renamed.iter().map(|&(_, is)| new.name(is)));
    if lost.is_empty() && gained.is_empty() {
        return 0;
    }
    let spellings = |items: &[Item]| items.iter().map(loosely).collect::<HashSet<_>>();
    let (old_spellings, new_spellings) = (spellings(old_items), spellings(new_items));
    let respelt = lost.extract_if(.., |item| new_spellings.contains(&loosely(item))).count();
    gained.retain(|item| !old_spellings.contains(&loosely(item)));
    drafts.extend(unexplained(pairing, &lost, &gained));
    respelt
}

/// One change for each declaration whose code differs because of something elsewhere, as when a
/// new name takes the Rust name that it had.
fn unexplained(pairing: &Pairing<'_>, lost: &[&Item], gained: &[&Item]) -> Vec<Draft> {
    let (old, new, types) = (pairing.old, pairing.new, &pairing.types);
    let mut by_type: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let mut drafts = Vec::new();
    let draft = |subject, item: String, paths: &[&str]| {
        let message = format!("has other generated code for {}", list(paths));
        let mut draft = Draft::new(subject, Action::Changed, item, message);
        draft.change.breaks.api = true;
        draft
    };
    for item in lost {
        let (subject, name, unit) = match (owner(old, item.subject), item.subject) {
            (Some(owner), _) => {
                by_type.entry(owner).or_default().push(&*item.path);
                continue;
            }
            (None, Generated::Rule(id)) => {
                (Subject::Rule, old.tables.rule_name(id), Some(Unit::Rule(id)))
            }
            (None, Generated::Function(id)) => {
                (Subject::Function, old.routine_name(id).to_owned(), Some(Unit::Routine(id)))
            }
            (None, _) => (Subject::Schema, old.tables.name().to_owned(), None),
        };
        let place = unit.and_then(|unit| old.unit_place(unit));
        drafts.push(draft(subject, name, &[&item.path]).at(place, None));
    }
    for item in gained {
        if let Some(was) = owner(new, item.subject).and_then(|id| types.to_old(id)) {
            by_type.entry(was).or_default().push(&item.path);
        }
    }
    for (was, paths) in by_type {
        let subject = if old.tables[was].is_entity() { Subject::Entity } else { Subject::Type };
        let place = types.to_new(was).and_then(|is| new.type_place(is));
        drafts
            .push(draft(subject, old.name(was).to_owned(), &paths).at(old.type_place(was), place));
    }
    drafts
}
