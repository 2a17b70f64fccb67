//! Comparisons whose operands can never be equal.

use express_parser::Span;

use super::may_overlap;
use crate::Code;
use crate::ir::{Comparison, Expr, Literal, Ty};
use crate::lower::Typed;
use crate::model::Model;

pub(crate) fn comparison(
    model: &Model<'_>,
    op: Comparison,
    left: &Typed,
    right: &Typed,
    span: Span,
) {
    if !model.goal.lints {
        return;
    }
    let describe = |ty| model.describe(ty);
    let message = if op == Comparison::In {
        let Some((_, element)) = model.aggregate(&right.ty) else { return };
        if may_overlap(model, &left.ty, element)
            || is_item(&left.expr) && admits_item(model, element, &left.expr)
        {
            return;
        }
        format!(
            "a value of `{}` is never in an aggregate of `{}`",
            describe(&left.ty),
            describe(element)
        )
    } else if let Some((_, other)) =
        [(left, right), (right, left)].into_iter().find(|(item, other)| {
            is_item(&item.expr) && !is_item(&other.expr) && model.enumeration(&other.ty).is_some()
        })
    {
        if [left, right].iter().any(|side| admits_item(model, &other.ty, &side.expr)) {
            return;
        }
        format!("this is not an item of `{}`", describe(&other.ty))
    } else if may_overlap(model, &left.ty, &right.ty) {
        return;
    } else {
        format!(
            "a value of `{}` cannot be compared with one of `{}`",
            describe(&left.ty),
            describe(&right.ty)
        )
    };
    model.report.warning(Code::ImpossibleComparison, span, message);
}

fn is_item(expr: &Expr) -> bool {
    matches!(expr.bare(), Expr::Literal(Literal::Item(_)))
}

fn admits_item(model: &Model<'_>, enumeration: &Ty, expr: &Expr) -> bool {
    let Expr::Literal(Literal::Item(item)) = expr.bare() else { return false };
    model.enumeration(enumeration).is_some_and(|items| items.contains(item))
}
