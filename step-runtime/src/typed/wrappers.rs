//! Field types for the EXPRESS values that have no standard Rust type.

use std::fmt;

use crate::{AccessError, Codec, Mismatch, Model, Parameter};

/// An EXPRESS `NUMBER`: an integer or a real. It is written back as whichever it was read as.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(untagged))]
pub enum Number {
    /// A number written without a decimal point: `2`.
    Integer(i64),
    /// A number written with one: `2.`.
    Real(f64),
}

impl Number {
    /// The number as a float. An integer beyond 2⁵³ is rounded.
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

/// A field that some subtype computes instead of storing it. The computed value may be an entity
/// that is not in the model, and so has no id for a [`Ref`](crate::Ref).
///
/// For instance, a `face` stores its `bounds`, but an `oriented_face` builds reversed copies of
/// another face's. [`get`](Self::get) and [`Follow`](crate::traits::Follow) give the stored value,
/// or an error. The generated method of the attribute's name gives the value in both cases.
///
/// ```
/// use step_runtime::Derivable;
///
/// assert_eq!(Derivable::Given(3).get(), Ok(&3));
/// assert!(Derivable::<i64>::Derived.get().is_err());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Derivable<T> {
    /// The value that the file stores.
    Given(T),
    /// The file has `*`, because the instance is of a subtype that computes the value.
    Derived,
}

impl<T> Derivable<T> {
    /// The value that the file stores.
    ///
    /// # Errors
    ///
    /// [`AccessError::Derived`] if the instance computes it instead.
    pub fn get(&self) -> Result<&T, AccessError> {
        self.given().ok_or(AccessError::Derived)
    }

    /// The value that the file stores, or `None` if the instance computes it instead.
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
