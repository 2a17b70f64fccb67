//! The usual form of a sound value, which is worked out once for each slot of a shape and can be
//! recognised in a few instructions. Any other value gets the full check, which alone makes findings.

use super::{Cell, Raw, Store};
use crate::Schema;
use crate::schema::{
    AggregateKind, AttributeId, AttributeKind, Bound, Domain, Form, Resolved, TypeId, Width,
};

/// Up to this many references are searched for a repeat, pair by pair.
const FEW: usize = 12;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Usual {
    /// `$` if the attribute is optional, and `*` if it is derived.
    placeholder: Option<Cell>,
    value: Option<Single>,
    /// Set if the attribute is an aggregate of such values.
    aggregate: Option<Members>,
}

/// A value that is no aggregate, of a type that has no rules.
#[derive(Debug, Clone, Copy)]
enum Single {
    Real,
    Integer,
    Reference(TypeId),
    /// With the most bytes, since a string has no more characters than that.
    Text(u32),
}

#[derive(Debug, Clone, Copy)]
struct Members {
    fewest: u32,
    most: u32,
    are_distinct: bool,
}

impl Usual {
    /// No value is usual.
    pub const NONE: Self = Self { placeholder: None, value: None, aggregate: None };

    pub fn of(schema: &Schema, id: AttributeId) -> Self {
        let attribute = &schema.tables()[id];
        let placeholder = match attribute.kind {
            AttributeKind::Derived(_) => {
                return Self { placeholder: Some(Cell::DERIVED), ..Self::NONE };
            }
            AttributeKind::Optional => Some(Cell::UNSET),
            _ => None,
        };
        let declared = schema.resolve(attribute.domain);
        match Members::of(schema, declared) {
            Some((members, value)) => {
                Self { placeholder, value: Some(value), aggregate: Some(members) }
            }
            None => Self { placeholder, value: Single::of(declared), aggregate: None },
        }
    }

    /// Whether `cell` is plainly sound.
    #[inline(always)]
    pub fn fits(&self, store: &Store, cell: Cell) -> bool {
        Some(cell) == self.placeholder
            || self.value.is_some_and(|value| match self.aggregate {
                None => value.fits(store, cell),
                Some(members) => members.fit(store, cell, value),
            })
    }
}

impl Single {
    fn of(declared: &Resolved) -> Option<Self> {
        (declared.rules.is_empty() && declared.inner_selects.is_empty()).then_some(())?;
        Some(match declared.form {
            Form::Real | Form::Number => Self::Real,
            Form::Integer => Self::Integer,
            Form::Entity(named) | Form::Select(named) => Self::Reference(named),
            Form::String(Width::Unlimited) => Self::Text(u32::MAX),
            Form::String(Width::AtMost(Bound::Fixed(most))) => Self::Text(most.try_into().ok()?),
            _ => return None,
        })
    }

    #[inline(always)]
    fn fits(self, store: &Store, cell: Cell) -> bool {
        match self {
            Self::Real => cell.is_real(),
            Self::Integer => matches!(store.arena.unpack(cell), Raw::Integer(_)),
            Self::Reference(named) => {
                cell.target().is_some_and(|target| store.shape(target).types.contains(named))
            }
            Self::Text(most) => store.arena.text_len(cell).is_some_and(|len| len <= most),
        }
    }
}

impl Members {
    fn of(schema: &Schema, declared: &Resolved) -> Option<(Self, Single)> {
        let (Form::Aggregate(id), []) = (declared.form, &*declared.rules) else { return None };
        let Domain::Aggregate(aggregate) = schema.tables()[id] else { return None };
        let value = Single::of(schema.resolve(aggregate.element))?;
        let (fewest, most) = match (aggregate.lower, aggregate.upper) {
            _ if aggregate.kind == AggregateKind::Array => return None,
            (Bound::Fixed(fewest), Bound::Fixed(most)) => (fewest, most.try_into().ok()?),
            (Bound::Fixed(fewest), Bound::Unbounded) => (fewest, u32::MAX),
            _ => return None,
        };
        let are_distinct = aggregate.unique || aggregate.kind == AggregateKind::Set;
        // Other values may be the same though their cells differ.
        (!are_distinct || matches!(value, Single::Reference(_))).then_some(())?;
        Some((Self { fewest: fewest.try_into().ok()?, most, are_distinct }, value))
    }

    #[inline]
    fn fit(self, store: &Store, cell: Cell, value: Single) -> bool {
        let Some(cells) = store.arena.members(cell) else { return false };
        let has_no_repeat =
            || cells.len() <= FEW && (1..cells.len()).all(|at| !cells[..at].contains(&cells[at]));
        (self.fewest..=self.most).contains(&(cells.len() as u32))
            && cells.iter().all(|&member| value.fits(store, member))
            && (!self.are_distinct || has_no_repeat())
    }
}
