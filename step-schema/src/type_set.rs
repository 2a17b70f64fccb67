//! Sets of named types, as bits.

use fixedbitset::FixedBitSet;

use crate::TypeId;

/// A set of named types. A `TYPEOF` test is one look-up in such a set.
#[derive(Debug, Clone, Default)]
pub struct TypeSet(FixedBitSet);

impl TypeSet {
    /// Whether `id` is in the set.
    #[inline(always)]
    pub fn contains(&self, id: TypeId) -> bool {
        self.0.contains(id.index())
    }

    /// Adds a type that has a row in the tables, and says whether it was new.
    #[inline]
    pub fn insert(&mut self, id: TypeId) -> bool {
        debug_assert!(id.built_in_name().is_none());
        self.0.grow(id.index() + 1);
        !self.0.put(id.index())
    }

    /// Adds every member of `other`.
    pub fn insert_all(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    /// Whether the two sets share a member.
    pub fn intersects(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    /// Whether the set has no members.
    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    /// The members, in order of id.
    pub fn iter(&self) -> impl Iterator<Item = TypeId> + '_ {
        self.0.ones().map(TypeId::at)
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
