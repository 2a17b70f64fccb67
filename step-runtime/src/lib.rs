//! Reads, checks and writes STEP and IFC files (ISO 10303-21).
//!
//! A [`Model`] holds the instances of one file, read against a [`Schema`]. `express-codegen`
//! generates a schema with a struct for each entity; see [`include_schema!`]. Without one, any file
//! can still be read, changed and written:
//!
//! ```
//! use step_runtime::{Id, Model, Parameter, Schema};
//!
//! let mut model = Model::parse(&Schema::empty(), "DATA; #1=POINT((1.,2.)); ENDSEC;")?;
//! let vertex = model.insert_record("VERTEX", &[Parameter::Reference(Id(1))])?;
//! assert_eq!(model.remove(Id(1)).unwrap_err().to_string(), "#1 is still used by #2");
//!
//! let again = Model::parse(&Schema::empty(), model.to_bytes()?)?;
//! assert_eq!(again.record(vertex).unwrap().to_string(), "#2=VERTEX(#1);");
//! # Ok::<(), step_runtime::Error>(())
//! ```
//!
//! With the feature `derive`, structs of your own are entities too, and may have rules:
//!
//! ```
//! # #[cfg(feature = "derive")] {
//! use step_runtime::{Logical, Model, Schema, StepEntity};
//!
//! #[derive(StepEntity)]
//! #[step(rule(round = "radius > 0.0"))]
//! struct Circle {
//!     name: Option<String>,
//!     radius: f64,
//! }
//!
//! let mut model = Model::new(&Schema::empty());
//! let circle = model.insert(Circle { name: None, radius: 2.0 })?;
//! assert!(model.validate_as::<Circle>().is_valid());
//!
//! model.update(circle, |circle| circle.radius = -2.0)?;
//! assert_eq!(model.check(circle, Circle::round)?, Logical::False);
//! # }
//! # Ok::<(), step_runtime::Error>(())
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `derive` | `#[derive(StepEntity)]`, `schema!`, `embed_schema!` and `Model::validate_as` |
//! | `serde` | `Serialize` and `Deserialize` for the types that generated structs are made of |
//! | `zip` | Reading `.ifczip`, `.stpz` and gzipped files |
//! | `files` | Finding exchange files in folders, and advice on their encoding |
//! | `console` | A validator's command line |

#[doc(hidden)]
#[path = "generated.rs"]
pub mod __generated;
mod call;
#[cfg(feature = "console")]
pub mod console;
pub mod convert;
#[cfg(feature = "derive")]
mod derive;
mod error;
mod explanation;
#[cfg(feature = "files")]
pub mod files;
mod finding;
mod include;
mod model;
mod part21;
pub mod rules;
pub mod schema;
mod store;
pub mod traits;
mod typed;
mod validate;

pub mod limits;

pub use call::{Evaluated, NoRules, Unset};
#[cfg(feature = "derive")]
pub use derive::{DeclaredSchema, Rule, Rules};
pub use error::{
    AccessError, BuildError, EditError, Error, InvalidValue, Mismatch, ReadError, Refusal,
    WriteError,
};
pub use explanation::{Explain, Explanation, ParseExplainError, Step};
pub use finding::{Code, Fault, Finding, Position, Report, Severity};
#[doc(hidden)]
pub use model::Stored;
pub use model::{DeleteOptions, Model, ModelBuilder, Record, Reference};
#[doc(hidden)]
pub use part21::Revision;
pub use part21::{Binary, Header, HeaderField, HeaderRecord, Id, Input, Parameter};
pub use rules::NotEvaluated;
pub use schema::{Logical, Schema};
#[cfg(feature = "derive")]
pub use step_derive::{StepEntity, embed_schema, schema};
pub use typed::{
    Codec, Complex, Computed, Derivable, Entity, Enumeration, Field, Fields, FieldsMut, Instance,
    Is, Key, Number, Part, Ref, Role,
};
pub use validate::{Options, UnknownRule};

// Generated code of versions 1 and 2 names it here.
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use serde;
