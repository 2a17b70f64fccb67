//! Reads, checks and writes STEP and IFC files (ISO 10303-21).

#[cfg(feature = "console")]
pub mod console;
#[cfg(feature = "derive")]
#[doc(hidden)]
pub mod derive;
mod error;
mod finding;
mod model;
mod part21;
pub mod rules;
pub mod schema;
mod store;
mod typed;
mod validate;

pub mod limits;

#[cfg(feature = "derive")]
pub use derive::{Rule, Rules};
pub use error::{AccessError, EditError, Error, Mismatch, ReadError, WriteError};
pub use finding::{Code, Finding, Position, Report, Severity};
pub use model::{Model, Record};
pub use part21::{Binary, Header, HeaderRecord, Id, Input, Parameter};
pub use rules::NotEvaluated;
pub use schema::{Logical, Schema};
#[cfg(feature = "derive")]
pub use step_derive::StepEntity;
pub use typed::{
    Codec, Complex, Computed, Derivable, Entity, Enumeration, Field, Fields, FieldsMut, Instance,
    Is, Key, Number, Part, Ref,
};
pub use validate::{Options, UnknownRule};

#[cfg(feature = "serde")]
#[doc(hidden)]
pub use serde;

/// Includes the code that `express_codegen` wrote for the schema of this name, in lower case.
///
/// ```text
/// mod shop {
///     step_runtime::include_schema!("shop");
/// }
/// ```
#[macro_export]
macro_rules! include_schema {
    ($name:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
    };
}
