//! Reading aggregates, wherever they are kept.

use super::value::{Data, Heap};
use super::{Built, Cx, Value, meter};
use crate::Logical;
use crate::schema::{AggregateDomain, AggregateKind, Bound, Domain, DomainId, TypeId};
use crate::store::{Cell, Index, Use};

/// Up to this many members, searching beats hashing.
pub(super) const FEW: usize = 24;

#[derive(Clone, Copy)]
pub(super) enum Aggregate<'a, 'm> {
    Stored(Cx<'m>, &'m [Cell], &'m AggregateDomain),
    /// With its declared type if it is an inverse attribute.
    Users(Cx<'m>, &'m [Use], AggregateKind, Option<&'m AggregateDomain>),
    Empty(Option<AggregateKind>),
    Population(Cx<'m>, &'m [Index], TypeId),
    Built(&'a Built<'m>),
}

#[inline(always)]
fn declared(cx: Cx<'_>, id: DomainId) -> Option<&AggregateDomain> {
    match &cx.schema().tables()[id] {
        Domain::Aggregate(aggregate) => Some(aggregate),
        _ => None,
    }
}

impl<'a, 'm> Aggregate<'a, 'm> {
    /// `None` for an initialiser, which takes its kind from its use.
    #[inline(always)]
    pub fn kind(self) -> Option<AggregateKind> {
        match self {
            Self::Stored(_, _, domain) => Some(domain.kind),
            Self::Users(_, _, kind, _) => Some(kind),
            Self::Empty(kind) => kind,
            Self::Population(..) => Some(AggregateKind::Set),
            Self::Built(built) => built.kind,
        }
    }

    /// Whether the order of its members counts when it is compared with another such.
    #[inline]
    pub fn is_ordered(self) -> bool {
        !matches!(self.kind(), Some(AggregateKind::Set | AggregateKind::Bag))
    }

    /// Whether unknown instances may be members too.
    #[inline]
    pub fn is_open(self) -> bool {
        matches!(self, Self::Population(cx, ..) if cx.has_open_populations)
    }

    /// Whether it is a set with strings from `TYPEOF` or `ROLESOF`.
    #[inline]
    pub fn is_set_of_names(self) -> bool {
        matches!(self, Self::Built(built) if built.may_hold_names && built.kind == Some(AggregateKind::Set))
    }

    /// The members that are known.
    #[inline(always)]
    pub fn known_len(self) -> usize {
        match self {
            Self::Stored(_, cells, _) => cells.len(),
            Self::Users(_, uses, ..) => uses.len(),
            Self::Empty(_) => 0,
            Self::Population(_, members, _) => members.len(),
            Self::Built(built) => built.items().len(),
        }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        if self.is_open() {
            meter::see_unknown();
        }
        self.known_len()
    }

    /// The member at an offset below the length.
    #[inline(always)]
    pub fn get(self, offset: usize) -> Value<'m> {
        match self {
            Self::Stored(cx, cells, domain) => {
                let member = cx.load(cells[offset], cx.schema().resolve(domain.element));
                if !member.exists() {
                    cx.note_unreadable_member(&cells[offset], domain.optional);
                }
                member
            }
            Self::Users(cx, uses, ..) => cx.instance(uses[offset].user),
            Self::Empty(_) => Value::INDETERMINATE,
            Self::Population(cx, members, _) => cx.instance(members[offset]),
            Self::Built(built) => built.items()[offset].clone(),
        }
    }

    /// The members, paid for at once; none if the rule cannot afford them.
    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = Value<'m>> + use<'a, 'm> {
        let len = self.len();
        (0..if meter::charge(len) { len } else { 0 }).map(move |offset| self.get(offset))
    }

    #[inline(always)]
    pub fn first_index(self) -> i64 {
        match self {
            Self::Stored(
                _,
                _,
                &AggregateDomain { kind: AggregateKind::Array, lower: Bound::Fixed(first), .. },
            ) => first,
            Self::Built(built) => built.first,
            _ => 1,
        }
    }

    /// `member IN self`, by instance equality.
    pub fn contains(self, member: &Value<'m>) -> Logical {
        let (cx, address) = match (self, member.index()) {
            (Self::Built(built), _) => return built.contains(member),
            (Self::Population(_, _, entity), index) => {
                return (index.is_some() && member.is(entity)).into();
            }
            (Self::Users(..), None) | (Self::Empty(_), _) => return Logical::False,
            (Self::Users(_, uses, ..), Some(index)) => match (uses.first(), uses.last()) {
                (Some(first), Some(last)) if first.attribute == last.attribute => {
                    return uses.binary_search_by_key(&index, |usage| usage.user).is_ok().into();
                }
                _ if uses.len() <= FEW => {
                    return uses.iter().any(|usage| usage.user == index).into();
                }
                _ => (self.context(), uses.as_ptr().addr()),
            },
            (Self::Stored(cx, cells, _), _) if cells.len() <= FEW || cx.is_plain => {
                return member.is_among(self.iter());
            }
            (Self::Stored(_, cells, _), _) => (self.context(), cells.as_ptr().addr()),
        };
        let indexed = cx.map(|cx| cx.indexed(self, address)).unwrap_or_default();
        indexed.built().map_or(Logical::Unknown, |built| built.contains(member))
    }

    fn context(self) -> Option<Cx<'m>> {
        match self {
            Self::Stored(cx, ..) | Self::Users(cx, ..) | Self::Population(cx, ..) => Some(cx),
            Self::Built(_) | Self::Empty(_) => None,
        }
    }
}

impl<'m> Value<'m> {
    #[inline(always)]
    pub(super) fn aggregate(&self) -> Option<Aggregate<'_, 'm>> {
        Some(match self.data {
            Data::Stored(cx, run, domain) => {
                Aggregate::Stored(cx, cx.store.arena.slice(run), declared(cx, domain)?)
            }
            Data::Users(cx, run, kind) => Aggregate::Users(cx, cx.indexes().slice(run), kind, None),
            Data::Empty(kind) => Aggregate::Empty(kind),
            Data::Inverse(..) | Data::Population(..) => self.indexed()?,
            _ => Aggregate::Built(self.built()?),
        })
    }

    /// Apart from [`Self::aggregate`], which is inlined everywhere.
    #[inline(never)]
    fn indexed(&self) -> Option<Aggregate<'_, 'm>> {
        Some(match self.data {
            Data::Inverse(cx, run, domain) => {
                let declared = declared(cx, domain)?;
                Aggregate::Users(cx, cx.indexes().slice(run), declared.kind, Some(declared))
            }
            Data::Population(cx, entity) => {
                Aggregate::Population(cx, cx.indexes().population(cx.store, entity), entity)
            }
            _ => return None,
        })
    }

    #[inline]
    pub(super) fn built(&self) -> Option<&Built<'m>> {
        match &self.data {
            Data::Shared(heap) => match &**heap {
                Heap::Aggregate(built) => Some(built),
                _ => None,
            },
            _ => None,
        }
    }

    /// The members of this aggregate, in order. Any other value has none.
    pub fn members(&self) -> impl Iterator<Item = Self> {
        self.aggregate().into_iter().flat_map(Aggregate::iter)
    }

    /// One member of an aggregate, character of a string or bit of a binary; `?` if `index` is out
    /// of range. Only an array may start at another index than 1. It is `self[index]`.
    #[inline]
    pub fn at(&self, index: impl Into<Self>) -> Self {
        self.at_index(index.into().as_integer())
    }

    fn at_index(&self, index: Option<i64>) -> Self {
        let Some(aggregate) = self.aggregate() else { return self.substring(index, index) };
        let offset = index
            .and_then(|index| usize::try_from(index.checked_sub(aggregate.first_index())?).ok());
        match offset {
            Some(offset) if offset < aggregate.len() => aggregate.get(offset),
            _ => Self::INDETERMINATE,
        }
    }

    /// How many members this aggregate has; `?` for any other value. It is `SIZEOF(self)`.
    #[inline]
    pub fn size(&self) -> Self {
        self.aggregate().map(|aggregate| aggregate.len() as i64).into()
    }

    /// The index of this aggregate's first member, which is 1 unless it is an array; `?` for any
    /// other value. It is `LOINDEX(self)`.
    pub fn lo_index(&self) -> Self {
        self.aggregate().map(Aggregate::first_index).into()
    }

    /// The index of this aggregate's last member; `?` for any other value. It is `HIINDEX(self)`.
    pub fn hi_index(&self) -> Self {
        let last =
            |aggregate: Aggregate| aggregate.first_index().checked_add(aggregate.len() as i64 - 1);
        self.aggregate().and_then(last).into()
    }
}
