//! The built-in functions on numbers (ISO 10303-11, clause 15). Outside its domain, each gives `?`.

use std::f64::consts::FRAC_PI_2;

use super::Value;
use crate::Logical;

macro_rules! real_functions {
    ($($name:ident = $express:literal, $what:literal, $function:expr;)*) => {
        impl Value<'_> {$(
            #[doc = concat!($what, ". It is `", $express, "(self)`, and `?` where that is undefined.")]
            pub fn $name(&self) -> Self {
                self.as_real().map($function).into()
            }
        )*}
    };
}

fn positive(number: f64) -> f64 {
    if number > 0.0 { number } else { f64::NAN }
}

real_functions! {
    acos = "ACOS", "The angle in radians that has this cosine", f64::acos;
    asin = "ASIN", "The angle in radians that has this sine", f64::asin;
    cos = "COS", "The cosine of this angle in radians", f64::cos;
    exp = "EXP", "e to the power of this number", f64::exp;
    log = "LOG", "The natural logarithm", |number| positive(number).ln();
    log2 = "LOG2", "The logarithm to base 2", |number| positive(number).log2();
    log10 = "LOG10", "The logarithm to base 10", |number| positive(number).log10();
    sin = "SIN", "The sine of this angle in radians", f64::sin;
    sqrt = "SQRT", "The square root", f64::sqrt;
    tan = "TAN", "The tangent of this angle in radians", f64::tan;
}

impl Value<'_> {
    /// The number without its sign; `?` for any other value. It is `ABS(self)`.
    pub fn abs(&self) -> Self {
        self.as_real().map(|number| if number < 0.0 { -self } else { self + 0 }).into()
    }

    /// `ATAN(self, divisor)`: the angle from -π/2 to π/2 whose tangent is their quotient.
    pub fn atan(&self, divisor: impl Into<Self>) -> Self {
        let angle = |(dividend, divisor): (f64, f64)| match (dividend, divisor) {
            (0.0, 0.0) => f64::NAN,
            (_, 0.0) => FRAC_PI_2.copysign(dividend),
            _ => (dividend / divisor).atan(),
        };
        self.as_real().zip(divisor.into().as_real()).map(angle).into()
    }

    /// Whether this integer is odd, as a logical value; UNKNOWN if it is no integer. It is
    /// `ODD(self)`.
    pub fn odd(&self) -> Self {
        Logical::from(self.as_integer().map(|integer| integer % 2 != 0)).into()
    }

    /// The number that this string spells, or `?` if it spells none. It is `VALUE(self)`.
    pub fn value(&self) -> Self {
        let is_numeral =
            |text: &&str| text.bytes().all(|b| b.is_ascii_digit() || b"+-.eE".contains(&b));
        let Some(text) = self.as_str().map(str::trim).filter(is_numeral) else {
            return Self::INDETERMINATE;
        };
        text.parse::<i64>().map_or_else(|_| text.parse::<f64>().ok().into(), Self::from)
    }
}
