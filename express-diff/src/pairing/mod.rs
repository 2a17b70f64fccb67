//! Decides which declaration of the new schema each one of the old schema has become.
//!
//! Types are paired first, then attributes, then functions, since each step relies on the one
//! before.

mod attributes;
mod code;
mod matching;
mod renames;
mod routines;
mod shifts;

use foldhash::HashSet;
use step_schema::{AttributeId, FunctionId, Tables, TypeId, TypeSet};

use crate::side::Side;
pub(crate) use attributes::{Attributes, Declarations, SlotChanges};
pub(crate) use code::structure_hash;
pub(crate) use matching::Matching;
use shifts::UnpairedTypes;

/// Maps entities and types between the two schemas. Two are paired if they have the same name and
/// are both entities or both not, or if one is the other renamed.
#[derive(Debug)]
pub(crate) struct TypeMap {
    /// The pairs whose names differ, as `(old, new)`.
    pub renamed: Vec<(TypeId, TypeId)>,
    to_new: Vec<Option<TypeId>>,
    to_old: Vec<Option<TypeId>>,
}

impl TypeMap {
    fn new(old_side: &Side<'_>, new_side: &Side<'_>) -> Self {
        let (old, new) = (old_side.tables, new_side.tables);
        let key = |tables: &Tables, id: TypeId| {
            (tables[id].name.to_ascii_lowercase(), tables[id].is_entity())
        };
        let mut matching = Matching::new(old.type_ids(), new.type_ids());
        let mut map = Self {
            renamed: Vec::new(),
            to_new: vec![None; old.types.len()],
            to_old: vec![None; new.types.len()],
        };
        for (was, is) in matching.take(|id| key(old, id), |id| key(new, id), |_, _| true) {
            (map.to_new[was.index()], map.to_old[is.index()]) = (Some(is), Some(was));
        }
        map.pair_renamed(old_side, new_side);
        map
    }

    pub fn to_new(&self, old: TypeId) -> Option<TypeId> {
        self.to_new[old.index()]
    }

    pub fn to_old(&self, new: TypeId) -> Option<TypeId> {
        self.to_old[new.index()]
    }

    pub fn pairs(&self) -> impl Iterator<Item = (TypeId, TypeId)> {
        (0..).map(TypeId).zip(&self.to_new).filter_map(|(old, new)| Some((old, (*new)?)))
    }
}

/// Both schemas, and which of their declarations are the same.
pub(crate) struct Pairing<'a> {
    pub old: &'a Side<'a>,
    pub new: &'a Side<'a>,
    pub types: TypeMap,
    pub attributes: Attributes,
    /// The paired functions, procedures and constants, renamed ones included, as `(old, new)`.
    pub routines: Vec<(FunctionId, FunctionId)>,
    /// The old and new name of each renamed routine, in lower case.
    renamed_routines: HashSet<(String, String)>,
    unpaired_types: UnpairedTypes,
    /// The new types that values in an old file can have: those that both schemas have, and their
    /// supertypes.
    pub populated: TypeSet,
}

impl<'a> Pairing<'a> {
    pub fn new(old: &'a Side<'a>, new: &'a Side<'a>) -> Self {
        let mut pairing = Self::of_declarations(old, new);
        pairing.pair_routines();
        pairing
    }

    /// Pairs types and attributes, and no functions.
    pub fn of_declarations(old: &'a Side<'a>, new: &'a Side<'a>) -> Self {
        let types = TypeMap::new(old, new);
        let populated = types.pairs().flat_map(|(_, is)| new.ancestry(is)).copied().collect();
        let unpaired_types = UnpairedTypes::new(old, new, &types);
        let (attributes, routines, renamed_routines) = Default::default();
        let mut pairing = Self {
            old,
            new,
            types,
            attributes,
            routines,
            renamed_routines,
            unpaired_types,
            populated,
        };
        pairing.pair_attributes();
        pairing
    }

    /// Whether two original attributes are the same in some entity.
    pub fn same_attribute(&self, old: AttributeId, new: AttributeId) -> bool {
        self.attributes.links.contains(&(old, new))
    }

    /// As [`Self::same_attribute`], but a synonym also counts as the attribute that it copies.
    pub fn same_value(&self, old: AttributeId, new: AttributeId) -> bool {
        self.same_attribute(old, new)
            || self.same_attribute(self.old.meaning(old), self.new.meaning(new))
    }

    /// The old entities whose instances are instances of `is` under the new schema: the
    /// counterparts of `is` and of its subtypes.
    pub fn old_entities_within(&self, is: TypeId) -> Vec<TypeId> {
        self.new.family(is).into_iter().filter_map(|member| self.types.to_old(member)).collect()
    }
}
