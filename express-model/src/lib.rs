//! Resolves EXPRESS schemas and lowers their rules to a typed IR.
//!
//! ```
//! let text = "SCHEMA shop; ENTITY order; n : INTEGER; WHERE some : n > 0; END_ENTITY; END_SCHEMA;";
//! let compilation = express_model::Loader::new().text("shop.exp", text).load()?;
//! let schema = compilation.schema.expect("no errors");
//! assert_eq!(schema.tables.rules[0].text, "n > 0");
//! # Ok::<(), express_model::LoadError>(())
//! ```
//!
//! | Pass | Job |
//! |---|---|
//! | `load` | Reads the given files, and the library schemas that they interface |
//! | `scope` | Finds what a name means, through `USE` and `REFERENCE` |
//! | `reach` | Picks the declarations that the root interfaces, explicitly or implicitly |
//! | `declare` | Checks them, and fills the tables |
//! | `lower` | Turns expressions and statements into the IR, with static types |
//! | `optimise` | Rewrites the IR, mostly while it is being built |
//! | `lint` | Warns of what is legal, but cannot be what was meant |
//!
//! `compile` runs them in that order. `long_form` writes what they reach as one schema, and
//! [`index`] links each name to its declaration.
//!
//! # Glossary
//!
//! EXPRESS (ISO 10303-11) describes data and the rules that it must obey. Numbers such as (9.2.1)
//! in this crate's comments are clauses of that standard.
//!
//! | Term | Meaning |
//! |---|---|
//! | Entity, instance | A record type with multiple inheritance, and one record of it in a file |
//! | Complex instance | An instance of several entities at once, with no one entity declared for the combination |
//! | Population | All the instances of an entity in a file |
//! | Explicit, derived, inverse attribute | A field that is stored; computed by a formula; or made of the instances that refer to this one |
//! | Redeclaration | `SELF\supertype.name`: a subtype narrows or derives an inherited attribute, the *original* |
//! | Defined type, select | A newtype, and a union of named types |
//! | Aggregate | An `ARRAY`, a `LIST`, a `SET` or a `BAG` (multiset). `[a, b]` is an *initialiser* |
//! | `?`, indeterminate | No value. Most operations on it give `?`, or UNKNOWN, the third truth value |
//! | `WHERE` clause, global rule | A condition on one value, and conditions on whole populations. Only FALSE breaks one |
//! | Algorithm | A function, a procedure or a global rule: anything with variables and statements |
//! | Interface | An import from another schema, with `USE FROM` or `REFERENCE FROM` |
//! | Remark | A comment |
//! | `a = b`, `a :=: b` | Equal in value, and the same instance |
//! | `v\entity` | A *group reference*: `v`, seen as that entity |
//! | `QUERY(x <* s \| test)` | The members `x` of `s` for which `test` is TRUE |
//! | `TYPEOF(v)`, `USEDIN(v, role)` | The names of the types of `v`, and the instances that refer to `v` through the attribute that `role` names |
//!
//! This crate adds a few words. The *root* is the schema being compiled, and a *library* schema is
//! loaded only because it is interfaced. A library's declaration that the root does not need is
//! *pruned*. A *domain* is the type of an attribute, as the tables hold it.

mod compile;
mod declare;
mod diagnostic;
mod goal;
mod graph;
pub mod index;
#[doc(hidden)]
pub mod ir;
mod lint;
mod load;
mod long_form;
mod lower;
mod mentions;
mod model;
mod name;
mod optimise;
mod reach;
mod schema;
mod scope;
mod shared;
#[cfg(feature = "snapshot")]
#[doc(hidden)]
pub mod snapshot;
mod uses;

pub use diagnostic::{Code, Diagnostic, Fix, Severity};
pub use load::{AS_PUBLISHED, LoadError, Loader};
#[doc(hidden)]
pub use load::{FileRole, SchemaFinder, has_express_extension};
pub use long_form::{LongForm, LongFormError};
#[doc(hidden)]
pub use schema::FileFacts;
pub use schema::{Compilation, Correction, Counts, Origin, Origins, Schema};

/// The stack size for a compilation. Derived `Clone`, `PartialEq`, `Debug` and `Drop` recurse without
/// calling [`descend`], so this must be enough for them on the deepest tree that the parser allows.
const STACK: usize = 16 << 20;

/// Runs one level of a recursion over a tree, on a new stack if this one is nearly full.
#[inline]
fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 2 << 20, level)
}
