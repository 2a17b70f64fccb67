//! Fills the tables that the runtime resolves names with: the constants that a file may name, the
//! entities that are only referenced, and the names that differ between schemas (clause 11).

use express_parser::ast::{DeclKind, Ident, TypeKind};
use step_schema::{Constant, QualifiedName, SchemaId, TypeId};

use super::text;
use crate::model::{Model, Row};
use crate::name::Name;
use crate::reach::Reach;
use crate::scope::{Role, ScopeId};

pub(super) fn declare<'a>(model: &mut Model<'a>, reach: &Reach<'a>) {
    list_constants(model, reach);
    if model.scopes.units.len() > 1 {
        mark_only_referenced(model);
        list_qualified_names(model);
    }
}

fn list_constants<'a>(model: &mut Model<'a>, reach: &Reach<'a>) {
    let mut rows = Vec::new();
    for &(decl, name) in &reach.decls {
        let declaration = &model.scopes[decl];
        let (DeclKind::Constant(constant), Row::Function(function), None) =
            (&declaration.ast.kind, model.rows[decl.0], model.scopes[declaration.outer].owner)
        else {
            continue;
        };
        let named_type = match &constant.ty.kind {
            TypeKind::Named(name) => model.scopes.find(declaration.outer, name).decl(),
            _ => None,
        };
        rows.push(Constant::owned(text(name), named_type.and_then(|decl| model.type_id(decl))));
        model.listed_constants.push(function);
    }
    model.tables.constants = Some(rows.into());
}

fn mark_only_referenced(model: &mut Model<'_>) {
    let used = model.scopes.used_by(ScopeId::ROOT);
    for (row, facts) in model.tables.types.to_mut().iter_mut().zip(&model.types) {
        let is_foreign = model.scopes.role(model.scopes[facts.decl].outer) == Role::Library;
        row.is_only_referenced |= row.is_entity() && is_foreign && !used.contains(&facts.decl);
    }
}

/// Lists each `'SCHEMA.NAME'` that means a different type from `NAME` in the root.
fn list_qualified_names(model: &mut Model<'_>) {
    let mut rows = Vec::new();
    for (position, schema) in model.tables.schemas.iter().enumerate() {
        let Some(scope) = model.scopes.schema(schema) else { continue };
        let ast = model.scopes.units[scope.0].ast;
        let items = ast.interfaces.iter().flat_map(|interface| interface.items.iter().flatten());
        let interfaced = items.map(|item| item.alias.as_ref().unwrap_or(&item.name));
        let exception = |name: &Ident| {
            let meant = model.qualified_type(scope, schema, name.as_str()).ok();
            let target = meant.unwrap_or(TypeId::ABSENT);
            (meant != model.type_names.get(&Name(name.as_str())).copied())
                .then(|| QualifiedName::owned(SchemaId::at(position), text(name), target))
        };
        rows.extend(
            ast.decls.iter().map(|decl| decl.name()).chain(interfaced).filter_map(exception),
        );
    }
    model.tables.qualified_names = rows.into();
}
