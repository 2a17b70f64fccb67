//! Constant folding: computes operators on literals at compile time.
//!
//! | Before | After |
//! |---|---|
//! | `2 * 3 + 1` | `7` |
//! | `'SHOP.' + 'ORDER'` | `'SHOP.ORDER'` |
//! | `-(1.5)` | `-1.5` |
//!
//! Condition: the result is exact and cannot fail. Arithmetic on reals, overflow, `DIV` and `MOD`
//! with a negative operand or a zero divisor, and `0 ** n` are left to the runtime, so that their
//! meaning is defined in one place.

use crate::ir::{Arithmetic, Literal};

/// The longest string that is folded or inlined. Without a limit, a chain of constants such as
/// `b := a + a; c := b + b;` would grow exponentially.
const LONGEST_TEXT: usize = 1024;

/// Whether `literal` is short enough to copy to each place that uses it.
pub(crate) fn is_small(literal: &Literal) -> bool {
    !matches!(literal, Literal::String(text) | Literal::Binary(text) if text.len() > LONGEST_TEXT)
}

pub(crate) fn is_number(literal: &Literal) -> bool {
    matches!(literal, Literal::Integer(_) | Literal::Real(_))
}

pub(crate) fn negate(literal: &Literal) -> Option<Literal> {
    match literal {
        Literal::Integer(number) => number.checked_neg().map(Literal::Integer),
        Literal::Real(number) => Some(Literal::Real(-number)),
        _ => None,
    }
}

pub(crate) fn arithmetic(op: Arithmetic, left: &Literal, right: &Literal) -> Option<Literal> {
    match (left, right) {
        (Literal::String(a), Literal::String(b)) if op == Arithmetic::Add => {
            (a.len() + b.len() <= LONGEST_TEXT).then(|| Literal::String([&**a, &**b].concat()))
        }
        (&Literal::Integer(a), &Literal::Integer(b)) => integers(op, a, b).map(Literal::Integer),
        _ => None,
    }
}

fn integers(op: Arithmetic, a: i64, b: i64) -> Option<i64> {
    match op {
        Arithmetic::Add => a.checked_add(b),
        Arithmetic::Subtract => a.checked_sub(b),
        Arithmetic::Multiply => a.checked_mul(b),
        Arithmetic::IntegerDivide if a >= 0 && b > 0 => Some(a / b),
        Arithmetic::Modulo if a >= 0 && b > 0 => Some(a % b),
        Arithmetic::Power if a != 0 => a.checked_pow(b.try_into().ok()?),
        _ => None,
    }
}
