//! Numbers with their units, and how they are written.

use std::fmt;

/// Enough for any drawing, and few enough to hide the noise of a conversion from inches.
const MOST_DECIMALS: usize = 6;

/// A length or an angle, in the unit that the file gives it in.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Quantity {
    /// The number.
    pub value: f64,
    /// Its unit.
    pub unit: Unit,
    /// How many digits the file says to show after the point.
    pub decimals: Option<usize>,
}

/// A unit of length or of angle.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// `mm`, `in`, `deg`, `rad` and so on, or else the file's own name for it.
    pub symbol: String,
    /// Its size in metres or in radians.
    pub in_si: f64,
}

impl Unit {
    pub(crate) const DEGREE: &str = "deg";
}

impl Quantity {
    /// The number that says the same in `unit`.
    pub fn value_in(&self, unit: &Unit) -> f64 {
        // Files give the size of an inch or a degree with more or fewer digits.
        if unit.symbol == self.unit.symbol {
            self.value
        } else {
            self.value * self.unit.in_si / unit.in_si
        }
    }

    /// The stated precision, unless rounding to it would change the value by more than 1%: a
    /// tolerance of 0.05 must never read as 0.1.
    pub(crate) fn decimals_shown(&self, value: f64) -> usize {
        let is_faithful = |&decimals: &usize| {
            let scale = 10_f64.powi(decimals as i32);
            ((value * scale).round() / scale - value).abs() <= value.abs() / 100.0
        };
        let stated = self.decimals.filter(|&it| it <= MOST_DECIMALS).filter(is_faithful);
        stated.unwrap_or_else(|| decimals_needed(value))
    }

    pub(crate) fn degree_sign(&self) -> &'static str {
        if self.unit.symbol == Unit::DEGREE { "°" } else { "" }
    }
}

/// The number as a drawing has it: with the stated precision, and with no unit but `°`.
impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = self.decimals_shown(self.value);
        write!(f, "{:.decimals$}{}", self.value + 0.0, self.degree_sign())
    }
}

fn decimals_needed(value: f64) -> usize {
    let digits = format!("{value:.MOST_DECIMALS$}");
    digits.split_once('.').map_or(0, |(_, fraction)| fraction.trim_end_matches('0').len())
}

/// `value` without trailing zeros or noise.
pub(crate) fn plain(value: f64) -> String {
    format!("{:.*}", decimals_needed(value), value + 0.0)
}
