//! The broad sorts of value, which decide what operators apply.

use std::ops::{BitAnd, BitOr};

/// A bit set of the broad kinds of value that a type admits. A select may admit several.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Sorts(u8);

impl Sorts {
    pub const NONE: Self = Self(0);
    pub const NUMBER: Self = Self(1);
    pub const LOGICAL: Self = Self(2);
    pub const STRING: Self = Self(4);
    pub const BINARY: Self = Self(8);
    pub const ITEM: Self = Self(16);
    pub const ENTITY: Self = Self(32);
    pub const AGGREGATE: Self = Self(64);
    pub const ALL: Self = Self(127);

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether the value is surely a simple one, or an enumeration item.
    pub fn is_simple(self) -> bool {
        !self.overlaps(Self::ENTITY | Self::AGGREGATE)
    }
}

impl BitOr for Sorts {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Sorts {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
