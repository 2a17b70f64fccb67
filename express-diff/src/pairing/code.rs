//! Whether two pieces of code are the same.

use std::collections::BTreeSet;

use step_schema::{Hierarchy, TypeId, TypeSet};

use super::{Pairing, TypeMap};
use crate::side::{Code, Side, Token, Unit};

/// The types that only one schema has. Code that names one in a string, as in `'S.WALL' IN
/// TYPEOF(x)`, can behave differently though its text is the same. A select counts only if it
/// admits a type that both schemas have.
pub(super) struct UnpairedTypes {
    old: TypeSet,
    new: TypeSet,
}

impl UnpairedTypes {
    pub fn new(old: &Side<'_>, new: &Side<'_>, types: &TypeMap) -> Self {
        let of = |side: &Side<'_>, is_kept: &dyn Fn(TypeId) -> bool| {
            let (kept, alone): (Vec<_>, Vec<_>) =
                side.tables.type_ids().partition(|&id| is_kept(id));
            let has_values = |&id: &TypeId| {
                !Hierarchy::is_select_like(side.tables, id)
                    || kept.iter().any(|&narrow| side.hierarchy.is_a(narrow, id))
            };
            alone.into_iter().filter(has_values).collect()
        };
        Self {
            old: of(old, &|id| types.to_new(id).is_some()),
            new: of(new, &|id| types.to_old(id).is_some()),
        }
    }
}

impl Pairing<'_> {
    /// Whether two units mean the same: their normal forms are equal, apart from names that were
    /// renamed.
    pub fn same_code(&self, old: Unit, new: Unit) -> bool {
        match (self.old.code.get(&old), self.new.code.get(&new)) {
            (Some(was), Some(is)) => {
                self.same_tokens(was, is)
                    && self.same_strings(was, is)
                    && self.follows_renames(was, is)
            }
            (was, is) => was.is_none() && is.is_none(),
        }
    }

    fn same_tokens(&self, was: &Code, is: &Code) -> bool {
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
                (Token::Name(from), Token::Name(to)) => {
                    self.types.renamed.iter().any(|&(was, is)| {
                        self.old.name(was).eq_ignore_ascii_case(from)
                            && self.new.name(is).eq_ignore_ascii_case(to)
                    })
                }
                (Token::Routine(from), Token::Routine(to)) => {
                    self.renamed_routines.contains(&(from.to_string(), to.to_string()))
                }
                _ => false,
            })
    }

    /// Whether the strings that name types and roles match the same things in both schemas. The
    /// compiler accepts a string that names nothing, so a rename can make one stop matching without
    /// any edit to it.
    fn same_strings(&self, was: &Code, is: &Code) -> bool {
        let before =
            was.missing_roles.iter().filter_map(|(id, name)| Some((self.types.to_new(*id)?, name)));
        let after = is.missing_roles.iter().map(|(id, name)| (*id, name));
        let after = after.filter(|&(id, _)| self.types.to_old(id).is_some());
        let is_followed = |(from, to): &(TypeId, TypeId)| {
            was.types.iter().any(|id| id == from) == is.types.iter().any(|id| id == to)
        };
        self.types.renamed.iter().all(is_followed)
            && !was.types.iter().any(|&id| self.unpaired_types.old.contains(id))
            && !is.types.iter().any(|&id| self.unpaired_types.new.contains(id))
            && before.collect::<BTreeSet<_>>() == after.collect()
    }

    /// Whether the code was updated for each renamed attribute that it reads. On a select or a
    /// `GENERIC` value, a stale name still compiles, and gives `?`.
    fn follows_renames(&self, was: &Code, is: &Code) -> bool {
        let mut loses =
            was.reads.iter().flat_map(|read| self.attributes.renames.get(read)).flatten();
        let mut gains =
            is.reads.iter().flat_map(|read| self.attributes.renamed_from.get(read)).flatten();
        loses.all(|rename| is.reads.contains(&rename.original))
            && gains.all(|original| was.reads.contains(original))
    }
}

/// Hashes a unit's normal form without its names. Units for which [`Pairing::same_code`] holds have
/// the same hash, so it narrows the search for a renamed one.
pub(crate) fn structure_hash(side: &Side<'_>, unit: Unit) -> u64 {
    use std::hash::{BuildHasher, Hash, Hasher};
    let mut hasher = foldhash::fast::FixedState::default().build_hasher();
    for token in side.code.get(&unit).into_iter().flat_map(|code| &code.tokens) {
        if !matches!(token, Token::Attribute(_) | Token::Routine(_) | Token::Name(_)) {
            token.hash(&mut hasher);
        }
    }
    hasher.finish()
}
