//! Values that are taken for a type that they can never have.
//!
//! Each lint allows for one instance being of several entities at once, and says nothing where part
//! of a type is unknown.

use express_parser::Span;
use express_parser::ast::Ident;
use step_schema::TypeId;

use crate::goal::Lints;
use crate::ir::Ty;
use crate::model::{Model, Possible, Sorts};
use crate::{Code, Diagnostic};

/// Checks `value\entity`.
pub(crate) fn group(model: &Model<'_>, value: &Ty, entity: TypeId, span: Span) {
    if model.goal.lints > Lints::Off && !may_share_instances(model, value, &Ty::Named(entity)) {
        report_never(model, value, entity, span);
    }
}

/// Checks a value that flows into a place of another type: an argument, a result or an assignment.
pub(crate) fn conversion(model: &Model<'_>, value: &Ty, place: &Ty, span: Span) {
    if model.goal.lints < Lints::Full {
        return;
    }
    let (mut from, mut to) = (value, place);
    for _ in 0..Model::MOST_LEVELS {
        let Some((inner, other)) = model.aggregate(from).zip(model.aggregate(to)) else { break };
        (from, to) = (inner.1, other.1);
    }
    let (code, fault) = if (model.shape(from), model.shape(to)) == (&Ty::Real, &Ty::Integer) {
        (Code::RealToInteger, "may have a fraction, and so is no")
    } else if !may_overlap(model, from, to) {
        (Code::ImpossibleValue, "is never a value of")
    } else {
        return;
    };
    let [value, place] = [value, place].map(|ty| model.describe(ty));
    model.report.warning(code, span, format!("a value of `{value}` {fault} `{place}`"));
}

/// Reports `value.name`, where nothing that the value could be has the attribute.
pub(crate) fn impossible_attribute(model: &Model<'_>, value: &Ty, name: &Ident) {
    let possible = model.possible(value);
    if model.goal.lints == Lints::Off || possible.is_some_and(|possible| possible.is_open) {
        return;
    }
    // With nothing known of the value, a fault elsewhere is the likelier cause.
    if possible.is_none() && model.report.has_errors() {
        return;
    }
    let owned = model.tables.attributes.iter();
    let near =
        owned.filter(|row| possible.is_none_or(|possible| possible.entities.contains(row.owner)));
    let likely = model.report.suggest(name.as_str(), near.map(|row| &*row.name));
    let holder = possible.map_or("entity".to_owned(), |_| format!("`{}`", model.describe(value)));
    let message = format!("no {holder} has an attribute `{name}`, so this is always `?`");
    model.report.push(
        Diagnostic::warning(Code::ImpossibleAttribute, name.span, message).with_likely(likely),
    );
}

pub(super) fn report_never(model: &Model<'_>, value: &Ty, tested: TypeId, span: Span) {
    let tested = tested.built_in_name().unwrap_or_else(|| &model.tables[tested].name);
    report_never_of(model, value, &format!("type `{tested}`"), span);
}

pub(super) fn report_never_of(model: &Model<'_>, value: &Ty, tested: &str, span: Span) {
    let message = format!("a value of `{}` is never of {tested}", model.describe(value));
    let help =
        model.aggregate(value).map(|_| "this tests the aggregate, not its members".to_owned());
    model.report.push(Diagnostic::warning(Code::ImpossibleType, span, message).with_help(help));
}

/// Whether some value could be of both types.
pub(super) fn may_overlap(model: &Model<'_>, a: &Ty, b: &Ty) -> bool {
    match model.sorts(a) & model.sorts(b) {
        Sorts::NONE => false,
        Sorts::ENTITY => may_share_instances(model, a, b),
        Sorts::ITEM => (model.enumeration(a).zip(model.enumeration(b))).is_none_or(|(a, b)| {
            a.is_empty() || b.is_empty() || a.iter().any(|item| b.contains(item))
        }),
        _ => true,
    }
}

/// Whether one instance could be a value of both types. Only the full lints look at `ONEOF`s.
pub(super) fn may_share_instances(model: &Model<'_>, a: &Ty, b: &Ty) -> bool {
    let may_combine = |(a, b): (&Possible, &Possible)| {
        let is_entity = |id: &&TypeId| model.tables[**id].is_entity();
        let mut pairs =
            a.leaves.iter().filter(is_entity).flat_map(|&mine| {
                b.leaves.iter().filter(is_entity).map(move |&theirs| (mine, theirs))
            });
        a.is_open || b.is_open || pairs.any(|(mine, theirs)| model.may_combine(mine, theirs))
    };
    model.may_share_instances(a, b)
        && (model.goal.lints < Lints::Full
            || match model.entity(a).zip(model.entity(b)) {
                Some((a, b)) => !model.are_exclusive(a, b),
                None => model.possible(a).zip(model.possible(b)).is_none_or(may_combine),
            })
}
