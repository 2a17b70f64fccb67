//! `value.name` where the static type has no such attribute, as when it is a select, and so the
//! instance decides which attribute is meant (ISO 10303-11, 12.7.3).

use super::Value;
use super::entity::Entity;
use crate::schema::{AttributeId, TypeId};

/// How an attribute of an instance comes to a value of some declared type. The nearest is meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    /// The entity by which the instance is a member of the select declares or inherits it.
    Member,
    /// A subtype of that entity declares it.
    Subtype,
    /// It comes from elsewhere, such as another supertype of such a subtype.
    Unrelated,
}

impl Value<'_> {
    /// The attribute among `candidates`, all of one name, that is meant for a value of type
    /// `declared`. It is `?` if this value has none of them, or two with an equal claim.
    pub fn get_through(&self, declared: Option<TypeId>, candidates: &[AttributeId]) -> Self {
        self.meant(declared, candidates).map(|attribute| self.get(attribute)).into()
    }

    /// The original attribute that [`Self::get_through`] reads.
    pub(super) fn meant(
        &self,
        declared: Option<TypeId>,
        candidates: &[AttributeId],
    ) -> Option<AttributeId> {
        let entity = self.entity()?;
        let tables = entity.cx().schema().tables();
        let mut present = candidates.iter().copied().filter(|&id| entity.is(tables[id].owner));
        match (present.next()?, present.next()) {
            (only, None) => Some(tables.original(only)),
            (first, Some(second)) => {
                nearest(entity, declared, [first, second].into_iter().chain(present).collect())
            }
        }
    }

    /// The first of `attributes` that this value has.
    pub fn get_any(&self, attributes: &[AttributeId]) -> Self {
        self.first_of(attributes).map(|attribute| self.get(attribute)).into()
    }

    pub(super) fn first_of(&self, attributes: &[AttributeId]) -> Option<AttributeId> {
        let entity = self.entity()?;
        let tables = entity.cx().schema().tables();
        attributes.iter().copied().find(|&attribute| entity.is(tables[attribute].owner))
    }
}

/// The original of the one in `present` that is meant, unless that is ambiguous.
#[cold]
fn nearest(
    entity: Entity<'_, '_>,
    declared: Option<TypeId>,
    mut present: Vec<AttributeId>,
) -> Option<AttributeId> {
    let (tables, hierarchy) = (entity.cx().schema().tables(), entity.cx().schema().hierarchy());
    let is_admitted = |id| declared.is_some_and(|declared| hierarchy.is_a(id, declared));
    let mut members = entity.entities();
    members.retain(|&id| {
        is_admitted(id) && !tables[id].supertypes().iter().any(|&it| is_admitted(it))
    });
    let rank = |&id: &AttributeId| {
        let (owner, name) = (tables[id].owner, &tables[id].name);
        let distance = match members.iter().any(|&member| hierarchy.is_a(member, owner)) {
            true => Distance::Member,
            false if is_admitted(owner) => Distance::Subtype,
            false => Distance::Unrelated,
        };
        // `RENAMED` is how a schema settles a clash: the other attribute keeps the name.
        let mut redeclarations =
            hierarchy.redeclarations(tables.original(id)).iter().map(|&it| &tables[it]);
        (
            distance,
            redeclarations.any(|it| entity.is(it.owner) && !it.name.eq_ignore_ascii_case(name)),
        )
    };
    let best = present.iter().map(rank).min()?;
    present.retain(|id| rank(id) == best);
    // An entity's own attribute hides one of that name which it inherits.
    let hides =
        |a: AttributeId, b: AttributeId| a != b && hierarchy.is_a(tables[a].owner, tables[b].owner);
    let visible = present.iter().filter(|&&id| !present.iter().any(|&other| hides(other, id)));
    let mut originals = visible.map(|&id| tables.original(id));
    let first = originals.next()?;
    originals.all(|other| other == first).then_some(first)
}
