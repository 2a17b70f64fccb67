//! Field types for what EXPRESS has and Rust has not.

use std::fmt;

use crate::{AccessError, Codec, Entity, Fields, FieldsMut, Mismatch, Model, Parameter, Ref};

/// An EXPRESS `NUMBER`, which is written as it was read.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(untagged))]
pub enum Number {
    /// An integer.
    Integer(i64),
    /// A real.
    Real(f64),
}

impl Number {
    /// The nearest real.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Real(real) => real,
        }
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self::Integer(integer)
    }
}

impl From<f64> for Number {
    fn from(real: f64) -> Self {
        Self::Real(real)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => integer.fmt(f),
            Self::Real(real) => real.fmt(f),
        }
    }
}

impl Codec for Number {
    fn decode(value: Parameter, _: &Model) -> Result<Self, Mismatch> {
        match value.untyped() {
            Parameter::Integer(integer) => Ok(Self::Integer(integer)),
            Parameter::Real(real) => Ok(Self::Real(real)),
            other => Err(Mismatch::new("a number", &other)),
        }
    }

    fn encode(&self) -> Parameter {
        match *self {
            Self::Integer(integer) => Parameter::Integer(integer),
            Self::Real(real) => Parameter::Real(real),
        }
    }
}

/// An explicit attribute for which some subtype builds an entity instead, which no [`Ref`] can name.
/// The method of the same name gives its value either way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Derivable<T> {
    /// The record gives it.
    Given(T),
    /// The record has `*`.
    Derived,
}

impl<T> Derivable<T> {
    /// The value, if the record gives it.
    pub fn given(&self) -> Option<&T> {
        match self {
            Self::Given(value) => Some(value),
            Self::Derived => None,
        }
    }
}

impl<T> From<T> for Derivable<T> {
    fn from(value: T) -> Self {
        Self::Given(value)
    }
}

impl<T: Codec> Codec for Derivable<T> {
    const HOLDS_DERIVED: bool = true;

    fn decode(value: Parameter, model: &Model) -> Result<Self, Mismatch> {
        match value {
            Parameter::Derived => Ok(Self::Derived),
            value => T::decode(value, model).map(Self::Given),
        }
    }

    fn encode(&self) -> Parameter {
        self.given().map_or(Parameter::Derived, T::encode)
    }
}

/// An entity that a derived attribute gives: an instance of the model, or one built on the spot.
#[derive(Debug, Clone, PartialEq)]
pub enum Computed<T> {
    /// An instance of the model.
    Stored(Ref<T>),
    /// A value that constructors built.
    Built(T),
    /// A built value that holds another, which no [`Ref`] can name.
    Nested(Parameter),
}

impl<T: Entity> Computed<T> {
    /// The struct, wherever it is from; `None` for a [`Nested`](Self::Nested) value.
    pub fn resolve(self, model: &Model) -> Result<Option<T>, AccessError> {
        Ok(match self {
            Self::Stored(reference) => Some(model.get(reference)?.into_inner()),
            Self::Built(built) => Some(built),
            Self::Nested(_) => None,
        })
    }
}

impl<T: Entity> Codec for Computed<T> {
    fn decode(value: Parameter, model: &Model) -> Result<Self, Mismatch> {
        let Parameter::Built(_, fields) = &value else {
            return Ref::decode(value, model).map(Self::Stored);
        };
        Ok(T::read(&Fields::built(model, T::KEY, fields)).map_or(Self::Nested(value), Self::Built))
    }

    fn encode(&self) -> Parameter {
        match self {
            Self::Stored(reference) => reference.encode(),
            Self::Nested(value) => value.clone(),
            Self::Built(built) => {
                let fields = FieldsMut::of(built).values.into_iter().enumerate();
                let fields =
                    fields.map(|(position, (_, value))| ((position + 1).to_string(), value));
                Parameter::Built(vec![T::KEY.name().to_owned()], fields.collect())
            }
        }
    }
}
