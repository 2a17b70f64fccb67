//! Data types, and their declarations.

use super::*;

/// `TYPE name = underlying; WHERE … END_TYPE;` \[327\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TypeDecl {
    /// The name after `TYPE`.
    pub name: Ident,
    /// What follows the `=`.
    pub underlying: Underlying,
    /// The `WHERE` clause.
    pub where_rules: Vec<DomainRule>,
}

/// What a [`TypeDecl`] defines its type as \[332\].
#[derive(Clone, Debug, PartialEq)]
pub enum Underlying {
    /// A simple, aggregate or named type.
    Type(Type),
    /// `ENUMERATION` \[213\]
    Enumeration(Constructed),
    /// `SELECT` \[302\]
    Select(Constructed),
}

/// The body of an enumeration or a select type \[198\].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constructed {
    /// `EXTENSIBLE`
    pub extensible: bool,
    /// `GENERIC_ENTITY`: only ever set on an extensible select.
    pub generic_entity: bool,
    /// The type after `BASED_ON`.
    pub based_on: Option<Ident>,
    /// The items or types listed, after `WITH` if there is a base. May be empty.
    pub items: Vec<Ident>,
    /// Where it is.
    pub span: Span,
}

/// A type \[266\]. The parser accepts generalised types and missing bounds wherever a type may
/// stand, and leaves it to the resolver to say where they are legal.
pub type Type = Node<TypeKind>;

/// The kinds of [`Type`].
#[derive(Clone, Debug, PartialEq)]
pub enum TypeKind {
    /// An entity or a defined type.
    Named(Ident),
    /// `BOOLEAN`
    Boolean,
    /// `LOGICAL`
    Logical,
    /// `INTEGER`
    Integer,
    /// `NUMBER`
    Number,
    /// `REAL(precision)`
    Real(Option<Box<Expr>>),
    /// `STRING(width) FIXED`
    String(Option<Box<Width>>),
    /// `BINARY(width) FIXED`
    Binary(Option<Box<Width>>),
    /// `ARRAY`, `BAG`, `LIST` or `SET`.
    Aggregate(Box<AggregateType>),
    /// `AGGREGATE:label OF element` \[171\]
    GenericAggregate {
        /// The `t` of `AGGREGATE : t OF …`, which ties this type to others with the same label.
        label: Option<Ident>,
        /// The type of its elements.
        element: Box<Type>,
    },
    /// `GENERIC:label` \[231\]
    Generic(Option<Ident>),
    /// `GENERIC_ENTITY:label` \[230\]
    GenericEntity(Option<Ident>),
}

/// `(width) FIXED` \[341\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Width {
    /// The most characters of a string, or the most bits of a binary.
    pub width: Expr,
    /// Whether the length must be exactly that.
    pub fixed: bool,
    /// Where it is.
    pub span: Span,
}

/// `ARRAY [lower:upper] OF OPTIONAL UNIQUE element`, and the like \[172\].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AggregateType {
    /// Which of the four.
    pub kind: AggregateKind,
    /// The bounds, if written.
    pub bounds: Option<Box<Bounds>>,
    /// `OPTIONAL`: only ever set on an array.
    pub optional: bool,
    /// `UNIQUE`: only ever set on an array or a list.
    pub unique: bool,
    /// The type of its elements.
    pub element: Type,
}

/// The four aggregation types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    /// `ARRAY`
    Array,
    /// `BAG`
    Bag,
    /// `LIST`
    List,
    /// `SET`
    Set,
}

/// `[lower:upper]` \[185\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The fewest members; for an array, the first index.
    pub lower: Expr,
    /// The upper bound, often [`ExprKind::Indeterminate`].
    pub upper: Expr,
    /// Where it is.
    pub span: Span,
}
