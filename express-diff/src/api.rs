//! Decides which changes break Rust code that uses the old schema's generated code.
//!
//! The generator lists the public items of each schema, with their paths and signatures. Two kinds
//! of difference break a program: an item that is gone or has another signature ("lost"), and a new
//! field or variant in an exhaustive type ("gained").
//!
//! Each change *claims* the items that it could affect. It breaks the API if one of those really is
//! lost or gained. A difference that no change claims is reported as a change of its own.

use std::collections::BTreeMap;

use express_codegen::api::{Item, Subject as Generated};
use foldhash::{HashMap, HashSet};
use step_schema::{RuleOwner, TypeId};

use crate::draft::Draft;
use crate::pairing::Pairing;
use crate::side::{Side, Unit};
use crate::words::list;
use crate::{Action, Subject};

/// The entity or type whose generated code has the item.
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

/// An item's path and signature, without letter case or underscores. EXPRESS ignores case, but
/// `IfcWall` becomes `ifc_wall` in Rust and `IFCWALL` becomes `ifcwall`.
fn without_case(item: &Item) -> String {
    name_without_case(&item.path) + " " + &name_without_case(&item.signature)
}

fn name_without_case(name: &str) -> String {
    name.chars().filter(|&c| c != '_').map(|c| c.to_ascii_lowercase()).collect()
}

/// Removes the items whose path or signature contains one of `names`. These are the names of
/// renamed types, and the rename already explains why such items differ.
fn drop_mentions<'a>(items: &mut Vec<&Item>, names: impl Iterator<Item = &'a str>) {
    let names: Vec<_> = names.map(name_without_case).collect();
    items.retain(|item| {
        let text = without_case(item);
        !names.iter().any(|name| text.contains(name))
    });
}

/// Sets `breaks.api` on each draft, and adds a draft for each difference that none claims. Returns
/// the number of items that differ only in the letter case of names.
pub(crate) fn mark_breaking(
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

    // The fields and methods of a removed type need no changes of their own.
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
    let spellings = |items: &[Item]| items.iter().map(without_case).collect::<HashSet<_>>();
    let (old_spellings, new_spellings) = (spellings(old_items), spellings(new_items));
    let respelt_names =
        lost.extract_if(.., |item| new_spellings.contains(&without_case(item))).count();
    gained.retain(|item| !old_spellings.contains(&without_case(item)));
    drafts.extend(unexplained(pairing, &lost, &gained));
    respelt_names
}

/// Makes a change for each declaration whose generated code differs although the declaration does
/// not. This happens when, say, a new declaration takes the Rust name that it had.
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
