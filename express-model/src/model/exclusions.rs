//! Which entities a `ONEOF` keeps apart (ISO 10303-11, 9.2.5.2).
//!
//! Each entity has a *seat* in every `ONEOF` that names it or one of its supertypes. One instance
//! cannot be of two entities that sit in different operands of the same `ONEOF`.

use std::sync::OnceLock;

use step_schema::{Combination, CombinationId, SubtypeConstraint, Tables, TypeId};

use super::Model;
use crate::name::{Map, Set};
use crate::scope::DeclId;

/// The place of an entity in a `ONEOF`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Seat {
    one_of: CombinationId,
    operand: usize,
    /// The entity that the `ONEOF` names.
    pub entity: TypeId,
    pub supertype: TypeId,
    /// The entity or the subtype constraint in which the `ONEOF` is written.
    pub written_in: DeclId,
}

/// The seats of every entity, by [`TypeId`].
pub(crate) struct Seats {
    own: Vec<Vec<Seat>>,
    /// With those of the supertypes, sorted.
    inherited: Vec<OnceLock<Vec<Seat>>>,
}

impl Seats {
    fn of(model: &Model<'_>) -> Self {
        let (tables, count) = (&model.tables, model.types.len());
        let mut own = vec![Vec::new(); count];
        for (row, &written_in) in tables.subtype_constraints.iter().zip(&model.subtype_constraints)
        {
            let &SubtypeConstraint::Expression(supertype, root) = row else { continue };
            let (mut pending, mut shared) = (vec![root], Set::default());
            while let Some(node) = pending.pop() {
                pending.extend(operands(tables, node));
                if !matches!(tables[node], Combination::OneOf(_)) {
                    continue;
                }
                let seated = seated_in(tables, node, &mut shared);
                for (entity, operand) in seated.into_iter().filter(|it| !shared.contains(&it.0)) {
                    let seat = Seat { one_of: node, operand, entity, supertype, written_in };
                    own[entity.index()].push(seat);
                }
            }
        }
        Self { own, inherited: vec![OnceLock::new(); count] }
    }
}

fn operands(tables: &Tables, node: CombinationId) -> &[CombinationId] {
    match &tables[node] {
        Combination::Entity(_) => &[],
        Combination::OneOf(all) | Combination::And(all) | Combination::AndOr(all) => all,
    }
}

/// The operand of each entity beneath `one_of`. Those that are in several are added to `shared`:
/// `ONEOF (a, b, a AND b)` keeps nothing apart.
fn seated_in(
    tables: &Tables,
    one_of: CombinationId,
    shared: &mut Set<TypeId>,
) -> Map<TypeId, usize> {
    let (mut seated, mut alone) = (Map::default(), Set::default());
    for (operand, &top) in operands(tables, one_of).iter().enumerate() {
        if matches!(tables[top], Combination::Entity(entity) if !alone.insert(entity)) {
            continue;
        }
        let mut pending = vec![top];
        while let Some(node) = pending.pop() {
            pending.extend(operands(tables, node));
            if let Combination::Entity(entity) = tables[node]
                && *seated.entry(entity).or_insert(operand) != operand
            {
                shared.insert(entity);
            }
        }
    }
    seated
}

impl Model<'_> {
    fn seats(&self, entity: TypeId) -> &[Seat] {
        let seats = self.seats.get_or_init(|| Seats::of(self));
        seats.inherited[entity.index()].get_or_init(|| {
            let ancestry = self.hierarchy.ancestry(&self.tables, entity).iter();
            let mut all: Vec<_> = ancestry.flat_map(|id| &seats.own[id.index()]).copied().collect();
            all.sort_unstable();
            all
        })
    }

    /// Seats of `a` and of `b` in different operands of one `ONEOF`. Where `a` is `b`, that entity
    /// can have no instance.
    pub fn rival_seats(&self, a: TypeId, b: TypeId) -> Option<(Seat, Seat)> {
        // A constraint in some other module does not bind schemas that never interface that module.
        let binds = |seat: &Seat| {
            let [own, home] = [a, b].map(|id| self.declaration(id).1);
            let constraint = self.scopes[seat.written_in].outer;
            self.scopes.sees(own, constraint) || self.scopes.sees(home, constraint)
        };
        let theirs = self.seats(b);
        self.seats(a).iter().find_map(|mine| {
            let from = theirs.partition_point(|other| other.one_of < mine.one_of);
            let mut beside = theirs[from..].iter().take_while(|other| other.one_of == mine.one_of);
            let rival = beside.find(|other| other.operand != mine.operand)?;
            binds(mine).then_some((*mine, *rival))
        })
    }

    /// Whether a `ONEOF` forbids an instance to be both `a` and `b`. An entity that can have no
    /// instance at all is reported once for that, and is not held against anything here.
    pub fn are_exclusive(&self, a: TypeId, b: TypeId) -> bool {
        self.rival_seats(a, b).is_some()
            && [a, b].into_iter().all(|id| self.rival_seats(id, id).is_none())
    }

    /// Whether one instance could be of both entities.
    pub fn may_combine(&self, a: TypeId, b: TypeId) -> bool {
        self.types[a.index()].family == self.types[b.index()].family && !self.are_exclusive(a, b)
            || self.incomplete.contains(a)
            || self.incomplete.contains(b)
    }
}
