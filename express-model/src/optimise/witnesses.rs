//! Marks the aggregates whose members show why a rule is broken.

use super::logic::mirrored;
use crate::ir::{BuiltIn, Comparison, Condition, Expr, Literal};

/// A broken rule has every alternative FALSE, and so a FALSE requirement in each.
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
    const TAKEN: Condition = Condition::Value(Expr::This);
    *requirement = match std::mem::replace(requirement, TAKEN) {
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

/// Whether a size that fails the test is too great, or else is of an aggregate with no members.
fn is_upper_limit(op: Comparison, limit: &Expr) -> bool {
    let &Expr::Literal(Literal::Integer(limit)) = limit else { return false };
    matches!(
        (op, limit),
        (Comparison::Less | Comparison::LessOrEqual, _) | (Comparison::Equal, 0 | 1)
    )
}

fn blame(size: Expr) -> Expr {
    let aggregate = match size {
        Expr::Count(_) => return Expr::Blame(Box::new(size)),
        Expr::BuiltIn(BuiltIn::SizeOf, mut arguments) => arguments.swap_remove(0),
        other => return other,
    };
    Expr::BuiltIn(BuiltIn::SizeOf, vec![Expr::Blame(Box::new(aggregate))])
}
