//! Why a file could not be checked.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use express_model::{Compilation, LoadError, Loader};
use expressc_support::text::counted;
use step_runtime::{ReadError, UnknownRule};

use crate::CacheError;

/// Why a file could not be checked. A fault in the file is no such error, but a finding.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It cannot be read, or is no exchange file.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// Its `FILE_SCHEMA` is missing or empty.
    #[error("the header names no schema")]
    Undeclared,
    /// Its `FILE_SCHEMA` has no name that is known. This is the first of them.
    #[error("FILE_SCHEMA names `{0}`, which is neither bundled nor in the catalogue")]
    UnknownSchema(String),
    /// Its schema cannot be used. All the files of that schema share one such error.
    #[error(transparent)]
    Schema(#[from] Arc<SchemaError>),
    /// A rule that was to be skipped does not exist.
    #[error(transparent)]
    UnknownRule(#[from] UnknownRule),
}

/// Why a schema cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SchemaError {
    /// No file, bundled schema or catalogue entry has this name.
    #[error(
        "there is no file or schema `{name}`; {}",
        likely.as_ref().map_or_else(
            || "`expressc fetch` lists the schemas that have names".to_owned(),
            |likely| format!("did you mean `{likely}`?")
        )
    )]
    Unknown {
        /// The name that was asked for.
        name: String,
        /// What it may be a misspelling of.
        likely: Option<String>,
    },
    /// Its file cannot be read.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The path that was given.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// It is not fetched, or its copy is damaged.
    #[error(transparent)]
    Cache(#[from] CacheError),
    /// Its files do not make one schema.
    #[error(transparent)]
    Load(#[from] LoadError),
    /// It has errors.
    #[error("the schema has {}", counted(compilation.errors().count(), "error"))]
    Faulty {
        /// The errors, and the text that they point into.
        compilation: Box<Compilation>,
        /// Whether [`Loader::keep_going`] would go past them all.
        could_keep_going: bool,
    },
}

impl SchemaError {
    /// `compilation`, which `loader` made, if it has a schema.
    pub fn unless_usable(compilation: Compilation, loader: &Loader) -> Result<Compilation, Self> {
        if compilation.schema.is_some() {
            return Ok(compilation);
        }
        let could_keep_going = loader.could_keep_going();
        Err(Self::Faulty { compilation: Box::new(compilation), could_keep_going })
    }
}
