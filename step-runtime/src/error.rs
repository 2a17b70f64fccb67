//! What can go wrong outside validation.

use std::path::PathBuf;
use std::{fmt, io};

use expressc_support::spelling::nearest;

use crate::finding::{excerpt, list_some, list_some_with};
use crate::{Code, Id, NotEvaluated, UnknownRule, limits};

/// Any error of this crate, for programs that read, change and write in one function.
///
/// For this and the errors that it wraps, `Debug` prints what `Display` does. So `?` in `main`, and
/// `unwrap`, show a sentence:
///
/// ```
/// use step_runtime::{Error, Model, Schema};
///
/// let error = Error::from(Model::parse(&Schema::empty(), "").unwrap_err());
/// assert_eq!(format!("{error:?}"), "not an ISO 10303-21 exchange file: it is empty");
/// ```
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// An instance or an attribute could not be read as it was asked for.
    #[error(transparent)]
    Access(#[from] AccessError),
    /// A change was refused.
    #[error(transparent)]
    Edit(#[from] EditError),
    /// A model could not be written.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// A rule could not be run to its end.
    #[error(transparent)]
    NotEvaluated(#[from] NotEvaluated),
    /// The options of a validation name a rule that the schema does not have.
    #[error(transparent)]
    UnknownRule(#[from] UnknownRule),
    /// A text or a value does not fit the type that it was parsed or decoded as.
    #[error(transparent)]
    Mismatch(#[from] Mismatch),
}

/// A file that cannot be read at all. Faults in single records are findings instead.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The operating system could not open or read the file.
    #[error("cannot read {}: {cause}", path.display())]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The file is of another format. The text says what it seems to be, such as "it is JSON".
    #[error("not an ISO 10303-21 exchange file: {0}")]
    NotPart21(&'static str),
    /// The file is compressed, and cannot be unpacked for this reason.
    #[error("cannot unpack the file: {0}")]
    Archive(String),
    /// The file is past [`limits::FILE_SIZE`].
    #[error("the file is larger than the limit of {} bytes", limits::FILE_SIZE)]
    TooLarge,
    /// The file's header names none of the schemas that the program accepts.
    #[error("the file {}, but this program reads {}", naming(declared), expected.join(" or "))]
    #[non_exhaustive]
    WrongSchema {
        /// The names in the header's `FILE_SCHEMA`.
        declared: Vec<String>,
        /// The names of the schemas that were offered.
        expected: Vec<String>,
    },
}

fn naming(declared: &[String]) -> String {
    match declared {
        [] => "names no schema".to_owned(),
        _ => format!("is of {}", list_some_with(" and ", declared.iter().map(|it| excerpt(it)))),
    }
}

/// A value that does not fit the Rust type that it is read as.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("expected {expected}, found {found}")]
#[non_exhaustive]
pub struct Mismatch {
    /// What the Rust type holds, in words: "a string".
    pub expected: String,
    /// The value that was there, in words: "the integer 3".
    pub found: String,
}

/// An instance or an attribute that cannot be read as it was asked for.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AccessError {
    /// The model has no such instance.
    #[error("there is no instance {0}")]
    Missing(Id),
    /// The instance is of another type.
    #[error("{id} is {found}, not {expected}")]
    WrongEntity {
        /// The instance.
        id: Id,
        /// The entity that was asked for, with its article.
        expected: String,
        /// What it is, with its article.
        found: String,
    },
    /// The record has more or fewer values than its entity has attributes, its entities cannot be
    /// one instance, it cannot be parsed, or an earlier record has its id.
    #[error("{id}: {reason}")]
    Malformed {
        /// The instance.
        id: Id,
        /// What is wrong.
        reason: String,
    },
    /// The instance has no attribute of this name.
    #[error("{id} has no attribute {attribute}")]
    NoAttribute {
        /// The instance.
        id: Id,
        /// The name that was asked for.
        attribute: String,
    },
    /// A value does not fit its field.
    #[error("{id}, attribute {attribute}: {mismatch}")]
    Value {
        /// The instance.
        id: Id,
        /// The attribute's name, or its position from 1.
        attribute: String,
        /// What is wrong with the value.
        mismatch: Mismatch,
    },
    /// A derived attribute or a rule could not be computed.
    #[error("{id}: {cause}")]
    NotEvaluated {
        /// The instance.
        id: Id,
        /// The limit that it passed, or what else stopped it.
        cause: NotEvaluated,
    },
    /// The program asked for a name that the model's schema does not have.
    #[error("{owner} has no {kind} `{name}`{}", suggesting(suggestion.as_deref()))]
    #[non_exhaustive]
    UnknownName {
        /// The schema or the entity in which the name was looked for.
        owner: String,
        /// What was looked for, in words: "explicit attribute".
        kind: &'static str,
        /// The name as it was given.
        name: String,
        /// The name that it may be a misspelling of.
        suggestion: Option<String>,
    },
    /// A generated struct was used on a model that another module read, such as another edition's.
    #[error(
        "this {entity} is generated from {generated_from}, but {}",
        reading(schema, generated_from)
    )]
    #[non_exhaustive]
    OtherSchema {
        /// The struct's entity.
        entity: String,
        /// The name of the struct's schema.
        generated_from: String,
        /// The name of the model's schema.
        schema: String,
    },
    /// A derived struct without `schema` has fewer fields than its entity has attributes, and their
    /// names do not match those of the first attributes. The text says which field is misplaced.
    #[error("{0}: give it every attribute, inherited ones first, or `#[step(schema = \"…\")]`")]
    TooFewFields(String),
    /// A [`Derivable`](crate::Derivable) field has no stored value.
    #[error(
        "the instance computes this attribute: call the method of its name, or read the instance as its subtype"
    )]
    Derived,
    /// An attribute of a [`Computed`](crate::Computed) value does not fit its field, mostly because
    /// it is computed too.
    #[error("a computed {}, attribute {attribute}: {mismatch}", entities.join(" & "))]
    #[non_exhaustive]
    Nested {
        /// The entities of the computed value.
        entities: Vec<String>,
        /// The attribute's name.
        attribute: String,
        /// What is wrong with the value.
        mismatch: Mismatch,
    },
}

impl AccessError {
    pub(crate) fn unknown_name<'a>(
        owner: &str,
        kind: &'static str,
        name: &str,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Self {
        let suggestion = nearest(name, candidates).map(str::to_owned);
        Self::UnknownName { owner: owner.to_owned(), kind, name: name.to_owned(), suggestion }
    }
}

fn suggesting(likely: Option<&str>) -> String {
    likely.map(|likely| format!("; did you mean `{likely}`?")).unwrap_or_default()
}

fn reading(schema: &str, generated_from: &str) -> String {
    match schema {
        "" => "the model has no schema".to_owned(),
        _ if schema == generated_from => format!("the model is of another module's {schema}"),
        _ => format!("the model is of {schema}"),
    }
}

/// A change that was refused. The model is as it was.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EditError {
    /// The instance to change cannot be read.
    #[error(transparent)]
    Access(#[from] AccessError),
    /// The instance would be malformed.
    #[error("{reason}")]
    Illegal {
        /// The code that validation would give it.
        code: Code,
        /// What is wrong.
        reason: String,
    },
    /// Other instances refer to the one to remove, or cannot do without the one to detach.
    #[error("{id} is still used by {}", list_some(users.iter()))]
    InUse {
        /// The instance.
        id: Id,
        /// Those that refer to it.
        users: Vec<Id>,
    },
    /// The model has run out of room or of instance names.
    #[error("the model is full")]
    Full,
}

/// A model that could not be written.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The operating system could not write the file. An earlier file at this path is unchanged.
    #[error("cannot write {}: {cause}", path.display())]
    Save {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The `io::Write` that was given failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The header holds a value that a file cannot.
    #[error("cannot write the header: {0}")]
    Header(String),
}

// A `main` that returns an error prints it with `Debug`.
macro_rules! debug_as_display {
    ($($error:ty),*) => {$(
        impl fmt::Debug for $error {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )*};
}

debug_as_display!(Error, ReadError, Mismatch, AccessError, EditError, WriteError, UnknownRule);
