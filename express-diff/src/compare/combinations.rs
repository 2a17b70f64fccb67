//! Which entities one instance may combine (ISO 10303-11, annex B).
//!
//! An instance can be of several subtypes at once, unless a `ONEOF` forbids it. The legal sets can
//! be exponentially many, so this only answers whether two given entities can be combined.

use std::cell::OnceCell;

use foldhash::HashMap;
use step_schema::{Combination, CombinationId, SubtypeConstraint, Tables, TypeId, TypeSet};

use crate::groups::grouped;
use crate::side::Side;

pub(super) struct Combinations<'a> {
    side: &'a Side<'a>,
    constraints: HashMap<TypeId, Vec<&'a SubtypeConstraint>>,
    /// Caches, indexed by entity.
    excluded: Vec<OnceCell<TypeSet>>,
    can_combine_with_sibling: Vec<OnceCell<bool>>,
}

pub(super) fn operands(tables: &Tables, node: CombinationId) -> &[CombinationId] {
    match &tables[node] {
        Combination::Entity(_) => &[],
        Combination::OneOf(all) | Combination::And(all) | Combination::AndOr(all) => all,
    }
}

/// The entities that the supertype expression `node` names, with repeats.
pub(super) fn entities(tables: &Tables, node: CombinationId) -> Vec<TypeId> {
    match tables[node] {
        Combination::Entity(entity) => vec![entity],
        _ => operands(tables, node).iter().flat_map(|&it| entities(tables, it)).collect(),
    }
}

/// Whether `node` names an entity twice, as `ONEOF (a, a AND b)` does. Such a `ONEOF` cannot be
/// described by the pairs that it forbids.
pub(super) fn has_repeats(tables: &Tables, node: CombinationId) -> bool {
    let mut seen = TypeSet::default();
    !entities(tables, node).into_iter().all(|entity| seen.insert(entity))
}

/// Adds to `excluded` the entities that a `ONEOF` within `node` forbids together with `entity`.
/// Returns whether `node` names `entity`.
pub(super) fn add_excluded(
    tables: &Tables,
    node: CombinationId,
    entity: TypeId,
    excluded: &mut TypeSet,
) -> bool {
    let all = operands(tables, node);
    match tables[node] {
        Combination::Entity(named) => named == entity,
        Combination::OneOf(_) if has_repeats(tables, node) => false,
        Combination::OneOf(_) => {
            let own = all.iter().find(|&&it| add_excluded(tables, it, entity, excluded));
            let others = all.iter().filter(|&it| own.is_some_and(|own| own != it));
            others.flat_map(|&it| entities(tables, it)).for_each(|it| _ = excluded.insert(it));
            own.is_some()
        }
        _ => all.iter().filter(|&&it| add_excluded(tables, it, entity, excluded)).count() > 0,
    }
}

pub(super) fn by_supertype(tables: &Tables) -> HashMap<TypeId, Vec<&SubtypeConstraint>> {
    grouped(tables.subtype_constraints.iter().map(|constraint| match constraint {
        SubtypeConstraint::Expression(owner, _) | SubtypeConstraint::TotalOver(owner, _) => {
            (*owner, constraint)
        }
    }))
}

impl<'a> Combinations<'a> {
    pub fn new(side: &'a Side<'a>) -> Self {
        let count = side.tables.types.len();
        let (excluded, can_combine_with_sibling) =
            (vec![OnceCell::new(); count], vec![OnceCell::new(); count]);
        Self { side, constraints: by_supertype(side.tables), excluded, can_combine_with_sibling }
    }

    /// The entities that a `ONEOF` forbids together with `entity`. What its supertypes exclude is
    /// not included.
    fn excluded_by_oneof(&self, entity: TypeId) -> &TypeSet {
        self.excluded[entity.index()].get_or_init(|| {
            let mut excluded = TypeSet::default();
            let owners = self.side.ancestry(entity).iter();
            for constraint in owners.filter_map(|owner| self.constraints.get(owner)).flatten() {
                if let SubtypeConstraint::Expression(_, root) = constraint {
                    add_excluded(self.side.tables, *root, entity, &mut excluded);
                }
            }
            excluded
        })
    }

    /// Whether no instance can be of both entities. `false` may also mean that it is not known.
    pub fn exclude(&self, first: TypeId, second: TypeId) -> bool {
        let others = self.side.hierarchy.type_of(second);
        self.side.ancestry(first).iter().any(|&own| self.excluded_by_oneof(own).intersects(others))
    }

    /// Whether an instance of `entity` may need a complex record, which lists each of its entities
    /// with that entity's own attributes.
    pub fn may_be_complex(&self, entity: TypeId) -> bool {
        let side = self.side;
        let can_combine_with_sibling = |&own: &TypeId| {
            *self.can_combine_with_sibling[own.index()].get_or_init(|| {
                let supertypes = side.tables[own].supertypes().iter();
                let mut siblings = supertypes.flat_map(|&it| side.hierarchy.subtypes(it));
                siblings.any(|&sibling| sibling != own && !self.exclude(own, sibling))
            })
        };
        side.family(entity)
            .into_iter()
            .any(|member| side.ancestry(member).iter().any(can_combine_with_sibling))
    }
}
