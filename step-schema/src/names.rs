//! The rows for names that are looked up while a file is checked.

use std::borrow::Cow::Borrowed;

use crate::{SchemaId, Text, TypeId};

/// A constant of the schema, which a file of edition 3 may name as `#ORIGIN` or `@TWO`.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Constant {
    /// Its name in the root schema.
    pub name: Text,
    /// The entity or defined type that it is declared as, if any.
    pub named_type: Option<TypeId>,
}

impl Constant {
    #[doc(hidden)]
    pub fn owned(name: Text, named_type: Option<TypeId>) -> Self {
        Self { name, named_type }
    }

    /// A constant that is declared as `named_type`, or else as a simple type or an aggregate.
    pub const fn new(name: &'static str, named_type: Option<TypeId>) -> Self {
        Self { name: Borrowed(name), named_type }
    }
}

/// A string `'SCHEMA.NAME'` that does not mean what `NAME` means in the root schema, because two
/// schemas declare that name, or an interface renames a type to it.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct QualifiedName {
    /// The schema before the dot.
    pub schema: SchemaId,
    /// The name after it.
    pub name: Text,
    /// The type that it means; [`TypeId::ABSENT`] for one that the root does not interface.
    pub target: TypeId,
}

impl QualifiedName {
    #[doc(hidden)]
    pub fn owned(schema: SchemaId, name: Text, target: TypeId) -> Self {
        Self { schema, name, target }
    }

    /// What `name` means in the schema at this position.
    pub const fn new(schema: u32, name: &'static str, target: TypeId) -> Self {
        Self { schema: SchemaId(schema), name: Borrowed(name), target }
    }
}
