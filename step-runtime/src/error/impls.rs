//! The messages and conversions of the errors.
//!
//! They are written by hand because `thiserror` would make every user of this crate compile `syn`.

use std::error::Error as StdError;
use std::fmt::{self, Debug, Display, Formatter};
use std::io;
use std::path::Path;

use expressc_support::text::{counted, first_few};

use super::{
    AccessError, BuildError, EditError, Error, InvalidValue, Mismatch, ReadError, Refusal,
    WriteError,
};
use crate::finding::{excerpt, list_some, list_some_with};
use crate::{NotEvaluated, UnknownRule, limits};

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self.inner(), f)
    }
}

impl Display for ReadError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io { path, cause } => write!(f, "cannot read {}: {cause}", path.display()),
            Self::NotPart21(kind) => write!(f, "not an ISO 10303-21 exchange file: {kind}"),
            Self::Archive(reason) => write!(f, "cannot unpack the file: {reason}"),
            Self::TooLarge => {
                write!(f, "the file is larger than the limit of {} bytes", limits::FILE_SIZE)
            }
            Self::WrongSchema { declared, expected } => {
                if declared.is_empty() {
                    f.write_str("the file names no schema")?;
                } else {
                    let names = list_some_with(" and ", declared.iter().map(|it| excerpt(it)));
                    write!(f, "the file is of {names}")?;
                }
                write!(f, ", but this program reads {}", expected.join(" or "))
            }
        }
    }
}

impl ReadError {
    /// The message, made to name the file at `path` if it does not name a file already.
    ///
    /// ```
    /// let error = step_runtime::Input::new(&b"{}"[..]).unwrap_err();
    /// assert_eq!(error.naming("a.ifc"), "a.ifc: not an ISO 10303-21 exchange file: it is JSON");
    /// ```
    pub fn naming(&self, path: impl AsRef<Path>) -> String {
        match self {
            Self::Io { .. } => self.to_string(),
            _ => format!("{}: {self}", path.as_ref().display()),
        }
    }
}

impl Display for Mismatch {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}, found {}", self.expected, self.found)
    }
}

impl Display for BuildError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // A mistake in a loop may be refused thousands of times.
        const SHOWN: usize = 20;
        writeln!(f, "the model refused {}:", counted(self.refusals.len(), "instance"))?;
        f.write_str(&first_few(self.refusals.iter(), SHOWN, "\n"))
    }
}

impl Display for Refusal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}\n  {}", self.location, self.error, self.record)
    }
}

impl Display for InvalidValue {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&list_some_with("; ", self.findings.iter().map(|it| &it.message)))
    }
}

impl Display for AccessError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing(id) if id.is_loose() => write!(
                f,
                "there is no instance {id}; if a function built it, follow the reference with `Evaluated::get`"
            ),
            Self::OtherModel => f.write_str("an argument is from another model"),
            Self::Missing(id) => write!(f, "there is no instance {id}"),
            Self::WrongEntity { id, expected, found } => {
                write!(f, "{id} is {found}, not {expected}")
            }
            Self::Malformed { id, reason } => write!(f, "{id}: {reason}"),
            Self::NoAttribute { id, attribute } => write!(f, "{id} has no attribute {attribute}"),
            Self::Value { id, attribute, mismatch } => {
                write!(f, "{id}, attribute {attribute}: {mismatch}")
            }
            Self::NotEvaluated { id, cause } => write!(f, "{id}: {cause}"),
            Self::UnknownName { owner, kind, name, suggestion } => {
                match owner.as_str() {
                    "" => write!(f, "the model has no schema, and so no {kind} `{name}`")?,
                    _ => write!(f, "{owner} has no {kind} `{name}`")?,
                }
                suggestion.iter().try_for_each(|likely| write!(f, "; did you mean `{likely}`?"))
            }
            Self::OtherSchema { entity, generated_from, schema } => {
                write!(f, "this {entity} is generated from {generated_from}, but the model ")?;
                match schema.as_str() {
                    "" => f.write_str("has no schema"),
                    _ if schema == generated_from => write!(f, "is of another module's {schema}"),
                    _ => write!(f, "is of {schema}"),
                }
            }
            Self::TooFewFields(reason) => write!(
                f,
                "{reason}: give it every attribute, inherited ones first, or `#[step(schema = \"…\")]`"
            ),
            Self::Derived => f.write_str(
                "the instance computes this attribute: call the method of its name, or read the instance as its subtype",
            ),
            Self::Nested { entities, attribute, mismatch } => {
                write!(f, "a computed {}, attribute {attribute}: {mismatch}", entities.join(" & "))
            }
        }
    }
}

impl Display for EditError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Access(error) => Display::fmt(error, f),
            Self::Illegal { reason, .. } => f.write_str(reason),
            Self::InUse { id, users } => {
                write!(f, "{id} is still used by {}", list_some(users.iter()))
            }
            Self::Full => f.write_str("the model is full"),
        }
    }
}

impl Display for WriteError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Save { path, cause } => write!(f, "cannot write {}: {cause}", path.display()),
            Self::Io(error) => Display::fmt(error, f),
            Self::Header(reason) => write!(f, "cannot write the header: {reason}"),
        }
    }
}

impl Display for NotEvaluated {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cycle => "it would never end: the instances refer to each other in a circle",
            Self::Depth => {
                return write!(f, "its calls nest more than {} deep", limits::CALL_DEPTH);
            }
            Self::Steps => "it takes more steps than a rule may",
            Self::Size => "it builds a value that is too large",
            Self::Overflow => "a number in it overflows",
            Self::ComputedBound => "it asks for a bound that depends on an instance",
            Self::SideEffect => "it calls a function with a side effect, which is not supported",
            Self::Unchecked => "it depends on something that is not known",
            Self::Faulty => "the schema has an error in it, or in code that it needs",
        })
    }
}

// A message already includes its cause, so `source` does not give that again. An error that only
// wraps another passes on the other's source.
impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.inner().source()
    }
}

impl StdError for WriteError {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        match self {
            Self::Io(error) => error.source(),
            Self::Save { .. } | Self::Header(_) => None,
        }
    }
}

impl StdError for EditError {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        match self {
            Self::Access(error) => error.source(),
            Self::Illegal { .. } | Self::InUse { .. } | Self::Full => None,
        }
    }
}

impl StdError for ReadError {}
impl StdError for Mismatch {}
impl StdError for BuildError {}
impl StdError for InvalidValue {}
impl StdError for AccessError {}
impl StdError for NotEvaluated {}
impl StdError for UnknownRule {}

impl Error {
    fn inner(&self) -> &(dyn StdError + 'static) {
        match self {
            Self::Read(error) => error,
            Self::Access(error) => error,
            Self::Edit(error) => error,
            Self::Write(error) => error,
            Self::NotEvaluated(error) => error,
            Self::UnknownRule(error) => error,
            Self::Mismatch(error) => error,
            Self::Build(error) => error,
            Self::InvalidValue(error) => error,
        }
    }
}

macro_rules! from_wrapped {
    ($($outer:ident::$variant:ident($inner:ty),)*) => {$(
        impl From<$inner> for $outer {
            fn from(error: $inner) -> Self {
                Self::$variant(error)
            }
        }
    )*};
}

from_wrapped! {
    Error::Read(ReadError),
    Error::Access(AccessError),
    Error::Edit(EditError),
    Error::Write(WriteError),
    Error::NotEvaluated(NotEvaluated),
    Error::UnknownRule(UnknownRule),
    Error::Mismatch(Mismatch),
    Error::Build(BuildError),
    Error::InvalidValue(InvalidValue),
    EditError::Access(AccessError),
    WriteError::Io(io::Error),
}

// A `main` that returns an error prints it with `Debug`.
macro_rules! debug_as_display {
    ($($error:ty),*) => {$(
        impl Debug for $error {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }
    )*};
}

debug_as_display!(
    Error,
    ReadError,
    Mismatch,
    InvalidValue,
    BuildError,
    AccessError,
    EditError,
    WriteError,
    UnknownRule
);
