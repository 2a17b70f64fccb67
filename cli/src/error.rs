//! Why a job could not be done. Each of these ends in exit code 2.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_model::LoadError;
use step_check::{CacheError, OutputError, SchemaError};
use step_runtime::ReadError;

use crate::published::FetchError;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Write(#[from] OutputError),
    #[error("did not write {}: --bcf is for IFC, and no IFC file was checked", .0.display())]
    NoIfc(PathBuf),
    #[error("{}", cause.naming(path))]
    Read { path: PathBuf, cause: ReadError },
    #[error("{} has no instance #{id}", path.display())]
    NoInstance { path: PathBuf, id: String },
    #[error(transparent)]
    UnknownName(#[from] step_check::show::UnknownName),
    #[error("--data: {0}")]
    Data(Box<Error>),
    #[error("{0}{advice}", advice = migration_advice(.0))]
    Migration(express_migrate::Error),
    /// A folder could not be searched, or holds no file of the wanted kind.
    #[error("{0}")]
    Search(String),
    #[error("did not format {}: {reason}", path.display())]
    NotFormatted { path: PathBuf, reason: String },
    #[error(transparent)]
    LongForm(express_model::LongFormError),
    #[error(transparent)]
    Site(#[from] express_doc::SiteError),
    #[error("--for: {0}")]
    FetchFor(String),
    #[error(transparent)]
    Diff(#[from] express_diff::Error),
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    /// The diagnostics of a faulty schema are printed before this is.
    #[error("{0}{advice}", advice = schema_advice(.0))]
    Schema(Arc<SchemaError>),
    #[error("{0}{advice}", advice = check_advice(.0))]
    Check(step_check::Error),
    #[error("{}: {cause}{}", side.name(), load_advice(cause, side.root_option()))]
    LoadSide { side: Side, cause: LoadError },
    #[error(transparent)]
    Cache(#[from] CacheError),
    #[error(transparent)]
    Fetch(#[from] FetchError),
    #[error(transparent)]
    Generate(express_codegen::Error),
    #[error("--allow: {0}")]
    UnknownRule(#[from] step_runtime::UnknownRule),
    #[error("--profile: {0}")]
    Profile(#[from] step_check::ProfileError),
}

impl Error {
    /// Why the exchange file at `path` cannot be read.
    pub fn reading(path: &Path, cause: ReadError) -> Self {
        Self::Read { path: path.to_owned(), cause }
    }
}

/// One of the two schemas of `diff`.
#[derive(Debug, Clone, Copy)]
pub enum Side {
    Old,
    New,
}

impl Side {
    fn name(self) -> &'static str {
        match self {
            Self::Old => "OLD",
            Self::New => "NEW",
        }
    }

    fn root_option(self) -> &'static str {
        match self {
            Self::Old => "--root",
            Self::New => "--new-root",
        }
    }
}

impl From<express_codegen::Error> for Error {
    fn from(error: express_codegen::Error) -> Self {
        match error {
            express_codegen::Error::Load(error) => error.into(),
            error => Self::Generate(error),
        }
    }
}

impl From<express_migrate::Error> for Error {
    fn from(error: express_migrate::Error) -> Self {
        match error {
            express_migrate::Error::Load(error) => error.into(),
            express_migrate::Error::Schema(compilation) => {
                SchemaError::Faulty { compilation, could_keep_going: false }.into()
            }
            express_migrate::Error::Check(error) => error.into(),
            express_migrate::Error::Output(error) => error.into(),
            express_migrate::Error::Input { path, cause } => Self::Read { path, cause },
            error => Self::Migration(error),
        }
    }
}

impl From<SchemaError> for Error {
    fn from(error: SchemaError) -> Self {
        Self::Schema(Arc::new(error))
    }
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        SchemaError::Load(error).into()
    }
}

impl From<step_check::Error> for Error {
    fn from(error: step_check::Error) -> Self {
        match error {
            step_check::Error::Schema(error) => Self::Schema(error),
            error => Self::Check(error),
        }
    }
}

fn check_advice(error: &step_check::Error) -> &'static str {
    use step_check::Error::{Undeclared, UnknownSchema};
    if matches!(error, Undeclared | UnknownSchema(_)) {
        "; give the schema with --schema"
    } else {
        ""
    }
}

fn migration_advice(error: &express_migrate::Error) -> &'static str {
    use express_migrate::Error::{NoOldSchema, NotWritten, OnlyStandIn};
    match error {
        NoOldSchema { .. } => "; give the schema with --from",
        OnlyStandIn { note: None, .. } => ": give it with --from",
        NotWritten(_) => "; --lossy writes the rest",
        _ => "",
    }
}

fn schema_advice(error: &SchemaError) -> String {
    match error {
        SchemaError::Load(error) => load_advice(error, "--root"),
        SchemaError::Faulty { could_keep_going: true, .. } => {
            ", only in rules or functions; --keep-going uses all the rest".to_owned()
        }
        _ => String::new(),
    }
}

fn load_advice(error: &LoadError, option: &str) -> String {
    match error {
        LoadError::AmbiguousRoot { .. } => format!("; choose with {option}"),
        _ => String::new(),
    }
}

/// What ends a message about an unknown name: the likely one, or else `advice`.
pub fn hint(likely: &Option<String>, advice: &str) -> String {
    likely.as_ref().map_or_else(|| advice.to_owned(), |name| format!("did you mean `{name}`?"))
}
