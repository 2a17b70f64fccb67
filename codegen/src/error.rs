//! Why no code was generated.

use std::path::PathBuf;
use std::{fmt, io};

use express_model::LoadError;

use crate::Diagnostic;
use crate::plan::MOST_INHERITED;

/// Why no code was generated. `Debug` prints what `Display` does, so that `?` and `unwrap` in a
/// build script show proper diagnostics.
#[non_exhaustive]
pub enum Error {
    /// A file could not be read, or it is unclear which schema is meant.
    Load(LoadError),
    /// The schema is faulty. Each string is one diagnostic, with its source line. A last one says
    /// so if [`Builder::keep_going`](crate::Builder::keep_going) would help.
    Schema(Vec<String>),
    /// A name given to [`Builder::only`](crate::Builder::only) is not in the schema.
    UnknownName {
        /// The name that was asked for.
        name: String,
        /// What it may be a misspelling of.
        suggestion: Option<String>,
    },
    /// This entity has more than 1,000 supertypes or attributes. Each struct repeats all that it
    /// inherits, so the code would grow with the square of the schema.
    TooLarge(String),
    /// This text, given to [`Builder::derive`](crate::Builder::derive), is no path.
    InvalidDerive(String),
    /// [`Builder::compile`](crate::Builder::compile) was called outside a build script.
    NoOutDir,
    /// This folder holds a package that was not generated, which is left as it is.
    Occupied(PathBuf),
    /// The output could not be written. What was there before is unchanged.
    Write {
        /// The file or the folder that could not be written.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The generator failed in this way, which is a fault of its own.
    Internal(String),
    /// The schema is faulty, and these are its errors. It takes the place of [`Schema`](Self::Schema)
    /// after [`Builder::detailed_errors`](crate::Builder::detailed_errors).
    Diagnostics(Vec<Diagnostic>),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Load(error) => error.fmt(f),
            Self::Schema(diagnostics) => {
                write!(f, "the schema has errors\n\n{}", diagnostics.join("\n\n"))
            }
            Self::Diagnostics(diagnostics) => {
                let texts = diagnostics.iter().map(Diagnostic::to_string);
                fmt::Display::fmt(&Self::Schema(texts.collect()), f)
            }
            Self::UnknownName { name, suggestion } => {
                write!(f, "the schema has no entity or type `{}`", name.escape_debug())?;
                suggestion.iter().try_for_each(|likely| write!(f, "; did you mean `{likely}`?"))
            }
            Self::TooLarge(entity) => {
                write!(f, "`{entity}` has more than {MOST_INHERITED} supertypes or attributes")
            }
            Self::InvalidDerive(text) => {
                write!(f, "`{}` is no path of a derive macro", text.escape_debug())
            }
            Self::NoOutDir => {
                f.write_str("OUT_DIR is not set; outside a build script, use `Builder::generate`")
            }
            Self::Occupied(folder) => {
                write!(f, "{} holds a package that expressc did not write", folder.display())
            }
            Self::Write { path, cause } => write!(f, "cannot write {}: {cause}", path.display()),
            Self::Internal(fault) => write!(f, "a fault in express-codegen: {fault}"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        Self::Load(error)
    }
}
