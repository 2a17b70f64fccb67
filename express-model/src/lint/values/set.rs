//! Sets of values of any type.

use std::sync::Arc;

use step_schema::{ItemId, Logical, TypeId};

use super::range::Range;
use crate::model::Model;

/// Longer lists are forgotten, so that a `CASE` with thousands of labels takes linear time.
pub(super) const LONGEST_LIST: usize = 128;

/// One value that can be written out.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Constant {
    Logical(Logical),
    /// The bits of an `f64`. An integer is equal to the real of its value.
    Number(u64),
    Item(ItemId),
    Text(Arc<str>),
}

impl Constant {
    pub fn number(number: f64) -> Self {
        // Adding zero turns -0 into 0.
        Self::Number((number + 0.0).to_bits())
    }

    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(bits) = self { Some(f64::from_bits(*bits)) } else { None }
    }
}

/// Which constants a value can be.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Constants {
    /// These, and it is nothing else.
    Among(Vec<Constant>),
    Except(Vec<Constant>),
}

/// The values that something can have. Each field rules some out.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Values {
    pub may_be_indeterminate: bool,
    /// Whether it can be anything but `?`. The other fields describe those values alone.
    pub may_exist: bool,
    /// Only a value that is surely a number has a narrower range than all.
    pub range: Range,
    pub constants: Constants,
    /// The types that `TYPEOF` is known to hold for it, beyond what is declared.
    pub is_of: Vec<TypeId>,
    pub is_not_of: Vec<TypeId>,
}

impl Values {
    pub const ANY: Self = Self::unlimited(true, true);
    pub const EXISTING: Self = Self::unlimited(false, true);
    pub const INDETERMINATE: Self = Self::unlimited(true, false);

    const fn unlimited(may_be_indeterminate: bool, may_exist: bool) -> Self {
        Self {
            may_be_indeterminate,
            may_exist,
            range: Range::ALL,
            constants: Constants::Except(Vec::new()),
            is_of: Vec::new(),
            is_not_of: Vec::new(),
        }
    }

    pub fn within(range: Range) -> Self {
        Self { range, ..Self::EXISTING }
    }

    pub fn among(constants: Vec<Constant>) -> Self {
        let ranges = constants.iter().map(|it| it.as_number().map_or(Range::ALL, Range::only));
        let range = ranges.reduce(Range::join).unwrap_or(Range::ALL);
        Self { range, constants: Constants::Among(constants), ..Self::EXISTING }
    }

    pub fn except(constants: Vec<Constant>) -> Self {
        Self { constants: Constants::Except(constants), ..Self::EXISTING }
    }

    /// These, and `?` too if `may_be_indeterminate`.
    pub fn or_indeterminate(mut self, may_be_indeterminate: bool) -> Self {
        self.may_be_indeterminate |= may_be_indeterminate;
        self
    }

    /// The only value that it can have, if it is not `?`.
    pub fn single(&self) -> Option<Constant> {
        match &self.constants {
            _ if !self.may_exist => None,
            Constants::Among(all) if all.len() == 1 => Some(all[0].clone()),
            _ => self.range.single().map(Constant::number),
        }
    }

    pub fn admits(&self, constant: &Constant) -> bool {
        self.may_exist
            && constant.as_number().is_none_or(|number| self.range.contains(number))
            && match &self.constants {
                Constants::Among(all) => all.contains(constant),
                Constants::Except(all) => !all.contains(constant),
            }
    }

    /// The values in both; `None` if there are none.
    pub fn meet(&self, other: &Self, model: &Model<'_>) -> Option<Self> {
        let may_be_indeterminate = self.may_be_indeterminate && other.may_be_indeterminate;
        let existing = self.existing_in_both(other, model);
        let both = existing.or_else(|| may_be_indeterminate.then_some(Self::INDETERMINATE))?;
        Some(both.or_indeterminate(may_be_indeterminate))
    }

    fn existing_in_both(&self, other: &Self, model: &Model<'_>) -> Option<Self> {
        if !self.may_exist || !other.may_exist || self.denies_types_of(other, model) {
            return None;
        }
        let admitted = |all: &[Constant], range: Range, other: &Self| {
            let is_in_range = |it: &&Constant| it.as_number().is_none_or(|it| range.contains(it));
            let shared = all.iter().filter(is_in_range).filter(|it| other.admits(it));
            Some(shared.cloned().collect::<Vec<_>>()).filter(|it| !it.is_empty()).map(Self::among)
        };
        let mut both = match (&self.constants, &other.constants) {
            (Constants::Among(all), _) => admitted(all, self.range, other)?,
            (_, Constants::Among(all)) => admitted(all, other.range, self)?,
            _ if self.range.meet(other.range).is_empty() => return None,
            (Constants::Except(mine), Constants::Except(theirs)) => {
                Self::except(union(mine, theirs))
            }
        };
        both.range = both.range.meet(self.range).meet(other.range);
        both.is_of = union(&self.is_of, &other.is_of);
        both.is_not_of = union(&self.is_not_of, &other.is_not_of);
        both.single().is_none_or(|only| both.admits(&only)).then_some(both)
    }

    fn denies_types_of(&self, other: &Self, model: &Model<'_>) -> bool {
        self.is_of.iter().any(|&id| other.denies(id, model))
            || other.is_of.iter().any(|&id| self.denies(id, model))
    }

    /// Whether earlier tests show that it is not of the type `tested`.
    pub fn denies(&self, tested: TypeId, model: &Model<'_>) -> bool {
        self.is_not_of.iter().any(|&wider| model.hierarchy.is_a(tested, wider))
            || self.is_of.iter().any(|&known| model.are_exclusive(known, tested))
    }

    /// A set with the values of both.
    pub fn join(&self, other: &Self) -> Self {
        let may_be_indeterminate = self.may_be_indeterminate || other.may_be_indeterminate;
        if !self.may_exist || !other.may_exist {
            let existing = if self.may_exist { self } else { other };
            return existing.clone().or_indeterminate(may_be_indeterminate);
        }
        let excluded = |all: &[Constant]| {
            let in_neither = all.iter().filter(|it| !self.admits(it) && !other.admits(it));
            Constants::Except(in_neither.cloned().collect())
        };
        let constants = match (&self.constants, &other.constants) {
            (Constants::Among(a), Constants::Among(b)) if a.len() + b.len() <= LONGEST_LIST => {
                Constants::Among(union(a, b))
            }
            (Constants::Except(all), _) | (_, Constants::Except(all)) => excluded(all),
            _ => Constants::Except(Vec::new()),
        };
        let shared =
            |a: &[TypeId], b: &[TypeId]| a.iter().copied().filter(|it| b.contains(it)).collect();
        Self {
            may_be_indeterminate,
            may_exist: true,
            range: self.range.join(other.range),
            constants,
            is_of: shared(&self.is_of, &other.is_of),
            is_not_of: shared(&self.is_not_of, &other.is_not_of),
        }
    }

    /// The integers among these, with a range that ends at those; `None` if nothing is left.
    pub fn integers(mut self) -> Option<Self> {
        let mut range = self.range.integers();
        if let Constants::Except(all) = &self.constants {
            let is_excluded = |end: f64| all.contains(&Constant::number(end)) && end + 1.0 != end;
            while is_excluded(range.low) {
                range.low += 1.0;
            }
            while is_excluded(range.high) {
                range.high -= 1.0;
            }
        }
        if range.is_empty() {
            return self.may_be_indeterminate.then_some(Self::INDETERMINATE);
        }
        self.range = range;
        Some(self)
    }
}

/// The members of both lists, or as many as [`LONGEST_LIST`] allows.
fn union<T: Clone + PartialEq>(first: &[T], second: &[T]) -> Vec<T> {
    if first.is_empty() || second.is_empty() {
        return if first.is_empty() { second } else { first }.to_vec();
    }
    let new = second.iter().filter(|it| !first.contains(it));
    first.iter().chain(new).take(LONGEST_LIST).cloned().collect()
}
