//! What could not be read or drawn, and why.

use std::fmt;

use step_runtime::{AccessError, Id};

use crate::metered::MeteredModel;

/// Something in the file that the result lacks.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omission {
    /// The instance that is missing or incomplete. A syntax error may have none.
    pub instance: Option<Id>,
    /// Which part of the result is affected.
    pub subject: Subject,
    /// Why it is missing, as a sentence.
    pub reason: String,
}

/// The part of the result that an [`Omission`] affects.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// The file's text.
    Syntax,
    /// A tolerance, a dimension, a datum or a view.
    Meaning,
    /// The drawing of an annotation.
    Drawing,
    /// The part's edges.
    Part,
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.instance.iter().try_for_each(|id| write!(f, "{id}: "))?;
        f.write_str(&self.reason)
    }
}

/// Something in the file that breaks the standard, but whose meaning is plain.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The instance that has it.
    pub instance: Option<Id>,
    /// What is wrong, and how it was read.
    pub message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Fault>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error(transparent)]
    Unreadable(#[from] AccessError),
    #[error("{id} is of an entity that is not supported here: {entity}")]
    Unsupported { id: Id, entity: String },
    #[error("{0} has no usable position, direction or size")]
    Degenerate(Id),
    #[error("{0} is a curve without ends")]
    Endless(Id),
    #[error("{0} refers to a point that its list does not have")]
    NoSuchPoint(Id),
    #[error("{0} is not read")]
    NotRead(String),
    #[error("it contains itself, or has too many parts")]
    TooComplex,
}

impl Fault {
    pub fn unsupported(model: &MeteredModel, id: Id) -> Self {
        match model.unmetered().record(id) {
            Some(record) => Self::Unsupported { id, entity: record.type_name().to_lowercase() },
            None => AccessError::Missing(id).into(),
        }
    }
}
