//! `TYPEOF` and `USEDIN` strings that can never match.

use express_parser::Span;
use express_parser::ast::{self, ExprKind};
use step_schema::TypeId;

use super::types::{may_overlap, report_never, report_never_of};
use crate::diagnostic::Likely;
use crate::goal::Lints;
use crate::ir::{Expr, Literal, Role, Ty};
use crate::model::{Meaning, Miss, Model, Sorts};
use crate::scope::ScopeId;
use crate::{Code, Diagnostic};

/// Checks a string, or an initialiser of strings, that is looked for in `TYPEOF` of an `operand`.
pub(crate) fn type_strings(
    model: &Model<'_>,
    scope: ScopeId,
    names: &Expr,
    written: &ast::Expr,
    operand: Ty,
) {
    if model.goal.lints == Lints::Off {
        return;
    }
    let check = |name: &Expr, span| {
        if let Expr::Literal(Literal::String(text)) = name {
            type_string(model, scope, text, &operand, span);
        }
    };
    let is_impossible = |name: &Expr| {
        matches!(name, Expr::Literal(Literal::String(text))
            if model.type_string(scope, text).is_ok_and(|id| !may_be(model, &operand, id)))
    };
    match (names, &written.kind) {
        // If no name can match, the mistake is probably in the operand, so warn only once.
        (Expr::Aggregate(elements), _)
            if elements.len() > 1 && elements.iter().all(|name| is_impossible(&name.value)) =>
        {
            report_never_of(model, &operand, "any of these types", written.span);
        }
        (Expr::Aggregate(elements), ExprKind::Aggregate(written)) => {
            elements.iter().zip(written).for_each(|(name, at)| check(&name.value, at.value.span));
        }
        (Expr::Aggregate(elements), _) => {
            elements.iter().for_each(|name| check(&name.value, written.span))
        }
        _ => check(names, written.span),
    }
}

fn type_string(model: &Model<'_>, scope: ScopeId, text: &str, operand: &Ty, span: Span) {
    match model.type_string(scope, text) {
        Ok(id) if may_be(model, operand, id) => check_case(model, text, span),
        Ok(id) => report_never(model, operand, id, span),
        Err(miss) => report_miss(model, scope, Code::TypeString, text, miss, span),
    }
}

fn may_be(model: &Model<'_>, value: &Ty, tested: TypeId) -> bool {
    let sorts = match tested {
        TypeId::INTEGER | TypeId::REAL | TypeId::NUMBER => Sorts::NUMBER,
        TypeId::BOOLEAN | TypeId::LOGICAL => Sorts::LOGICAL,
        TypeId::STRING => Sorts::STRING,
        TypeId::BINARY => Sorts::BINARY,
        TypeId::ARRAY | TypeId::LIST | TypeId::BAG | TypeId::SET => Sorts::AGGREGATE,
        _ => return may_overlap(model, value, &Ty::Named(tested)),
    };
    model.sorts(value).overlaps(sorts)
}

/// Checks the second argument of `USEDIN`, whose first is a `value`.
pub(crate) fn role_string(
    model: &Model<'_>,
    scope: ScopeId,
    text: &str,
    role: Meaning<'_, Role>,
    value: &Ty,
    span: Span,
) {
    if model.goal.lints == Lints::Off || text.is_empty() {
        return;
    }
    let role = match role {
        Ok(role) => role,
        Err(miss) => return report_miss(model, scope, Code::RoleString, text, miss, span),
    };
    let attribute = &model.tables[role.attribute];
    let held = model.innermost(model.domain_ty(attribute.domain));
    if (model.sorts(&held) | model.sorts(value)).overlaps(Sorts::AGGREGATE)
        || may_overlap(model, value, &held)
    {
        return check_case(model, text, span);
    }
    let (entity, value) = (&model.tables[role.entity].name, model.describe(value));
    let message = format!("`{entity}.{}` never refers to a value of `{value}`", attribute.name);
    model.report.warning(Code::ImpossibleType, span, message);
}

fn check_case(model: &Model<'_>, text: &str, span: Span) {
    if text.bytes().any(|byte| byte.is_ascii_lowercase()) {
        let message = format!("'{text}' matches here, but other tools need it in upper case");
        model.report.warning(Code::StringCase, span, message);
    }
}

fn report_miss(
    model: &Model<'_>,
    scope: ScopeId,
    code: Code,
    text: &str,
    miss: Miss<'_>,
    span: Span,
) {
    let (tables, report) = (&model.tables, model.report);
    let warning = |reason: String| {
        Diagnostic::warning(code, span, format!("this string can never match: {reason}"))
    };
    // The schema that declares the first name of `qualified`, if one does, and help that adds it.
    let requalified = |qualified: &str| {
        let home = model.scopes.schema_name(model.home_of(scope, qualified.split('.').next()?)?);
        Some((home, format!("write '{}'", format!("{home}.{qualified}").to_ascii_uppercase())))
    };
    report.push(match miss {
        Miss::Pruned => return,
        Miss::Schema(_) | Miss::Type(_) if model.scopes.has_gaps(scope) => return,
        Miss::Attribute(entity, _) if model.incomplete.contains(entity) => return,
        Miss::Unqualified => {
            let form =
                if code == Code::RoleString { "SCHEMA.ENTITY.ATTRIBUTE" } else { "SCHEMA.TYPE" };
            let help = requalified(text).map(|(_, help)| help);
            warning(format!("it is not of the form '{form}'")).with_help(help)
        }
        Miss::Schema(schema) => {
            let warning = warning(format!("no schema `{}` is loaded", shown(schema)));
            match requalified(&text[schema.len() + 1..]) {
                Some((home, help)) => {
                    warning.with_help(help).with_respelling(Likely::new(schema, home.as_str()))
                }
                None => warning
                    .with_likely(report.suggest(schema, tables.schemas.iter().map(|name| &**name))),
            }
        }
        Miss::Type(name) => warning(format!("there is no type `{}`", shown(name)))
            .with_likely(report.suggest(name, tables.types.iter().map(|row| &*row.name))),
        Miss::Attribute(entity, name) => {
            warning(format!("`{}` has no attribute `{}`", tables[entity].name, shown(name)))
                .with_likely(report.suggest(name, model.attribute_names_of(entity)))
        }
        Miss::NotExplicit(entity, name) => {
            warning(format!("`{name}` is not an explicit attribute of `{}`", tables[entity].name))
        }
    });
}

/// Part of a string, short and on one line.
fn shown(text: &str) -> String {
    text.chars().take(100).flat_map(char::escape_debug).collect()
}
