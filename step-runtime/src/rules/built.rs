//! Aggregates that rules build.

use std::cell::OnceCell;

use hashbrown::HashTable;

use super::aggregate::FEW;
use super::bounds::Bounds;
use super::value::{Data, Heap};
use super::{Hashing, NotEvaluated, Value, meter};
use crate::schema::AggregateKind;
use crate::store::Index;
use crate::{Logical, limits};

pub(super) struct Built<'m> {
    /// `None` for an initialiser.
    pub kind: Option<AggregateKind>,
    /// The index of the first member.
    pub first: i64,
    pub bounds: Bounds<'m>,
    items: Vec<Value<'m>>,
    /// Made by the first search among many members.
    index: OnceCell<Box<Distinct>>,
    /// These six stay as they are when a member goes.
    may_hold_other_than_instances: bool,
    may_hold_indeterminate: bool,
    may_hold_aggregates: bool,
    pub may_hold_constructed: bool,
    /// Whether a member is a string from `TYPEOF` or `ROLESOF`.
    pub may_hold_names: bool,
    nesting: u16,
}

impl Clone for Built<'_> {
    fn clone(&self) -> Self {
        meter::charge(self.items.len());
        // A copy is made to be added to.
        let mut items = Vec::with_capacity(self.items.len() + 1);
        items.extend_from_slice(&self.items);
        Self { items, index: OnceCell::new(), bounds: self.bounds.clone(), ..*self }
    }
}

impl<'m> Built<'m> {
    #[inline]
    pub fn new(kind: Option<AggregateKind>) -> Self {
        Self {
            kind,
            first: 1,
            bounds: Bounds::OPEN,
            items: Vec::new(),
            index: OnceCell::new(),
            may_hold_other_than_instances: false,
            may_hold_indeterminate: false,
            may_hold_aggregates: false,
            may_hold_constructed: false,
            may_hold_names: false,
            nesting: 1,
        }
    }

    /// An aggregate of exactly `values`, which must be distinct if it is a set.
    #[inline]
    pub fn from_values(
        kind: Option<AggregateKind>,
        values: impl Iterator<Item = Value<'m>>,
    ) -> Self {
        let mut built = Self::new(kind);
        built.items.reserve(values.size_hint().0.min(limits::AGGREGATE_SIZE));
        values.for_each(|value| built.push(value));
        built
    }

    #[inline]
    pub fn items(&self) -> &[Value<'m>] {
        &self.items
    }

    #[inline]
    pub fn nesting(&self) -> u16 {
        self.nesting
    }

    #[inline]
    pub fn holds_only_instances(&self) -> bool {
        !self.may_hold_other_than_instances
    }

    /// Whether it has no members, no bounds and the usual first index, like [`Data::Empty`].
    #[inline]
    pub fn is_bare(&self) -> bool {
        self.items.is_empty() && self.first == 1 && self.bounds.are_open()
    }

    /// Its member, if it is a set of one instance and has no bounds.
    #[inline]
    pub fn only_instance(&self) -> Option<Index> {
        let is_plain_set = self.kind == Some(AggregateKind::Set) && self.bounds.are_open();
        if let [only] = &self.items[..] { only.index().filter(|_| is_plain_set) } else { None }
    }

    /// Takes account of a value that is to be a member, and says whether it may be.
    #[inline]
    pub fn admit(&mut self, value: &Value<'m>) -> bool {
        if self.items.len() >= limits::AGGREGATE_SIZE || value.nesting() >= limits::NESTING {
            meter::halt(NotEvaluated::Size);
            return false;
        }
        if value.index().is_some() {
            return true;
        }
        self.may_hold_other_than_instances = true;
        self.may_hold_indeterminate |= !value.exists();
        self.may_hold_aggregates |= value.aggregate().is_some();
        self.may_hold_constructed |= value.holds_constructed();
        self.may_hold_names |= matches!(value.data, Data::Name(..));
        self.nesting = self.nesting.max(value.nesting() + 1);
        true
    }

    /// The members, to change. Whatever goes in must have been [admitted](Self::admit).
    pub fn edit(&mut self) -> &mut Vec<Value<'m>> {
        self.index.take();
        &mut self.items
    }

    #[inline]
    pub fn push(&mut self, value: Value<'m>) {
        if self.admit(&value) {
            self.items.push(value);
            if self.index.get().is_some() {
                self.index_last();
            }
        }
    }

    fn index_last(&mut self) {
        let (Some(index), [.., last]) = (self.index.get_mut(), &self.items[..]) else { return };
        if index.hashing.suiting(last) == index.hashing {
            index.enter(&self.items, self.items.len() - 1);
        } else {
            self.index.take();
        }
    }

    /// Adds a member, unless this is a set that has it.
    #[inline]
    pub fn add(&mut self, value: Value<'m>) {
        if self.kind != Some(AggregateKind::Set) || self.position(&value).is_none() {
            self.push(value);
        }
    }

    /// The offset of a member that is the same as `value`, after adding it if there is none.
    pub fn find_or_push(&mut self, value: Value<'m>) -> Result<usize, usize> {
        self.position(&value).ok_or_else(|| {
            self.push(value);
            self.items.len().saturating_sub(1)
        })
    }

    /// The offset of the first member that is the same as `value`.
    #[inline]
    pub fn position(&self, value: &Value<'m>) -> Option<usize> {
        if self.may_hold_names || matches!(value.data, Data::Name(..)) {
            return self.position_among_names(value);
        }
        if self.items.len() > FEW {
            return self.look_up(value);
        }
        match value.index() {
            Some(index) => self.items.iter().position(|item| item.index() == Some(index)),
            None => self.items.iter().position(|item| item.same(value).is_true()),
        }
    }

    /// Strings that mean the same type need not hash alike, so each member is tried.
    fn position_among_names(&self, value: &Value<'m>) -> Option<usize> {
        meter::charge(self.items.len() / FEW);
        let mut meaning = None;
        self.items.iter().position(|item| match item.data {
            Data::Name(cx, named) => {
                *meaning.get_or_insert_with(|| value.meaning(cx)) == Some(named)
            }
            _ => item.same(value).is_true(),
        })
    }

    fn look_up(&self, value: &Value<'m>) -> Option<usize> {
        let Distinct { offsets, hashing } = self.distinct();
        let is_same = |item: &Value<'m>| item.same(value).is_true();
        if hashing.suiting(value) != *hashing {
            // It is a set, which may be the same as a member that is a list in any order.
            let is_possible = self.may_hold_aggregates && meter::charge(self.items.len());
            return is_possible.then(|| self.items.iter().position(is_same))?;
        }
        let found = offsets.find(hashing.hash(value)?, |&at| is_same(&self.items[at as usize]));
        found.map(|&offset| offset as usize)
    }

    fn distinct(&self) -> &Distinct {
        self.index.get_or_init(|| {
            meter::charge(self.items.len());
            let nested = self.items.iter().filter(|_| self.may_hold_aggregates);
            let hashing = nested.fold(Hashing::default(), Hashing::suiting);
            let mut index =
                Distinct { offsets: HashTable::with_capacity(self.items.len()), hashing };
            (0..self.items.len()).for_each(|offset| index.enter(&self.items, offset));
            Box::new(index)
        })
    }

    /// How many distinct members it has, if they are all single values. Asking again after adding a
    /// member takes constant time.
    pub fn count_distinct(&self) -> Option<usize> {
        let is_plain =
            !(self.may_hold_indeterminate || self.may_hold_names || self.may_hold_aggregates);
        is_plain.then(|| self.distinct().offsets.len())
    }

    #[inline]
    pub fn contains(&self, value: &Value<'m>) -> Logical {
        if self.position(value).is_some() {
            Logical::True
        } else if self.may_hold_indeterminate && self.items.iter().any(|item| !item.exists()) {
            Logical::Unknown
        } else {
            Logical::False
        }
    }
}

/// The offset of the first of each distinct member.
struct Distinct {
    offsets: HashTable<u32>,
    hashing: Hashing,
}

impl Distinct {
    fn enter(&mut self, items: &[Value<'_>], offset: usize) {
        let hashing = self.hashing;
        let Some(hash) = hashing.hash(&items[offset]) else { return };
        let is_same = |&other: &u32| items[other as usize].same(&items[offset]).is_true();
        let rehash = |&other: &u32| hashing.hash(&items[other as usize]).unwrap_or_default();
        self.offsets.entry(hash, is_same, rehash).or_insert(offset as u32);
    }
}

impl<'m> From<Built<'m>> for Value<'m> {
    #[inline]
    fn from(built: Built<'m>) -> Self {
        if built.is_bare() {
            return Self::of(Data::Empty(built.kind));
        }
        Self::shared(Heap::Aggregate(built))
    }
}
