//! Tests the type of a value without building a set of strings.
//!
//! EXPRESS has no "is a" operator. `TYPEOF(v)` gives the names of all the types that `v` belongs
//! to, and rules look for a name in that set.
//!
//! | Before | After |
//! |---|---|
//! | `'SHOP.ORDER' IN TYPEOF(v)` | [`Condition::Is`]: one look-up of a type id in a bit set |
//! | `name IN TYPEOF(v)`, for any other name | [`Condition::IsNamed`], which resolves the name at run time |
//! | `SIZEOF(['SHOP.A', 'SHOP.B'] * TYPEOF(v))`, where `*` is intersection | [`Expr::CountTypes`]: one look-up for each distinct type |
//!
//! Condition, for the first and the last: the strings are literals, so that they can be resolved
//! now. A type that is listed twice counts once, as it does in an intersection with a set. In a
//! list, a string that names no type becomes [`TypeId::ABSENT`], which no known type matches.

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
