//! The schema tables that expressc writes and `step-runtime` walks.
//!
//! A resolved EXPRESS schema is a handful of flat [`Tables`] whose rows name each other by id.
//! Generated code holds them as static data; `express-eval` gets them from the compiler at run
//! time. [`Hierarchy`] answers the questions that both sides ask of them, so that attribute order
//! and type membership are each worked out in one place.
//!
//! Programs use these types through `step_runtime::schema`.

mod constraint;
mod domain;
mod hierarchy;
mod ids;
mod logical;
mod names;
mod presence;
mod tables;
mod type_set;

pub use constraint::{Constraint, ConstraintName};
pub use domain::{AggregateDomain, AggregateKind, Bound, Domain, Width};
pub use hierarchy::Hierarchy;
pub use ids::{
    AttributeId, CacheId, CombinationId, ConstantId, DomainId, FormulaId, FunctionId, ItemId,
    RuleId, SchemaId, TypeId, UniqueRuleId,
};
pub use logical::Logical;
pub use names::{Constant, QualifiedName};
pub use presence::{Conflict, Presence};
pub use tables::{
    Alias, Attribute, AttributeKind, Combination, List, NamedType, Rule, RuleOwner,
    SubtypeConstraint, Tables, Text, TypeKind, UniqueRule,
};
pub use type_set::TypeSet;
