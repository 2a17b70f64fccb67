//! Rewrites the instances of a file from one schema to another.
//!
//! [`Migrator`] does all that `expressc migrate` does, from one file on disk to another. Under it,
//! a [`Migration`] works in memory, on schemas and maps that you give it.
//!
//! The two schemas say most of what to do: attributes are paired as `express-diff` pairs them, and
//! each value is written as its new type needs. A [`Map`] says the rest.
//!
//! ```
//! use express_migrate::{Loss, Map, Migration};
//! use express_model::Loader;
//! use step_runtime::Input;
//!
//! let old = "SCHEMA old; ENTITY order; item : STRING; dozens : INTEGER; END_ENTITY; END_SCHEMA;";
//! let new = "SCHEMA new; ENTITY order; pieces : REAL; item : STRING; END_ENTITY; END_SCHEMA;";
//! let map = Map::parse("shop.map", "MAP order; pieces := 12 * dozens; END_MAP;")?;
//! let load = |text| Loader::new().text("shop.exp", text);
//! let migration = Migration::new(load(old), load(new), &[map])?;
//!
//! let input = Input::new(&b"DATA; #7=ORDER('nut',2); ENDSEC;"[..])?;
//! let migrated = migration.run(&input, Loss::Refuse)?;
//! assert!(String::from_utf8(migrated.bytes)?.contains("#7=ORDER(24.,'nut');"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | `map` | Parses maps, and checks them against both schemas |
//! | `schemas` | The two schemas, and what each old type is in the new one |
//! | `rewrite` | Decides what each instance becomes, and converts its values |
//! | `unresolved` | Tells the result's new errors from those that the input had |
//! | `route`, `maps` | Pick the maps, and the editions in between |
//! | `migrator` | Finds the schemas, validates, and writes the file |
//! | `handling` | Says which of a diff's changes a migration takes care of |
//!
//! Each schema numbers its own declarations. In the source, `was` is an id or a type of the old
//! schema, and `is` one of the new. A *slot* is a position in an instance's record. An *original*
//! attribute is one that is not a subtype's redeclaration of an inherited attribute.

mod error;
mod handling;
mod map;
mod maps;
mod migration;
mod migrator;
mod note;
mod rewrite;
mod route;
mod schemas;
#[cfg(test)]
mod tests;
mod unresolved;

pub use error::{Error, MapError};
pub use handling::describe_handling;
pub use map::Map;
pub use maps::Maps;
pub use migration::{Loss, Migrated, Migration};
pub use migrator::{Migrator, Outcome};
pub use note::{Action, Note};
pub use route::{Leg, route};
