//! The declared bounds of aggregates: `LOBOUND` and `HIBOUND` (ISO 10303-11, 15.10 and 15.13).

use std::rc::Rc;

use super::aggregate::Aggregate;
use super::value::Data;
use super::{Built, Context, Cx, Value};
use crate::schema::{AggregateDomain, AggregateKind, Bound, Domain};

/// The least and the greatest size of a list, a bag or a set. An array's bounds are its indices.
#[derive(Clone)]
pub(super) enum Bounds<'m> {
    Fixed(i64, Option<i64>),
    Computed(Rc<Formulas<'m>>),
}

/// Bounds that are evaluated only when they are asked for, since they may read the aggregate itself.
pub(super) struct Formulas<'m> {
    cx: Cx<'m>,
    lower: Bound,
    upper: Bound,
    /// The instance that has the aggregate. A bound in a defined type needs none.
    holder: Value<'m>,
}

impl<'m> Bounds<'m> {
    /// `[0:?]`.
    pub const OPEN: Self = Self::Fixed(0, None);

    #[inline]
    fn new(cx: Cx<'m>, lower: Bound, upper: Bound, holder: &Value<'m>) -> Self {
        match (lower, upper) {
            (Bound::Fixed(lower), Bound::Fixed(upper)) => Self::Fixed(lower, Some(upper)),
            (Bound::Fixed(lower), Bound::Unbounded) => Self::Fixed(lower, None),
            _ => Self::Computed(Rc::new(Formulas { cx, lower, upper, holder: holder.clone() })),
        }
    }

    pub fn declared(cx: Cx<'m>, domain: &AggregateDomain, holder: &Value<'m>) -> Self {
        Self::new(cx, domain.lower, domain.upper, holder)
    }

    #[inline]
    pub fn are_open(&self) -> bool {
        matches!(self, Self::Fixed(0, None))
    }

    /// Those of the result of a query, which may be empty (12.6.7).
    #[inline]
    pub fn of_subset(self) -> Self {
        match self {
            Self::Fixed(_, upper) => Self::Fixed(0, upper),
            Self::Computed(it) => Self::new(it.cx, Bound::Fixed(0), it.upper, &it.holder),
        }
    }

    fn lower(&self) -> Option<i64> {
        match self {
            Self::Fixed(lower, _) => Some(*lower),
            Self::Computed(it) => it.cx.bound(it.lower, &it.holder),
        }
    }

    fn upper(&self) -> Option<i64> {
        match self {
            Self::Fixed(_, upper) => *upper,
            Self::Computed(it) => it.cx.bound(it.upper, &it.holder),
        }
    }
}

impl<'m> Aggregate<'_, 'm> {
    #[inline]
    pub fn bounds(self) -> Bounds<'m> {
        match self {
            _ if self.kind() == Some(AggregateKind::Array) => Bounds::OPEN,
            Self::Stored(cx, _, domain) | Self::Users(cx, _, _, Some(domain)) => {
                Bounds::declared(cx, domain, &Value::INDETERMINATE)
            }
            Self::Users(..) | Self::Population(..) | Self::Empty(_) => Bounds::OPEN,
            Self::Built(built) => built.bounds.clone(),
        }
    }

    /// An aggregate of `members`, with the kind, the indices and the bounds of this one.
    #[inline]
    pub fn refilled(self, members: impl Iterator<Item = Value<'m>>) -> Built<'m> {
        let mut built = Built::from_values(self.kind(), members);
        (built.first, built.bounds) = (self.first_index(), self.bounds());
        built
    }
}

impl<'m> Context<'m> {
    /// The number that a bound stands for in the instance `this`.
    pub(crate) fn bound(&'m self, bound: Bound, this: &Value<'m>) -> Option<i64> {
        match bound {
            Bound::Unbounded => None,
            Bound::Fixed(number) => Some(number),
            Bound::Computed(formula) => self.formula(formula, this).as_integer(),
        }
    }

    /// A copy of a stored aggregate, with the indices and the bounds that it has in `this`.
    #[cold]
    pub(super) fn with_computed_bounds(&'m self, value: Value<'m>, this: &Value<'m>) -> Value<'m> {
        let (Data::Stored(_, _, domain), Some(aggregate)) = (&value.data, value.aggregate()) else {
            return value;
        };
        let mut built =
            aggregate.refilled(aggregate.iter().map(|it| self.with_computed_bounds(it, this)));
        match &self.schema().tables()[*domain] {
            Domain::Aggregate(declared) if declared.kind == AggregateKind::Array => {
                built.first = self.bound(declared.lower, this).unwrap_or(1);
            }
            Domain::Aggregate(declared) => built.bounds = Bounds::declared(self, declared, this),
            _ => {}
        }
        Value { defined: value.defined, ..built.into() }
    }
}

impl<'m> Value<'m> {
    /// The fewest members that the type of this list, bag or set allows, or the first index of an
    /// array. It is `LOBOUND(self)`.
    pub fn lo_bound(&self) -> Self {
        self.declared_bound(Self::lo_index, Bounds::lower)
    }

    /// The most members that the type of this list, bag or set allows, or `?` if it sets no limit;
    /// or the last index of an array. It is `HIBOUND(self)`.
    pub fn hi_bound(&self) -> Self {
        self.declared_bound(Self::hi_index, Bounds::upper)
    }

    fn declared_bound(
        &self,
        of_array: fn(&Self) -> Self,
        pick: fn(&Bounds<'m>) -> Option<i64>,
    ) -> Self {
        match self.aggregate() {
            Some(aggregate) if aggregate.kind() == Some(AggregateKind::Array) => of_array(self),
            Some(aggregate) => pick(&aggregate.bounds()).into(),
            None => Self::INDETERMINATE,
        }
    }

    /// This list, bag or set as one declared with the bounds `[lower:upper]`, which
    /// [`lo_bound`](Self::lo_bound) and [`hi_bound`](Self::hi_bound) then give.
    pub fn with_bounds(self, lower: impl Into<Self>, upper: impl Into<Self>) -> Self {
        self.bounded(lower.into().as_integer().unwrap_or(0), upper.into().as_integer())
    }

    fn bounded(mut self, lower: i64, upper: Option<i64>) -> Self {
        let has_them = |aggregate: Aggregate<'_, 'm>| matches!(aggregate.bounds(), Bounds::Fixed(least, most) if (least, most) == (lower, upper));
        if !self.aggregate().is_none_or(has_them)
            && let Some(built) = self.built_mut()
        {
            built.bounds = Bounds::Fixed(lower, upper);
        }
        self
    }
}
