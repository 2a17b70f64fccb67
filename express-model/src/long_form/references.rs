//! Finds each use of a declaration's name, and each string that may hold one.

use express_parser::Span;
use express_parser::ast::{
    BinaryOp, Call, Decl, DeclKind, Expr, ExprKind, Ident, Qualified, Stmt, StmtKind, Type,
    TypeKind,
};
use express_parser::visit::{self, Visit};
use step_schema::TypeId;

use crate::ir::Literal;
use crate::lower::is_built_in;
use crate::mentions;
use crate::model::{Model, Named, Sorts};
use crate::name::{Map, Name, Set};
use crate::scope::{DeclId, ScopeId};

#[derive(Default)]
pub(super) struct References<'a> {
    /// Each name in a type, a statement or an expression, with what it means.
    pub declarations: Vec<(Span, DeclId)>,
    /// The items that stand without their enumeration, each with that if only one is meant.
    pub items: Vec<(&'a Ident, Option<DeclId>)>,
    /// Each name that may be an attribute, with what stands before its `.`.
    pub attributes: Vec<(&'a Ident, Option<&'a Expr>)>,
    pub strings: Vec<Run<'a>>,
    /// Each `GENERIC_ENTITY` in an algorithm.
    pub generic_entities: Vec<&'a Type>,
    /// The declarations whose name in the root would, at one of their uses, mean something local.
    pub captured: Set<DeclId>,
}

/// String literals that `+` joins.
pub(super) struct Run<'a> {
    pub scope: ScopeId,
    /// The value of the constant before them, if that is a qualifier such as `'GEOMETRY_SCHEMA.'`.
    pub qualifier: String,
    pub literals: Vec<&'a Expr>,
}

impl<'a> References<'a> {
    /// Those in the `named` declarations, which gain each enumeration that only its items lead to.
    pub fn of(model: &Model<'a>, named: &mut Vec<(DeclId, &'a Ident)>) -> Self {
        let names = named.iter().copied().collect();
        let (found, bound) = (Self::default(), Vec::new());
        let mut walk = Walk { model, names, found, bound, scope: ScopeId::ROOT, this: None };
        named.iter().for_each(|&(decl, _)| walk.declaration(decl));
        for (item, _) in &walk.found.items {
            let enumerations = model.scopes.enumerations_with(Name(item.as_str()));
            if !enumerations
                .iter()
                .any(|it| walk.names.contains_key(it) || model.type_id(*it).is_some())
            {
                let (decl, name) = (enumerations[0], model.scopes[enumerations[0]].ast.name());
                walk.names.insert(decl, name);
                named.push((decl, name));
            }
        }
        walk.found
    }
}

struct Walk<'m, 'a> {
    model: &'m Model<'a>,
    /// The name of each declaration in the root.
    names: Map<DeclId, &'a Ident>,
    found: References<'a>,
    scope: ScopeId,
    this: Option<TypeId>,
    /// The variables that are in scope.
    bound: Vec<Name<'a>>,
}

impl<'a> Walk<'_, 'a> {
    fn declaration(&mut self, decl: DeclId) {
        let (model, outer) = (self.model, (self.scope, self.this, self.bound.len()));
        let (ast, scope) = (model.scopes[decl].ast, model.scopes[decl].inner);
        (self.scope, self.this) =
            (scope, model.type_id(decl).filter(|&id| model.tables[id].is_entity()));
        self.bound.extend(mentions::variables(ast).map(|(name, _)| Name::from(name)));
        match &ast.kind {
            DeclKind::Rule(rule) => rule.entities.iter().for_each(|name| self.declared(name)),
            DeclKind::Entity(entity) => {
                entity.subtype_of.iter().for_each(|name| self.declared(name));
                entity.inverse.iter().for_each(|inverse| self.declared(&inverse.entity));
            }
            _ => {}
        }
        visit::walk_decl(self, ast);
        if ast.body().is_some() {
            let nested = &model.scopes[scope].decls;
            crate::descend(|| nested.iter().for_each(|&nested| self.declaration(nested)));
        }
        (self.scope, self.this) = (outer.0, outer.1);
        self.bound.truncate(outer.2);
    }

    fn is_hidden(&self, name: &Ident) -> bool {
        self.bound.contains(&name.into())
            || self.this.is_some_and(|this| self.model.attribute_of(this, name.as_str()).is_some())
    }

    /// Notes a `name` that can only be a declaration.
    fn declared(&mut self, name: &'a Ident) {
        if let Some(decl) = self.model.scopes.find(self.scope, name).decl() {
            self.add(name, decl, false);
        }
    }

    fn add(&mut self, name: &Ident, decl: DeclId, is_value: bool) {
        self.found.declarations.push((name.span, decl));
        let scopes = &self.model.scopes;
        if let Some(&new) = self.names.get(&decl).filter(|new| !new.is(name.as_str())) {
            let mut algorithms =
                scopes.enclosing(self.scope).filter(|&it| scopes[it].owner.is_some());
            if is_value && self.is_hidden(new)
                || algorithms.any(|it| scopes.local(it, new.into()).is_some())
            {
                self.found.captured.insert(decl);
            }
        }
    }

    fn name(&mut self, name: &'a Ident) {
        let (model, scopes) = (self.model, &self.model.scopes);
        if self.is_hidden(name) {
            return self.found.attributes.push((name, None));
        }
        match model.named(self.scope, name) {
            Some(Named::Item(_)) => {
                let all = scopes.enumerations_with(name.into()).iter().copied();
                let mut seen = all.filter(|&it| scopes.sees(self.scope, scopes[it].outer));
                self.found.items.push((name, seen.next().filter(|_| seen.next().is_none())));
            }
            _ => scopes
                .find(self.scope, name)
                .decl()
                .into_iter()
                .for_each(|it| self.add(name, it, true)),
        }
    }

    fn call(&mut self, call: &'a Call) {
        let name = &call.name;
        if !is_built_in(name) || self.model.scopes.declares_algorithm(self.scope, name) {
            self.declared(name);
        }
    }

    /// The enumeration, if `qualified` is `enumeration.item`.
    fn enumeration(&self, qualified: &'a Qualified) -> Option<(&'a Ident, DeclId)> {
        let ExprKind::Name(name) = &qualified.base.kind else { return None };
        let (model, scopes) = (self.model, &self.model.scopes);
        let decl = scopes.find(self.scope, name).decl()?;
        let is_item = !scopes.enumerations_with(Name::from(&qualified.name)).is_empty();
        (is_item && model.types[model.type_id(decl)?.index()].sorts == Sorts::ITEM)
            .then_some((name, decl))
    }

    /// Visits the operands of a chain of `+`, and notes each run of strings among them.
    fn sum(&mut self, mut expr: &'a Expr) {
        let mut operands = Vec::new();
        while let ExprKind::Operation(operation) = &expr.kind
            && operation.op == BinaryOp::Add
        {
            operands.push(&operation.right);
            expr = &operation.left;
        }
        operands.push(expr);
        operands.reverse();
        let is_string = |it: &Expr| matches!(it.kind, ExprKind::String(_));
        let mut qualifier = String::new();
        for run in operands.chunk_by(|a, b| is_string(a) && is_string(b)) {
            if is_string(run[0]) {
                let (scope, qualifier) = (self.scope, std::mem::take(&mut qualifier));
                self.found.strings.push(Run { scope, qualifier, literals: run.to_vec() });
            } else {
                qualifier = self.qualifier(run[0]).unwrap_or_default();
                self.visit_expr(run[0]);
            }
        }
    }

    fn qualifier(&self, expr: &'a Expr) -> Option<String> {
        let ExprKind::Name(name) = &expr.kind else { return None };
        let constant =
            self.model.scopes.find(self.scope, name).decl().filter(|_| !self.is_hidden(name))?;
        let Literal::String(text) = self.model.constants.get(&constant)? else { return None };
        self.model.scopes.schema(text.strip_suffix('.')?).map(|_| text.to_string())
    }

    fn with(&mut self, variable: &'a Ident, inside: impl FnOnce(&mut Self)) {
        self.bound.push(variable.into());
        inside(self);
        self.bound.pop();
    }
}

impl<'a> Visit<'a> for Walk<'_, 'a> {
    fn visit_decl(&mut self, _nested: &'a Decl) {}

    fn visit_type(&mut self, ty: &'a Type) {
        match &ty.kind {
            TypeKind::Named(name) => self.declared(name),
            TypeKind::GenericEntity(_) if self.this.is_none() => {
                self.found.generic_entities.push(ty)
            }
            _ => crate::descend(|| visit::walk_type(self, ty)),
        }
    }

    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        crate::descend(|| match &stmt.kind {
            StmtKind::Alias(alias) => {
                self.visit_expr(&alias.target);
                self.with(&alias.name, |walk| alias.body.iter().for_each(|it| walk.visit_stmt(it)));
            }
            StmtKind::Repeat(repeat) => {
                let Some(counter) = &repeat.increment else { return visit::walk_stmt(self, stmt) };
                [&counter.from, &counter.to]
                    .into_iter()
                    .chain(&counter.by)
                    .for_each(|it| self.visit_expr(it));
                self.with(&counter.variable, |walk| {
                    let tests = repeat.while_condition.iter().chain(&repeat.until_condition);
                    tests.for_each(|test| walk.visit_expr(test));
                    repeat.body.iter().for_each(|it| walk.visit_stmt(it));
                });
            }
            StmtKind::Call(call) => {
                self.call(call);
                visit::walk_stmt(self, stmt);
            }
            _ => visit::walk_stmt(self, stmt),
        });
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        crate::descend(|| {
            match &expr.kind {
                ExprKind::Name(name) => self.name(name),
                ExprKind::String(_) => self.sum(expr),
                ExprKind::Operation(it) if it.op == BinaryOp::Add => return self.sum(expr),
                ExprKind::Call(call) => self.call(call),
                ExprKind::Group(group) => self.declared(&group.name),
                ExprKind::Attribute(qualified) => match self.enumeration(qualified) {
                    Some((name, decl)) => return self.add(name, decl, true),
                    None => self.found.attributes.push((&qualified.name, Some(&qualified.base))),
                },
                ExprKind::Query(query) => {
                    self.visit_expr(&query.source);
                    return self.with(&query.variable, |walk| walk.visit_expr(&query.condition));
                }
                _ => {}
            }
            visit::walk_expr(self, expr);
        });
    }
}
