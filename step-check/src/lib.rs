//! What `expressc validate` does, in one call: finds the schema that a STEP or IFC file means, and
//! checks every rule of it.
//!
//! ```
//! let checked = step_check::Checker::new().check("../schemas/samples/callouts.ifc")?;
//! for finding in &checked.report.findings {
//!     println!("{finding}");
//! }
//! println!("checked against {}", checked.model.schema().name());
//! # Ok::<(), step_check::Error>(())
//! ```
//!
//! [`report`] writes the findings as text, JSON, HTML or BCF, and [`show`] looks up a declaration or
//! an instance.
//!
//! Published schemas come from the [`Cache`] that `expressc fetch` fills. Nothing here downloads
//! or prints.

mod advice;
mod cache;
mod catalog;
mod checker;
mod compiled;
mod declared;
mod errata;
mod error;
pub mod explain;
mod fetched;
mod fit;
mod knowledge;
mod other_files;
mod outputs;
mod owners;
mod profile;
pub mod report;
pub mod show;
mod snapshots;
mod source;
mod values;
mod wanted;

pub use cache::{Cache, CacheError, State};
pub use catalog::{Catalog, CatalogError, Entry, Sum};
pub use checker::{Checked, Checker};
pub use errata::Erratum;
pub use error::{Error, SchemaError};
pub use outputs::{Content, Output, OutputError, Outputs, Refusal};
pub use owners::{Owner, Owners};
pub use profile::{CustomProfile, Profile, ProfileError, Tolerated};
pub use source::Source;
