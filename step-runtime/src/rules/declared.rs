//! The type that a value has as it passes between Rust and a rule.

use crate::Schema;
use crate::schema::{AggregateKind, Bound, Domain, DomainId, Form, Resolved, TypeId};

/// The lower and the upper bound of an aggregate, where they are constants.
type Bounds = [Option<i64>; 2];

/// The type of a function's parameter or result. The tables hold only the types of attributes, so
/// generated code spells these out.
#[derive(Debug, Clone, Copy)]
pub enum Declared<'a> {
    /// A type whose values need no conversion, such as `REAL` or `STRING`.
    Simple,
    /// `INTEGER`.
    Integer,
    /// `BOOLEAN`.
    Boolean,
    /// `GENERIC` or `GENERIC_ENTITY`.
    Generic,
    /// An entity or a defined type.
    Named(TypeId),
    /// `LIST`, with the type of its members.
    List(Bounds, &'a Self),
    /// `SET`.
    Set(Bounds, &'a Self),
    /// `BAG`.
    Bag(Bounds, &'a Self),
    /// `ARRAY`.
    Array(Bounds, &'a Self),
    /// `AGGREGATE`, which may be any of the four.
    Aggregate(&'a Self),
}

/// A type from a function's signature, or one from the tables.
#[derive(Clone, Copy)]
pub(crate) enum Target<'a, 'm> {
    /// Never a [`Declared::Named`], which is in the tables.
    Spelt(Declared<'a>),
    Resolved(&'m Resolved),
}

/// What a [`Target`] that is an aggregate type says of its values.
pub(super) struct Members<'a, 'm> {
    pub kind: AggregateKind,
    pub bounds: Bounds,
    pub element: Target<'a, 'm>,
}

impl<'a, 'm> Target<'a, 'm> {
    /// For a value of no known type.
    pub const PLAIN: Self = Self::Spelt(Declared::Simple);

    pub fn of(declared: Declared<'a>, schema: &'m Schema) -> Self {
        match declared {
            Declared::Named(named) => Self::Resolved(schema.named(named)),
            other => Self::Spelt(other),
        }
    }

    pub fn of_domain(domain: DomainId, schema: &'m Schema) -> Self {
        Self::Resolved(schema.resolve(domain))
    }

    /// How a value is written; `None` if nothing follows from that.
    pub(super) fn form(self) -> Option<Form> {
        match self {
            Self::Resolved(resolved) => Some(resolved.form),
            Self::Spelt(Declared::Integer) => Some(Form::Integer),
            Self::Spelt(Declared::Boolean) => Some(Form::Boolean),
            Self::Spelt(Declared::Generic) => Some(Form::Any),
            Self::Spelt(_) => None,
        }
    }

    /// A type that is no aggregate is taken to be that of the members too, as `GENERIC` is.
    pub(super) fn members(self, schema: &'m Schema) -> Members<'a, 'm> {
        let spelt = |kind, bounds, element: &Declared<'a>| Members {
            kind,
            bounds,
            element: Self::of(*element, schema),
        };
        match self {
            Self::Spelt(Declared::List(bounds, of)) => spelt(AggregateKind::List, bounds, of),
            Self::Spelt(Declared::Set(bounds, of)) => spelt(AggregateKind::Set, bounds, of),
            Self::Spelt(Declared::Bag(bounds, of)) => spelt(AggregateKind::Bag, bounds, of),
            Self::Spelt(Declared::Array(bounds, of)) => spelt(AggregateKind::Array, bounds, of),
            Self::Spelt(Declared::Aggregate(of)) => spelt(AggregateKind::List, [None; 2], of),
            Self::Resolved(&Resolved { form: Form::Aggregate(id), .. }) => {
                let Domain::Aggregate(aggregate) = schema.tables()[id] else {
                    unreachable!("the form of an aggregate names an aggregate domain")
                };
                let fixed =
                    |bound| if let Bound::Fixed(number) = bound { Some(number) } else { None };
                Members {
                    kind: aggregate.kind,
                    bounds: [aggregate.lower, aggregate.upper].map(fixed),
                    element: Self::of_domain(aggregate.element, schema),
                }
            }
            _ => Members { kind: AggregateKind::List, bounds: [None; 2], element: self },
        }
    }
}
