//! Initialisers, conversions, and the operators on aggregates (ISO 10303-11, 12.6 and 12.9).

use std::rc::Rc;

use super::aggregate::Aggregate;
use super::value::{Data, Heap};
use super::{Built, NotEvaluated, Value, meter};
use crate::schema::AggregateKind::{self, Array, Bag, List, Set};
use crate::{Logical, limits};

/// The distinct members of an aggregate, and how many of each are left.
struct Tally<'m> {
    members: Built<'m>,
    counts: Vec<usize>,
}

impl<'m> Tally<'m> {
    fn of(values: impl Iterator<Item = Value<'m>>) -> Self {
        let mut tally = Self { members: Built::new(Some(Set)), counts: Vec::new() };
        for value in values {
            match tally.members.find_or_push(value) {
                Ok(offset) => tally.counts[offset] += 1,
                Err(_) => tally.counts.push(1),
            }
        }
        tally
    }

    /// Uses up one of `value`, if one is left.
    fn take(&mut self, value: &Value<'m>) -> bool {
        let count = self.members.position(value).map(|offset| &mut self.counts[offset]);
        count.filter(|count| **count > 0).map(|count| *count -= 1).is_some()
    }
}

impl<'m> Value<'m> {
    /// `[a, b, …]`. It takes its kind from the other operand, or from a conversion.
    #[inline]
    pub fn list(values: impl IntoIterator<Item = Self>) -> Self {
        Self::initialiser(&mut values.into_iter())
    }

    fn initialiser(values: &mut dyn Iterator<Item = Self>) -> Self {
        Built::from_values(None, values).into()
    }

    /// `[]`, as a `SET`.
    pub fn empty_set() -> Self {
        Built::new(Some(Set)).into()
    }

    /// `[a : m, b : n, …]`; `?` if a repetition is.
    pub fn repeated(elements: impl IntoIterator<Item = (Self, Self)>) -> Self {
        let mut built = Built::new(None);
        for (value, repetition) in elements {
            match repetition.as_integer().map(usize::try_from) {
                Some(Ok(times)) if afford(times) => {
                    (0..times).for_each(|_| built.push(value.clone()))
                }
                _ => return Self::INDETERMINATE,
            }
        }
        built.into()
    }

    /// This aggregate as one that can be changed in place, copied first if it is stored or shared.
    pub(super) fn built_mut(&mut self) -> Option<&mut Built<'m>> {
        if self.built().is_none() {
            let aggregate = self.aggregate()?;
            let mut built = Built::from_values(aggregate.kind(), aggregate.iter());
            built.first = aggregate.first_index();
            self.data = Self::from(built).data;
        }
        match &mut self.data {
            Data::Shared(heap) => match Rc::make_mut(heap) {
                Heap::Aggregate(built) => Some(built),
                _ => None,
            },
            _ => None,
        }
    }

    /// As a `SET`, without repeats.
    pub fn into_set(self) -> Self {
        self.into_kind(Set)
    }

    /// As a `BAG`.
    pub fn into_bag(self) -> Self {
        self.into_kind(Bag)
    }

    /// As a `LIST`.
    pub fn into_list(self) -> Self {
        self.into_kind(List)
    }

    fn into_kind(mut self, kind: AggregateKind) -> Self {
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
            return built.into();
        }
        if let Some(built) = self.built_mut() {
            built.kind = Some(kind);
        }
        self
    }

    /// As an `ARRAY [first:last]`, padded with `?`. Where `first` is `?`, an array keeps its indices.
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

    /// With each member converted.
    #[inline]
    pub fn map(self, mut convert: impl FnMut(Self) -> Self) -> Self {
        self.map_members(&mut convert)
    }

    fn map_members(self, convert: &mut dyn FnMut(Self) -> Self) -> Self {
        let Some(aggregate) = self.aggregate() else { return self };
        let mut built = Built::from_values(aggregate.kind(), aggregate.iter().map(convert));
        built.first = aggregate.first_index();
        Self { defined: self.defined, ..built.into() }
    }

    /// Whether this value joins `aggregate` as one member, as a row joins a list of rows.
    fn is_member_for(&self, aggregate: Aggregate<'_, 'm>) -> bool {
        let depth = |aggregate: Aggregate<'_, 'm>| {
            let first_member =
                |value: &Self| value.aggregate().filter(|a| a.known_len() > 0).map(|a| a.get(0));
            let first = (aggregate.known_len() > 0).then(|| aggregate.get(0))?;
            Some(std::iter::successors(Some(first), first_member).count())
        };
        self.aggregate().is_none_or(|own| match (depth(own), depth(aggregate)) {
            (Some(own), Some(theirs)) => own < theirs,
            _ => false,
        })
    }

    /// `self := self + other`, where either is an aggregate and both exist.
    pub(super) fn unite(&mut self, other: Self) {
        let theirs = other.aggregate();
        if let Some(theirs) = theirs.filter(|&theirs| self.is_member_for(theirs)) {
            let mut built = Built::new(theirs.kind());
            built.push(std::mem::take(self));
            theirs.iter().for_each(|member| built.add(member));
            *self = built.into();
            return;
        }
        let theirs =
            theirs.filter(|_| self.aggregate().is_some_and(|mine| !other.is_member_for(mine)));
        if let Some(kind) = theirs.and_then(Aggregate::kind)
            && self.aggregate().is_some_and(|mine| mine.kind().is_none())
        {
            *self = std::mem::take(self).into_kind(kind);
        }
        self.defined = None;
        match (self.built_mut(), theirs) {
            (Some(built), Some(theirs)) => theirs.iter().for_each(|member| built.add(member)),
            (Some(built), None) => built.add(other.clone()),
            (None, _) => {}
        }
    }

    /// `mine - other`.
    pub(super) fn difference(mine: Aggregate<'_, 'm>, other: &Self) -> Self {
        let theirs = other.aggregate().filter(|_| !other.is_member_for(mine));
        let kind = mine.kind().or(theirs.and_then(Aggregate::kind));
        if let (Some(Set), Some(theirs)) = (mine.kind(), theirs) {
            let kept = mine.iter().filter(|member| !theirs.contains(member).is_true());
            return Built::from_values(kind, kept).into();
        }
        let mut removed = match theirs {
            Some(theirs) => Tally::of(theirs.iter()),
            None => Tally::of([other.clone()].into_iter()),
        };
        let mut built = Built::new(kind);
        mine.iter().filter(|member| !removed.take(member)).for_each(|member| built.add(member));
        built.into()
    }

    /// `left * right`.
    pub(super) fn intersection(left: Aggregate<'_, 'm>, right: Aggregate<'_, 'm>) -> Self {
        if left.kind() != Some(Set) && right.kind() != Some(Set) {
            let mut shared = Tally::of(right.iter());
            return Built::from_values(Some(Bag), left.iter().filter(|member| shared.take(member)))
                .into();
        }
        let (small, large) =
            if left.known_len() <= right.known_len() { (left, right) } else { (right, left) };
        let mut built = Built::new(Some(Set));
        small
            .iter()
            .filter(|member| large.contains(member).is_true())
            .for_each(|member| built.add(member));
        built.into()
    }

    /// Whether `large` has each member of `small`, as often as `small` has it.
    pub(super) fn is_subset(small: Aggregate<'_, 'm>, large: Aggregate<'_, 'm>) -> Logical {
        let mut left = (small.kind() != Some(Set)).then(|| Tally::of(large.iter()));
        small.iter().fold(Logical::True, |so_far, member| {
            so_far.and(|| match &mut left {
                _ if !member.exists() => Logical::Unknown,
                Some(left) => left.take(&member).into(),
                None => large.contains(&member),
            })
        })
    }
}

/// Charges for `count` new members, and says whether they may be made.
pub(super) fn afford(count: usize) -> bool {
    if count > limits::AGGREGATE_SIZE {
        meter::halt(NotEvaluated::Size);
    }
    meter::charge(count)
}
