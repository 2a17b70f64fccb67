//! The errors of reading, editing and writing. Validation reports findings instead.

mod impls;

use std::io;
use std::panic::Location;
use std::path::PathBuf;

use expressc_support::spelling::nearest;

use crate::{Code, Finding, Id, NotEvaluated, UnknownRule};

/// Any error of this crate, for programs that read, change and write in one function.
///
/// `Debug` prints the same message as `Display`, so `unwrap` and `?` in `main` show a sentence:
///
/// ```
/// use step_runtime::{Error, Model, Schema};
///
/// let error = Error::from(Model::parse(&Schema::empty(), "").unwrap_err());
/// assert_eq!(format!("{error:?}"), "not an ISO 10303-21 exchange file: it is empty");
/// ```
#[non_exhaustive]
pub enum Error {
    /// A file could not be read.
    Read(ReadError),
    /// An instance or an attribute is missing, or does not fit the Rust type that was asked for.
    Access(AccessError),
    /// A change was refused.
    Edit(EditError),
    /// A model could not be written.
    Write(WriteError),
    /// A rule could not be run to its end.
    NotEvaluated(NotEvaluated),
    /// The options of a validation name a rule that the schema does not have.
    UnknownRule(UnknownRule),
    /// A text or a value does not fit the type that it was parsed or decoded as.
    Mismatch(Mismatch),
    /// A value breaks a rule of its type.
    InvalidValue(InvalidValue),
    /// A model was built with instances that it refused.
    Build(BuildError),
}

/// The instances that a [`ModelBuilder`](crate::ModelBuilder) refused.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct BuildError {
    /// Each of them, in the order in which they were added. There is at least one.
    pub refusals: Vec<Refusal>,
}

/// One instance that [`ModelBuilder::add`](crate::ModelBuilder::add) refused.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The record as it would have been written: `#7=DIRECTION('',(NaN,0.))`.
    pub record: String,
    /// Where the program called `add`.
    pub location: &'static Location<'static>,
    /// What is wrong with the record.
    pub error: EditError,
}

/// A value that `try_new` of a generated type refused. The message names each rule that it breaks.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvalidValue {
    /// What is wrong with the value. There is at least one finding.
    pub findings: Vec<Finding>,
}

/// A file that cannot be read at all. Faults in single records are findings instead.
#[non_exhaustive]
pub enum ReadError {
    /// The operating system could not open or read the file.
    Io {
        /// The path that was given.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The file is of another format. The text says what it seems to be, such as "it is JSON".
    NotPart21(&'static str),
    /// The file is compressed, and cannot be unpacked for this reason.
    Archive(String),
    /// The file is larger than [`limits::FILE_SIZE`](crate::limits::FILE_SIZE).
    TooLarge,
    /// The file's header names none of the schemas that the program accepts.
    #[non_exhaustive]
    WrongSchema {
        /// The names in the header's `FILE_SCHEMA`.
        declared: Vec<String>,
        /// The names of the schemas that were offered.
        expected: Vec<String>,
    },
}

/// A value that does not fit the Rust type that it is read as.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// What the Rust type holds, in words: "a string".
    pub expected: String,
    /// The value that was there, in words: "the integer 3".
    pub found: String,
}

/// An instance or an attribute that is missing, or does not fit the Rust type that was asked for.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum AccessError {
    /// The model has no such instance.
    Missing(Id),
    /// The instance is of another type.
    WrongEntity {
        /// The id of the instance that was asked for.
        id: Id,
        /// The entity that was asked for, with its article: "an IfcWall".
        expected: String,
        /// The entity that the instance is of, with its article: "an IfcDoor".
        found: String,
    },
    /// The record has the wrong number of values, combines entities that the schema does not allow
    /// together, cannot be parsed, or repeats the id of an earlier record.
    Malformed {
        /// The id of the malformed record.
        id: Id,
        /// What is wrong.
        reason: String,
    },
    /// The instance has no attribute of this name.
    NoAttribute {
        /// The id of the instance that lacks the attribute.
        id: Id,
        /// The name that was asked for.
        attribute: String,
    },
    /// A value does not fit its field.
    Value {
        /// The id of the instance that holds the value.
        id: Id,
        /// The attribute's name, or its position from 1.
        attribute: String,
        /// What is wrong with the value.
        mismatch: Mismatch,
    },
    /// A derived attribute or a rule could not be computed.
    NotEvaluated {
        /// The id of the instance that the attribute was computed for.
        id: Id,
        /// Why the computation stopped, such as the limit that it exceeded.
        cause: NotEvaluated,
    },
    /// The program asked for a name that the model's schema does not have.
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
    /// A generated struct was used on a model of another generated module, such as `ifc4::IfcWall`
    /// on a model that was read with `ifc2x3::schema()`.
    #[non_exhaustive]
    OtherSchema {
        /// The struct's entity or type, or else `function` or `rule`.
        entity: String,
        /// The name of the struct's schema.
        generated_from: String,
        /// The name of the model's schema.
        schema: String,
    },
    /// A derived struct without `schema` has fewer fields than its entity has attributes, and their
    /// names do not match those of the first attributes. The text says which field is misplaced.
    TooFewFields(String),
    /// A [`Derivable`](crate::Derivable) field has no stored value.
    Derived,
    /// An attribute of a [`Computed`](crate::Computed) value does not fit its field. Usually the
    /// field is a [`Ref`](crate::Ref), and the attribute is another computed entity, which has no id.
    #[non_exhaustive]
    Nested {
        /// The entities of the computed value.
        entities: Vec<String>,
        /// The attribute's name.
        attribute: String,
        /// What is wrong with the value.
        mismatch: Mismatch,
    },
    /// An argument of a function is from another model than the one that the function was given.
    OtherModel,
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

    /// This error about a value of these `entities` that is in no model, and so has no id to name.
    pub(crate) fn in_built(self, entities: Vec<String>) -> Self {
        match self {
            Self::Value { attribute, mismatch, .. } => {
                Self::Nested { entities, attribute, mismatch }
            }
            other => other,
        }
    }
}

/// A change that was refused. The model is unchanged.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The instance to change cannot be read.
    Access(AccessError),
    /// The instance would be malformed.
    Illegal {
        /// The code that validation would give it.
        code: Code,
        /// What is wrong.
        reason: String,
    },
    /// Other instances refer to the one to remove, or require the one to detach.
    InUse {
        /// The id of the instance that is still referred to.
        id: Id,
        /// The instances that refer to it.
        users: Vec<Id>,
    },
    /// The model has run out of room or of instance ids.
    Full,
}

/// A model that could not be written.
#[non_exhaustive]
pub enum WriteError {
    /// The operating system could not write the file. An earlier file at this path is unchanged.
    Save {
        /// The path that was being written.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The `io::Write` that was given failed.
    Io(io::Error),
    /// The header holds a value that an exchange file cannot express.
    Header(String),
}
