//! The relational operators (ISO 10303-11, 12.2).

use std::cmp::Ordering;

use foldhash::HashSet;

use super::aggregate::Aggregate;
use super::entity::Entity;
use super::value::{Data, View};
use super::{Built, Value, meter};
use crate::Logical;
use crate::schema::AggregateKind::Set;
use crate::schema::TypeId;

/// Whether one end of an interval is part of it, for [`Value::within`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// `<`: the end is left out.
    Less,
    /// `<=`: the end is included.
    AtMost,
}

macro_rules! operators {
    ($($(#[$doc:meta])* $name:ident = |$left:ident, $right:ident| $body:expr;)*) => {
        impl<'m> Value<'m> {$(
            $(#[$doc])*
            #[inline]
            pub fn $name(&self, other: impl Into<Self>) -> Logical {
                // Not generic, so that it is compiled once, and not in each generated crate.
                fn apply<'m>($left: &Value<'m>, right: Value<'m>) -> Logical {
                    let $right = &right;
                    $body
                }
                apply(self, other.into())
            }
        )*}
    };
}

operators! {
    /// Whether the two are equal in value, so that entities are compared by their attributes;
    /// UNKNOWN if either is `?`. It is `self = other`.
    equals = |left, right| left.equal(right);
    /// The opposite of [`equals`](Self::equals). It is `self <> other`.
    differs_from = |left, right| !left.equal(right);
    /// As [`equals`](Self::equals), but two entities must be one and the same instance. It is
    /// `self :=: other`.
    same_as = |left, right| left.same(right);
    /// The opposite of [`same_as`](Self::same_as). It is `self :<>: other`.
    not_same_as = |left, right| !left.same(right);
    /// Whether this comes before `other`; UNKNOWN if either is `?`. It is `self < other`.
    less_than = |left, right| left.precedes(right, Order::Less);
    /// Whether this comes before `other` or equals it; for aggregates, whether it is a subset. It is
    /// `self <= other`.
    at_most = |left, right| left.precedes(right, Order::AtMost);
    /// Whether this comes after `other`; UNKNOWN if either is `?`. It is `self > other`.
    greater_than = |left, right| right.precedes(left, Order::Less);
    /// Whether this comes after `other` or equals it; for aggregates, whether it is a superset. It
    /// is `self >= other`.
    at_least = |left, right| right.precedes(left, Order::AtMost);
    /// Whether this is the [same as](Self::same_as) a member of the aggregate `other`. It is
    /// `self IN other`.
    is_in = |left, right| match right.aggregate() {
        Some(aggregate) if left.exists() => aggregate.contains(left),
        _ => Logical::Unknown,
    };
    /// Whether a member of this aggregate [`equals`](Self::equals) `other`. It is
    /// `VALUE_IN(self, other)`.
    value_in = |left, right| match left.aggregate() {
        Some(aggregate) if right.exists() => {
            aggregate.iter().fold(Logical::False, |found, member| found.or(|| member.equals(right)))
        }
        _ => Logical::Unknown,
    };
}

impl<'m> Value<'m> {
    /// Whether this is the same as any of `literals`; UNKNOWN for `?`. It is `self IN [a, b, …]`,
    /// without building the aggregate.
    #[inline]
    pub fn is_one_of<T: Into<Self> + Copy>(&self, literals: &[T]) -> Logical {
        self.is_among(literals.iter().map(|&literal| literal.into()))
    }

    /// As [`is_one_of`](Self::is_one_of), for members that are computed.
    pub fn is_among(&self, members: impl Iterator<Item = Self>) -> Logical {
        let mut found = if self.exists() { Logical::False } else { return Logical::Unknown };
        for member in members {
            found = found | self.same(&member);
            if found.is_true() {
                break;
            }
        }
        found
    }

    /// Whether this lies between `low` and `high`; UNKNOWN if any of the three is `?`. `below` and
    /// `above` say whether it may equal them. It is the interval `{low < self <= high}`.
    pub fn within(
        &self,
        low: impl Into<Self>,
        below: Order,
        above: Order,
        high: impl Into<Self>,
    ) -> Logical {
        let (low, high) = (low.into(), high.into());
        if low.exists() && high.exists() {
            low.precedes(self, below) & self.precedes(&high, above)
        } else {
            Logical::Unknown
        }
    }

    /// As [`equals`](Self::equals), but it compares only the attributes that `entity` itself
    /// declares. It is `self = other` where either is written `value\entity`.
    pub fn equals_as(&self, entity: TypeId, other: impl Into<Self>) -> Logical {
        self.part_equals(entity, &other.into())
    }

    fn part_equals(&self, entity: TypeId, other: &Self) -> Logical {
        if !self.exists() || !other.exists() {
            return Logical::Unknown;
        }
        if !self.is(entity) || !other.is(entity) {
            return Logical::False;
        }
        let Some(schema) = self.entity().map(|it| it.cx().schema()) else { return Logical::False };
        let mut comparison = Comparison::ByValue(None);
        self.same(other).or(|| {
            let slots = schema.hierarchy().own_slots(schema.tables(), entity);
            slots.fold(Logical::True, |so_far, slot| {
                so_far.and(|| comparison.equal(&self.get(slot), &other.get(slot)))
            })
        })
    }

    /// Whether no two members of this aggregate are [equal](Self::equals); UNKNOWN if a `?` leaves
    /// that open. It is `VALUE_UNIQUE(self)`.
    pub fn value_unique(&self) -> Logical {
        let Some(aggregate) = self.aggregate() else { return Logical::Unknown };
        let members: Vec<_> = aggregate.iter().collect();
        if members.iter().all(|member| member.entity().is_none() && member.aggregate().is_none()) {
            let mut seen = Built::new(Some(Set));
            let is_whole = members.iter().all(Self::exists);
            let mut plain = members.into_iter().map(|member| Self::of(member.data));
            let repeats = plain.any(|member| seen.find_or_push(member).is_ok());
            return if repeats || is_whole { (!repeats).into() } else { Logical::Unknown };
        }
        let pairs = members
            .iter()
            .enumerate()
            .flat_map(|(at, a)| members[..at].iter().map(move |b| (a, b)));
        let pairs = pairs.take_while(|_| meter::charge(1));
        pairs.fold(Logical::True, |so_far, (a, b)| so_far.and(|| a.differs_from(b)))
    }

    #[inline]
    fn equal(&self, other: &Self) -> Logical {
        match (&self.data, &other.data) {
            (Data::Integer(left), Data::Integer(right)) => (left == right).into(),
            (Data::Text(left), Data::Text(right)) => (left == right).into(),
            _ => Comparison::ByValue(None).equal(self, other),
        }
    }

    #[inline]
    pub(super) fn same(&self, other: &Self) -> Logical {
        match (&self.data, &other.data) {
            (Data::Instance(_, left), Data::Instance(_, right)) => (left == right).into(),
            (Data::Text(left), Data::Text(right)) if left != right => Logical::False,
            _ => Comparison::ByIdentity.equal(self, other),
        }
    }

    #[inline]
    fn precedes(&self, other: &Self, order: Order) -> Logical {
        match (&self.data, &other.data, order) {
            (Data::Integer(left), Data::Integer(right), Order::Less) => (left < right).into(),
            (Data::Integer(left), Data::Integer(right), Order::AtMost) => (left <= right).into(),
            (Data::Real(left), Data::Real(right), Order::Less) => (left < right).into(),
            _ => self.precedes_otherwise(other, order),
        }
    }

    fn precedes_otherwise(&self, other: &Self, order: Order) -> Logical {
        let ordering = match (self.view(), other.view()) {
            (View::Aggregate(small), View::Aggregate(large)) if order == Order::AtMost => {
                return Self::is_subset(small, large);
            }
            (View::Item(left), View::Item(right)) => {
                [self.defined, other.defined].into_iter().flatten().find_map(|enumeration| {
                    let position = |item| enumeration.items.iter().position(|&each| each == item);
                    Some(position(left)?.cmp(&position(right)?))
                })
            }
            (left, right) => simple_ordering(left, right),
        };
        ordering
            .map(|ordering| ordering.is_lt() || (ordering.is_eq() && order == Order::AtMost))
            .into()
    }
}

#[inline]
fn simple_ordering(left: View, right: View) -> Option<Ordering> {
    match (left, right) {
        (View::Integer(left), View::Integer(right)) => Some(left.cmp(&right)),
        (View::Integer(left), View::Real(right)) => (left as f64).partial_cmp(&right),
        (View::Real(left), View::Integer(right)) => left.partial_cmp(&(right as f64)),
        (View::Real(left), View::Real(right)) => left.partial_cmp(&right),
        (View::Logical(left), View::Logical(right)) => Some(left.cmp(&right)),
        (View::Text(left), View::Text(right)) | (View::Binary(left), View::Binary(right)) => {
            Some(left.cmp(right))
        }
        _ => None,
    }
}

/// How equality treats entities.
enum Comparison {
    ByIdentity,
    /// With the pairs of instances that are equal or being compared, so that circles end.
    ByValue(Option<HashSet<(crate::store::Index, crate::store::Index)>>),
}

impl Comparison {
    #[inline]
    fn equal<'m>(&mut self, left: &Value<'m>, right: &Value<'m>) -> Logical {
        if let (Self::ByIdentity, Some(mine), Some(theirs)) = (&self, left.defined, right.defined) {
            let is_a = |narrow: &crate::schema::Resolved, wide: Option<_>| {
                wide.is_some_and(|wide| narrow.type_of.contains(wide))
            };
            let are_related = is_a(mine, theirs.defined) || is_a(theirs, mine.defined);
            if mine.is_selected && theirs.is_selected && !are_related {
                return Logical::False;
            }
        }
        match (left.view(), right.view()) {
            (View::Indeterminate, _) | (_, View::Indeterminate) => Logical::Unknown,
            (View::Text(mine), View::Text(theirs)) => match (&left.data, &right.data) {
                (Data::Name(cx, _), _) | (_, Data::Name(cx, _)) => {
                    (left.meaning(cx) == right.meaning(cx)).into()
                }
                _ => (mine == theirs).into(),
            },
            (View::Item(left), View::Item(right)) => (left == right).into(),
            (View::Entity(mine), View::Entity(theirs)) => {
                self.entities((mine, left), (theirs, right))
            }
            (View::Aggregate(left), View::Aggregate(right)) => self.aggregates(left, right),
            (left, right) => (simple_ordering(left, right) == Some(Ordering::Equal)).into(),
        }
    }

    fn entities<'m>(
        &mut self,
        (mine, left): (Entity<'_, 'm>, &Value<'m>),
        (theirs, right): (Entity<'_, 'm>, &Value<'m>),
    ) -> Logical {
        let is_identical = match (mine, theirs) {
            (Entity::Stored(_, left), Entity::Stored(_, right)) => left == right,
            (Entity::Built(left), Entity::Built(right)) => std::ptr::eq(left, right),
            _ => false,
        };
        if is_identical || matches!(self, Self::ByIdentity) {
            return is_identical.into();
        }
        let entities = mine.entities();
        if entities != theirs.entities() {
            return Logical::False;
        }
        let pair = left.index().zip(right.index());
        if let (Self::ByValue(assumed), Some(pair)) = (&mut *self, pair)
            && !assumed.get_or_insert_default().insert(pair)
        {
            return Logical::True;
        }
        let verdict = meter::nested(|| {
            Some(mine.slots(&entities).fold(Logical::True, |so_far, slot| {
                so_far.and(|| self.equal(&left.get(slot), &right.get(slot)))
            }))
        });
        if let (Self::ByValue(Some(assumed)), Some(pair)) = (self, pair)
            && verdict != Some(Logical::True)
        {
            assumed.remove(&pair);
        }
        verdict.unwrap_or(Logical::Unknown)
    }

    fn aggregates<'m>(&mut self, left: Aggregate<'_, 'm>, right: Aggregate<'_, 'm>) -> Logical {
        // Two strings may name one type, so the sizes say nothing.
        if left.is_set_of_names() || right.is_set_of_names() {
            return Value::is_subset(left, right).and(|| Value::is_subset(right, left));
        }
        if left.len() != right.len() {
            return Logical::False;
        }
        if left.is_ordered() && right.is_ordered() {
            let pairs = left.iter().zip(right.iter());
            return pairs.fold(Logical::True, |so_far, (a, b)| so_far.and(|| self.equal(&a, &b)));
        }
        // A set in a faulty file may have a member twice, so repeats are counted for it too.
        let by_identity = Value::is_part_of_bag(left, right);
        if by_identity.is_true() || matches!(self, Self::ByIdentity) {
            return by_identity;
        }
        let mut unmatched: Vec<_> = right.iter().collect();
        let mut verdict = Logical::True;
        for member in left.iter() {
            let mut best = Logical::False;
            let found = unmatched.iter().position(|candidate| {
                best = best
                    | if meter::charge(1) { self.equal(&member, candidate) } else { Logical::True };
                best.is_true()
            });
            if let Some(offset) = found {
                unmatched.swap_remove(offset);
            }
            verdict = verdict & best;
            if verdict.is_false() {
                break;
            }
        }
        verdict
    }
}
