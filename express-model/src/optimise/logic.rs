//! Builds conditions, simplifying them on the way.
//!
//! | Before | After | Condition |
//! |---|---|---|
//! | `(a AND b) AND c`, and `OR` likewise | One flat list of operands | None: the order is kept |
//! | `NOT (NOT a)` | `a` | None: it holds for UNKNOWN too |
//! | `('S.A' IN TYPEOF(v)) OR ('S.B' IN TYPEOF(v))` | One test of `v` for both types | The tests are adjacent, and `v` is the same expression |
//! | `SIZEOF(QUERY(…)) > 0`, or `= 0` | A search that stops at the first match | The comparison tells only zero from more; both are UNKNOWN for a query of `?` |
//! | `SIZEOF(['S.A', 'S.B'] * TYPEOF(v)) > 0`, or `= 0` | One test of `v` for both types | The same |
//! | `SIZEOF(['S.A'] * TYPEOF(v)) = 1` | One test of `v` | There is one type, so the count is 0 or 1 |

use crate::ir::{Comparison, Condition, Expr, Literal};

/// `expr` used as a condition.
pub(crate) fn condition(expr: Expr) -> Condition {
    match expr {
        Expr::Condition(condition) => *condition,
        value => Condition::Value(value),
    }
}

pub(crate) fn not(condition: Condition) -> Condition {
    match condition {
        Condition::Not(inner) => *inner,
        other => Condition::Not(Box::new(other)),
    }
}

pub(crate) fn and(left: Condition, right: Condition) -> Condition {
    let operands = |condition| match condition {
        Condition::And(all) => all,
        one => vec![one],
    };
    let mut all = operands(left);
    match right {
        Condition::And(more) => all.extend(more),
        one => all.push(one),
    }
    Condition::And(all)
}

pub(crate) fn or(left: Condition, right: Condition) -> Condition {
    let mut all = match left {
        Condition::Or(all) => all,
        one => vec![one],
    };
    let mut push = |next| match (all.last_mut(), next) {
        (Some(Condition::Is(value, types)), Condition::Is(same, more)) if *value == same => {
            for id in more {
                if !types.contains(&id) {
                    types.push(id);
                }
            }
        }
        (_, next) => all.push(next),
    };
    match right {
        Condition::Or(more) => more.into_iter().for_each(push),
        one => push(one),
    }
    if all.len() == 1 { all.swap_remove(0) } else { Condition::Or(all) }
}

/// `left op right`, as a test for any match where it only compares a count with zero.
pub(crate) fn compare(op: Comparison, left: Expr, right: Expr) -> Condition {
    let asks_any = match (&left, &right) {
        (count, &Expr::Literal(Literal::Integer(limit))) => asks_any(count, op, limit),
        (&Expr::Literal(Literal::Integer(limit)), count) => asks_any(count, mirrored(op), limit),
        _ => None,
    };
    let any = match (asks_any, left, right) {
        (Some(_), Expr::Count(filter), _) | (Some(_), _, Expr::Count(filter)) => {
            Condition::Any(filter)
        }
        (Some(_), Expr::CountTypes(value, types), _)
        | (Some(_), _, Expr::CountTypes(value, types)) => Condition::Is(*value, types),
        (_, left, right) => return Condition::Compare(op, left, right),
    };
    if asks_any == Some(true) { any } else { not(any) }
}

/// The operator to use when the operands are swapped: `a < b` is `b > a`.
pub(super) fn mirrored(op: Comparison) -> Comparison {
    match op {
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        other => other,
    }
}

/// `Some(true)` if `count op limit` means "at least one", `Some(false)` if it means "none", and
/// `None` if it needs the exact count.
fn asks_any(count: &Expr, op: Comparison, limit: i64) -> Option<bool> {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    let is_at_most_one = matches!(count, Expr::CountTypes(_, types) if types.len() <= 1);
    match (op, limit) {
        (Greater | NotEqual, 0) | (GreaterOrEqual, 1) => Some(true),
        (Equal | LessOrEqual, 0) | (Less, 1) => Some(false),
        (Equal | NotEqual, 1) if is_at_most_one => Some(op == Equal),
        _ => None,
    }
}
