//! Finds the rules and attributes that depend on changed code.
//!
//! If a function changes, every rule that calls it may give another verdict, though its own text is
//! the same. This follows calls and reads of derived attributes backwards from each changed piece
//! of code.

use foldhash::{HashMap, HashSet};
use step_schema::{AttributeKind, RuleOwner};

use crate::groups::grouped;
use crate::pairing::{Declarations, Pairing};
use crate::side::Unit;

/// What depends on changed code. Every [`Unit`] here is of the new schema.
#[derive(Default)]
pub(crate) struct Reach {
    /// For each rule, formula or bound, the names of the changed units that it depends on.
    causes: HashMap<Unit, Vec<String>>,
    /// The changed units that are used by a rule, formula or bound which applies to an old file.
    affecting_old_files: HashSet<Unit>,
    /// The names of the changed units.
    changed: HashMap<Unit, String>,
}

impl Reach {
    pub fn new(pairing: &Pairing<'_>) -> Self {
        let (users, mut reach) = (users(pairing), Self::default());
        for (name, changed) in changed(pairing) {
            let (mut pending, mut seen) = (vec![changed], HashSet::from_iter([changed]));
            while let Some(next) = pending.pop() {
                for &user in users.get(&next).into_iter().flatten().filter(|&&it| seen.insert(it)) {
                    pending.push(user);
                    if !matches!(user, Unit::Routine(_)) {
                        reach.causes.entry(user).or_default().push(name.clone());
                        reach.affecting_old_files.insert(changed);
                    }
                }
            }
            reach.changed.insert(changed, name);
        }
        reach
    }

    pub fn causes(&self, unit: Unit) -> &[String] {
        self.causes.get(&unit).map_or(&[], Vec::as_slice)
    }

    /// The names of all changes that can alter the value of `unit`: its own, and its causes.
    pub fn sources(&self, unit: Unit) -> impl Iterator<Item = String> {
        self.changed.get(&unit).into_iter().chain(self.causes(unit)).cloned()
    }

    pub fn affects_old_files(&self, unit: Unit) -> bool {
        self.affecting_old_files.contains(&unit)
    }
}

/// The functions and attributes whose own definition changed, sorted by name.
fn changed(pairing: &Pairing<'_>) -> Vec<(String, Unit)> {
    let (old, new) = (pairing.old, pairing.new);
    let mut all = Vec::new();
    for &(was, is) in &pairing.routines {
        if !pairing.same_code(Unit::Routine(was), Unit::Routine(is)) {
            all.push((new.routine_name(is).to_owned(), Unit::Routine(is)));
        }
    }
    for &Declarations { old: was, new: is } in pairing.attributes.declarations.keys() {
        let is_same = match (old.tables[was].kind, new.tables[is].kind) {
            (_, AttributeKind::Required | AttributeKind::Optional) => true,
            (_, AttributeKind::Inverse { .. }) => {
                pairing.same_inverse(was, is) && !pairing.inverse_counts_differ(was, is)
            }
            _ => pairing.same_code(Unit::Formula(was), Unit::Formula(is)),
        };
        if !is_same {
            all.push((new.attribute_name(is), Unit::Formula(is)));
        }
    }
    all.sort_by_cached_key(|(name, unit)| (name.to_ascii_lowercase(), *unit));
    all.dedup();
    all
}

/// For each unit, the units that use it directly. Code that cannot apply to an old file, such as
/// the rules of a new entity, is left out.
fn users(pairing: &Pairing<'_>) -> HashMap<Unit, Vec<Unit>> {
    let (side, tables) = (pairing.new, pairing.new.tables);
    let applies_to_old_files = |unit| match unit {
        Unit::Rule(id) => match tables[id].owner {
            RuleOwner::Type(owner) => pairing.populated.contains(owner),
            RuleOwner::Global(_) => true,
        },
        Unit::Formula(id) | Unit::Bounds(id) => pairing.populated.contains(tables[id].owner),
        Unit::TypeBounds(id) => pairing.populated.contains(id),
        Unit::Routine(_) => true,
    };
    let units = side.code.iter().filter(|(unit, _)| applies_to_old_files(**unit));
    grouped(units.flat_map(|(&user, code)| {
        let declarations = (code.reads.iter())
            .flat_map(|read| side.hierarchy.redeclarations(*read).iter().chain([read]))
            .filter(|&&id| !tables[id].is_explicit());
        let calls = code.calls.iter().map(|&id| Unit::Routine(id));
        calls.chain(declarations.map(|&id| Unit::Formula(id))).map(move |used| (used, user))
    }))
}
