//! A type as a tree, so that other tools need not parse EXPRESS.

use serde::Serialize;
use step_schema::{AggregateKind, Bound, Domain, DomainId, Tables, Width};

/// The type of an attribute, or what a defined type is built on.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Structure {
    /// `INTEGER`.
    Integer,
    /// `REAL`.
    Real,
    /// `NUMBER`.
    Number,
    /// `BOOLEAN`.
    Boolean,
    /// `LOGICAL`.
    Logical,
    /// `STRING`.
    String {
        /// The most characters.
        width: Limit,
        /// Whether there must be exactly so many.
        fixed: bool,
    },
    /// `BINARY`.
    Binary {
        /// The most bits.
        width: Limit,
        /// Whether there must be exactly so many.
        fixed: bool,
    },
    /// An entity or a defined type.
    Named {
        /// Its name.
        name: String,
    },
    /// An `ARRAY`, a `LIST`, a `SET` or a `BAG`.
    Aggregate {
        /// Which of those it is. It serialises as that keyword.
        #[serde(serialize_with = "as_keyword")]
        aggregate: AggregateKind,
        /// The fewest members, or the first index of an array.
        lower: Limit,
        /// The most members, or the last index of an array.
        upper: Limit,
        /// Whether it is `OF UNIQUE`.
        unique: bool,
        /// Whether it is `OF OPTIONAL`.
        optional: bool,
        /// The type of its members.
        of: Box<Structure>,
    },
    /// `GENERIC_ENTITY`.
    GenericEntity,
    /// `GENERIC`.
    Generic,
}

/// A bound or a width. It serialises as a number, as `null`, or as `"computed"`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Limit {
    /// It depends on the instance.
    Computed,
    /// There is none.
    #[serde(untagged)]
    Unbounded,
    /// It is this number.
    #[serde(untagged)]
    Fixed(i64),
}

fn as_keyword<S: serde::Serializer>(kind: &AggregateKind, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(kind)
}

impl Structure {
    pub(crate) fn of(tables: &Tables, domain: DomainId) -> Self {
        let limit = |bound| match bound {
            Bound::Unbounded => Limit::Unbounded,
            Bound::Fixed(number) => Limit::Fixed(number),
            Bound::Computed(_) => Limit::Computed,
        };
        let width = |width| match width {
            Width::Unlimited => Limit::Unbounded,
            Width::AtMost(bound) | Width::Exactly(bound) => limit(bound),
        };
        let is_fixed = |width| matches!(width, Width::Exactly(_));
        match tables[domain] {
            Domain::Integer => Self::Integer,
            Domain::Real => Self::Real,
            Domain::Number => Self::Number,
            Domain::Boolean => Self::Boolean,
            Domain::Logical => Self::Logical,
            Domain::String(it) => Self::String { width: width(it), fixed: is_fixed(it) },
            Domain::Binary(it) => Self::Binary { width: width(it), fixed: is_fixed(it) },
            Domain::Named(id) => Self::Named { name: tables[id].name.to_string() },
            Domain::Aggregate(it) => Self::Aggregate {
                aggregate: it.kind,
                lower: limit(it.lower),
                upper: limit(it.upper),
                unique: it.unique,
                optional: it.optional,
                of: Self::of(tables, it.element).into(),
            },
            Domain::AnyEntity => Self::GenericEntity,
            Domain::Any => Self::Generic,
        }
    }
}
