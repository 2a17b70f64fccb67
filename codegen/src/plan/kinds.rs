//! The enum that tells which subtype an instance of a supertype is of.

use step_schema::TypeId;

use super::Plan;
use super::entities::may_combine;
use super::names::{Case, Name, Scope};

/// The variants of one supertype's enum.
#[derive(Debug)]
pub(crate) struct Kinds {
    /// The direct subtypes that are generated. Each variant has the name of its struct.
    pub subtypes: Vec<TypeId>,
    /// For an instance of none of them, if there can be one.
    pub other: Option<Name>,
    /// For an instance of more than one, if there can be one.
    pub several: Option<Name>,
}

impl Plan<'_> {
    /// The direct subtypes of `id` that are generated.
    pub fn subtypes(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        self.hierarchy.subtypes(id).iter().copied().filter(|&it| self.selection.types.contains(it))
    }

    pub fn kinds(&self, supertype: TypeId) -> Kinds {
        let subtypes: Vec<_> = self.subtypes(supertype).collect();
        let names: Vec<_> = subtypes.iter().map(|id| self.types[id.index()].as_str()).collect();
        let mut scope = Scope::reserving(Case::Camel, &names);
        let has_other = !self.tables[supertype].is_abstract()
            || subtypes.len() < self.hierarchy.subtypes(supertype).len();
        let has_several = subtypes.iter().enumerate().any(|(at, &first)| {
            subtypes[..at].iter().any(|&second| may_combine(self.schema, first, second))
        });
        Kinds {
            subtypes,
            other: has_other.then(|| scope.claim("other")),
            several: has_several.then(|| scope.claim("several")),
        }
    }
}
