//! Entities that can have no instance, and inverse attributes that nothing can fill.

use express_parser::ast::{DeclKind, SupertypeExpr, SupertypeKind};
use step_schema::{AttributeKind, SubtypeConstraint, TypeId};

use super::Pass;
use super::types::may_share_instances;
use crate::ir::Ty;
use crate::model::Sorts;
use crate::name::{Name, Set};
use crate::scope::DeclId;
use crate::{Code, Diagnostic};

pub(super) fn check(pass: &Pass<'_, '_>, decl: DeclId) {
    let model = pass.model;
    match &model.scopes[decl].ast.kind {
        DeclKind::Entity(entity) => entity.supertype_of.iter().for_each(|it| repeats(pass, it)),
        DeclKind::SubtypeConstraint(limit) => limit.expr.iter().for_each(|it| repeats(pass, it)),
        _ => return,
    }
    if let Some(entity) = model.type_id(decl) {
        exclusive_supertypes(pass, entity);
        outside_total_over(pass, entity);
        abstract_leaf(pass, entity);
        inverses(pass, entity);
    }
}

/// Reports a subtype that is an operand of one operator twice.
fn repeats(pass: &Pass<'_, '_>, expr: &SupertypeExpr) {
    let operands = match &expr.kind {
        SupertypeKind::Entity(_) => return,
        SupertypeKind::OneOf(all) | SupertypeKind::And(all) | SupertypeKind::AndOr(all) => all,
    };
    let mut seen = Set::default();
    for operand in operands {
        match &operand.kind {
            SupertypeKind::Entity(name) if !seen.insert(Name::from(name)) => {
                pass.warn(Code::Duplicate, name.span, format!("`{name}` is listed twice"));
            }
            _ => crate::descend(|| repeats(pass, operand)),
        }
    }
}

fn no_instance(pass: &Pass<'_, '_>, entity: TypeId, reason: &str) -> Diagnostic {
    let name = pass.model.declaration(entity).0.name();
    let message = format!("`{name}` can have no instance: {reason}");
    Diagnostic::warning(Code::NoInstance, name.span, message)
}

fn exclusive_supertypes(pass: &Pass<'_, '_>, entity: TypeId) {
    let model = pass.model;
    let Some((first, second)) = model.rival_seats(entity, entity) else { return };
    let supertypes = model.tables[entity].supertypes();
    let name = |id: TypeId| &model.tables[id].name;
    let reason = match supertypes.iter().find(|&&id| model.rival_seats(id, id).is_some()) {
        Some(&supertype) => format!("its supertype `{}` can have none", name(supertype)),
        None => format!(
            "it is both `{}` and `{}`, which a ONEOF of `{}` keeps apart",
            name(first.entity),
            name(second.entity),
            name(first.supertype),
        ),
    };
    let written_in = model.scopes[first.written_in].ast.name().span;
    pass.push(no_instance(pass, entity, &reason).with_related(written_in, "the ONEOF is in this"));
}

/// Reports a subtype that cannot be combined with any of those that a `TOTAL_OVER` asks for.
fn outside_total_over(pass: &Pass<'_, '_>, entity: TypeId) {
    let model = pass.model;
    for (row, &written_in) in
        model.tables.subtype_constraints.iter().zip(&model.subtype_constraints)
    {
        let SubtypeConstraint::TotalOver(supertype, needed) = row else { continue };
        let constraint = &model.scopes[written_in];
        if model.tables[entity].supertypes().contains(supertype)
            && model.scopes.sees(model.declaration(entity).1, constraint.outer)
            && needed.iter().all(|&other| model.are_exclusive(entity, other))
        {
            let reason = "a ONEOF keeps it apart from every subtype that a TOTAL_OVER asks for";
            let at = constraint.ast.name().span;
            pass.push(no_instance(pass, entity, reason).with_related(at, "it is in this"));
        }
    }
}

fn abstract_leaf(pass: &Pass<'_, '_>, entity: TypeId) {
    let (model, row) = (pass.model, &pass.model.tables[entity]);
    if !row.is_abstract() || !model.hierarchy.subtypes(entity).is_empty() {
        return;
    }
    let (decl, scope) = model.declaration(entity);
    let scopes = &model.scopes;
    // A library declares abstract entities for the schemas that will use it to subtype.
    let is_module = !scopes.units[scopes[scope].schema.0].ast.interfaces.is_empty();
    if scopes.has_gaps(scope) {
        // The missing part may hold the subtype.
    } else if scopes.is_interfaced(scope) || is_module && row.supertypes().is_empty() {
        let message = format!("`{}` is abstract, and nothing here is its subtype", decl.name());
        pass.warn(Code::UnusedDeclaration, decl.name().span, message);
    } else {
        let help = "if another schema has one, check the two together".to_owned();
        pass.push(no_instance(pass, entity, "it is abstract, and has no subtype").with_help(help));
    }
}

/// `declare` reports an inverse of an attribute whose type is unrelated. This adds the types that a
/// `ONEOF` rules out.
fn inverses(pass: &Pass<'_, '_>, owner: TypeId) {
    let model = pass.model;
    for &id in model.hierarchy.own_attributes(owner) {
        let (AttributeKind::Inverse { entity, through }, Some(written)) =
            (model.tables[id].kind, model.attributes[id.index()].inverse)
        else {
            continue;
        };
        let is_inherited = |other| model.hierarchy.is_a(entity, other);
        let declaration = model.hierarchy.effective(&model.tables, through, is_inherited);
        let target = model.innermost(model.domain_ty(model.tables[declaration].domain));
        if through != id
            && model.sorts(&target) == Sorts::ENTITY
            && !may_share_instances(model, &target, &Ty::Named(owner))
        {
            let name = &written.for_attribute;
            let message = format!(
                "`{name}` never refers to a value of `{}`: its type is `{}`",
                model.tables[owner].name,
                model.describe(&target),
            );
            let declared = model.attributes[declaration.index()].name.span;
            let warning = Diagnostic::warning(Code::Inverse, name.span, message);
            pass.push(warning.with_related(declared, "it is declared here"));
        }
    }
}
