//! Why a part of a callout cannot be drawn.

use std::fmt;

use step_draughting::{AccessError, Id, Model};

pub type Result<T> = std::result::Result<T, Fault>;

pub enum Fault {
    Unreadable(AccessError),
    Unsupported { id: Id, entity: String },
    Degenerate(Id),
    TooIntricate,
}

impl Fault {
    pub fn unsupported(model: &Model, id: impl Into<Id>) -> Self {
        let id = id.into();
        match model.record(id) {
            Some(record) => Self::Unsupported { id, entity: record.type_name().to_owned() },
            None => AccessError::Missing(id).into(),
        }
    }
}

impl From<AccessError> for Fault {
    fn from(error: AccessError) -> Self {
        Self::Unreadable(error)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => error.fmt(f),
            Self::Unsupported { id, entity } => write!(f, "cannot draw {id}, {entity}"),
            Self::Degenerate(id) => write!(f, "{id} has no usable position, direction or size"),
            Self::TooIntricate => f.write_str("it contains itself, or has too many parts"),
        }
    }
}
