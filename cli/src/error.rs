//! Why a job could not be done. Each of these ends in exit code 2.

use std::io;
use std::path::PathBuf;

use express_model::{Compilation, LoadError};
use expressc_support::text::counted;

use crate::published::{CacheError, FetchError};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("will not write {}, as it is one of the files read", .0.display())]
    Overwrite(PathBuf),
    #[error("--data: {0}")]
    Data(String),
    #[error(transparent)]
    Diff(#[from] express_diff::Error),
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    #[error(
        "there is no file or schema `{name}`; {}",
        hint(likely, "`expressc fetch` lists the schemas that have names")
    )]
    UnknownSchema { name: String, likely: Option<String> },
    #[error("{0}{advice}", advice = load_advice(.0, "--root"))]
    Load(#[from] LoadError),
    #[error("{}: {cause}{}", side.name(), load_advice(cause, side.root_option()))]
    LoadSide { side: Side, cause: LoadError },
    /// Its diagnostics are printed before this is.
    #[error("the schema has {}{}", counted(compilation.errors().count(), "error"), keep_going_advice(*could_keep_going))]
    FaultySchema { compilation: Box<Compilation>, could_keep_going: bool },
    #[error(transparent)]
    Cache(#[from] CacheError),
    #[error(transparent)]
    Fetch(#[from] FetchError),
    #[error(transparent)]
    Generate(express_codegen::Error),
    #[error("--allow: {0}")]
    UnknownRule(#[from] step_runtime::UnknownRule),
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
            express_codegen::Error::Load(error) => Self::Load(error),
            error => Self::Generate(error),
        }
    }
}

fn keep_going_advice(would_help: bool) -> &'static str {
    if would_help { ", only in rules or functions; --keep-going uses all the rest" } else { "" }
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
