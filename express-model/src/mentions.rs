//! The names that a declaration mentions, before any is resolved.

use express_parser::ast::{
    Body, Decl, DeclKind, Expr, ExprKind, Ident, Stmt, StmtKind, Type, TypeKind, Underlying,
};
use express_parser::visit::{self, Visit};

/// How a name is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mention {
    /// As a type, or as what is called: it can only be a declaration.
    Declaration,
    /// As a member of a select.
    Member,
    /// Alone in an expression.
    Value,
    /// Before a `.`, where it may be an enumeration.
    Qualifier,
    /// As what is assigned to, aliased or given to a procedure. It is also a [`Self::Value`].
    Changed,
}

/// Visits the names in `decl`, except those in nested declarations and supertype expressions.
pub(crate) fn for_each<'a>(decl: &'a Decl, visit: &mut dyn FnMut(Mention, &'a Ident)) {
    let mut walk = Walk(visit);
    walk.heading(decl);
    visit::walk_decl(&mut walk, decl);
}

/// Visits the names in the declarations that `body` holds, at any depth.
pub(crate) fn for_each_nested<'a>(body: &'a Body, visit: &mut dyn FnMut(Mention, &'a Ident)) {
    let mut pending: Vec<_> = body.decls.iter().collect();
    while let Some(nested) = pending.pop() {
        pending.extend(nested.body().into_iter().flat_map(|body| &body.decls));
        for_each(nested, visit);
    }
}

/// Visits the names in `expr`.
pub(crate) fn for_each_in<'a>(expr: &'a Expr, visit: &mut dyn FnMut(Mention, &'a Ident)) {
    Walk(visit).visit_expr(expr);
}

/// Visits the names in `stmts`.
pub(crate) fn for_each_among<'a>(stmts: &'a [Stmt], visit: &mut dyn FnMut(Mention, &'a Ident)) {
    stmts.iter().for_each(|stmt| Walk(visit).visit_stmt(stmt));
}

/// The variable that `place` is, or is a part of.
pub(crate) fn root_of(mut place: &Expr) -> Option<&Ident> {
    loop {
        place = match &place.kind {
            ExprKind::Name(name) => return Some(name),
            ExprKind::Attribute(qualified) | ExprKind::Group(qualified) => &qualified.base,
            ExprKind::Index(index) => &index.base,
            _ => return None,
        };
    }
}

/// The parameters and then the locals of an algorithm.
pub(crate) fn variables(decl: &Decl) -> impl Iterator<Item = (&Ident, &Type)> {
    let params = decl.params().iter().map(|group| (&group.names, &group.ty));
    let locals = decl.body().into_iter().flat_map(|body| &body.locals);
    let groups = params.chain(locals.map(|group| (&group.names, &group.ty)));
    groups.flat_map(|(names, ty)| names.iter().map(move |name| (name, ty)))
}

struct Walk<'v, 'a>(&'v mut dyn FnMut(Mention, &'a Ident));

impl<'a> Walk<'_, 'a> {
    fn names(&mut self, names: impl IntoIterator<Item = &'a Ident>) {
        names.into_iter().for_each(|name| self.0(Mention::Declaration, name));
    }

    /// The declarations that `decl` names outside its types, statements and expressions.
    fn heading(&mut self, decl: &'a Decl) {
        match &decl.kind {
            DeclKind::Type(defined) => match &defined.underlying {
                Underlying::Type(_) => {}
                Underlying::Enumeration(enumeration) => self.names(&enumeration.based_on),
                Underlying::Select(select) => {
                    self.names(&select.based_on);
                    select.items.iter().for_each(|member| self.0(Mention::Member, member));
                }
            },
            DeclKind::Entity(entity) => {
                self.names(&entity.subtype_of);
                for inverse in &entity.inverse {
                    self.names([&inverse.entity].into_iter().chain(&inverse.for_entity));
                }
            }
            DeclKind::SubtypeConstraint(constraint) => {
                self.names([&constraint.entity].into_iter().chain(&constraint.total_over));
            }
            DeclKind::Rule(rule) => self.names(&rule.entities),
            _ => {}
        }
    }

    fn changed(&mut self, place: &'a Expr) {
        root_of(place).into_iter().for_each(|name| self.0(Mention::Changed, name));
    }
}

impl<'a> Visit<'a> for Walk<'_, 'a> {
    fn visit_decl(&mut self, _nested: &'a Decl) {}

    fn visit_type(&mut self, ty: &'a Type) {
        match &ty.kind {
            TypeKind::Named(name) => self.names([name]),
            // The precision of a real is never evaluated.
            TypeKind::Real(_) => {}
            _ => crate::descend(|| visit::walk_type(self, ty)),
        }
    }

    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            StmtKind::Alias(alias) => self.changed(&alias.target),
            StmtKind::Assign { target, .. } => self.changed(target),
            StmtKind::Call(call) => {
                call.args.iter().for_each(|argument| self.changed(argument));
                self.names([&call.name]);
            }
            _ => {}
        }
        crate::descend(|| visit::walk_stmt(self, stmt));
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Name(name) => self.0(Mention::Value, name),
            ExprKind::Call(call) => self.names([&call.name]),
            ExprKind::Attribute(qualified) => {
                if let ExprKind::Name(name) = &qualified.base.kind {
                    return self.0(Mention::Qualifier, name);
                }
            }
            _ => {}
        }
        crate::descend(|| visit::walk_expr(self, expr));
        if let ExprKind::Group(qualified) = &expr.kind {
            self.names([&qualified.name]);
        }
    }
}
