//! Comparisons whose operands can never be equal.

use express_parser::Span;
use express_parser::ast::{DeclKind, Underlying};
use step_schema::TypeId;

use super::types::may_overlap;
use crate::goal::Lints;
use crate::ir::{Comparison, Expr, Literal, Ty};
use crate::lower::Typed;
use crate::model::Model;
use crate::{Code, Diagnostic};

pub(crate) fn comparison(
    model: &Model<'_>,
    op: Comparison,
    left: &Typed,
    right: &Typed,
    span: Span,
) {
    if model.goal.lints == Lints::Off {
        return;
    }
    let describe = |ty| model.describe(ty);
    let message = if op == Comparison::In {
        let Some((_, element)) = model.aggregate(&right.ty) else { return };
        if may_overlap(model, &left.ty, element)
            || is_item(&left.expr) && admits_item(model, element, &left.expr)
        {
            return mixed_enumerations(model, &left.ty, element, span);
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
            return mixed_enumerations(model, &left.ty, &right.ty, span);
        }
        format!("this is not an item of `{}`", describe(&other.ty))
    } else if may_overlap(model, &left.ty, &right.ty) {
        return mixed_enumerations(model, &left.ty, &right.ty, span);
    } else {
        format!(
            "a value of `{}` cannot be compared with one of `{}`",
            describe(&left.ty),
            describe(&right.ty)
        )
    };
    model.report.warning(Code::ImpossibleComparison, span, message);
}

/// Two enumerations that share the name of an item are still different types (12.2.1.5).
fn mixed_enumerations(model: &Model<'_>, left: &Ty, right: &Ty, span: Span) {
    if model.goal.lints < Lints::Full {
        return;
    }
    let origin = |ty| model.enumeration(ty).and(model.base(ty)).map(|id| first_base(model, id));
    if origin(left).zip(origin(right)).is_some_and(|(left, right)| left != right) {
        let [left, right] = [left, right].map(|ty| model.describe(ty));
        let message = format!("`{left}` and `{right}` are different enumerations");
        let help = "their items match by name here, but other tools refuse this".to_owned();
        model
            .report
            .push(Diagnostic::warning(Code::MixedEnumerations, span, message).with_help(help));
    }
}

/// The enumeration at the end of the chain of `BASED_ON` that starts at `id`.
fn first_base(model: &Model<'_>, id: TypeId) -> TypeId {
    let base = |&id: &TypeId| {
        let (decl, scope) = model.declaration(id);
        let DeclKind::Type(defined) = &decl.kind else { return None };
        let Underlying::Enumeration(body) = &defined.underlying else { return None };
        model.find_type(scope, body.based_on.as_ref()?)
    };
    // The bound stops a cycle, which is reported as an error.
    std::iter::successors(Some(id), base).take(model.types.len()).last().unwrap_or(id)
}

fn is_item(expr: &Expr) -> bool {
    matches!(expr.bare(), Expr::Literal(Literal::Item(_)))
}

fn admits_item(model: &Model<'_>, enumeration: &Ty, expr: &Expr) -> bool {
    let Expr::Literal(Literal::Item(item)) = expr.bare() else { return false };
    model.enumeration(enumeration).is_some_and(|items| items.contains(item))
}
