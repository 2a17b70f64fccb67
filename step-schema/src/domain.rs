//! The type of an attribute, or the underlying type of a defined type.

use std::fmt;

use crate::{DomainId, FormulaId, TypeId};

/// The values that an attribute or a defined type admits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Domain {
    /// `INTEGER`.
    Integer,
    /// `REAL`. A precision is no constraint on a value, so it is not kept.
    Real,
    /// `NUMBER`.
    Number,
    /// `BOOLEAN`.
    Boolean,
    /// `LOGICAL`.
    Logical,
    /// `STRING`, with its width in characters.
    String(Width),
    /// `BINARY`, with its width in bits.
    Binary(Width),
    /// An entity or a defined type.
    Named(TypeId),
    /// `ARRAY`, `LIST`, `BAG` or `SET`.
    Aggregate(AggregateDomain),
    /// `GENERIC_ENTITY`, in an abstract entity.
    AnyEntity,
    /// `GENERIC`, in an abstract entity.
    Any,
}

/// How long a string or a binary may be.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Width {
    /// Any length.
    Unlimited,
    /// `(n)`.
    AtMost(Bound),
    /// `(n) FIXED`.
    Exactly(Bound),
}

/// A bound of an aggregate, or a width.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Bound {
    /// `?`.
    Unbounded,
    /// A number that is known from the schema.
    Fixed(i64),
    /// A number that depends on the instance that holds the value.
    Computed(FormulaId),
}

/// The four kinds of aggregate.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum AggregateKind {
    /// Ordered, with bounds that are indices.
    Array,
    /// Ordered, with bounds on its size.
    List,
    /// Unordered, with repeats.
    Bag,
    /// Unordered, without repeats.
    Set,
}

impl AggregateKind {
    /// The built-in type that `TYPEOF` gives for this kind.
    pub const fn type_id(self) -> TypeId {
        match self {
            Self::Array => TypeId::ARRAY,
            Self::List => TypeId::LIST,
            Self::Bag => TypeId::BAG,
            Self::Set => TypeId::SET,
        }
    }
}

impl fmt::Display for AggregateKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.type_id().built_in_name().unwrap_or_default())
    }
}

/// An aggregation type. Where the schema gives no bounds they are `[0:?]`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct AggregateDomain {
    /// `ARRAY`, `LIST`, `BAG` or `SET`.
    pub kind: AggregateKind,
    /// The first index of an array, or the least size of any other kind.
    pub lower: Bound,
    /// The last index of an array, or the greatest size of any other kind.
    pub upper: Bound,
    /// The type of the elements.
    pub element: DomainId,
    /// `OF UNIQUE`. A set is unique without it.
    pub unique: bool,
    /// `ARRAY OF OPTIONAL`.
    pub optional: bool,
}

impl Domain {
    /// An aggregation type that is neither `OF UNIQUE` nor `OF OPTIONAL`.
    pub const fn aggregate(kind: AggregateKind, lower: Bound, upper: Bound, element: u32) -> Self {
        Self::Aggregate(AggregateDomain {
            kind,
            lower,
            upper,
            element: DomainId(element),
            unique: false,
            optional: false,
        })
    }

    /// This aggregation type, `OF UNIQUE`.
    pub const fn of_unique(mut self) -> Self {
        if let Self::Aggregate(aggregate) = &mut self {
            aggregate.unique = true;
        }
        self
    }

    /// This aggregation type, `OF OPTIONAL`.
    pub const fn of_optional(mut self) -> Self {
        if let Self::Aggregate(aggregate) = &mut self {
            aggregate.optional = true;
        }
        self
    }
}
