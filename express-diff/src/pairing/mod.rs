//! Which declarations of the two schemas are the same thing.

mod attributes;
mod code;
mod matching;
mod renames;
mod routines;

use foldhash::HashSet;
use step_schema::{AttributeId, FunctionId, Tables, TypeId, TypeSet};

use crate::side::Side;
pub(crate) use attributes::{Attributes, Declarations, View};
use code::Strays;
pub(crate) use code::outline;
pub(crate) use matching::Matching;

/// Two types are the same if they have one name, and both or neither are entities; or if one is the
/// other renamed.
#[derive(Debug)]
pub(crate) struct TypeMap {
    /// Old and new.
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

pub(crate) struct Pairing<'a> {
    pub old: &'a Side<'a>,
    pub new: &'a Side<'a>,
    pub types: TypeMap,
    pub attributes: Attributes,
    /// Those with one name, and those that only changed it.
    pub routines: Vec<(FunctionId, FunctionId)>,
    /// Old and new names, in lower case.
    renamed_routines: HashSet<(String, String)>,
    strays: Strays,
    /// The new entities that an instance of an old file may be.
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
        let strays = Strays::new(old, new, &types);
        let (attributes, routines, renamed_routines) = Default::default();
        let mut pairing =
            Self { old, new, types, attributes, routines, renamed_routines, strays, populated };
        pairing.pair_attributes();
        pairing
    }

    /// Whether two original attributes are the same in some entity.
    pub fn same_attribute(&self, old: AttributeId, new: AttributeId) -> bool {
        self.attributes.links.contains(&(old, new))
    }

    /// The old entities whose instances become instances of the new entity `is`.
    pub fn feeding(&self, is: TypeId) -> Vec<TypeId> {
        self.new.family(is).into_iter().filter_map(|member| self.types.to_old(member)).collect()
    }
}
