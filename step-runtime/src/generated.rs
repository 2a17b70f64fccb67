//! All that generated code names in this crate, but for `schema::require_version`, which has to be
//! found in a runtime of any age. Programs must not use this module.
//!
//! Users commit generated code, so nothing here may change or go while `require_version` accepts a
//! version that calls it. Code of versions 1 and 2 names the same items by their other paths.

pub use crate::call::{Call, Passing};
pub use crate::convert::IntoValue;
pub use crate::rules::{Cx, Declared, Order, Range, Step, Value, Visit};
pub use crate::schema::{AttributeId, CacheId, CombinationId, FunctionId, ItemId, TypeId};
pub use crate::traits::{Argument, Constrained, Select, Supertype};
pub use crate::validate::DefinedValue;
pub use crate::{
    AccessError, Binary, Codec, Computed, Derivable, Entity, Enumeration, Error, Evaluated, Fields,
    FieldsMut, Id, Instance, InvalidValue, Is, Key, Logical, Mismatch, Model, NoRules, Number,
    Parameter, Part, Record, Ref, Role, admits, argument, conveniences, defined_type,
    entity_select, from_value, subtype_of, try_get,
};
#[cfg(feature = "serde")]
pub use serde;

/// What the static tables of a schema, and its entry points, are made of.
pub mod tables {
    pub use crate::schema::{
        AggregateDomain, AggregateKind::*, Alias, Attribute, Bound::*, Combination, Compiled,
        CompiledConstant, CompiledFormula, CompiledRule, CompiledRule::*, Constant, Domain,
        FormulaId, NamedType, QualifiedName, Rule, Schema, SubtypeConstraint, Tables, Text,
        UniqueRule, Width,
    };
    pub use crate::{Model, ReadError};
}

/// What the code of `#[derive(StepEntity)]` calls. It is never committed, so this may change.
#[cfg(feature = "derive")]
pub mod derive {
    pub use crate::derive::*;
}
