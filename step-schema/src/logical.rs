//! Three-valued logic (ISO 10303-11, 12.4).

use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Not};

/// An EXPRESS `LOGICAL`. A rule is broken only when it is [`False`](Self::False).
///
/// ```
/// use step_schema::Logical::{False, True, Unknown};
///
/// assert_eq!(Unknown & False, False);
/// assert_eq!(Unknown | True, True);
/// assert_eq!(!Unknown, Unknown);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Logical {
    /// `FALSE`, written `.F.` in a file.
    False,
    /// `UNKNOWN`, written `.U.` in a file.
    Unknown,
    /// `TRUE`, written `.T.` in a file.
    True,
}

impl Logical {
    /// Whether this is `TRUE`.
    #[inline]
    pub const fn is_true(self) -> bool {
        matches!(self, Self::True)
    }

    /// Whether this is `FALSE`.
    #[inline]
    pub const fn is_false(self) -> bool {
        matches!(self, Self::False)
    }

    /// `AND`, which does not evaluate `other` after `FALSE`.
    #[inline]
    pub fn and(self, other: impl FnOnce() -> Self) -> Self {
        if self.is_false() { self } else { self & other() }
    }

    /// `OR`, which does not evaluate `other` after `TRUE`.
    #[inline]
    pub fn or(self, other: impl FnOnce() -> Self) -> Self {
        if self.is_true() { self } else { self | other() }
    }
}

impl From<bool> for Logical {
    #[inline]
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl From<Option<bool>> for Logical {
    #[inline]
    fn from(value: Option<bool>) -> Self {
        value.map_or(Self::Unknown, Self::from)
    }
}

impl Not for Logical {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }
}

impl BitAnd for Logical {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        self.min(other)
    }
}

impl BitOr for Logical {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.max(other)
    }
}

impl BitXor for Logical {
    type Output = Self;

    #[inline]
    fn bitxor(self, other: Self) -> Self {
        if self == Self::Unknown || other == Self::Unknown {
            Self::Unknown
        } else {
            Self::from(self != other)
        }
    }
}

impl fmt::Display for Logical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::False => "FALSE",
            Self::Unknown => "UNKNOWN",
            Self::True => "TRUE",
        })
    }
}
