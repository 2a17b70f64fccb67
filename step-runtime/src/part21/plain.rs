//! A value without the name of its type: as a Rust number or id, or as text for people.

use std::fmt;

use crate::store::logical_named;
use crate::{Id, Logical, Parameter};

impl Parameter {
    /// The value without the name of its type. It is [`untyped`](Self::untyped), by reference.
    pub fn bare(&self) -> &Self {
        match self {
            Self::Typed(_, inner) => inner.bare(),
            plain => plain,
        }
    }

    /// The name of its type in upper case, if it is written with one, as a select's value is.
    ///
    /// ```
    /// use step_runtime::Parameter;
    ///
    /// let length = Parameter::typed("LENGTH_MEASURE", Parameter::Real(2.5));
    /// assert_eq!((length.type_name(), length.as_f64()), (Some("LENGTH_MEASURE"), Some(2.5)));
    /// ```
    pub fn type_name(&self) -> Option<&str> {
        match self {
            Self::Typed(name, _) => Some(name),
            _ => None,
        }
    }

    /// The number, if this is a real or an integer, with or without the name of its type.
    pub fn as_f64(&self) -> Option<f64> {
        match *self.bare() {
            Self::Real(real) => Some(real),
            Self::Integer(integer) => Some(integer as f64),
            _ => None,
        }
    }

    /// The integer, if this is one, with or without the name of its type.
    pub fn as_i64(&self) -> Option<i64> {
        match *self.bare() {
            Self::Integer(integer) => Some(integer),
            _ => None,
        }
    }

    /// The truth value, if this is `.T.` or `.F.`, with or without the name of its type.
    pub fn as_bool(&self) -> Option<bool> {
        let Self::Enumeration(item) = self.bare() else { return None };
        logical_named(item).filter(|&it| it != Logical::Unknown).map(|it| it == Logical::True)
    }

    /// The id, if this is a reference to an instance.
    pub fn as_id(&self) -> Option<Id> {
        match *self.bare() {
            Self::Reference(id) => Some(id),
            _ => None,
        }
    }

    /// The id of every instance that the value refers to, within lists too, in order.
    pub fn references(&self) -> Vec<Id> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(value) = pending.pop() {
            match value.bare() {
                Self::Reference(id) => found.push(*id),
                Self::List(members) => pending.extend(members.iter().rev()),
                _ => {}
            }
        }
        found
    }

    /// The value for people to read: without the name of its type, quotes, escapes or dots.
    ///
    /// ```
    /// use step_runtime::Parameter;
    ///
    /// let label = Parameter::typed("LABEL", Parameter::String("Tür".into()));
    /// assert_eq!(label.to_string(), r"LABEL('T\X2\00FC\X0\r')");
    /// assert_eq!(label.plain().to_string(), "Tür");
    /// ```
    pub fn plain(&self) -> impl fmt::Display + '_ {
        Plain(self.bare())
    }
}

struct Plain<'a>(&'a Parameter);

impl fmt::Display for Plain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Parameter::Integer(integer) => integer.fmt(f),
            Parameter::Real(real) => real.fmt(f),
            Parameter::String(text) => text.fmt(f),
            Parameter::Enumeration(item) => match logical_named(item) {
                Some(logical) => logical.fmt(f),
                None => item.fmt(f),
            },
            Parameter::List(members) => {
                f.write_str("(")?;
                for (position, member) in members.iter().enumerate() {
                    f.write_str(if position == 0 { "" } else { ", " })?;
                    Plain(member.bare()).fmt(f)?;
                }
                f.write_str(")")
            }
            other => other.fmt(f),
        }
    }
}
