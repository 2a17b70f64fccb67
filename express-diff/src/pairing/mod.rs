//! Which declarations of the two schemas are the same thing.

mod attributes;
mod matching;

use foldhash::HashSet;
use step_schema::{AttributeId, FunctionId, Tables, TypeId, TypeSet};

use crate::side::{Side, Token, Unit};
pub(crate) use attributes::{Attributes, Declarations, View};
pub(crate) use matching::Matching;

/// Two types are the same if they have one name, and both or neither are entities.
pub(crate) struct TypeMap {
    to_new: Vec<Option<TypeId>>,
    to_old: Vec<Option<TypeId>>,
}

impl TypeMap {
    fn new(old: &Tables, new: &Tables) -> Self {
        let key = |tables: &Tables, id: TypeId| {
            (tables[id].name.to_ascii_lowercase(), tables[id].is_entity())
        };
        let mut matching = Matching::new(old.type_ids(), new.type_ids());
        let mut map =
            Self { to_new: vec![None; old.types.len()], to_old: vec![None; new.types.len()] };
        for (was, is) in matching.take(|id| key(old, id), |id| key(new, id), |_, _| true) {
            (map.to_new[was.index()], map.to_old[is.index()]) = (Some(is), Some(was));
        }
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
    /// The new entities that an instance of an old file may be.
    pub populated: TypeSet,
}

impl<'a> Pairing<'a> {
    pub fn new(old: &'a Side<'a>, new: &'a Side<'a>) -> Self {
        let types = TypeMap::new(old.tables, new.tables);
        let populated = types.pairs().flat_map(|(_, is)| new.ancestry(is)).copied().collect();
        let (attributes, routines, renamed_routines) = Default::default();
        let mut pairing =
            Self { old, new, types, attributes, routines, renamed_routines, populated };
        pairing.pair_attributes();
        pairing.pair_routines();
        pairing
    }

    fn pair_routines(&mut self) {
        let (old, new) = (self.old, self.new);
        let key = |side: &Side<'_>, id: FunctionId| {
            let kind = side.schema.program.functions[id.index()].kind;
            (side.routine_name(id).to_ascii_lowercase(), std::mem::discriminant(&kind))
        };
        let same = |was, is| self.same_code(Unit::Routine(was), Unit::Routine(is));
        let mut matching = Matching::new(old.routines(), new.routines());
        let mut pairs = matching.take(|id| key(old, id), |id| key(new, id), same);
        pairs.extend(matching.take(|id| key(old, id), |id| key(new, id), |_, _| true));
        let outline = |side: &Side<'_>, id| outline(side, Unit::Routine(id));
        for (was, is) in matching.take(|id| outline(old, id), |id| outline(new, id), same) {
            self.renamed_routines.insert((key(old, was).0, key(new, is).0));
            pairs.push((was, is));
        }
        self.routines = pairs;
    }

    /// Whether two units say the same, but for the renaming of what they mention.
    pub fn same_code(&self, old: Unit, new: Unit) -> bool {
        let (was, is) = match (self.old.code.get(&old), self.new.code.get(&new)) {
            (Some(was), Some(is)) => (was, is),
            (was, is) => return was.is_none() && is.is_none(),
        };
        let is_renamed = |from: &str, to: &str| {
            let renames = was.reads.iter().flat_map(|read| self.attributes.renames.get(read));
            renames.flatten().any(|rename| {
                rename.from == from && rename.to == to && is.reads.contains(&rename.original)
            })
        };
        was.tokens.len() == is.tokens.len()
            && was.tokens.iter().zip(&is.tokens).all(|pair| match pair {
                (from, to) if from == to => true,
                (Token::Attribute(from), Token::Attribute(to)) => is_renamed(from, to),
                (Token::Routine(from), Token::Routine(to)) => {
                    self.renamed_routines.contains(&(from.to_string(), to.to_string()))
                }
                _ => false,
            })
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

/// A hash that is equal for units that [`Pairing::same_code`] may find the same.
pub(crate) fn outline(side: &Side<'_>, unit: Unit) -> u64 {
    use std::hash::{BuildHasher, Hash, Hasher};
    let mut hasher = foldhash::fast::FixedState::default().build_hasher();
    let tokens = side.code.get(&unit).iter().flat_map(|code| &code.tokens).collect::<Vec<_>>();
    for token in tokens {
        if !matches!(token, Token::Attribute(_) | Token::Routine(_)) {
            token.hash(&mut hasher);
        }
    }
    hasher.finish()
}
