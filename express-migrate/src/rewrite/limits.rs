//! Limits on the work of converting values.
//!
//! A map can copy one large value into many records, and a type that contains itself can make one
//! conversion try another without end. The work that a file may take grows with its size.

use step_runtime::Parameter;

use super::{Converted, Failure, Rewrite};
use crate::Error;

// Work is counted in units of about one value converted.
const UNITS_PER_FILE: usize = 1_000_000;
const UNITS_PER_BYTE_OF_FILE: usize = 4;
const TEXT_BYTES_PER_UNIT: usize = 16;

/// Each level of a nested list takes up to two conversions: one for a select, one for its member.
const DEEPEST_CONVERSION: usize = 3 * step_runtime::limits::NESTING as usize;

pub(super) struct Limits {
    units_left: usize,
    /// How many conversions are open.
    depth: usize,
}

impl Limits {
    pub fn for_file(bytes: usize) -> Self {
        let units = bytes.saturating_mul(UNITS_PER_BYTE_OF_FILE).saturating_add(UNITS_PER_FILE);
        Self { units_left: units, depth: 0 }
    }
}

impl Rewrite<'_> {
    /// Charges for a value that was computed, and so does not come from the record at hand.
    pub(super) fn charge_computed(&mut self, value: &Parameter) -> Result<(), Error> {
        self.charge(units_with_members(value))
    }

    /// Runs one level of the conversion of `value`, within the limits on work and depth.
    pub(super) fn nested(
        &mut self,
        value: &Parameter,
        convert: impl FnOnce(&mut Self) -> Converted,
    ) -> Converted {
        self.charge(own_units(value.bare()))?;
        if self.limits.depth == DEEPEST_CONVERSION {
            return Err(Failure::Misfit("its new type nests without end".to_owned()));
        }
        self.limits.depth += 1;
        let result = convert(self);
        self.limits.depth -= 1;
        result
    }

    fn charge(&mut self, units: usize) -> Result<(), Error> {
        let left = self.limits.units_left.checked_sub(units);
        self.limits.units_left = left.ok_or_else(|| match self.replacing.first() {
            Some(&outermost) => Error::TooManyReplacements(outermost),
            None => Error::TooMuchWork(self.subject.0),
        })?;
        Ok(())
    }
}

fn own_units(value: &Parameter) -> usize {
    1 + match value {
        Parameter::List(members) => members.len(),
        Parameter::String(text) | Parameter::Enumeration(text) => text.len() / TEXT_BYTES_PER_UNIT,
        Parameter::Binary(bits) => bits.0.len() / TEXT_BYTES_PER_UNIT,
        _ => 0,
    }
}

fn units_with_members(value: &Parameter) -> usize {
    match value.bare() {
        Parameter::List(members) => 1 + members.iter().map(units_with_members).sum::<usize>(),
        Parameter::Built(_, given) => {
            1 + given.iter().map(|it| units_with_members(&it.1)).sum::<usize>()
        }
        single => own_units(single),
    }
}
