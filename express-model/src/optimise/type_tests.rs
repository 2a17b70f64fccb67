//! `TYPEOF` and `SIZEOF` without building the aggregate.

use step_schema::TypeId;

use crate::ir::{BuiltIn, Condition, Element, Expr, Literal};
use crate::model::Model;
use crate::scope::ScopeId;

/// `v`, from `TYPEOF(v)`.
pub(crate) fn operand(type_of: Expr) -> Expr {
    match type_of {
        Expr::BuiltIn(BuiltIn::TypeOf, mut arguments) => arguments.swap_remove(0),
        other => other,
    }
}

/// `name IN TYPEOF(value)`.
pub(crate) fn is(model: &Model<'_>, scope: ScopeId, value: Expr, name: Expr) -> Condition {
    match text(&name).and_then(|text| model.type_string(scope, text).ok()) {
        Some(id) => Condition::Is(value, vec![id]),
        None => Condition::IsNamed(value, name),
    }
}

/// `SIZEOF(aggregate)`.
pub(crate) fn size_of(model: &Model<'_>, scope: ScopeId, aggregate: Expr) -> Expr {
    let is_constant =
        |element: &Element| element.repetition.is_none() && text(&element.value).is_some();
    match aggregate {
        Expr::TypesAmong(value, names) => match &*names {
            Expr::Aggregate(elements) if elements.iter().all(is_constant) => {
                let texts = elements.iter().filter_map(|element| text(&element.value));
                let mut types: Vec<_> = texts
                    .map(|text| model.type_string(scope, text).unwrap_or(TypeId::ABSENT))
                    .collect();
                types.sort_unstable();
                types.dedup();
                Expr::CountTypes(value, types)
            }
            _ => Expr::BuiltIn(BuiltIn::SizeOf, vec![Expr::TypesAmong(value, names)]),
        },
        other => Expr::BuiltIn(BuiltIn::SizeOf, vec![other]),
    }
}

fn text(expr: &Expr) -> Option<&str> {
    match expr {
        Expr::Literal(Literal::String(text)) => Some(text),
        _ => None,
    }
}
