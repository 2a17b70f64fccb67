//! What each select and defined type comes to, beneath the types that it is built on.
//!
//! `Hierarchy` answers such questions by walking down from one type. For every type of a long chain,
//! that would take quadratic time, so these answers are worked out for all types at once.

use step_schema::{Domain, Tables, TypeId, TypeKind, TypeSet};

pub(crate) struct Nesting {
    bases: Vec<TypeId>,
    /// For each select, the one whose members it has: itself, unless its only member is a select.
    innermost_selects: Vec<TypeId>,
    admitting_entities: TypeSet,
}

impl Nesting {
    pub fn new(tables: &Tables) -> Self {
        let bases = chain_ends(tables, |id| match tables[id].kind {
            TypeKind::Defined(underlying) => match tables[underlying] {
                Domain::Named(next) => Some(next),
                _ => None,
            },
            _ => None,
        });
        let innermost_selects = chain_ends(tables, |id| match &tables[id].kind {
            TypeKind::Select(members) if members.len() == 1 => Some(bases[members[0].index()])
                .filter(|&next| matches!(tables[next].kind, TypeKind::Select(_))),
            _ => None,
        });
        Self { bases, innermost_selects, admitting_entities: admitting_entities(tables) }
    }

    /// As `Hierarchy::base`.
    pub fn base(&self, id: TypeId) -> TypeId {
        self.bases[id.index()]
    }

    /// As `Hierarchy::leaves`.
    pub fn leaves(&self, tables: &Tables, select: TypeId) -> Vec<TypeId> {
        step_schema::Hierarchy::leaves(tables, self.innermost_selects[select.index()])
    }

    /// Whether a value of `named` may be an entity, or hold one.
    pub fn admits_entities(&self, named: TypeId) -> bool {
        self.admitting_entities.contains(named)
    }
}

/// For each type, the last one that `next` leads to from it.
fn chain_ends(tables: &Tables, next: impl Fn(TypeId) -> Option<TypeId>) -> Vec<TypeId> {
    let (mut ends, mut seen) = (tables.type_ids().collect::<Vec<_>>(), TypeSet::default());
    for start in tables.type_ids() {
        let (mut path, mut last) = (Vec::new(), start);
        while seen.insert(last) {
            path.push(last);
            last = next(last).unwrap_or(last);
        }
        let end = ends[last.index()];
        path.into_iter().for_each(|id| ends[id.index()] = end);
    }
    ends
}

fn admitting_entities(tables: &Tables) -> TypeSet {
    let (mut holders, mut pending) = (vec![Vec::new(); tables.types.len()], Vec::new());
    for id in tables.type_ids() {
        let holds = |held: TypeId| holders[held.index()].push(id);
        match &tables[id].kind {
            TypeKind::Entity { .. } => pending.push(id),
            TypeKind::Select(members) => members.iter().copied().for_each(holds),
            TypeKind::Defined(underlying) => {
                tables.named_in(*underlying).into_iter().for_each(holds)
            }
            TypeKind::Enumeration(_) => {}
        }
    }
    let mut admitting = TypeSet::default();
    while let Some(next) = pending.pop() {
        if admitting.insert(next) {
            pending.extend(&holders[next.index()]);
        }
    }
    admitting
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use express_model::Loader;
    use step_schema::Hierarchy;

    use super::*;

    fn tables(declarations: &str) -> Tables {
        let loader = Loader::new().text("s.exp", format!("SCHEMA s; {declarations} END_SCHEMA;"));
        loader.load().unwrap().schema.unwrap().tables
    }

    #[test]
    fn it_agrees_with_a_walk_from_each_type() {
        let tables = tables(
            "TYPE a = SELECT (b); END_TYPE; TYPE b = c; END_TYPE; TYPE c = SELECT (d); END_TYPE;
            TYPE d = SELECT (size, many); END_TYPE; TYPE many = LIST OF e; END_TYPE;
            TYPE size = length; END_TYPE; TYPE length = REAL; END_TYPE;
            TYPE plain = SELECT (size); END_TYPE; ENTITY e; END_ENTITY;",
        );
        let nesting = Nesting::new(&tables);
        for id in tables.type_ids() {
            assert_eq!(nesting.base(id), Hierarchy::base(&tables, id));
            assert_eq!(nesting.leaves(&tables, id), Hierarchy::leaves(&tables, id));
            let is_plain = ["size", "length", "plain"].contains(&&*tables[id].name);
            assert_eq!(nesting.admits_entities(id), !is_plain);
        }
    }

    #[test]
    fn each_link_of_a_chain_is_followed_once() {
        let types: String = (0..300).map(|n| format!("TYPE t{n} = REAL; END_TYPE;")).collect();
        let steps = Cell::new(0);
        let ends = chain_ends(&tables(&types), |id| {
            steps.set(steps.get() + 1);
            (id.0 < 299).then_some(TypeId(id.0 + 1))
        });
        assert_eq!((ends, steps.get()), (vec![TypeId(299); 300], 300));
    }
}
