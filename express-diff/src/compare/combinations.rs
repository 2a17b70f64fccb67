//! Which entities one instance may combine (ISO 10303-11, annex B), told pair by pair.

use std::cell::OnceCell;

use foldhash::HashMap;
use step_schema::{Combination, CombinationId, SubtypeConstraint, Tables, TypeId, TypeSet};

use crate::groups::grouped;
use crate::side::Side;

pub(super) struct Combinations<'a> {
    side: &'a Side<'a>,
    constraints: HashMap<TypeId, Vec<&'a SubtypeConstraint>>,
    /// By entity.
    excluded: Vec<OnceCell<TypeSet>>,
    has_partner: Vec<OnceCell<bool>>,
}

pub(super) fn operands(tables: &Tables, node: CombinationId) -> &[CombinationId] {
    match &tables[node] {
        Combination::Entity(_) => &[],
        Combination::OneOf(all) | Combination::And(all) | Combination::AndOr(all) => all,
    }
}

/// The subtypes beneath `node`, as often as it names them.
pub(super) fn entities(tables: &Tables, node: CombinationId) -> Vec<TypeId> {
    match tables[node] {
        Combination::Entity(entity) => vec![entity],
        _ => operands(tables, node).iter().flat_map(|&it| entities(tables, it)).collect(),
    }
}

/// Where a subtype stands twice beneath a `ONEOF`, pairs don't tell what it allows.
pub(super) fn has_repeats(tables: &Tables, node: CombinationId) -> bool {
    let mut seen = TypeSet::default();
    !entities(tables, node).into_iter().all(|entity| seen.insert(entity))
}

/// Adds the subtypes that a `ONEOF` at or beneath `node` sets against `entity`, and says whether
/// `node` names `entity`.
pub(super) fn add_rivals(
    tables: &Tables,
    node: CombinationId,
    entity: TypeId,
    rivals: &mut TypeSet,
) -> bool {
    let all = operands(tables, node);
    match tables[node] {
        Combination::Entity(named) => named == entity,
        Combination::OneOf(_) if has_repeats(tables, node) => false,
        Combination::OneOf(_) => {
            let own = all.iter().find(|&&it| add_rivals(tables, it, entity, rivals));
            let others = all.iter().filter(|&it| own.is_some_and(|own| own != it));
            others.flat_map(|&it| entities(tables, it)).for_each(|it| _ = rivals.insert(it));
            own.is_some()
        }
        _ => all.iter().filter(|&&it| add_rivals(tables, it, entity, rivals)).count() > 0,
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
        let (excluded, has_partner) = (vec![OnceCell::new(); count], vec![OnceCell::new(); count]);
        Self { side, constraints: by_supertype(side.tables), excluded, has_partner }
    }

    /// The entities that a `ONEOF` sets against `entity` itself.
    fn rivals(&self, entity: TypeId) -> &TypeSet {
        self.excluded[entity.index()].get_or_init(|| {
            let mut rivals = TypeSet::default();
            let owners = self.side.ancestry(entity).iter();
            for constraint in owners.filter_map(|owner| self.constraints.get(owner)).flatten() {
                if let SubtypeConstraint::Expression(_, root) = constraint {
                    add_rivals(self.side.tables, *root, entity, &mut rivals);
                }
            }
            rivals
        })
    }

    /// Whether it is certain that no instance is both.
    pub fn exclude(&self, first: TypeId, second: TypeId) -> bool {
        let others = self.side.hierarchy.type_of(second);
        self.side.ancestry(first).iter().any(|&own| self.rivals(own).intersects(others))
    }

    /// Whether an instance of `entity` may need a complex record, which lists each of its entities
    /// with that entity's own attributes.
    pub fn may_be_complex(&self, entity: TypeId) -> bool {
        let side = self.side;
        let has_partner = |&own: &TypeId| {
            *self.has_partner[own.index()].get_or_init(|| {
                let supertypes = side.tables[own].supertypes().iter();
                let mut siblings = supertypes.flat_map(|&it| side.hierarchy.subtypes(it));
                siblings.any(|&sibling| sibling != own && !self.exclude(own, sibling))
            })
        };
        side.family(entity).into_iter().any(|member| side.ancestry(member).iter().any(has_partner))
    }
}
