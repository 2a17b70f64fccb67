//! What the standard forbids, and the compiler lets by because the meaning is clear.

use express_parser::ast::{
    AggregateKind, Decl, DeclKeyword, DeclKind, Expr, ExprKind, Ident, Stmt, StmtKind, Type,
    TypeKind, Underlying,
};
use express_parser::visit::{self, Visit};

use super::Pass;
use crate::lower::{BuiltInName, is_built_in_procedure};
use crate::scope::{DeclId, Role};
use crate::{Code, Diagnostic, mentions};

pub(super) fn check(pass: &Pass<'_, '_>, decl: DeclId) {
    let ast = pass.model.scopes[decl].ast;
    clash(pass, decl);
    declared_names(ast).into_iter().for_each(|name| reserved(pass, name));
    visit::walk_decl(&mut Walk { pass, decl: ast }, ast);
}

/// Warns of a declaration that has the name of one from an interface without a list. The schema's
/// own wins, so a file cannot name the other. With a list, the clash is already an error.
fn clash(pass: &Pass<'_, '_>, decl: DeclId) {
    let scopes = &pass.model.scopes;
    let (ast, scope) = (scopes[decl].ast, scopes[decl].outer);
    if scopes[scope].owner.is_none()
        && scopes.role(scope) == Role::Root
        && !matches!(ast.keyword(), DeclKeyword::Rule | DeclKeyword::SubtypeConstraint)
        && let Some(hidden) = scopes.hidden_by(scope, decl)
    {
        let (name, home) = (ast.name(), scopes.schema_name(scopes[hidden].outer));
        let message = format!("`{name}` is also interfaced from `{home}`, and hides that one");
        pass.push(
            Diagnostic::warning(Code::NameClash, name.span, message)
                .with_related(scopes[hidden].ast.name().span, "it is declared here too")
                .with_help("rename this one, or list what the interface is to take".to_owned()),
        );
    }
}

/// The names that `decl` introduces outside its statements and expressions.
fn declared_names(decl: &Decl) -> Vec<&Ident> {
    let mut names = vec![decl.name()];
    names.extend(mentions::variables(decl).map(|(name, _)| name));
    names.extend(decl.where_rules().iter().flat_map(|rule| &rule.label));
    match &decl.kind {
        DeclKind::Entity(entity) => {
            let attributes = (entity.explicit.iter().flat_map(|group| &group.names))
                .chain(entity.derived.iter().map(|derived| &derived.name))
                .chain(entity.inverse.iter().map(|inverse| &inverse.name));
            let new = attributes.filter(|name| name.redeclares.is_none() || name.renamed.is_some());
            names.extend(new.map(|name| name.effective()));
            names.extend(entity.unique_rules.iter().flat_map(|rule| &rule.label));
        }
        DeclKind::Type(defined) => {
            if let Underlying::Enumeration(enumeration) = &defined.underlying {
                names.extend(&enumeration.items);
            }
        }
        _ => {}
    }
    names
}

/// Only built-in names need this check: the parser refuses the other reserved words (7.2).
fn reserved(pass: &Pass<'_, '_>, name: &Ident) {
    let kind = match name {
        _ if BuiltInName::of(name).is_some() => "function",
        _ if is_built_in_procedure(name) => "procedure",
        _ => return,
    };
    let message = format!("`{name}` is reserved for a built-in {kind}, so other tools refuse it");
    pass.warn(Code::ReservedWord, name.span, message);
}

struct Walk<'p, 'm, 'a> {
    pass: &'p Pass<'m, 'a>,
    decl: &'a Decl,
}

impl<'a> Visit<'a> for Walk<'_, '_, 'a> {
    fn visit_decl(&mut self, _nested: &'a Decl) {}

    fn visit_type(&mut self, ty: &'a Type) {
        // A parameter takes its bounds from the argument (9.5.3.5).
        if self.decl.params().iter().any(|group| group.ty.span == ty.span) {
            return;
        }
        if let TypeKind::Aggregate(aggregate) = &ty.kind
            && let (AggregateKind::Array, Some(bounds)) = (aggregate.kind, &aggregate.bounds)
            && bounds.upper.kind == ExprKind::Indeterminate
        {
            let message = "an array has a fixed size, so its last index cannot be `?`".to_owned();
            let help = "give the last index, or make it a LIST".to_owned();
            self.pass.push(Diagnostic::warning(Code::Bounds, bounds.span, message).with_help(help));
        }
        crate::descend(|| visit::walk_type(self, ty));
    }

    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            StmtKind::Alias(alias) => reserved(self.pass, &alias.name),
            StmtKind::Repeat(repeat) => {
                repeat.increment.iter().for_each(|it| reserved(self.pass, &it.variable));
            }
            _ => {}
        }
        crate::descend(|| visit::walk_stmt(self, stmt));
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        if let ExprKind::Query(query) = &expr.kind {
            reserved(self.pass, &query.variable);
        }
        crate::descend(|| visit::walk_expr(self, expr));
    }
}
