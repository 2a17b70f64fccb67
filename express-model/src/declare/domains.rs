//! The types of attributes, and underlying types, with their bounds and widths (8.1 to 8.3).

use express_parser::ast::{self, DeclKind, TypeKind};
use step_schema::{
    AggregateDomain, AggregateKind, Bound, Domain, DomainId, FormulaId, TypeId, Width,
};

use crate::Code;
use crate::ir::{Literal, Purpose};
use crate::model::{FormulaSource, Model, aggregate_kind};
use crate::scope::Wanted;

pub(super) fn intern(model: &mut Model<'_>, domain: Domain) -> DomainId {
    *model.domains.entry(domain).or_insert_with(|| {
        model.tables.domains.to_mut().push(domain);
        DomainId::at(model.tables.domains.len() - 1)
    })
}

/// The domain for the type `ty`, as it is written in the declaration of `owner`.
pub(super) fn domain<'a>(model: &mut Model<'a>, owner: TypeId, ty: &'a ast::Type) -> DomainId {
    let (decl, scope) = model.declaration(owner);
    let is_generalised = matches!(
        ty.kind,
        TypeKind::Generic(_) | TypeKind::GenericEntity(_) | TypeKind::GenericAggregate { .. }
    );
    match &decl.kind {
        // The parser puts `GENERIC` in the place of a type with a syntax error.
        _ if is_generalised && model.scopes.skipped_within(scope, ty.span) > 0 => {}
        DeclKind::Entity(entity) if is_generalised && !entity.is_abstract() => {
            let message = "only an abstract entity may have an attribute of a generalised type";
            model.report.warning(Code::Misplaced, ty.span, message.to_owned());
        }
        DeclKind::Type(_) if is_generalised => {
            let message = "a defined type cannot be built on a generalised type";
            model.report.error(Code::Misplaced, ty.span, message.to_owned());
        }
        _ => {}
    }
    let domain = match &ty.kind {
        TypeKind::Named(name) => {
            model.resolve_type(scope, name, Wanted::Type).map_or(Domain::Any, Domain::Named)
        }
        TypeKind::Boolean => Domain::Boolean,
        TypeKind::Logical => Domain::Logical,
        TypeKind::Integer => Domain::Integer,
        TypeKind::Number => Domain::Number,
        TypeKind::Real(_) => Domain::Real,
        TypeKind::String(spec) => Domain::String(width(model, owner, spec.as_deref())),
        TypeKind::Binary(spec) => Domain::Binary(width(model, owner, spec.as_deref())),
        TypeKind::Aggregate(aggregate) => {
            let element = crate::descend(|| domain(model, owner, &aggregate.element));
            let kind = aggregate_kind(aggregate.kind);
            if kind == AggregateKind::Array && aggregate.bounds.is_none() {
                model.report.warning(Code::Bounds, ty.span, "this array has no bounds".to_owned());
            }
            let (lower, upper) = bounds(model, owner, kind, aggregate.bounds.as_deref());
            let (unique, optional) = (aggregate.unique, aggregate.optional);
            Domain::Aggregate(AggregateDomain { kind, lower, upper, element, unique, optional })
        }
        TypeKind::GenericAggregate { element, .. } => {
            model.ty(scope, element);
            Domain::Any
        }
        TypeKind::Generic(_) => Domain::Any,
        TypeKind::GenericEntity(_) => Domain::AnyEntity,
    };
    intern(model, domain)
}

pub(super) fn bounds<'a>(
    model: &mut Model<'a>,
    owner: TypeId,
    kind: AggregateKind,
    bounds: Option<&'a ast::Bounds>,
) -> (Bound, Bound) {
    let Some(bounds) = bounds else { return (Bound::Fixed(0), Bound::Unbounded) };
    let (lower, upper) = (bound(model, owner, &bounds.lower), bound(model, owner, &bounds.upper));
    let fault = match (lower, upper) {
        (Bound::Unbounded, _) => "a lower bound cannot be `?`".to_owned(),
        (Bound::Fixed(lower), Bound::Fixed(upper)) if lower > upper => {
            format!("the lower bound, {lower}, is above the upper bound, {upper}")
        }
        (Bound::Fixed(..0), _) if kind != AggregateKind::Array => {
            format!("the size of a {kind} cannot be negative")
        }
        _ => return (lower, upper),
    };
    model.report.error(Code::Bounds, bounds.span, fault);
    (lower, upper)
}

fn width<'a>(model: &mut Model<'a>, owner: TypeId, spec: Option<&'a ast::Width>) -> Width {
    let Some(spec) = spec else { return Width::Unlimited };
    match bound(model, owner, &spec.width) {
        Bound::Unbounded => Width::Unlimited,
        Bound::Fixed(..0) => {
            model.report.error(Code::Bounds, spec.span, "a width cannot be negative".to_owned());
            Width::Unlimited
        }
        bound if spec.fixed => Width::Exactly(bound),
        bound => Width::AtMost(bound),
    }
}

fn bound<'a>(model: &mut Model<'a>, owner: TypeId, value: &'a ast::Expr) -> Bound {
    match model.constant_value(model.declaration(owner).1, Some(owner), value) {
        Some(Literal::Integer(number)) => Bound::Fixed(number),
        Some(Literal::Indeterminate) => Bound::Unbounded,
        _ => {
            let purpose = Purpose::Bound(owner);
            model.formulas.push(FormulaSource { purpose, owner, value, ty: None });
            Bound::Computed(FormulaId::at(model.formulas.len() - 1))
        }
    }
}
