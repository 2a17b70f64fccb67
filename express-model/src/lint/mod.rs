//! Warns of tests that can never hold. `lower` calls these, since only it has both types and spans.
//!
//! Each lint allows for one instance being of several entities at once, and says nothing where part
//! of a type is unknown.

mod comparisons;
mod strings;

use express_parser::Span;
use express_parser::ast::Ident;
use step_schema::TypeId;

use crate::ir::Ty;
use crate::model::{Model, Sorts};
use crate::{Code, Diagnostic};
pub(crate) use comparisons::comparison;
pub(crate) use strings::{role_string, type_strings};

/// Checks `value\entity`.
pub(crate) fn group(model: &Model<'_>, value: &Ty, entity: TypeId, span: Span) {
    if model.goal.lints && !model.may_share_instances(value, &Ty::Named(entity)) {
        report_never(model, value, entity, span);
    }
}

/// Reports `value.name`, where nothing that the value could be has the attribute.
pub(crate) fn impossible_attribute(model: &Model<'_>, value: &Ty, name: &Ident) {
    let possible = model.possible(value);
    if !model.goal.lints || possible.is_some_and(|possible| possible.is_open) {
        return;
    }
    // With nothing known of the value, a fault elsewhere is the likelier cause.
    if possible.is_none() && model.report.has_errors() {
        return;
    }
    let owned = model.tables.attributes.iter();
    let near =
        owned.filter(|row| possible.is_none_or(|possible| possible.entities.contains(row.owner)));
    let help = model.report.suggest(name.as_str(), near.map(|row| &*row.name));
    let holder = possible.map_or("entity".to_owned(), |_| format!("`{}`", model.describe(value)));
    let message = format!("no {holder} has an attribute `{name}`, so this is always `?`");
    model
        .report
        .push(Diagnostic::warning(Code::ImpossibleAttribute, name.span, message).with_help(help));
}

fn report_never(model: &Model<'_>, value: &Ty, tested: TypeId, span: Span) {
    let tested = tested.built_in_name().unwrap_or_else(|| &model.tables[tested].name);
    report_never_of(model, value, &format!("type `{tested}`"), span);
}

fn report_never_of(model: &Model<'_>, value: &Ty, tested: &str, span: Span) {
    let message = format!("a value of `{}` is never of {tested}", model.describe(value));
    let help =
        model.aggregate(value).map(|_| "this tests the aggregate, not its members".to_owned());
    model.report.push(Diagnostic::warning(Code::ImpossibleType, span, message).with_help(help));
}

/// Whether some value could be of both types.
fn may_overlap(model: &Model<'_>, a: &Ty, b: &Ty) -> bool {
    match model.sorts(a) & model.sorts(b) {
        Sorts::NONE => false,
        Sorts::ENTITY => model.may_share_instances(a, b),
        Sorts::ITEM => (model.enumeration(a).zip(model.enumeration(b))).is_none_or(|(a, b)| {
            a.is_empty() || b.is_empty() || a.iter().any(|item| b.contains(item))
        }),
        _ => true,
    }
}
