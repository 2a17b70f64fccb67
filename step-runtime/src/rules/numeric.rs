//! The built-in functions on numbers (ISO 10303-11, clause 15). Outside its domain, each gives `?`.

use std::f64::consts::FRAC_PI_2;

use super::Value;
use crate::Logical;

macro_rules! real_functions {
    ($($name:ident = $express:literal, $function:expr;)*) => {
        impl Value<'_> {$(
            #[doc = concat!("`", $express, "(self)`.")]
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
    acos = "ACOS", f64::acos;
    asin = "ASIN", f64::asin;
    cos = "COS", f64::cos;
    exp = "EXP", f64::exp;
    log = "LOG", |number| positive(number).ln();
    log2 = "LOG2", |number| positive(number).log2();
    log10 = "LOG10", |number| positive(number).log10();
    sin = "SIN", f64::sin;
    sqrt = "SQRT", f64::sqrt;
    tan = "TAN", f64::tan;
}

impl Value<'_> {
    /// `ABS(self)`.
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

    /// `ODD(self)`.
    pub fn odd(&self) -> Self {
        Logical::from(self.as_integer().map(|integer| integer % 2 != 0)).into()
    }

    /// `VALUE(self)`: the number that this string spells.
    pub fn value(&self) -> Self {
        let is_numeral =
            |text: &&str| text.bytes().all(|b| b.is_ascii_digit() || b"+-.eE".contains(&b));
        let Some(text) = self.as_str().map(str::trim).filter(is_numeral) else {
            return Self::INDETERMINATE;
        };
        text.parse::<i64>().map_or_else(|_| text.parse::<f64>().ok().into(), Self::from)
    }
}
