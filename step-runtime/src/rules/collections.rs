//! Aggregate initialisers (ISO 10303-11, 12.9), and conversions between kinds of aggregate.

use std::rc::Rc;

use super::value::{Data, Heap};
use super::{Built, NotEvaluated, Value, meter};
use crate::limits;
use crate::schema::AggregateKind::{self, Array, Bag, List, Set};
use crate::store::Use;

impl<'m> Value<'m> {
    /// An aggregate of `values`, written `[a, b, …]`. It is not yet a list, a bag or a set: it
    /// takes its kind from the other operand of an operator, or from a call such as
    /// [`into_set`](Self::into_set).
    #[inline]
    pub fn list(values: impl IntoIterator<Item = Self>) -> Self {
        Self::initialiser(&mut values.into_iter())
    }

    fn initialiser(values: &mut dyn Iterator<Item = Self>) -> Self {
        Built::from_values(None, values).into()
    }

    /// A `SET` with no members.
    #[inline]
    pub fn empty_set() -> Self {
        Self::of(Data::Empty(Some(Set)))
    }

    /// As [`list`](Self::list), from pairs of a value and how often it occurs: `[a : m, b : n, …]`.
    /// A value whose count is `?` is left out, and a negative count makes the result `?`.
    pub fn repeated(elements: impl IntoIterator<Item = (Self, Self)>) -> Self {
        let mut built = Built::new(None);
        for (value, repetition) in elements {
            match repetition.as_integer().map(usize::try_from) {
                Some(Ok(times)) if afford(times) => {
                    (0..times).for_each(|_| built.push(value.clone()))
                }
                None if !repetition.exists() => {}
                _ => return Self::INDETERMINATE,
            }
        }
        built.into()
    }

    /// This aggregate as one that can be changed in place, copied first if it is stored or shared.
    pub(super) fn built_mut(&mut self) -> Option<&mut Built<'m>> {
        if self.built().is_none() {
            let aggregate = self.aggregate()?;
            self.data = Self::shared(Heap::Aggregate(aggregate.refilled(aggregate.iter()))).data;
        }
        match &mut self.data {
            Data::Shared(heap) => match Rc::make_mut(heap) {
                Heap::Aggregate(built) => Some(built),
                _ => None,
            },
            _ => None,
        }
    }

    /// This aggregate as a `SET`, which has no order and drops repeated members.
    pub fn into_set(self) -> Self {
        self.into_kind(Set)
    }

    /// This aggregate as a `BAG`, which has no order and keeps repeated members.
    pub fn into_bag(self) -> Self {
        self.into_kind(Bag)
    }

    /// This aggregate as a `LIST`, which is ordered and indexed from 1.
    pub fn into_list(self) -> Self {
        self.into_kind(List)
    }

    pub(super) fn into_kind(mut self, kind: AggregateKind) -> Self {
        match (&mut self.data, kind) {
            (Data::Empty(own), _) => *own = Some(kind),
            (Data::Users(cx, run, own), Set)
                if Use::have_few_and_distinct_users(cx.indexes().slice(*run)) =>
            {
                *own = Set;
            }
            _ => {}
        }
        let Some(aggregate) = self.aggregate().filter(|old| old.kind() != Some(kind)) else {
            return self;
        };
        let was_array = aggregate.kind() == Some(Array);
        if was_array || (kind == Set && aggregate.len() > 1) {
            let mut built = Built::new(Some(kind));
            aggregate
                .iter()
                .filter(|member| !was_array || member.exists())
                .for_each(|m| built.add(m));
            built.bounds = aggregate.bounds();
            return Self { defined: self.defined, ..built.into() };
        }
        if let Some(built) = self.built_mut() {
            built.kind = Some(kind);
        }
        self
    }

    /// This aggregate as an `ARRAY` with the indices `first` to `last`, padded with `?`. If `first`
    /// is `?`, an array keeps its indices.
    pub fn into_array(self, first: impl Into<Self>, last: impl Into<Self>) -> Self {
        self.into_indexed(first.into().as_integer(), last.into().as_integer())
    }

    fn into_indexed(mut self, first: Option<i64>, last: Option<i64>) -> Self {
        let Some(aggregate) = self.aggregate() else { return self };
        let first = first.unwrap_or(aggregate.first_index());
        let wanted = last.map_or(0, |last| last.saturating_sub(first).saturating_add(1));
        let lacking = usize::try_from(wanted).unwrap_or(0).saturating_sub(aggregate.len());
        if aggregate.kind() == Some(Array) && aggregate.first_index() == first && lacking == 0 {
            return self;
        }
        if let Some(built) = self.built_mut().filter(|_| afford(lacking)) {
            (built.kind, built.first) = (Some(Array), first);
            (0..lacking).for_each(|_| built.push(Self::INDETERMINATE));
        }
        self
    }

    /// How many distinct members this aggregate has. `as_written` gives the same number the slow
    /// way, and runs unless this is a computed aggregate of single values.
    #[inline]
    pub fn count_distinct(&self, as_written: impl FnOnce() -> Self) -> Self {
        self.known_distinct().unwrap_or_else(as_written)
    }

    fn known_distinct(&self) -> Option<Self> {
        let built = self.built().filter(|built| built.kind != Some(Array))?;
        Some((built.count_distinct()? as i64).into())
    }

    /// This aggregate with `convert` applied to each member.
    #[inline]
    pub fn map(self, mut convert: impl FnMut(Self) -> Self) -> Self {
        self.map_members(&mut convert)
    }

    fn map_members(self, convert: &mut dyn FnMut(Self) -> Self) -> Self {
        let Some(aggregate) = self.aggregate() else { return self };
        let built = aggregate.refilled(aggregate.iter().map(convert));
        Self { defined: self.defined, ..built.into() }
    }
}

/// Charges for `count` new members, and says whether they may be made.
pub(super) fn afford(count: usize) -> bool {
    if count > limits::AGGREGATE_SIZE {
        meter::halt(NotEvaluated::Size);
    }
    meter::charge(count)
}
