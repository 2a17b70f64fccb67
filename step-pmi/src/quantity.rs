//! Numbers with their units, and how they are written.

use std::fmt;

/// Enough for any drawing, and few enough to hide the noise of a conversion from inches.
const MOST_DECIMALS: usize = 6;

/// A length or an angle, in the unit that the file gives it in.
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

    fn usable_decimals(&self) -> Option<usize> {
        let change = |decimals| (rounded(self.value, decimals) - self.value).abs();
        self.decimals.filter(|&it| it <= MOST_DECIMALS && change(it) <= self.value.abs() / 20.0)
    }

    /// How many decimals to write `number` with, which is this quantity in some unit.
    pub(crate) fn decimals_shown(&self, number: f64) -> usize {
        self.usable_decimals().unwrap_or(0).max(decimals_needed(number))
    }

    pub(crate) fn degree_sign(&self) -> &'static str {
        if self.unit.symbol == Unit::DEGREE { "°" } else { "" }
    }
}

/// The number as a drawing has it: with the stated precision, and with no unit but `°`.
impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = self.decimals_shown(self.stated());
        write!(f, "{:.decimals$}{}", self.stated() + 0.0, self.degree_sign())
    }
}

/// Rounds halves away from zero, as drawings do, even where the binary value is just under a half.
fn rounded(value: f64, decimals: usize) -> f64 {
    let scale = 10_f64.powi(decimals as i32);
    (value * scale * (1.0 + 1e-11)).round() / scale
}

fn decimals_needed(value: f64) -> usize {
    let digits = format!("{value:.MOST_DECIMALS$}");
    digits.split_once('.').map_or(0, |(_, fraction)| fraction.trim_end_matches('0').len())
}

/// `value` without trailing zeros or noise.
pub(crate) fn plain(value: f64) -> String {
    format!("{:.*}", decimals_needed(value), value + 0.0)
}
