//! From instance names to positions.

use foldhash::HashMap;

use super::Index;
use crate::Id;

/// A table for the small names that most files use, and a map for the rest, so that memory does
/// not depend on the largest name.
#[derive(Debug, Clone, Default)]
pub(crate) struct Names {
    dense: Vec<u32>,
    sparse: HashMap<Id, Index>,
}

const VACANT: u32 = u32::MAX;

impl Names {
    /// Room for `count` names, none above `largest`.
    pub fn for_file(count: usize, Id(largest): Id) -> Self {
        let len = largest.saturating_add(1).min(count as u64 * 8);
        Self { dense: vec![VACANT; len as usize], sparse: HashMap::default() }
    }

    #[inline]
    pub fn get(&self, name: Id) -> Option<Index> {
        match usize::try_from(name.0).ok().and_then(|at| self.dense.get(at)) {
            Some(&index) => (index != VACANT).then_some(Index(index)),
            None => self.sparse.get(&name).copied(),
        }
    }

    #[inline]
    pub fn set(&mut self, name: Id, index: Option<Index>) {
        match (usize::try_from(name.0).ok().and_then(|at| self.dense.get_mut(at)), index) {
            (Some(slot), _) => *slot = index.map_or(VACANT, |index| index.0),
            (None, Some(index)) => drop(self.sparse.insert(name, index)),
            (None, None) => drop(self.sparse.remove(&name)),
        }
    }
}
