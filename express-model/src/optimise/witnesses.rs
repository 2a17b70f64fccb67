//! Makes a rule record its *witnesses*: the instances that a finding names as the reason why the
//! rule is broken. This is for better reports, not for speed.
//!
//! | Before | After | Witnesses |
//! |---|---|---|
//! | `SIZEOF(QUERY(x <* s \| test)) = 0` | [`Condition::Forbid`] | The members that pass `test` |
//! | `SIZEOF(s) <= 1`, and other upper limits | `s` within an [`Expr::Blame`] | The members of `s` |
//!
//! The new nodes have the same values as the old, so the verdict never changes. The condition for
//! marking a test is that its being FALSE helps to break the rule: it is reached from the top of
//! the rule through `OR`s and then `AND`s, and through nothing else.

use super::logic::mirrored;
use crate::ir::{BuiltIn, Comparison, Condition, Expr, Literal};

/// Marks the tests in a rule of the form `(a AND b) OR (c AND d)`. If it is broken, every operand
/// of the `OR` is FALSE, so any of `a` to `d` that is FALSE is part of the reason.
pub(super) fn mark(rule: &mut Condition) {
    let alternatives = match rule {
        Condition::Or(all) => all,
        one => std::slice::from_mut(one),
    };
    for alternative in alternatives {
        match alternative {
            Condition::And(all) => all.iter_mut().for_each(mark_requirement),
            one => mark_requirement(one),
        }
    }
}

fn mark_requirement(requirement: &mut Condition) {
    const PLACEHOLDER: Condition = Condition::Value(Expr::This);
    *requirement = match std::mem::replace(requirement, PLACEHOLDER) {
        Condition::Not(inner) => match *inner {
            Condition::Any(filter) => Condition::Forbid(filter),
            other => Condition::Not(Box::new(other)),
        },
        Condition::Compare(op, size, limit) if is_upper_limit(op, &limit) => {
            Condition::Compare(op, blame(size), limit)
        }
        Condition::Compare(op, limit, size) if is_upper_limit(mirrored(op), &limit) => {
            Condition::Compare(op, limit, blame(size))
        }
        other => other,
    };
}

/// Whether `size op limit` can fail only because there are too many members, or none. With too few
/// but some, the members that are there would not be to blame.
fn is_upper_limit(op: Comparison, limit: &Expr) -> bool {
    let &Expr::Literal(Literal::Integer(limit)) = limit else { return false };
    matches!(
        (op, limit),
        (Comparison::Less | Comparison::LessOrEqual, _) | (Comparison::Equal, 0 | 1)
    )
}

/// Wraps the count, or the aggregate in `SIZEOF(aggregate)`, so that its members are recorded.
fn blame(size: Expr) -> Expr {
    let aggregate = match size {
        Expr::Count(_) => return Expr::Blame(Box::new(size)),
        Expr::BuiltIn(BuiltIn::SizeOf, mut arguments) => arguments.swap_remove(0),
        other => return other,
    };
    Expr::BuiltIn(BuiltIn::SizeOf, vec![Expr::Blame(Box::new(aggregate))])
}
