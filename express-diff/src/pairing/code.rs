//! Whether two pieces of code are the same.

use std::collections::BTreeSet;

use super::Pairing;
use crate::side::{Code, Side, Token, Unit};

impl Pairing<'_> {
    /// Whether two units mean the same: their normal forms are equal, apart from names that were
    /// renamed, and each name stands for what it did.
    pub fn same_code(&self, old: Unit, new: Unit) -> bool {
        match self.both(old, new) {
            Some((was, is)) => self.same_tokens(was, is) && self.shifted_names(was, is).is_empty(),
            None => !self.old.code.contains_key(&old) && !self.new.code.contains_key(&new),
        }
    }

    /// If two units differ only in what some of their names stand for, those names.
    pub fn only_shifted_names(&self, old: Unit, new: Unit) -> Option<BTreeSet<String>> {
        let (was, is) = self.both(old, new)?;
        self.same_tokens(was, is).then(|| self.shifted_names(was, is))
    }

    /// The names and strings in which two units differ, even if both texts spell them alike. Names
    /// are in lower case.
    pub fn differing_words(&self, old: Unit, new: Unit) -> BTreeSet<String> {
        let Some((was, is)) = self.both(old, new) else { return BTreeSet::new() };
        let [before, after] = [was, is].map(|code| code.tokens.iter().collect::<BTreeSet<_>>());
        let one_sided = before.symmetric_difference(&after).filter_map(|token| token.word());
        one_sided.map(str::to_owned).chain(self.shifted_names(was, is)).collect()
    }

    fn both(&self, old: Unit, new: Unit) -> Option<(&Code, &Code)> {
        self.old.code.get(&old).zip(self.new.code.get(&new))
    }

    fn same_tokens(&self, was: &Code, is: &Code) -> bool {
        let is_renamed = |from: &str, to: &str| {
            let renames = was.reads.iter().flat_map(|read| self.attributes.renames.get(read));
            renames.flatten().any(|rename| {
                rename.from == from && rename.to == to && is.reads.contains(&rename.original)
            })
        };
        // Only of `SELF`: another value may be of an entity that has just one of the two names.
        let is_synonym = |from: &str, to: &str, at: usize| {
            let Some((before, after)) = was.owner.zip(is.owner) else { return false };
            was.tokens.get(at + 1) == Some(&Token::Mark("SELF"))
                && matches!(
                    (&*self.old.attributes_named(before, from), &*self.new.attributes_named(after, to)),
                    (&[from], &[to]) if self.same_attribute(self.old.meaning(from), self.new.meaning(to))
                )
        };
        was.tokens.len() == is.tokens.len()
            && was.tokens.iter().zip(&is.tokens).enumerate().all(|(at, pair)| match pair {
                (from, to) if from == to => true,
                (Token::Attribute(from), Token::Attribute(to)) => {
                    is_renamed(from, to) || is_synonym(from, to, at)
                }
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
