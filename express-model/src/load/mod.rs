//! Reads the given files, and the library schemas that they interface.

mod files;
mod library;

use std::io;
use std::path::PathBuf;

use crate::Compilation;
use crate::compile::{self, Goal};
pub(crate) use files::Loaded;

/// Says what to compile.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Loader {
    inputs: Vec<Input>,
    rules: Vec<Input>,
    include_dirs: Vec<PathBuf>,
    include_texts: Vec<Input>,
    root: Option<String>,
    lints: bool,
    docs: bool,
}

/// A file on disk, or text under a made-up name.
#[derive(Debug, Clone)]
struct Input {
    path: PathBuf,
    text: Option<String>,
}

impl Input {
    fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), text: None }
    }

    fn text(name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self { path: name.into(), text: Some(text.into()) }
    }
}

/// Why there is no [`Compilation`]. A fault in a schema is a [`Diagnostic`](crate::Diagnostic).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// A file or a folder could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file or the folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// No schema has the name given to [`Loader::root`].
    #[error("there is no schema `{name}`; the given files declare {}", list(candidates))]
    UnknownRoot {
        /// The name.
        name: String,
        /// The schemas of the given files.
        candidates: Vec<String>,
    },
    /// Several schemas could be the root.
    #[error("the root schema could be any of {}", list(candidates))]
    AmbiguousRoot {
        /// Their names.
        candidates: Vec<String>,
    },
    /// Neither a file nor a root was given.
    #[error("no schema was given")]
    NoInput,
}

fn list(names: &[String]) -> String {
    if names.is_empty() { "none".to_owned() } else { format!("`{}`", names.join("`, `")) }
}

impl Loader {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file of one or more schemas.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.push(Input::file(path));
        self
    }

    /// Adds a file that is in memory. Diagnostics call it `name`.
    pub fn text(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        self.inputs.push(Input::text(name, text));
        self
    }

    /// Searches `dir` and the folders in it for interfaced schemas, whatever their files are called.
    pub fn include_dir(mut self, dir: impl Into<PathBuf>) -> Self {
        self.include_dirs.push(dir.into());
        self
    }

    /// Adds a library file that is in memory. It is searched after the folders.
    pub fn include_text(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        self.include_texts.push(Input::text(name, text));
        self
    }

    /// Names the schema to compile, which may be in the library. Without this it is the one schema
    /// of the given files that no other of them interfaces.
    pub fn root(mut self, name: impl Into<String>) -> Self {
        self.root = Some(name.into());
        self
    }

    /// Adds a file of the user's own rules: bare declarations, or a schema that needs no
    /// interfaces. Its names are looked up in itself, and then in the root.
    pub fn rules_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.rules.push(Input::file(path));
        self
    }

    /// As [`Self::rules_file`], for a file that is in memory.
    pub fn rules_text(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        self.rules.push(Input::text(name, text));
        self
    }

    /// Whether [`Self::load`] warns of tests that can never hold. Off by default.
    pub fn lints(mut self, lints: bool) -> Self {
        self.lints = lints;
        self
    }

    /// Whether to fill [`Origin::doc`](crate::Origin::doc) from remarks. Off by default.
    pub fn docs(mut self, docs: bool) -> Self {
        self.docs = docs;
        self
    }

    /// Compiles the root schema.
    pub fn load(self) -> Result<Compilation, LoadError> {
        let goal = Goal { schema: true, lints: self.lints, docs: self.docs };
        compile::compile(self, goal)
    }

    /// Checks every schema of the given files, with lints. It gives no [`Compilation::schema`].
    pub fn check(self) -> Result<Compilation, LoadError> {
        let goal = Goal { schema: false, lints: true, docs: false };
        compile::compile(self, goal)
    }
}
