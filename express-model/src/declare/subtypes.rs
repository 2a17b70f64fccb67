//! Supertype expressions (9.2.5) and `SUBTYPE_CONSTRAINT`s (9.7).

use express_parser::ast::{DeclKind, Ident, SupertypeExpr, SupertypeKind};
use step_schema::{Combination, CombinationId, SubtypeConstraint, TypeId, TypeKind};

use crate::model::Model;
use crate::scope::{DeclId, Role, ScopeId, Wanted};
use crate::{Code, Diagnostic};

pub(super) fn declare(model: &mut Model<'_>, decl: DeclId) {
    let scope = model.scopes[decl].inner;
    let (supertype, expr) = match &model.scopes[decl].ast.kind {
        DeclKind::Entity(entity) => (model.type_id(decl), &entity.supertype_of),
        DeclKind::SubtypeConstraint(constraint) => {
            let Some(id) = model.resolve_type(scope, &constraint.entity, Wanted::Entity) else {
                return;
            };
            if let TypeKind::Entity { is_abstract, .. } =
                &mut model.tables.types.to_mut()[id.index()].kind
            {
                *is_abstract |= constraint.is_abstract;
            }
            let named = constraint.total_over.iter();
            let all: Vec<_> = named.filter_map(|name| subtype(model, scope, id, name)).collect();
            if !all.is_empty() {
                let row = SubtypeConstraint::TotalOver(id, all.into());
                add(model, decl, row);
            }
            (Some(id), &constraint.expr)
        }
        _ => return,
    };
    if let (Some(supertype), Some(expr)) = (supertype, expr) {
        let row =
            SubtypeConstraint::Expression(supertype, combination(model, scope, supertype, expr));
        add(model, decl, row);
    }
}

pub(super) fn add(model: &mut Model<'_>, decl: DeclId, row: SubtypeConstraint) {
    model.tables.subtype_constraints.to_mut().push(row);
    model.subtype_constraints.push(decl);
}

fn combination<'a>(
    model: &mut Model<'a>,
    scope: ScopeId,
    supertype: TypeId,
    expr: &'a SupertypeExpr,
) -> CombinationId {
    let mut operands = |all: &'a [SupertypeExpr]| {
        crate::descend(|| {
            all.iter().map(|expr| combination(model, scope, supertype, expr)).collect()
        })
    };
    let node = match &expr.kind {
        SupertypeKind::OneOf(all) => Combination::OneOf(operands(all)),
        SupertypeKind::And(all) => Combination::And(operands(all)),
        SupertypeKind::AndOr(all) => Combination::AndOr(operands(all)),
        SupertypeKind::Entity(name) => subtype(model, scope, supertype, name)
            .map_or(Combination::OneOf(Default::default()), Combination::Entity),
    };
    model.tables.combinations.to_mut().push(node);
    CombinationId::at(model.tables.combinations.len() - 1)
}

/// The subtype that `name` means, unless it is pruned (11.4.3) or faulty.
fn subtype<'a>(
    model: &Model<'a>,
    scope: ScopeId,
    supertype: TypeId,
    name: &'a Ident,
) -> Option<TypeId> {
    let id = if model.scopes.role(scope) == Role::Library {
        model.find_type(scope, name)?
    } else {
        model.resolve_type(scope, name, Wanted::Entity)?
    };
    if id != supertype && model.hierarchy.ancestry(&model.tables, id).contains(&supertype) {
        return Some(id);
    }
    if !model.incomplete.contains(id) {
        let supertype = &model.tables[supertype].name;
        let message = format!("`{name}` is not a subtype of `{supertype}`, and is ignored here");
        model.report.push(
            Diagnostic::warning(Code::NotASubtype, name.span, message)
                .with_related(model.declaration(id).0.name().span, "it is declared here"),
        );
    }
    None
}
