//! One value of a record, in eight bytes.

use std::ops::Range;

use super::{Index, SymbolId};

/// A finite real, or any other value packed into the bit patterns of the infinities and NaNs,
/// which a file cannot hold. [`Arena::unpack`](super::Arena::unpack) reads it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Cell(u64);

/// What the payload of a [`Cell`] means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    Real,
    Unset,
    Derived,
    Integer,
    WideInteger,
    Text,
    Binary,
    Symbol,
    Reference,
    Name,
    WideName,
    List,
    Typed,
    Foreign,
}

const BOXED: u64 = 0x7FF << 52;
pub(super) const PAYLOAD_BITS: u32 = 48;

impl Cell {
    pub const UNSET: Self = Self::new(Tag::Unset, 0);
    pub const DERIVED: Self = Self::new(Tag::Derived, 0);

    #[inline]
    pub(super) const fn new(tag: Tag, payload: u64) -> Self {
        Self(BOXED | (tag as u64) << PAYLOAD_BITS | payload & ((1 << PAYLOAD_BITS) - 1))
    }

    /// `None` for NaN and the infinities.
    #[inline]
    pub fn real(value: f64) -> Option<Self> {
        value.is_finite().then(|| Self(value.to_bits()))
    }

    #[inline]
    pub fn reference(target: Index) -> Self {
        Self::new(Tag::Reference, target.0.into())
    }

    #[inline]
    pub fn symbol(symbol: SymbolId) -> Self {
        Self::new(Tag::Symbol, symbol.0.into())
    }

    #[inline(always)]
    pub fn is_real(self) -> bool {
        self.0 & BOXED != BOXED
    }

    #[inline]
    pub(super) fn tag(self) -> Tag {
        if self.is_real() {
            return Tag::Real;
        }
        match self.0 >> PAYLOAD_BITS & 0xF {
            1 => Tag::Unset,
            2 => Tag::Derived,
            3 => Tag::Integer,
            4 => Tag::WideInteger,
            5 => Tag::Text,
            6 => Tag::Binary,
            7 => Tag::Symbol,
            8 => Tag::Reference,
            9 => Tag::Name,
            10 => Tag::WideName,
            11 => Tag::List,
            12 => Tag::Typed,
            _ => Tag::Foreign,
        }
    }

    /// Whether it has `tag`, which is not that of a real. Quicker than comparing [`Self::tag`].
    #[inline(always)]
    pub(super) fn is(self, tag: Tag) -> bool {
        self.0 >> PAYLOAD_BITS == Self::new(tag, 0).0 >> PAYLOAD_BITS
    }

    /// Whether it is a reference such as `#12` that has not been linked to its instance.
    pub fn is_name(self) -> bool {
        self.is(Tag::Name) || self.is(Tag::WideName)
    }

    /// Whether it is a list or a typed value.
    #[inline(always)]
    pub fn has_members(self) -> bool {
        self.is(Tag::List) || self.is(Tag::Typed)
    }

    /// The instance that it refers to.
    #[inline(always)]
    pub fn target(self) -> Option<Index> {
        self.is(Tag::Reference).then_some(Index(self.0 as u32))
    }

    #[inline]
    pub(super) fn payload(self) -> u64 {
        self.0 & ((1 << PAYLOAD_BITS) - 1)
    }

    #[inline]
    pub(super) fn as_real(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// A run of cells, of text or of uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Run {
    pub start: u32,
    pub len: u32,
}

impl Run {
    #[inline]
    pub fn between(start: usize, end: usize) -> Self {
        Self { start: start as u32, len: (end - start) as u32 }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

/// A cell, unpacked.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Raw<'a> {
    /// `$`.
    Unset,
    /// `*`.
    Derived,
    Integer(i64),
    Real(f64),
    Text(&'a str),
    /// The count of unused bits, then hexadecimal digits.
    Binary(&'a str),
    /// An enumeration item or a logical.
    Symbol(SymbolId),
    Reference(Index),
    /// A reference that is not resolved yet, or dangles.
    Name(crate::Id),
    List(Run),
    Typed(SymbolId, Cell),
    /// A value from outside the file, or a constant, as edition 3 writes them: `@12`, `#INCH`.
    Foreign(&'a str),
}
