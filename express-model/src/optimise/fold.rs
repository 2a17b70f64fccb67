//! Operators on literals. What could fail or round is left to the runtime.

use crate::ir::{Arithmetic, Literal};

/// Constants can double a string at each step, so longer ones are neither folded nor inlined.
const LONGEST_TEXT: usize = 1024;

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
