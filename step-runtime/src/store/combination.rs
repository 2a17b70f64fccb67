//! Whether a set of entities may be one instance.

use super::{Mapping, Shape};
use crate::finding::list_some;
use crate::schema::{Conflict, Presence, SubtypeConstraint, Tables, TypeId, TypeSet};
use crate::{Fault, Finding, Schema};

/// What is wrong with the entities of `shape`, which are `members`.
pub(super) fn faults(schema: &Schema, shape: &Shape, members: &TypeSet) -> Vec<Finding> {
    let tables = schema.tables();
    let mut faults = Vec::new();
    if shape.mapping == Mapping::Complex {
        faults.extend(part_faults(tables, shape));
    }
    // An unknown part may be the subtype that a constraint asks for.
    if shape.has_unknown_part {
        return faults;
    }
    for &entity in &shape.entities {
        let subtypes = schema.hierarchy().subtypes(entity);
        if tables[entity].is_abstract() && !subtypes.iter().any(|&sub| members.contains(sub)) {
            faults.push(Finding::of(Fault::AbstractEntity).declared_by(&tables[entity].name));
        }
    }
    if let Some((first, stranger)) = unrelated_pair(tables, &shape.entities) {
        let (first, stranger) = (&tables[first].name, &tables[stranger].name);
        faults.push(Finding::of(Fault::UnrelatedParts).having(format!("{first} and {stranger}")));
    }
    for constraint in tables.subtype_constraints.iter() {
        faults.extend(broken(tables, constraint, members));
    }
    faults
}

fn names(tables: &Tables, ids: &[TypeId]) -> String {
    list_some(ids.iter().map(|&id| &tables[id].name))
}

fn part_faults(tables: &Tables, shape: &Shape) -> Vec<Finding> {
    let mut faults = Vec::new();
    let mut written = TypeSet::default();
    let entities = shape.parts.iter().filter_map(|part| part.entity);
    let repeated: Vec<_> = entities.filter(|&entity| !written.insert(entity)).collect();
    if !repeated.is_empty() {
        faults.push(Finding::of(Fault::RepeatedPart).having(names(tables, &repeated)));
    }
    let missing: Vec<_> =
        shape.entities.iter().copied().filter(|&e| !written.contains(e)).collect();
    if !missing.is_empty() {
        faults.push(Finding::of(Fault::MissingPart).expecting(names(tables, &missing)));
    }
    faults
}

/// Two of `entities` that no path through the others joins.
fn unrelated_pair(tables: &Tables, entities: &[TypeId]) -> Option<(TypeId, TypeId)> {
    let first = *entities.first()?;
    let mut joined = TypeSet::from_iter([first]);
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for &entity in entities {
            let family = || tables[entity].supertypes().iter().copied().chain([entity]);
            if family().any(|relative| joined.contains(relative)) {
                family().for_each(|relative| has_grown |= joined.insert(relative));
            }
        }
    }
    entities.iter().find(|&&entity| !joined.contains(entity)).map(|&stranger| (first, stranger))
}

fn broken(tables: &Tables, constraint: &SubtypeConstraint, members: &TypeSet) -> Option<Finding> {
    let finding =
        |fault, supertype: TypeId| Finding::of(fault).declared_by(&tables[supertype].name);
    match constraint {
        SubtypeConstraint::TotalOver(supertype, subtypes) if members.contains(*supertype) => {
            (!subtypes.iter().any(|&subtype| members.contains(subtype))).then(|| {
                finding(Fault::MissingSubtype, *supertype).expecting(names(tables, subtypes))
            })
        }
        SubtypeConstraint::Expression(supertype, root) if members.contains(*supertype) => {
            let Presence { present, conflict } = Presence::of(tables, *root, members);
            let (fault, subtypes) = match conflict? {
                Conflict::Exclusive(subtypes) => (Fault::ExclusiveSubtypes, subtypes),
                Conflict::Incomplete => (Fault::IncompleteSubtypes, present),
            };
            Some(finding(fault, *supertype).having(names(tables, &subtypes)))
        }
        _ => None,
    }
}
