//! What can go wrong outside validation.

use std::io;
use std::path::PathBuf;

use crate::{Code, Id, NotEvaluated, limits};

/// Any error of this crate, for programs that read, change and write in one function.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // Each wraps the error of that name.
pub enum Error {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Access(#[from] AccessError),
    #[error(transparent)]
    Edit(#[from] EditError),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error(transparent)]
    NotEvaluated(#[from] NotEvaluated),
}

/// A file that cannot be read at all. Faults in single records are findings instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The system refused.
    #[error("cannot read {}: {cause}", path.display())]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The file is something else, which this describes.
    #[error("not an ISO 10303-21 exchange file: {0}")]
    NotPart21(&'static str),
    /// The file is compressed, and cannot be unpacked for this reason.
    #[error("cannot unpack the file: {0}")]
    Archive(String),
    /// The file is past [`limits::FILE_SIZE`].
    #[error("the file is larger than the limit of {} bytes", limits::FILE_SIZE)]
    TooLarge,
}

/// A value that does not fit the Rust type that it is read as.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("expected {expected}, found {found}")]
#[non_exhaustive]
pub struct Mismatch {
    /// What the Rust type holds.
    pub expected: String,
    /// What was there.
    pub found: String,
}

/// An instance or an attribute that cannot be read as it was asked for.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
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
    /// The record has more or fewer values than its entity has attributes.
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
        /// The name.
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
        /// Why not.
        cause: NotEvaluated,
    },
}

/// A change that was refused. The model is as it was.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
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
    /// Other instances refer to the one to remove.
    #[error("{id} is still used by {}", crate::finding::list_some(users.iter()))]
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
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The system refused. An earlier file at this path is unchanged.
    #[error("cannot write {}: {cause}", path.display())]
    Save {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The writer refused.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The header holds a value that a file cannot.
    #[error("cannot write the header: {0}")]
    Header(String),
}
