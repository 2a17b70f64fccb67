//! Inheritance, attribute order and type membership, worked out from the tables on demand.

use std::sync::OnceLock;

use crate::{AttributeId, Domain, Tables, TypeId, TypeKind, TypeSet};

/// The relations between the types of one set of [`Tables`], which every method must be given.
///
/// It reads only `types`, `attributes` and `domains`, so the other tables may still grow.
#[derive(Debug, Clone)]
pub struct Hierarchy {
    types: Vec<Relations>,
    redeclarations: Vec<Vec<AttributeId>>,
}

#[derive(Debug, Clone, Default)]
struct Relations {
    subtypes: Vec<TypeId>,
    /// The types that directly admit every value of this one.
    wider: Vec<TypeId>,
    attributes: Vec<AttributeId>,
    ancestry: OnceLock<Vec<TypeId>>,
    type_of: OnceLock<TypeSet>,
}

impl Hierarchy {
    /// Indexes `tables`, in time linear in their size.
    pub fn new(tables: &Tables) -> Self {
        let mut types = vec![Relations::default(); tables.types.len()];
        for id in tables.type_ids() {
            match &tables[id].kind {
                TypeKind::Entity { supertypes, .. } => {
                    for supertype in supertypes.iter() {
                        types[supertype.index()].subtypes.push(id);
                        types[id.index()].wider.push(*supertype);
                    }
                }
                TypeKind::Select(members) => {
                    for member in members.iter() {
                        types[member.index()].wider.push(id);
                    }
                }
                TypeKind::Defined(underlying) => {
                    if let Domain::Named(underlying) = tables[*underlying] {
                        types[id.index()].wider.push(underlying);
                        // Such a type has no values of its own: it only narrows a select by rules.
                        if Self::is_select_like(tables, underlying) {
                            types[underlying.index()].wider.push(id);
                        }
                    }
                }
                TypeKind::Enumeration(_) => {}
            }
        }
        let mut redeclarations = vec![Vec::new(); tables.attributes.len()];
        for (index, attribute) in tables.attributes.iter().enumerate() {
            let id = AttributeId::at(index);
            types[attribute.owner.index()].attributes.push(id);
            if let Some(original) = attribute.redeclares {
                redeclarations[original.index()].push(id);
            }
        }
        Self { types, redeclarations }
    }

    /// The named type that `domain` is, if any, and then each one that it is built on.
    pub fn chain(tables: &Tables, domain: Domain) -> impl Iterator<Item = TypeId> + '_ {
        let named = |domain| if let Domain::Named(id) = domain { Some(id) } else { None };
        let beneath = move |&id: &TypeId| match tables[id].kind {
            TypeKind::Defined(underlying) => named(tables[underlying]),
            _ => None,
        };
        // The bound stops a circular definition, which the compiler reports.
        std::iter::successors(named(domain), beneath).take(tables.types.len() + 1)
    }

    /// The last named type on the chain of underlying types that starts at `id`.
    pub fn base(tables: &Tables, id: TypeId) -> TypeId {
        Self::chain(tables, Domain::Named(id)).last().unwrap_or(id)
    }

    /// What `domain` is beneath every defined type.
    pub fn underlying(tables: &Tables, domain: Domain) -> Domain {
        Self::chain(tables, domain).last().map_or(domain, |base| match tables[base].kind {
            TypeKind::Defined(underlying) => tables[underlying],
            _ => Domain::Named(base),
        })
    }

    /// Whether `id` is a select or an entity, or is built on one.
    pub fn is_select_like(tables: &Tables, id: TypeId) -> bool {
        let base = &tables[Self::base(tables, id)];
        matches!(base.kind, TypeKind::Select(_) | TypeKind::Entity { .. })
    }

    /// The members of `select` and of the selects within it that are no selects, in order, each once.
    pub fn leaves(tables: &Tables, select: TypeId) -> Vec<TypeId> {
        Self::leaves_where(tables, select, |_| true)
    }

    /// As [`leaves`](Self::leaves), passing over each member or select that is not `wanted`.
    pub fn leaves_where(
        tables: &Tables,
        select: TypeId,
        wanted: impl Fn(TypeId) -> bool,
    ) -> Vec<TypeId> {
        let (mut pending, mut seen, mut leaves) = (vec![select], TypeSet::default(), Vec::new());
        while let Some(member) = pending.pop() {
            let base = Self::base(tables, member);
            let member = if Self::is_select_like(tables, base) { base } else { member };
            match &tables[member].kind {
                _ if !wanted(member) || !seen.insert(member) => {}
                TypeKind::Select(members) => pending.extend(members.iter().rev()),
                _ => leaves.push(member),
            }
        }
        leaves
    }

    /// The direct subtypes of `entity`.
    pub fn subtypes(&self, entity: TypeId) -> &[TypeId] {
        &self.types[entity.index()].subtypes
    }

    /// The attributes and redeclarations that `entity` itself declares.
    #[inline]
    pub fn own_attributes(&self, entity: TypeId) -> &[AttributeId] {
        &self.types[entity.index()].attributes
    }

    /// Every redeclaration of the original attribute `id`.
    pub fn redeclarations(&self, id: AttributeId) -> &[AttributeId] {
        &self.redeclarations[id.index()]
    }

    /// Every supertype of `entity` and then itself, each once, in the order in which a record
    /// gives their attributes (ISO 10303-21, 12.2.5.2).
    pub fn ancestry(&self, tables: &Tables, entity: TypeId) -> &[TypeId] {
        self.types[entity.index()].ancestry.get_or_init(|| {
            let mut order = Vec::new();
            let mut seen = TypeSet::default();
            seen.insert(entity);
            let mut path = vec![(entity, tables[entity].supertypes().iter())];
            while let Some((current, supertypes)) = path.last_mut() {
                match supertypes.find(|&&supertype| seen.insert(supertype)) {
                    Some(&next) => path.push((next, tables[next].supertypes().iter())),
                    None => {
                        order.push(*current);
                        path.pop();
                    }
                }
            }
            order
        })
    }

    /// What `TYPEOF` holds for a value of type `id`: the type, its supertypes or underlying types,
    /// and every select that admits it.
    #[inline]
    pub fn type_of(&self, id: TypeId) -> &TypeSet {
        self.types[id.index()].type_of.get_or_init(|| {
            let mut set = TypeSet::default();
            let mut pending = vec![id];
            while let Some(next) = pending.pop() {
                if set.insert(next) {
                    pending.extend(&self.types[next.index()].wider);
                }
            }
            set
        })
    }

    /// Whether every value of `narrow` is a value of `wide`.
    #[inline]
    pub fn is_a(&self, narrow: TypeId, wide: TypeId) -> bool {
        self.type_of(narrow).contains(wide)
    }

    /// The original attributes that a simple record of `entity` gives, in order.
    pub fn slots<'a>(
        &'a self,
        tables: &'a Tables,
        entity: TypeId,
    ) -> impl Iterator<Item = AttributeId> + 'a {
        let ancestry = self.ancestry(tables, entity).iter();
        ancestry.flat_map(|&owner| self.own_slots(tables, owner))
    }

    /// The original attributes that the part for `entity` gives in a complex record.
    pub fn own_slots<'a>(
        &'a self,
        tables: &'a Tables,
        entity: TypeId,
    ) -> impl Iterator<Item = AttributeId> + 'a {
        let own = self.own_attributes(entity).iter().copied();
        own.filter(|&id| tables[id].is_slot())
    }

    /// The declaration of `original` that decides its value, in an instance of exactly those
    /// entities for which `is_member` holds: a derived one if there is any, and the most specific.
    pub fn effective(
        &self,
        tables: &Tables,
        original: AttributeId,
        is_member: impl Fn(TypeId) -> bool,
    ) -> AttributeId {
        let mut best = original;
        for &candidate in self.redeclarations(original) {
            let (new, old) = (&tables[candidate], &tables[best]);
            let wins = || match (new.is_explicit(), old.is_explicit()) {
                (false, true) => true,
                (true, false) => false,
                _ => self.is_a(new.owner, old.owner),
            };
            if is_member(new.owner) && wins() {
                best = candidate;
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Attribute, NamedType};

    const TOP: TypeId = TypeId(0);
    const LEFT: TypeId = TypeId(1);
    const RIGHT: TypeId = TypeId(2);
    const LOW: TypeId = TypeId(3);
    const CHOICE: TypeId = TypeId(4);

    fn diamond() -> Tables {
        Tables {
            types: vec![
                NamedType::entity("top", &[]),
                NamedType::entity("left", &[TOP]),
                NamedType::entity("right", &[TOP]),
                NamedType::entity("low", &[RIGHT, LEFT]),
                NamedType::select("choice", &[LEFT]),
            ]
            .into(),
            attributes: vec![
                Attribute::optional(TOP, "id", 0),
                Attribute::required(LEFT, "l", 0),
                Attribute::derived(LEFT, "id", 0, 0).redeclaring(AttributeId(0)),
                Attribute::required(RIGHT, "r", 0),
                Attribute::required(RIGHT, "id", 0).redeclaring(AttributeId(0)),
            ]
            .into(),
            domains: vec![Domain::Integer].into(),
            ..Tables::default()
        }
    }

    #[test]
    fn a_diamond_gives_each_slot_once_in_supertype_order() {
        let tables = diamond();
        let hierarchy = Hierarchy::new(&tables);
        let names: Vec<_> = hierarchy.slots(&tables, LOW).map(|id| &tables[id].name).collect();
        assert_eq!(names, ["id", "r", "l"]);
    }

    #[test]
    fn a_select_admits_the_subtypes_of_its_members() {
        let hierarchy = Hierarchy::new(&diamond());
        assert!(hierarchy.is_a(LOW, CHOICE));
        assert!(!hierarchy.is_a(RIGHT, CHOICE));
    }

    #[test]
    fn a_derived_redeclaration_wins_over_an_explicit_one() {
        let tables = diamond();
        let hierarchy = Hierarchy::new(&tables);
        let effective = |entity| {
            hierarchy.effective(&tables, AttributeId(0), |owner| hierarchy.is_a(entity, owner))
        };
        assert_eq!([TOP, RIGHT, LOW].map(effective), [0, 4, 2].map(AttributeId));
    }
}
