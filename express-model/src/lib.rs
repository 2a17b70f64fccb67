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
//! | `lint` | Warns of tests that can never hold |

mod compile;
mod declare;
mod diagnostic;
mod graph;
#[doc(hidden)]
pub mod ir;
mod lint;
mod load;
mod lower;
mod mentions;
mod model;
mod name;
mod optimise;
mod reach;
mod schema;
mod scope;
mod shared;

pub use diagnostic::{Code, Diagnostic, Severity};
pub use load::{AS_PUBLISHED, LoadError, Loader};
pub use schema::{Compilation, Counts, Origin, Origins, Schema};

/// Runs one level of a recursion over a tree, on a new stack if this one is nearly full.
#[inline]
fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 2 << 20, level)
}
