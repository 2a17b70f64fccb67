//! Values as a file writes them.

use std::fmt::{self, Write as _};

use expressc_support::text::counted;

use super::{numbers, strings};
use crate::finding::excerpt;

/// An instance's id in its file, which the standard calls its name: `Id(21)` is `#21`.
///
/// ```
/// use step_runtime::Id;
///
/// assert_eq!("#21".parse(), Ok(Id(21)));
/// assert_eq!(Id(21).to_string(), "#21");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Id(pub u64);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// An EXPRESS `BINARY`: any number of bits, the most significant first.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Binary(pub Vec<bool>);

impl Binary {
    /// From the count of unused leading bits, followed by hexadecimal digits.
    pub(crate) fn from_digits(digits: &str) -> Self {
        let mut values = digits.chars().filter_map(|digit| digit.to_digit(16));
        let unused = values.next().unwrap_or(0);
        let bits = values.flat_map(|value| [8, 4, 2, 1].map(|bit| value & bit != 0));
        Self(bits.skip(unused as usize).collect())
    }

    pub(crate) fn to_digits(&self) -> String {
        let unused = self.0.len().next_multiple_of(4) - self.0.len();
        let digit = |bits: &[bool]| bits.iter().fold(0, |value, &bit| value * 2 + usize::from(bit));
        let values = [unused].into_iter().chain(self.0.rchunks(4).rev().map(digit));
        values.map(|value| char::from(b"0123456789ABCDEF"[value])).collect()
    }
}

/// One value of a record, whatever its schema says of it. It displays as a file writes it.
///
/// ```
/// use step_runtime::{Id, Parameter};
///
/// let value = Parameter::List(vec![Parameter::Reference(Id(7)), Parameter::Real(2.0)]);
/// assert_eq!(value.to_string(), "(#7,2.)");
/// ```
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Parameter {
    /// `$`: no value, as an optional attribute may have.
    Unset,
    /// `*`: no stored value, because a subtype computes it.
    Derived,
    /// An integer: `2`.
    Integer(i64),
    /// A real: `2.`. A model refuses NaN and the infinities.
    Real(f64),
    /// A string, with its escapes decoded.
    String(String),
    /// A sequence of bits: `"0A7"`.
    Binary(Binary),
    /// An enumeration item, or `T`, `F` or `U`, without its dots.
    Enumeration(String),
    /// A reference to an instance.
    Reference(Id),
    /// An aggregate of any kind.
    List(Vec<Parameter>),
    /// A value of a select with the name of its type: `LENGTH_MEASURE(2.)`.
    Typed(String, Box<Parameter>),
    /// A value in another file, or a constant, as edition 3 writes them: `@12`, `#INCH`.
    Foreign(String),
    /// An entity value that a derived attribute built: its entities, and its attributes by name.
    /// No file can hold one.
    Built(Vec<String>, Vec<(String, Parameter)>),
}

impl Parameter {
    /// A value of a select, with the `name` of its type in upper case: `LENGTH_MEASURE(2.)`.
    pub fn typed(name: &str, value: Self) -> Self {
        Self::Typed(name.to_owned(), Box::new(value))
    }

    /// The text, if this is a string, with or without the name of its type.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) => Some(text),
            Self::Typed(_, inner) => inner.as_str(),
            _ => None,
        }
    }

    /// As `==`, but 0.0 is not -0.0.
    pub(crate) fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Real(mine), Self::Real(theirs)) => mine.to_bits() == theirs.to_bits(),
            (Self::List(mine), Self::List(theirs)) => {
                mine.len() == theirs.len()
                    && mine.iter().zip(theirs).all(|(a, b)| a.is_identical(b))
            }
            (Self::Typed(my_type, mine), Self::Typed(their_type, theirs)) => {
                my_type == their_type && mine.is_identical(theirs)
            }
            _ => self == other,
        }
    }

    /// A few words on it, for a message.
    pub(crate) fn describe(&self) -> String {
        match self {
            Self::Integer(value) => format!("the integer {value}"),
            Self::Real(_) => format!("the real {self}"),
            Self::String(text) => format!("the string '{}'", excerpt(text)),
            Self::Binary(binary) => format!("a binary of {}", counted(binary.0.len(), "bit")),
            Self::List(elements) => format!("a list of {}", counted(elements.len(), "value")),
            Self::Built(entities, _) => format!("a computed {}", entities.join(" & ")),
            _ => excerpt(&self.to_string()),
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => f.write_char('$'),
            Self::Derived => f.write_char('*'),
            Self::Integer(value) => write!(f, "{value}"),
            Self::Real(value) => numbers::write_real(f, *value),
            Self::String(text) => strings::write(f, text),
            Self::Binary(binary) => write!(f, "\"{}\"", binary.to_digits()),
            Self::Enumeration(item) => write!(f, ".{item}."),
            Self::Reference(id) => write!(f, "{id}"),
            Self::List(elements) => write_list(f, elements.iter()),
            Self::Typed(name, inner) => write!(f, "{name}({inner})"),
            Self::Foreign(text) => f.write_str(text),
            Self::Built(entities, attributes) => {
                f.write_str(&entities.join("&"))?;
                write_list(f, attributes.iter().map(|(_, value)| value))
            }
        }
    }
}

pub(super) fn write_list<'a>(
    out: &mut impl fmt::Write,
    elements: impl Iterator<Item = &'a Parameter>,
) -> fmt::Result {
    out.write_char('(')?;
    for (position, element) in elements.enumerate() {
        write!(out, "{}{element}", if position == 0 { "" } else { "," })?;
    }
    out.write_char(')')
}
