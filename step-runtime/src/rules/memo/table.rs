//! Where remembered results are kept.
//!
//! Most belong to one instance, such as a derived attribute. Those are in a column for each function
//! or formula, by the instance's position, so that neighbours in the file are neighbours in memory.
//! The rest are hashed. Only validation uses columns. A program that reads one derived attribute gets
//! a new table each time, and setting up a column would take time in proportion to the whole model.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::Key;
use super::inputs::Numbering;
use crate::rules::Value;
use crate::rules::cycles::CallGraph;
use crate::store::Index;

/// A result, with what its computation came across.
#[derive(Clone)]
pub(super) struct Kept<'m> {
    pub value: Value<'m>,
    pub saw_unknown: bool,
    /// See [`Reads::looked_beyond`](crate::rules::reads::Reads::looked_beyond).
    pub looked_beyond: bool,
}

impl Kept<'_> {
    /// Whether the two are interchangeable. It may miss that they are.
    #[inline]
    fn is_copy_of(&self, other: &Self) -> bool {
        self.value.is_copy_of(&other.value)
            && (self.saw_unknown, self.looked_beyond) == (other.saw_unknown, other.looked_beyond)
    }
}

/// What is known under a key: one of the two constants, or a position in [`Table::results`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Entry(u32);

impl Entry {
    pub const ABSENT: Self = Self(0);
    /// Being computed, or known never to end.
    pub const OPEN: Self = Self(1);
    const FIRST_RESULT: u32 = 2;
}

const PAGE: usize = 256;

/// The entries of one function or formula, in pages that are made when first written to.
#[derive(Clone, Default)]
struct Column {
    pages: Vec<Option<Box<[Entry; PAGE]>>>,
    /// The result that was last kept here. The next instance mostly has the same.
    latest: Option<Entry>,
}

// The collections are std's, whose `Drop` lets values borrow from the context that owns them.
#[derive(Default)]
pub(in crate::rules) struct Table<'m> {
    has_columns: bool,
    columns: Vec<Column>,
    pages: usize,
    hashed: HashMap<Key, Entry, RandomState>,
    results: Vec<Kept<'m>>,
    pub(super) numbering: Numbering<'m>,
    pub(in crate::rules) calls: CallGraph,
}

impl<'m> Table<'m> {
    pub(in crate::rules) fn with_columns() -> Self {
        Self { has_columns: true, ..Self::default() }
    }

    pub(in crate::rules) fn clear(&mut self) {
        *self = Self { has_columns: self.has_columns, ..Self::default() };
    }

    #[inline(always)]
    fn place_of(&self, key: &Key) -> Option<(usize, Index)> {
        key.place().filter(|_| self.has_columns)
    }

    #[inline(always)]
    pub(super) fn get(&self, key: &Key) -> Entry {
        let found = match self.place_of(key) {
            Some((column, Index(at))) => (self.columns.get(column))
                .and_then(|column| column.pages.get(at as usize / PAGE)?.as_deref())
                .map(|page| &page[at as usize % PAGE]),
            None => self.look_up(key),
        };
        found.copied().unwrap_or(Entry::ABSENT)
    }

    #[inline(never)]
    fn look_up(&self, key: &Key) -> Option<&Entry> {
        self.hashed.get(key)
    }

    #[inline]
    pub(super) fn result(&self, entry: Entry) -> Option<&Kept<'m>> {
        self.results.get(entry.0.checked_sub(Entry::FIRST_RESULT)? as usize)
    }

    #[inline]
    pub(super) fn set(&mut self, key: &Key, entry: Entry) {
        let Some((column, Index(at))) = self.place_of(key) else {
            self.hashed.insert(*key, entry);
            return;
        };
        let column = grown_to(&mut self.columns, column);
        let page = grown_to(&mut column.pages, at as usize / PAGE).get_or_insert_with(|| {
            self.pages += 1;
            Box::new([Entry::ABSENT; PAGE])
        });
        page[at as usize % PAGE] = entry;
        column.latest = Some(entry);
    }

    pub(super) fn keep(&mut self, key: &Key, result: Kept<'m>) {
        let latest = key.place().and_then(|(column, _)| self.columns.get(column)?.latest);
        let copy = latest.filter(|&it| self.result(it).is_some_and(|it| it.is_copy_of(&result)));
        let entry = copy.unwrap_or_else(|| {
            self.results.push(result);
            // Memory ends long before positions do, but an entry must never name another result.
            let position = self.results.len() - 1 + Entry::FIRST_RESULT as usize;
            u32::try_from(position).map_or(Entry::ABSENT, Entry)
        });
        self.set(key, entry);
    }

    /// Frees what the result under `key` owns. The key must be one that is hashed.
    pub(super) fn forget(&mut self, key: &Key) {
        let position = self.hashed.remove(key).and_then(|it| it.0.checked_sub(Entry::FIRST_RESULT));
        if let Some(result) = position.and_then(|it| self.results.get_mut(it as usize)) {
            result.value = Value::INDETERMINATE;
        }
    }

    /// Roughly the memory that it takes, without what its values own.
    pub(super) fn bytes(&self) -> usize {
        self.pages * size_of::<[Entry; PAGE]>()
            + self.hashed.len() * size_of::<(Key, Entry)>()
            + self.results.len() * size_of::<Kept>()
            + self.numbering.bytes()
            + self.calls.bytes()
    }
}

#[inline]
fn grown_to<T: Default + Clone>(items: &mut Vec<T>, position: usize) -> &mut T {
    if position >= items.len() {
        items.resize(position + 1, T::default());
    }
    &mut items[position]
}
