//! Explicit, derived and inverse attributes (9.2.1).

use express_parser::ast::{self, DeclKind};
use step_schema::{
    AggregateDomain, Attribute, AttributeId, AttributeKind, Domain, DomainId, FormulaId, TypeId,
};

use super::{domains, text};
use crate::ir::{Purpose, Ty};
use crate::model::{AttributeSource, FormulaSource, Model, Sorts, aggregate_kind};
use crate::scope::Wanted;
use crate::{Code, Diagnostic, Severity};

pub(super) fn declare(model: &mut Model<'_>) {
    for owner in model.tables.type_ids() {
        let DeclKind::Entity(entity) = &model.declaration(owner).0.kind else { continue };
        for group in &entity.explicit {
            let domain = domains::domain(model, owner, &group.ty);
            let kind =
                if group.optional { AttributeKind::Optional } else { AttributeKind::Required };
            for name in &group.names {
                let source = AttributeSource { name, span: group.span, inverse: None };
                add(model, owner, source, domain, kind);
            }
        }
        for derived in &entity.derived {
            let domain = domains::domain(model, owner, &derived.ty);
            let kind = AttributeKind::Derived(FormulaId::at(model.formulas.len()));
            let source = AttributeSource { name: &derived.name, span: derived.span, inverse: None };
            let purpose = Purpose::Derived(add(model, owner, source, domain, kind));
            let (value, ty) = (&derived.value, Some(&derived.ty));
            model.formulas.push(FormulaSource { purpose, owner, value, ty });
        }
        entity.inverse.iter().for_each(|inverse| add_inverse(model, owner, inverse));
    }
}

fn add<'a>(
    model: &mut Model<'a>,
    owner: TypeId,
    source: AttributeSource<'a>,
    domain: DomainId,
    kind: AttributeKind,
) -> AttributeId {
    let (id, name) = (AttributeId::at(model.attributes.len()), source.name.effective());
    let namesakes = model.attribute_names.entry(name.into()).or_default();
    if let Some(&last) = namesakes.last().filter(|&&last| model.tables[last].owner == owner) {
        // Two supertypes may each have an attribute of this name to redeclare.
        let first = model.attributes[last.index()].name;
        if first.redeclares.is_none() || source.name.redeclares.is_none() {
            model.report.duplicate(Severity::Error, name.as_str(), name.span, first.span);
        }
    }
    namesakes.push(id);
    let row = Attribute::owned(owner, text(name), domain, kind);
    model.tables.attributes.to_mut().push(row);
    model.attributes.push(source);
    id
}

fn add_inverse<'a>(model: &mut Model<'a>, owner: TypeId, inverse: &'a ast::InverseAttr) {
    let entity = model.resolve_type(model.declaration(owner).1, &inverse.entity, Wanted::Entity);
    let mut domain = domains::intern(model, entity.map_or(Domain::Any, Domain::Named));
    if let Some(kind) = inverse.aggregate.map(aggregate_kind) {
        let (lower, upper) = domains::bounds(model, owner, kind, inverse.bounds.as_deref());
        let aggregate =
            AggregateDomain { kind, lower, upper, element: domain, unique: false, optional: false };
        domain = domains::intern(model, Domain::Aggregate(aggregate));
    }
    // `through` is a placeholder, the attribute's own id, until `resolve_inverses` sets it.
    let through = AttributeId::at(model.attributes.len());
    let kind = AttributeKind::Inverse { entity: entity.unwrap_or(owner), through };
    let source = AttributeSource {
        name: &inverse.name,
        span: inverse.span,
        inverse: entity.and(Some(inverse)),
    };
    add(model, owner, source, domain, kind);
}

/// Finds the attribute after each `FOR`. Redeclarations must have been resolved.
pub(super) fn resolve_inverses(model: &mut Model<'_>) {
    for index in 0..model.attributes.len() {
        let Attribute { owner, kind, .. } = model.tables.attributes[index];
        if let (Some(inverse), AttributeKind::Inverse { entity, .. }) =
            (model.attributes[index].inverse, kind)
            && let Some(through) = inverted(model, owner, entity, inverse)
        {
            model.tables.attributes.to_mut()[index].kind =
                AttributeKind::Inverse { entity, through };
        }
    }
}

/// For `parts : SET OF entity FOR name` in `owner`, the original attribute `name`. Reports it if
/// that is not an explicit attribute that can refer to an `owner`.
fn inverted<'a>(
    model: &Model<'a>,
    owner: TypeId,
    entity: TypeId,
    inverse: &'a ast::InverseAttr,
) -> Option<AttributeId> {
    let name = &inverse.for_attribute;
    let holder = match &inverse.for_entity {
        Some(holder) => model.resolve_type(model.declaration(owner).1, holder, Wanted::Entity)?,
        None => entity,
    };
    if !model.may_share_instances(&Ty::Named(entity), &Ty::Named(holder)) {
        let message = format!("a `{}` is never a `{}`", inverse.entity, model.tables[holder].name);
        model.report.error(Code::Inverse, name.span, message);
        return None;
    }
    let Some(found) = model.attribute_of(holder, name.as_str()) else {
        model.report_no_attribute(holder, name);
        return None;
    };
    let original = model.tables.original(found.declaration);
    let declared = model.attributes[found.declaration.index()].name.span;
    let target = model.innermost(model.domain_ty(model.tables[found.declaration].domain));
    let sorts = model.sorts(&target);
    let (severity, fault) = if !model.tables[original].is_explicit() {
        (Severity::Error, "is not an explicit attribute".to_owned())
    } else if sorts.overlaps(Sorts::AGGREGATE)
        || sorts.overlaps(Sorts::ENTITY) && model.may_share_instances(&target, &Ty::Named(owner))
    {
        return Some(original);
    } else {
        let severity = if sorts.is_simple() { Severity::Error } else { Severity::Warning };
        (severity, format!("can never refer to a `{}`", model.tables[owner].name))
    };
    let diagnostic =
        Diagnostic::new(severity, Code::Inverse, name.span, format!("`{name}` {fault}"));
    model.report.push(diagnostic.with_related(declared, "it is declared here"));
    Some(original)
}
