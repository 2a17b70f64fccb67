//! Who refers to each instance, and which instances each entity has.

mod build;
mod upkeep;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::{Cell, Index, Run, Store};
use crate::schema::{AttributeId, ConstantId, TypeId};

/// One reference, seen from its target.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Use {
    /// The original attribute, [`Use::UNKNOWN`] or [`Use::OTHER`].
    pub attribute: AttributeId,
    pub user: Index,
}

impl Use {
    /// From an unknown entity or an unreadable record, and so perhaps through any attribute. It
    /// sorts last.
    pub const UNKNOWN: AttributeId = AttributeId(u32::MAX);
    /// Through no attribute of the schema: from an unknown part, or a value too many.
    pub const OTHER: AttributeId = AttributeId(u32::MAX - 1);

    /// Whether the users in `uses` plainly form a set. A long run is not looked at.
    #[inline]
    pub fn have_few_and_distinct_users(uses: &[Self]) -> bool {
        let is_new = |at: usize| uses[..at].iter().all(|earlier| earlier.user != uses[at].user);
        uses.len() <= 24 && (1..uses.len()).all(is_new)
    }

    /// Fills a place that holds no use yet.
    const VACANT: Self = Self { attribute: Self::UNKNOWN, user: Index(0) };
}

/// One reference: its target, and its use.
pub(super) type Link = (Index, Use);

#[derive(Debug, Clone)]
pub(crate) struct Indexes {
    /// The uses of instance `n` are `uses[starts[n]..starts[n + 1]]`, sorted.
    starts: Vec<u32>,
    uses: Vec<Use>,
    /// The instances whose uses an edit has changed, so that `starts` no longer tells where they are.
    changed: HashMap<Index, upkeep::Room>,
    /// How many entries edits have shifted since the indexes were built.
    shifts: usize,
    by_shape: OnceLock<Vec<Vec<Index>>>,
    populations: Vec<OnceLock<Vec<Index>>>,
    constants: OnceLock<Vec<(ConstantId, Vec<Use>)>>,
}

impl Indexes {
    pub(super) fn new(store: &Store, jobs: usize) -> Self {
        let (starts, uses) = build::sorted_uses(store, jobs);
        let populations = store.schema.tables().types.iter().map(|_| OnceLock::new()).collect();
        Self {
            starts,
            uses,
            changed: HashMap::default(),
            shifts: 0,
            by_shape: OnceLock::new(),
            populations,
            constants: OnceLock::new(),
        }
    }

    #[inline(always)]
    pub fn slice(&self, run: Run) -> &[Use] {
        &self.uses[run.range()]
    }

    /// Every use of `target`.
    #[inline(always)]
    pub fn uses(&self, target: Index) -> Run {
        if !self.changed.is_empty() {
            return self.uses_after_edits(target);
        }
        self.uses_as_built(target)
    }

    #[inline(never)]
    fn uses_after_edits(&self, target: Index) -> Run {
        self.changed.get(&target).map_or_else(|| self.uses_as_built(target), |room| room.run)
    }

    #[inline(always)]
    fn uses_as_built(&self, target: Index) -> Run {
        let at = target.0 as usize;
        Run { start: self.starts[at], len: self.starts[at + 1] - self.starts[at] }
    }

    /// Whether any of `all` may go through any attribute.
    #[inline(always)]
    pub fn has_unknown_user(&self, all: Run) -> bool {
        self.slice(all).last().is_some_and(|usage| usage.attribute == Use::UNKNOWN)
    }

    /// Those of `all` that go through `attribute`.
    #[inline]
    pub fn through(&self, all: Run, attribute: AttributeId) -> Run {
        let uses = self.slice(all);
        if uses.len() <= 4 && uses.iter().all(|usage| usage.attribute != attribute) {
            return Run { start: all.start, len: 0 };
        }
        let before = uses.partition_point(|usage| usage.attribute < attribute);
        let len = uses[before..].partition_point(|usage| usage.attribute == attribute);
        Run { start: all.start + before as u32, len: len as u32 }
    }

    /// Each constant that the file refers to, as in `#ORIGIN`, with its uses in sorted order.
    pub fn uses_of_constants(&self, store: &Store) -> &[(ConstantId, Vec<Use>)] {
        self.constants.get_or_init(|| {
            let mut uses = BTreeMap::<_, Vec<_>>::new();
            if store.arena.has_foreign() {
                each_value(store, |cell, usage| {
                    store.arena.each_foreign(cell, &mut |name| {
                        if let Some(id) = store.schema.find_constant(&name[1..]) {
                            uses.entry(id).or_default().push(usage);
                        }
                    });
                });
            }
            uses.values_mut().for_each(|uses| uses.sort_unstable());
            uses.into_iter().collect()
        })
    }

    /// Every instance of `entity` or of a subtype, in the order of the file.
    pub fn population(&self, store: &Store, entity: TypeId) -> &[Index] {
        self.populations[entity.index()].get_or_init(|| {
            let by_shape = self.by_shape.get_or_init(|| {
                let mut by_shape = vec![Vec::new(); store.shapes.len()];
                for (index, place) in (0..).map(Index).zip(store.rows.places()) {
                    by_shape[place.shape.0 as usize].push(index);
                }
                by_shape
            });
            let shapes = store.shapes.iter().zip(by_shape);
            let matching = shapes.filter(|(shape, _)| shape.types.contains(entity));
            let mut members: Vec<_> = matching.flat_map(|(_, members)| members).copied().collect();
            members.sort();
            members
        })
    }
}

/// Visits each value of each record, with the use that a reference in it is.
#[inline]
fn each_value(store: &Store, mut visit: impl FnMut(Cell, Use)) {
    for user in (0..store.rows.len() as u32).map(Index) {
        each_value_of(store, user, &mut visit);
    }
}

#[inline(always)]
pub(super) fn each_value_of(store: &Store, user: Index, visit: &mut impl FnMut(Cell, Use)) {
    for (&cell, &attribute) in store.cells(user).iter().zip(&store.shape(user).roles) {
        visit(cell, Use { attribute, user });
    }
}
