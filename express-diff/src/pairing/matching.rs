//! Pairs the members of two lists. Callers match by the most reliable test first, such as equal
//! names, and then try weaker tests on what is left.

use std::hash::Hash;

use crate::groups::grouped;

/// The members of the two lists that are not paired yet.
pub(crate) struct Matching<T> {
    pub old: Vec<T>,
    pub new: Vec<T>,
}

impl<T: Copy> Matching<T> {
    pub fn new(old: impl IntoIterator<Item = T>, new: impl IntoIterator<Item = T>) -> Self {
        Self { old: old.into_iter().collect(), new: new.into_iter().collect() }
    }

    /// Removes and returns the pairs that have equal keys and pass `is_match`. Each old member
    /// takes the first new one that matches.
    pub fn take<K: Hash + Eq>(
        &mut self,
        old_key: impl Fn(T) -> K,
        new_key: impl Fn(T) -> K,
        is_match: impl Fn(T, T) -> bool,
    ) -> Vec<(T, T)> {
        let mut pairs = Vec::new();
        if self.old.is_empty() || self.new.is_empty() {
            return pairs;
        }
        let mut candidates = grouped(self.new.iter().map(|&new| new_key(new)).zip(0..));
        let mut is_taken = vec![false; self.new.len()];
        self.old.retain(|&old| {
            let Some(group) = candidates.get_mut(&old_key(old)) else { return true };
            let found = group.iter().position(|&at: &usize| is_match(old, self.new[at]));
            let Some(at) = found.map(|found| group.remove(found)) else { return true };
            is_taken[at] = true;
            pairs.push((old, self.new[at]));
            false
        });
        let mut is_taken = is_taken.into_iter();
        self.new.retain(|_| is_taken.next() == Some(false));
        pairs
    }
}
