//! Why a file could not be migrated.

use std::fmt;
use std::path::PathBuf;

use express_model::{Compilation, LoadError};
use expressc_support::text::counted;
use step_check::{OutputError, SchemaError};
use step_runtime::{AccessError, Id, ReadError, WriteError};

use crate::{Action, Note, Outcome};

/// Why a file could not be migrated.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A schema could not be read.
    #[error(transparent)]
    Load(#[from] LoadError),
    /// A schema has errors, which are in its compilation.
    #[error("a schema has {}", counted(.0.errors().count(), "error"))]
    Schema(Box<Compilation>),
    /// Maps have errors.
    #[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))]
    Map(Vec<MapError>),
    /// Data would be lost, which was [refused](crate::Loss::Refuse). These are all the notes.
    #[error("{} would be lost", lost(.0))]
    WouldLose(Vec<Note>),
    /// An expression of a map, or a derived attribute, passed a limit.
    #[error("{place}: {cause}")]
    NotEvaluated {
        /// The line of the map, or the name of the attribute.
        place: String,
        /// The instance, and the limit.
        cause: AccessError,
    },
    /// Replacing the references to this instance passed the limit on work for the file.
    #[error("{0} is replaced by too many values, in all the places that refer to it")]
    TooManyReplacements(Id),
    /// Converting the values of this instance passed the limit on work for the file.
    #[error("{0}: the values that are computed or converted are too many for a file of this size")]
    TooMuchWork(Id),
    /// A new instance is needed, and the file already uses the largest name that there is.
    #[error("there is no name left for a new instance")]
    OutOfNames,
    /// The result of one step of a chain could not be read by the next.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The file has a header that cannot be written back.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// A [`Migrator`](crate::Migrator) would have lost data. The notes of the outcome say what.
    #[error("{} would be lost, so nothing is written", lost(&.0.notes))]
    NotWritten(Box<Outcome>),
    /// The file to migrate cannot be read.
    #[error("{}", cause.naming(path))]
    Input {
        /// The path that was given.
        path: PathBuf,
        /// Why not.
        cause: ReadError,
    },
    /// The result cannot be written, or writing it would destroy something.
    #[error(transparent)]
    Output(#[from] OutputError),
    /// A schema or a map cannot be read, or a file cannot be validated.
    #[error(transparent)]
    Check(#[from] step_check::Error),
    /// No old schema was given, and the file's header names none that is known.
    #[error("{}: {cause}", file.display())]
    NoOldSchema {
        /// The file to migrate.
        file: PathBuf,
        /// What is wrong with its header.
        cause: step_check::Error,
    },
    /// The file's own schema is not fetched. A bundled one can stand in for it to validate the file,
    /// but lacks too many entities to migrate it.
    #[error(
        "{}: its own schema is needed{}",
        file.display(),
        note.as_ref().map(|note| format!(": {note}")).unwrap_or_default()
    )]
    OnlyStandIn {
        /// The file to migrate.
        file: PathBuf,
        /// Which schema to fetch, if that is known.
        note: Option<String>,
    },
    /// The migration takes several steps, and a map does not say which of them it is for.
    #[error("this takes several steps, so {} must start with {headings}", map.display())]
    MapOfNoStep {
        /// The map's file.
        map: PathBuf,
        /// The first lines that it may have, such as `MIGRATE IFC2X3 TO IFC4;`.
        headings: String,
    },
}

impl From<SchemaError> for Error {
    fn from(error: SchemaError) -> Self {
        Self::Check(step_check::Error::Schema(error.into()))
    }
}

fn lost(notes: &[Note]) -> String {
    match notes.iter().filter(|note| note.action == Action::Lost).count() {
        1 => "1 value or instance".to_owned(),
        count => format!("{count} values or instances"),
    }
}

/// A fault in a map, with its place.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MapError {
    /// The map's name.
    pub file: PathBuf,
    /// The line, from 1.
    pub line: usize,
    /// The character on that line, from 1.
    pub column: usize,
    /// What is wrong, and what might mend it.
    pub message: String,
}

impl fmt::Display for MapError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}: {}", self.file.display(), self.line, self.column, self.message)
    }
}

impl std::error::Error for MapError {}

impl From<MapError> for Error {
    fn from(error: MapError) -> Self {
        Self::Map(vec![error])
    }
}
