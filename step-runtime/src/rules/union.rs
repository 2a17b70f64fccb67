//! Union, difference, intersection and subset (ISO 10303-11, 12.6.2 to 12.6.6).
//!
//! Where members may be aggregates themselves, the compiler says from the static types what `+` and
//! `-` mean, through the public methods here. The operators have only the values to go by.

use super::aggregate::Aggregate;
use super::bounds::Bounds;
use super::value::Data;
use super::{Built, Value};
use crate::Logical;
use crate::schema::AggregateKind::{Bag, Set};
use crate::schema::Form;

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

/// How many aggregates lie one within another. A value of a select counts as a single member.
#[derive(Clone, Copy)]
struct Depth {
    levels: usize,
    /// False if there may be more, since it is computed and its innermost aggregates are empty.
    is_exact: bool,
}

impl Depth {
    fn of(aggregate: Aggregate<'_, '_>) -> Self {
        let exactly = |levels| Self { levels, is_exact: true };
        match aggregate {
            Aggregate::Stored(cx, _, domain) => {
                let inner = cx.schema().levels(domain.element);
                exactly(1 + inner.take_while(|form| matches!(form, Form::Aggregate(_))).count())
            }
            Aggregate::Users(..) | Aggregate::Population(..) => exactly(1),
            Aggregate::Empty(_) => Self { levels: 1, is_exact: false },
            Aggregate::Built(built) => {
                let mut levels = 0;
                for member in built.items().iter().filter(|member| member.exists()) {
                    match member.aggregate().filter(|_| !member.is_selected()).map(Self::of) {
                        None => return exactly(1),
                        Some(inner) if inner.is_exact => return exactly(1 + inner.levels),
                        Some(inner) => levels = levels.max(inner.levels),
                    }
                }
                Self { levels: 1 + levels, is_exact: false }
            }
        }
    }
}

/// Whether it plainly holds instances or nothing, so that it can be no row of another such.
#[inline]
fn is_flat(aggregate: Aggregate<'_, '_>) -> bool {
    match aggregate {
        Aggregate::Users(..) | Aggregate::Population(..) | Aggregate::Empty(_) => true,
        Aggregate::Built(built) => built.items().first().is_some_and(|it| it.index().is_some()),
        Aggregate::Stored(..) => false,
    }
}

impl<'m> Value<'m> {
    /// Whether it is written with the name of its type, as a value of a select is.
    fn is_selected(&self) -> bool {
        self.defined.is_some_and(|defined| defined.is_selected)
    }

    /// Whether this value joins `whole` as one member, as a row joins a list of rows. Where they
    /// could also be two aggregates of one type, they are.
    #[inline]
    fn is_member_for(&self, whole: Aggregate<'_, 'm>) -> bool {
        self.aggregate().is_none_or(|own| self.is_row_for(own, whole))
    }

    fn is_row_for(&self, own: Aggregate<'_, 'm>, whole: Aggregate<'_, 'm>) -> bool {
        let is_of_select = |member: Self| member.is_selected() || member.entity().is_some();
        let mine = Depth::of(own);
        mine.is_exact
            && (mine.levels < Depth::of(whole).levels
                || (self.is_selected()
                    && whole.iter().any(is_of_select)
                    && !own.iter().any(is_of_select)))
    }

    /// `self + other`, where either is an aggregate and both exist.
    #[inline]
    pub(super) fn unite(self, other: Self) -> Self {
        match (self.aggregate(), other.aggregate()) {
            (Some(mine), Some(theirs))
                if is_flat(mine)
                    && is_flat(theirs)
                    && !self.is_selected()
                    && !other.is_selected() =>
            {
                self.join(&other)
            }
            (_, Some(theirs)) if self.is_member_for(theirs) => self.put_before(&other),
            (Some(mine), _) if other.is_member_for(mine) => self.put_last(other),
            _ => self.join(&other),
        }
    }

    /// The members of both aggregates: `self + other`, where the schema says that both are
    /// aggregates.
    #[inline]
    pub fn union(self, other: impl Into<Self>) -> Self {
        self.join(&other.into())
    }

    /// This aggregate with one more member at its end: `self + member`. Unlike `+`, it adds a
    /// `member` that is itself an aggregate as one member.
    #[inline]
    pub fn append(self, member: impl Into<Self>) -> Self {
        self.put_last(member.into())
    }

    /// `aggregate` with this value as its new first member: `self + aggregate`. Unlike `+`, it adds
    /// a value that is itself an aggregate as one member.
    #[inline]
    pub fn prepend_to(self, aggregate: impl Into<Self>) -> Self {
        self.put_before(&aggregate.into())
    }

    /// This aggregate without the members of `other`: `self - other`, where the schema says that
    /// both are aggregates.
    #[inline]
    pub fn difference(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        self.take_away(&other, other.aggregate())
    }

    /// This aggregate without one member: `self - member`. Unlike `-`, it takes a `member` that is
    /// itself an aggregate for one member.
    #[inline]
    pub fn without(self, member: impl Into<Self>) -> Self {
        self.take_away(&member.into(), None)
    }

    /// This aggregate after `add`, in place if nothing else holds it.
    #[inline]
    fn grown(mut self, add: impl FnOnce(&mut Built<'m>)) -> Self {
        let Some(built) = self.built_mut() else { return Self::INDETERMINATE };
        built.bounds = Bounds::OPEN;
        add(built);
        self.defined = None;
        self
    }

    fn join(mut self, other: &Self) -> Self {
        let Some(theirs) = other.aggregate() else { return self.put_last(other.clone()) };
        match (self.aggregate().map(Aggregate::kind), theirs.kind()) {
            (None, _) => return self.put_before(other),
            (Some(Some(_)), _)
                if self.has_open_bounds() && self.gains_nothing_from(other, theirs) =>
            {
                return Self::of(self.data);
            }
            // Sharing the other set spares a copy, and the memory of one for each kept result.
            (Some(Some(Set)), Some(Set)) if self.is_empty_set() && other.has_open_bounds() => {
                return Self::of(other.data.clone());
            }
            (Some(None), Some(kind)) => self = self.into_kind(kind),
            _ => {}
        }
        self.grown(|built| theirs.iter().for_each(|member| built.add(member)))
    }

    fn is_empty_set(&self) -> bool {
        matches!(self.data, Data::Empty(_)) || self.built().is_some_and(|it| it.items().is_empty())
    }

    /// Whether this is a computed aggregate with the bounds that a union has.
    #[inline]
    fn has_open_bounds(&self) -> bool {
        matches!(self.data, Data::Empty(_)) || self.built().is_some_and(|it| it.bounds.are_open())
    }

    /// Whether adding `other`, whose members are `theirs`, plainly leaves this aggregate as it is.
    /// Not copying it then lets many remembered results share one set.
    #[inline]
    fn gains_nothing_from(&self, other: &Self, theirs: Aggregate<'_, 'm>) -> bool {
        const FEW: usize = 4;
        let is_empty = theirs.len() == 0;
        let (Some(mine), Some(theirs), false) = (self.built(), other.built(), is_empty) else {
            return is_empty;
        };
        let has = |member: &Self| member.index().is_some() && mine.position(member).is_some();
        let is_shared_set = std::ptr::eq(mine, theirs) && mine.holds_only_instances();
        mine.kind == Some(Set)
            && (is_shared_set || theirs.items().len() <= FEW && theirs.items().iter().all(has))
    }

    fn put_last(self, member: Self) -> Self {
        if member.exists() { self.grown(|built| built.add(member)) } else { member }
    }

    fn put_before(self, other: &Self) -> Self {
        let Some(theirs) = other.aggregate().filter(|_| self.exists()) else {
            return Self::INDETERMINATE;
        };
        let mut built = Built::new(theirs.kind());
        built.push(self);
        theirs.iter().for_each(|member| built.add(member));
        built.into()
    }

    /// `self - other`, where this is an aggregate.
    pub(super) fn subtract_members(&self, other: &Self) -> Self {
        let is_member = self.aggregate().is_none_or(|mine| other.is_member_for(mine));
        self.take_away(other, other.aggregate().filter(|_| !is_member))
    }

    /// Without the members of `theirs`, or else without the one member `other`.
    fn take_away(&self, other: &Self, theirs: Option<Aggregate<'_, 'm>>) -> Self {
        let Some(mine) = self.aggregate().filter(|_| other.exists()) else {
            return Self::INDETERMINATE;
        };
        let kind = mine.kind().or(theirs.and_then(Aggregate::kind));
        let mut built = Built::new(kind);
        match theirs {
            Some(theirs) if mine.kind() == Some(Set) => {
                mine.iter()
                    .filter(|it| !theirs.contains(it).is_true())
                    .for_each(|it| built.push(it));
            }
            Some(theirs) if theirs.is_set_of_names() && mine.kind().is_none() => {
                mine.iter()
                    .filter(|it| !theirs.contains(it).is_true())
                    .for_each(|it| built.add(it));
            }
            _ => {
                let mut removed = match theirs {
                    Some(theirs) => Tally::of(theirs.iter()),
                    None => Tally::of([other.clone()].into_iter()),
                };
                mine.iter().filter(|it| !removed.take(it)).for_each(|it| built.add(it));
            }
        }
        built.into()
    }

    /// `left * right`.
    pub(super) fn intersection(left: Aggregate<'_, 'm>, right: Aggregate<'_, 'm>) -> Self {
        if left.kind() != Some(Set) && right.kind() != Some(Set) {
            let mut shared = Tally::of(right.iter());
            return Built::from_values(Some(Bag), left.iter().filter(|member| shared.take(member)))
                .into();
        }
        if left.is_set_of_names() || right.is_set_of_names() {
            return Self::common_names(left, right);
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

    /// `left * right`, where either has strings from `TYPEOF` or `ROLESOF`. The result has each such
    /// string once, and in their order, however the other operand spells it.
    fn common_names(left: Aggregate<'_, 'm>, right: Aggregate<'_, 'm>) -> Self {
        let shared = |(mine, theirs): (Aggregate<'_, 'm>, Aggregate<'_, 'm>)| {
            mine.iter().filter(|member| theirs.contains(member).is_true()).collect::<Vec<_>>()
        };
        let mut common = [(left, right), (right, left)].map(shared).concat();
        common.sort_by_key(|member| match member.data {
            Data::Name(_, named) => Ok(named),
            _ => Err(()),
        });
        let mut built = Built::new(Some(Set));
        common.into_iter().for_each(|member| built.add(member));
        built.into()
    }

    /// Whether `large` has each member of `small`, as often as `small` has it.
    pub(super) fn is_subset(small: Aggregate<'_, 'm>, large: Aggregate<'_, 'm>) -> Logical {
        if small.kind() != Some(Set) && !large.is_set_of_names() {
            return Self::is_part_of_bag(small, large);
        }
        each_member(small, |member| large.contains(member))
    }

    /// As [`is_subset`](Self::is_subset), but it counts repeats whatever the kinds are.
    pub(super) fn is_part_of_bag(small: Aggregate<'_, 'm>, large: Aggregate<'_, 'm>) -> Logical {
        let mut left = Tally::of(large.iter());
        each_member(small, |member| left.take(member).into())
    }
}

/// The `AND` of `test` on each member, which is UNKNOWN for a member that is `?`.
fn each_member<'m>(all: Aggregate<'_, 'm>, mut test: impl FnMut(&Value<'m>) -> Logical) -> Logical {
    all.iter().fold(Logical::True, |so_far, member| {
        so_far.and(|| if member.exists() { test(&member) } else { Logical::Unknown })
    })
}
