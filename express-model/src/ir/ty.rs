//! Static types.

use express_parser::ast::CompactString;
use step_schema::{AggregateKind, TypeId};

/// What is known of a value before it is computed. Any value may also be `?`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Ty {
    /// `GENERIC`, or nothing known.
    Any,
    /// `GENERIC : label`, with the label in lower case: unknown, but the same as any other type
    /// with this label in the same algorithm.
    Labelled(
        #[cfg_attr(feature = "snapshot", serde(with = "crate::snapshot::label"))] CompactString,
    ),
    /// `GENERIC_ENTITY`.
    AnyEntity,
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
    String,
    /// `BINARY`.
    Binary,
    /// An entity or a defined type.
    Named(TypeId),
    /// An aggregate; of no known kind for `AGGREGATE` and for an initialiser.
    Aggregate(Option<AggregateKind>, Box<Ty>),
}

impl Ty {
    /// Whether it admits every value.
    pub fn is_generic(&self) -> bool {
        matches!(self, Self::Any | Self::Labelled(_))
    }
}
