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

/// The declared types of a function, for callers outside the schema.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Signature {
    /// The type of each parameter.
    pub parameters: Vec<Declared>,
    /// The type of the result.
    pub result: Declared,
}

/// A type as a declaration spells it, with the details that [`Ty`] leaves out.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Declared {
    /// The aggregates that are spelt out, the outermost first: two for `LIST OF SET OF point`.
    pub levels: Vec<Level>,
    /// The type within them, which is no [`Ty::Aggregate`].
    pub element: Ty,
}

/// One aggregate of a [`Declared`] type.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Level {
    /// `None` for `AGGREGATE`.
    pub kind: Option<AggregateKind>,
    /// The lower and the upper bound, where they are constants.
    pub bounds: [Option<i64>; 2],
    /// Whether it is an `ARRAY OF OPTIONAL`.
    pub has_optional_members: bool,
}
