//! Generates Rust from EXPRESS schemas: typed entities, and a function for every rule.
//!
//! In `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), express_codegen::Error> {
//!     express_codegen::Builder::new().file("shop.exp").full_api().compile()
//! }
//! ```
//!
//! and in the crate, which depends on `step-runtime`:
//!
//! ```text
//! mod shop {
//!     step_runtime::include_schema!("shop");
//! }
//! ```
//!
//! [`Builder`] has the options, and also generates in memory.
//!
//! | Module | Job |
//! |---|---|
//! | `plan` | Chooses what to generate, and every Rust name and type, before any code |
//! | `emit` | Structs, enums, tables and the other items |
//! | `body` | The IR of rules and functions as Rust statements |
//! | `print` | Items to text |
//! | `layout` | Divides long modules into files |
//! | `slips` | Finds the corrections of a published schema |
//! | `folder`, `package` | Write those files as a module's folder, or as a Cargo package |

#[doc(hidden)]
pub mod api;
mod body;
mod builder;
#[doc(hidden)]
pub mod derive;
mod diagnostic;
mod emit;
mod error;
mod folder;
mod generated;
mod layout;
mod listing;
mod package;
mod plan;
mod print;
mod slips;

use std::path::Path;

pub use builder::Builder;
pub use diagnostic::Diagnostic;
pub use error::Error;
pub use generated::{Counts, Generated};

/// Generates code for the schema in one file, from a build script.
///
/// # Errors
///
/// As [`Builder::compile`].
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new().file(path.as_ref()).compile()
}
