//! Numbers with their units, and how they are written.

use std::fmt;

/// Enough for any drawing, and few enough to hide the noise of a conversion from inches.
const MOST_DECIMALS: usize = 6;

/// A precision is ignored if it would move a number by more than this share of its tolerance.
const NOTICEABLE_SHARE: f64 = 0.05 + 1e-9;

/// A length or an angle. An angle is in degrees. A length is in the unit that the file gives it in,
/// or in that of the tolerance or the dimension that it belongs to.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Quantity {
    /// The number, with every digit that the file has. See also [`stated`](Self::stated).
    pub value: f64,
    /// The unit that the number is in.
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

    pub(crate) fn is_angle(&self) -> bool {
        self.symbol == Self::DEGREE
    }
}

impl Quantity {
    /// The number as the drawing has it: rounded to the stated precision, so that 0.254 with two
    /// decimals is 0.25.
    ///
    /// A precision that would change it by more than 5% is ignored. Some writers state one precision
    /// for everything, and a tolerance of 0.05 must never read as 0.1.
    pub fn stated(&self) -> f64 {
        self.usable_decimals().map_or(self.value, |decimals| rounded(self.value, decimals))
    }

    /// The [stated](Self::stated) number, converted to `unit`.
    pub fn stated_in(&self, unit: &Unit) -> f64 {
        // Files give the size of an inch or a degree with more or fewer digits.
        if unit.symbol == self.unit.symbol {
            self.stated()
        } else {
            self.stated() * self.unit.in_si / unit.in_si
        }
    }

    /// Converts it to `unit`, so that one requirement has one unit. An angle stays as it is beside a
    /// length, and so does a length beside an angle.
    pub(crate) fn convert_to(&mut self, unit: &Unit) {
        if unit.symbol != self.unit.symbol && unit.is_angle() == self.unit.is_angle() {
            let value = denoised(self.value * self.unit.in_si / unit.in_si);
            *self = Self { value, unit: unit.clone(), decimals: None };
        }
    }

    /// Drops the stated precision if it would move the number by much of `tolerance`.
    pub(crate) fn keep_exact_within(&mut self, tolerance: f64) {
        self.decimals = self.decimals.filter(|&it| self.rounds_within(it, tolerance));
    }

    fn rounds_within(&self, decimals: usize, tolerance: f64) -> bool {
        let change = (rounded(self.value, decimals.min(MOST_DECIMALS)) - self.value).abs();
        change <= tolerance.abs() * NOTICEABLE_SHARE
    }

    fn usable_decimals(&self) -> Option<usize> {
        self.decimals.filter(|&it| it <= MOST_DECIMALS && self.rounds_within(it, self.value))
    }

    /// How many decimals to write the [stated](Self::stated) number with.
    pub(crate) fn decimals_shown(&self) -> usize {
        self.usable_decimals().unwrap_or(0).max(decimals_needed(self.stated()))
    }

    pub(crate) fn degree_sign(&self) -> &'static str {
        if self.unit.is_angle() { "°" } else { "" }
    }
}

/// The number as a drawing has it: with the stated precision, and with no unit but `°`.
impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = self.decimals_shown();
        write!(f, "{:.decimals$}{}", self.stated() + 0.0, self.degree_sign())
    }
}

/// Rounds halves away from zero, as drawings do, even where the binary value is just under a half.
pub(crate) fn rounded(value: f64, decimals: usize) -> f64 {
    let scale = 10_f64.powi(decimals as i32);
    (value * scale * (1.0 + 1e-11)).round() / scale
}

/// `value` without the error that binary arithmetic leaves in its last digits.
pub(crate) fn denoised(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}

fn decimals_needed(value: f64) -> usize {
    let digits = format!("{value:.MOST_DECIMALS$}");
    digits.split_once('.').map_or(0, |(_, fraction)| fraction.trim_end_matches('0').len())
}

/// `value` without trailing zeros or noise.
pub(crate) fn plain(value: f64) -> String {
    format!("{:.*}", decimals_needed(value), value + 0.0)
}
