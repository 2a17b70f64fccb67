//! Sets of named types, as bits.

use crate::TypeId;

/// A set of named types. A `TYPEOF` test is one look-up in such a set.
#[derive(Debug, Clone, Default)]
pub struct TypeSet {
    words: Vec<u64>,
}

impl TypeSet {
    /// Whether `id` is in the set.
    #[inline]
    pub fn contains(&self, id: TypeId) -> bool {
        let word = self.words.get(id.index() / 64);
        word.is_some_and(|word| word >> (id.0 % 64) & 1 == 1)
    }

    /// Adds a type that has a row in the tables, and says whether it was new.
    pub fn insert(&mut self, id: TypeId) -> bool {
        debug_assert!(id.built_in_name().is_none());
        let is_new = !self.contains(id);
        let word = id.index() / 64;
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        self.words[word] |= 1 << (id.0 % 64);
        is_new
    }

    /// Adds every member of `other`.
    pub fn insert_all(&mut self, other: &Self) {
        if other.words.len() > self.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        for (mine, theirs) in self.words.iter_mut().zip(&other.words) {
            *mine |= theirs;
        }
    }

    /// Whether the two sets share a member.
    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    /// Whether the set has no members.
    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The members, in order of id.
    pub fn iter(&self) -> impl Iterator<Item = TypeId> + '_ {
        self.words.iter().enumerate().flat_map(|(position, &word)| {
            let rest = std::iter::successors(Some(word), |bits| Some(bits & bits.wrapping_sub(1)));
            rest.take_while(|&bits| bits != 0)
                .map(move |bits| TypeId::at(position * 64 + bits.trailing_zeros() as usize))
        })
    }
}

impl FromIterator<TypeId> for TypeSet {
    fn from_iter<I: IntoIterator<Item = TypeId>>(ids: I) -> Self {
        let mut set = Self::default();
        for id in ids {
            set.insert(id);
        }
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holds_ids_across_words() {
        let ids = [0, 63, 64, 700].map(TypeId);
        let set: TypeSet = ids.into_iter().collect();
        assert_eq!(set.iter().collect::<Vec<_>>(), ids);
        assert!(!set.contains(TypeId(65)));
        assert!(!set.contains(TypeId::REAL));
        assert!(set.intersects(&[TypeId(700)].into_iter().collect()));
        assert!(!set.intersects(&[TypeId(1)].into_iter().collect()));
    }
}
