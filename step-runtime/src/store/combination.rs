//! Whether a set of entities may be one instance.

use super::{Mapping, Shape};
use crate::finding::list_some;
use crate::schema::{Conflict, Presence, SubtypeConstraint, Tables, TypeId, TypeSet};
use crate::{Code, Schema};

/// What is wrong with the entities of `shape`, which are `members`.
pub(super) fn faults(schema: &Schema, shape: &Shape, members: &TypeSet) -> Vec<(Code, String)> {
    let tables = schema.tables();
    let mut faults = Vec::new();
    if shape.mapping == Mapping::Complex {
        faults.extend(part_faults(tables, shape).into_iter().map(|fault| (Code::Complex, fault)));
    }
    // An unknown part may be the subtype that a constraint asks for.
    if shape.has_unknown_part {
        return faults;
    }
    for &entity in &shape.entities {
        let subtypes = schema.hierarchy().subtypes(entity);
        if tables[entity].is_abstract() && !subtypes.iter().any(|&sub| members.contains(sub)) {
            let name = &tables[entity].name;
            faults.push((Code::Abstract, format!("{name} is abstract, and needs a subtype")));
        }
    }
    if let Some((first, stranger)) = unrelated_pair(tables, &shape.entities) {
        let (first, stranger) = (&tables[first].name, &tables[stranger].name);
        faults.push((Code::Complex, format!("no inheritance joins {first} and {stranger}")));
    }
    for constraint in tables.subtype_constraints.iter() {
        faults.extend(broken(tables, constraint, members).map(|fault| (Code::Complex, fault)));
    }
    faults
}

fn names(tables: &Tables, ids: &[TypeId]) -> String {
    list_some(ids.iter().map(|&id| &tables[id].name))
}

fn part_faults(tables: &Tables, shape: &Shape) -> Vec<String> {
    let mut faults = Vec::new();
    let mut written = TypeSet::default();
    let entities = shape.parts.iter().filter_map(|part| part.entity);
    let repeated: Vec<_> = entities.filter(|&entity| !written.insert(entity)).collect();
    if !repeated.is_empty() {
        faults.push(format!("it has more than one part for {}", names(tables, &repeated)));
    }
    let missing: Vec<_> =
        shape.entities.iter().copied().filter(|&e| !written.contains(e)).collect();
    if !missing.is_empty() {
        faults.push(format!("it has no part for its supertype {}", names(tables, &missing)));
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

fn broken(tables: &Tables, constraint: &SubtypeConstraint, members: &TypeSet) -> Option<String> {
    match constraint {
        SubtypeConstraint::TotalOver(supertype, subtypes) if members.contains(*supertype) => {
            (!subtypes.iter().any(|&subtype| members.contains(subtype))).then(|| {
                format!(
                    "every {} must be one of {}",
                    tables[*supertype].name,
                    names(tables, subtypes)
                )
            })
        }
        SubtypeConstraint::Expression(supertype, root) if members.contains(*supertype) => {
            let Presence { present, conflict } = Presence::of(tables, *root, members);
            let supertype = &tables[*supertype].name;
            conflict.map(|conflict| match conflict {
                Conflict::Exclusive(subtypes) => {
                    format!(
                        "{} exclude each other as subtypes of {supertype}",
                        names(tables, &subtypes)
                    )
                }
                Conflict::Incomplete => format!(
                    "{supertype} allows {} only together with a further subtype",
                    names(tables, &present)
                ),
            })
        }
        _ => None,
    }
}
