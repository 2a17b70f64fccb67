//! Normalises conditions, so that a rewrite recognises a test however the schema spells it.
//!
//! | Written | Canonical |
//! |---|---|
//! | `SIZEOF(x) >= 1`, `0 < HIINDEX(x)`, `NOT (SIZEOF(x) = 0)`, `x <> []` | `SIZEOF(x) > 0` |
//! | `SIZEOF(x) < 1`, `x = []` | `SIZEOF(x) = 0` |
//! | `NOT (a :<>: b)` | `a :=: b` |
//! | `f(x) = TRUE` | `f(x)` |
//! | `NOT (a OR b)` | `NOT a AND NOT b` |
//!
//! The canonical form is TRUE exactly when the written one is, unless `x` is not an aggregate, or
//! is an array, whose `HIINDEX` (last index) need not be its size. So the canonical form is only
//! used for pattern matching, and never runs in place of the written one.

use step_schema::Logical;

use super::logic::{self, mirrored};
use crate::ir::{BuiltIn, Comparison, Condition, Expr, Literal};

/// The canonical form of `condition` if `wanted` is true, and of `NOT condition` if it is false.
pub(super) fn when(condition: &Condition, wanted: bool) -> Condition {
    let each = |all: &[Condition], join: fn(Condition, Condition) -> Condition| {
        all.iter().map(|operand| when(operand, wanted)).reduce(join)
    };
    let canonical = crate::descend(|| match (condition, wanted) {
        (Condition::Not(inner), _) => Some(when(inner, !wanted)),
        (Condition::And(all), true) | (Condition::Or(all), false) => each(all, logic::and),
        (Condition::Or(all), true) | (Condition::And(all), false) => each(all, logic::or),
        (Condition::Compare(op, left, right), _) => {
            let op = if wanted { Some(*op) } else { opposite(*op) };
            op.and_then(|op| {
                comparison(op, left, right).or_else(|| comparison(mirrored(op), right, left))
            })
        }
        _ => None,
    });
    canonical
        .unwrap_or_else(|| if wanted { condition.clone() } else { logic::not(condition.clone()) })
}

/// The operator that is TRUE where `op` is FALSE, on numbers and instances.
fn opposite(op: Comparison) -> Option<Comparison> {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual, NotSame, Same};
    let pairs =
        [(Equal, NotEqual), (Same, NotSame), (Less, GreaterOrEqual), (Greater, LessOrEqual)];
    pairs.into_iter().find_map(|(a, b)| (op == a).then_some(b).or((op == b).then_some(a)))
}

/// The canonical form of `left op right`, if it has one with the operands in this order.
fn comparison(op: Comparison, left: &Expr, right: &Expr) -> Option<Condition> {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual, NotSame, Same};
    let size = |aggregate: &Expr, op, limit| {
        let size = Expr::BuiltIn(BuiltIn::SizeOf, vec![aggregate.clone()]);
        Some(Condition::Compare(op, size, Expr::Literal(Literal::Integer(limit))))
    };
    match (op, left, right) {
        (
            _,
            Expr::BuiltIn(BuiltIn::SizeOf | BuiltIn::HiIndex, of),
            &Expr::Literal(Literal::Integer(limit)),
        ) => match (op, limit) {
            (NotEqual | NotSame, 0) => size(&of[0], Greater, 0),
            (GreaterOrEqual, 1..) => size(&of[0], Greater, limit - 1),
            (LessOrEqual, 0) | (Less, 1) => size(&of[0], Equal, 0),
            (Equal | Same, _) => size(&of[0], Equal, limit),
            (Greater, _) => size(&of[0], Greater, limit),
            _ => None,
        },
        (Equal | Same, _, Expr::Aggregate(members)) if members.is_empty() => size(left, Equal, 0),
        (NotEqual | NotSame, _, Expr::Aggregate(members)) if members.is_empty() => {
            size(left, Greater, 0)
        }
        (Equal | Same, _, &Expr::Literal(Literal::Logical(truth))) if truth != Logical::Unknown => {
            Some(when(&logic::condition(left.clone()), truth.is_true()))
        }
        (Same, ..) if !matches!(left, Expr::Literal(_)) => {
            Some(Condition::Compare(Same, left.clone(), right.clone()))
        }
        _ => None,
    }
}

/// `x`, if the canonical `condition` can be TRUE only when the aggregate `x` is not empty.
pub(super) fn has_member(condition: &Condition) -> Option<&Expr> {
    match size_test(condition)? {
        (aggregate, Comparison::Greater, 0..) | (aggregate, Comparison::Equal, 1..) => {
            Some(aggregate)
        }
        _ => None,
    }
}

/// Splits the canonical condition `SIZEOF(x) op limit` into `(x, op, limit)`.
pub(super) fn size_test(condition: &Condition) -> Option<(&Expr, Comparison, i64)> {
    match condition {
        Condition::Compare(
            op,
            Expr::BuiltIn(BuiltIn::SizeOf, of),
            Expr::Literal(Literal::Integer(limit)),
        ) => Some((&of[0], *op, *limit)),
        _ => None,
    }
}
