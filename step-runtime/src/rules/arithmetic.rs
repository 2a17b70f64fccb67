//! The arithmetic operators (ISO 10303-11, 12.1), and the counter of a loop.
//!
//! An integer that overflows goes on as a real. Division by zero gives `?`.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use super::value::{Data, Heap, View};
use super::{Value, meter};

#[inline]
fn numeric<'m>(
    left: &Value<'m>,
    right: &Value<'m>,
    on_integers: impl Fn(i64, i64) -> Option<i64>,
    on_reals: impl Fn(f64, f64) -> f64,
) -> Value<'m> {
    if let (Data::Integer(left), Data::Integer(right)) = (&left.data, &right.data)
        && let Some(exact) = on_integers(*left, *right)
    {
        return exact.into();
    }
    left.as_real().zip(right.as_real()).map(|(left, right)| on_reals(left, right)).into()
}

fn add<'m>(left: Value<'m>, right: Value<'m>) -> Value<'m> {
    if let (&Data::Real(left), &Data::Real(right)) = (&left.data, &right.data) {
        return (left + right).into();
    }
    match (left.view(), right.view()) {
        (View::Indeterminate, _) | (_, View::Indeterminate) => Value::INDETERMINATE,
        (View::Aggregate(_), _) | (_, View::Aggregate(_)) => left.unite(right),
        (View::Text(left), View::Text(right)) => [left, right].concat().into(),
        (View::Binary(left), View::Binary(right)) => {
            Value::shared(Heap::Binary([left, right].concat()))
        }
        _ => numeric(&left, &right, i64::checked_add, |a, b| a + b),
    }
}

fn subtract<'m>(left: Value<'m>, right: Value<'m>) -> Value<'m> {
    match left.aggregate() {
        Some(_) => left.subtract_members(&right),
        None => numeric(&left, &right, i64::checked_sub, |a, b| a - b),
    }
}

fn multiply<'m>(left: Value<'m>, right: Value<'m>) -> Value<'m> {
    match left.aggregate().zip(right.aggregate()) {
        Some((left, right)) => Value::intersection(left, right),
        None => numeric(&left, &right, i64::checked_mul, |a, b| a * b),
    }
}

fn divide<'m>(left: Value<'m>, right: Value<'m>) -> Value<'m> {
    numeric(&left, &right, |_, _| None, |a, b| if b == 0.0 { f64::NAN } else { a / b })
}

macro_rules! operators {
    ($($operator:ident::$method:ident = $function:ident;)*) => {$(
        impl<'m, T: Into<Value<'m>>> $operator<T> for Value<'m> {
            type Output = Value<'m>;

            #[inline]
            fn $method(self, other: T) -> Value<'m> {
                $function(self, other.into())
            }
        }

        impl<'m, T: Into<Value<'m>>> $operator<T> for &Value<'m> {
            type Output = Value<'m>;

            #[inline]
            fn $method(self, other: T) -> Value<'m> {
                $function(self.clone(), other.into())
            }
        }
    )*};
}

operators! {
    Add::add = add;
    Sub::sub = subtract;
    Mul::mul = multiply;
    Div::div = divide;
}

/// Adds to an aggregate in place, so that filling one in a loop takes linear time.
impl<'m, T: Into<Value<'m>>> AddAssign<T> for Value<'m> {
    #[inline]
    fn add_assign(&mut self, other: T) {
        *self = add(std::mem::take(self), other.into());
    }
}

impl<'m, T: Into<Value<'m>>> SubAssign<T> for Value<'m> {
    #[inline]
    fn sub_assign(&mut self, other: T) {
        *self = subtract(std::mem::take(self), other.into());
    }
}

impl<'m> Neg for &Value<'m> {
    type Output = Value<'m>;

    fn neg(self) -> Value<'m> {
        numeric(self, self, |value, _| value.checked_neg(), |value, _| -value)
    }
}

impl Neg for Value<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl<'m> Value<'m> {
    /// This number to the power of `exponent`; `?` where that is undefined. It is
    /// `self ** exponent`.
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        let on_integers = |base: i64, exponent| base.checked_pow(u32::try_from(exponent).ok()?);
        let on_reals = |base: f64, exponent| {
            if base == 0.0 && exponent < 0.0 { f64::NAN } else { base.powf(exponent) }
        };
        numeric(self, &exponent.into(), on_integers, on_reals)
    }

    /// Integer division, which rounds down; `?` if `divisor` is 0. It is `self DIV divisor`.
    pub fn quotient(&self, divisor: impl Into<Self>) -> Self {
        let quotient = self.divide_integers(&divisor.into()).map(|(quotient, _)| quotient);
        quotient
            .map(|wide| i64::try_from(wide).map_or_else(|_| Self::from(wide as f64), Self::from))
            .into()
    }

    /// The remainder of [`quotient`](Self::quotient), which has the sign of `divisor`. It is
    /// `self MOD divisor`.
    pub fn modulo(&self, divisor: impl Into<Self>) -> Self {
        self.divide_integers(&divisor.into()).map(|(_, remainder)| remainder as i64).into()
    }

    fn divide_integers(&self, divisor: &Self) -> Option<(i128, i128)> {
        let truncated = |value: &Self| match value.data {
            Data::Real(real) => Self::from(real.trunc()).as_integer(),
            _ => value.as_integer(),
        };
        let (dividend, divisor) = (i128::from(truncated(self)?), i128::from(truncated(divisor)?));
        let quotient = (dividend * divisor.signum()).checked_div_euclid(divisor.abs())?;
        Some((quotient, dividend - quotient * divisor))
    }
}

/// The values of a loop's counter (ISO 10303-11, 13.9.1). There are none if a limit is `?`.
#[derive(Debug, Clone)]
pub struct Range<'m> {
    next: Value<'m>,
    last: Value<'m>,
    step: Value<'m>,
}

impl<'m> Range<'m> {
    /// Counts from `first` to `last`, both included, in steps of 1: `first TO last`.
    #[inline]
    pub fn new(first: impl Into<Value<'m>>, last: impl Into<Value<'m>>) -> Self {
        Self { next: first.into(), last: last.into(), step: 1.into() }
    }

    /// Counts in steps of `step`, which may be negative: `first TO last BY step`.
    #[inline]
    pub fn by(self, step: impl Into<Value<'m>>) -> Self {
        Self { step: step.into(), ..self }
    }
}

impl<'m> Iterator for Range<'m> {
    type Item = Value<'m>;

    #[inline]
    fn next(&mut self) -> Option<Value<'m>> {
        if let (Data::Integer(next), &Data::Integer(last), Data::Integer(1)) =
            (&mut self.next.data, &self.last.data, &self.step.data)
            && last < i64::MAX
            && self.next.defined.is_none()
        {
            let current = (*next <= last && meter::charge(1)).then_some(*next)?;
            *next += 1;
            return Some(current.into());
        }
        self.next_by_any_step()
    }
}

impl<'m> Range<'m> {
    fn next_by_any_step(&mut self) -> Option<Value<'m>> {
        let is_in_range = match (&self.next.data, &self.last.data, self.step.as_real()?) {
            (Data::Integer(next), Data::Integer(last), 0.5..) => next <= last,
            (_, _, step) if step > 0.0 => self.next.as_real()? <= self.last.as_real()?,
            (_, _, step) => step < 0.0 && self.next.as_real()? >= self.last.as_real()?,
        };
        if !is_in_range || !meter::charge(1) {
            return None;
        }
        let following = numeric(&self.next, &self.step, i64::checked_add, |a, b| a + b);
        Some(std::mem::replace(&mut self.next, following))
    }
}
