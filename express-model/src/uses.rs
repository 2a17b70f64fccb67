//! Walks a declaration, and says what each name in its types, statements and expressions means.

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
use crate::scope::{DeclId, ScopeId};

/// A name, or a string that may hold one.
pub(crate) enum Use<'a> {
    /// With `is_value`, a variable or an attribute of the same name would hide it.
    Declaration {
        name: &'a Ident,
        decl: DeclId,
        is_value: bool,
    },
    /// An item, and the type before its `.` if it has one.
    Item {
        name: &'a Ident,
        enumeration: Option<DeclId>,
    },
    /// An attribute, and the value before its `.` if it has one.
    Attribute {
        name: &'a Ident,
        base: Option<&'a Expr>,
    },
    /// Where a parameter or a variable is declared.
    Binding(&'a Ident),
    Variable {
        name: &'a Ident,
        binding: &'a Ident,
    },
    /// `GENERIC`, `GENERIC_ENTITY` or `AGGREGATE`, which may have a label.
    Generic(&'a Type),
    Strings(Run<'a>),
}

/// String literals that `+` joins.
pub(crate) struct Run<'a> {
    pub scope: ScopeId,
    /// The value of the constant before them, if that is a qualifier such as `'GEOMETRY_SCHEMA.'`.
    pub qualifier: String,
    pub literals: Vec<&'a Expr>,
}

/// Where a [`Use`] is.
pub(crate) struct Place<'m, 'a> {
    pub model: &'m Model<'a>,
    /// The innermost declaration around it.
    pub decl: DeclId,
    pub scope: ScopeId,
    /// The entity that `SELF` is.
    pub this: Option<TypeId>,
    /// The variables that are in scope, the innermost last.
    bound: Vec<&'a Ident>,
}

impl<'a> Place<'_, 'a> {
    fn variable(&self, name: &Ident) -> Option<&'a Ident> {
        self.bound.iter().copied().rfind(|variable| variable.is(name.as_str()))
    }

    /// Whether a variable or an attribute has this name here.
    pub fn hides(&self, name: &Ident) -> bool {
        self.variable(name).is_some()
            || self.this.is_some_and(|this| self.model.attribute_of(this, name.as_str()).is_some())
    }

    /// The enumerations that declare this `item`, in the schemas that are seen from here.
    pub fn enumerations_with(&self, item: &'a Ident) -> impl Iterator<Item = DeclId> {
        let scopes = &self.model.scopes;
        let all = scopes.enumerations_with(item.into()).iter().copied();
        all.filter(|&it| scopes.sees(self.scope, scopes[it].outer))
    }
}

type Visitor<'v, 'm, 'a> = dyn FnMut(&Place<'m, 'a>, Use<'a>) + 'v;

/// Visits the uses in `decl` and in the declarations that it holds. Of its heading, it visits only the
/// supertypes, the entities of inverses and those after the `FOR` of a rule.
pub(crate) fn for_each<'m, 'a>(
    model: &'m Model<'a>,
    decl: DeclId,
    visit: &mut Visitor<'_, 'm, 'a>,
) {
    let place = Place { model, decl, scope: ScopeId::ROOT, this: None, bound: Vec::new() };
    Walk { place, visit }.declaration(decl);
}

struct Walk<'w, 'm, 'a> {
    place: Place<'m, 'a>,
    visit: &'w mut Visitor<'w, 'm, 'a>,
}

impl<'a> Walk<'_, '_, 'a> {
    fn found(&mut self, used: Use<'a>) {
        (self.visit)(&self.place, used);
    }

    fn declaration(&mut self, decl: DeclId) {
        let (model, outer_variables) = (self.place.model, self.place.bound.len());
        let (ast, scope) = (model.scopes[decl].ast, model.scopes[decl].inner);
        (self.place.decl, self.place.scope) = (decl, scope);
        self.place.this = model.type_id(decl).filter(|&id| model.tables[id].is_entity());
        mentions::variables(ast).for_each(|(name, _)| self.bind(name));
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
        self.place.bound.truncate(outer_variables);
    }

    fn bind(&mut self, variable: &'a Ident) {
        self.found(Use::Binding(variable));
        self.place.bound.push(variable);
    }

    /// For a `name` that can only be a declaration.
    fn declared(&mut self, name: &'a Ident) {
        self.declared_as(name, false);
    }

    fn declared_as(&mut self, name: &'a Ident, is_value: bool) {
        if let Some(decl) = self.place.model.scopes.find(self.place.scope, name).decl() {
            self.found(Use::Declaration { name, decl, is_value });
        }
    }

    fn name(&mut self, name: &'a Ident) {
        if let Some(binding) = self.place.variable(name) {
            self.found(Use::Variable { name, binding });
        } else if self.place.hides(name) {
            self.found(Use::Attribute { name, base: None });
        } else if let Some(Named::Item(_)) = self.place.model.named(self.place.scope, name) {
            self.found(Use::Item { name, enumeration: None });
        } else {
            self.declared_as(name, true);
        }
    }

    fn call(&mut self, call: &'a Call) {
        let name = &call.name;
        if !is_built_in(name) || self.place.model.scopes.declares_algorithm(self.place.scope, name)
        {
            self.declared(name);
        }
    }

    /// The enumeration, if `qualified` is `enumeration.item`.
    fn enumeration(&self, qualified: &'a Qualified) -> Option<(&'a Ident, DeclId)> {
        let ExprKind::Name(name) = &qualified.base.kind else { return None };
        let (model, scopes) = (self.place.model, &self.place.model.scopes);
        let decl = scopes.find(self.place.scope, name).decl()?;
        let is_attribute = self.place.hides(name) && model.notes.is_attribute(&qualified.name);
        let is_item =
            !is_attribute && !scopes.enumerations_with((&qualified.name).into()).is_empty();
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
                let (scope, qualifier) = (self.place.scope, std::mem::take(&mut qualifier));
                self.found(Use::Strings(Run { scope, qualifier, literals: run.to_vec() }));
            } else {
                qualifier = self.qualifier(run[0]).unwrap_or_default();
                self.visit_expr(run[0]);
            }
        }
    }

    fn qualifier(&self, expr: &'a Expr) -> Option<String> {
        let ExprKind::Name(name) = &expr.kind else { return None };
        let constant = self
            .place
            .model
            .scopes
            .find(self.place.scope, name)
            .decl()
            .filter(|_| !self.place.hides(name))?;
        let Literal::String(text) = self.place.model.constants.get(&constant)? else { return None };
        self.place.model.scopes.schema(text.strip_suffix('.')?).map(|_| text.to_string())
    }

    fn with(&mut self, variable: &'a Ident, inside: impl FnOnce(&mut Self)) {
        self.bind(variable);
        inside(self);
        self.place.bound.pop();
    }
}

impl<'a> Visit<'a> for Walk<'_, '_, 'a> {
    fn visit_decl(&mut self, _nested: &'a Decl) {}

    fn visit_type(&mut self, ty: &'a Type) {
        match &ty.kind {
            TypeKind::Named(name) => self.declared(name),
            TypeKind::Generic(_)
            | TypeKind::GenericEntity(_)
            | TypeKind::GenericAggregate { .. } => {
                self.found(Use::Generic(ty));
            }
            _ => {}
        }
        crate::descend(|| visit::walk_type(self, ty));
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
                    Some((name, decl)) => {
                        self.found(Use::Declaration { name, decl, is_value: true });
                        return self
                            .found(Use::Item { name: &qualified.name, enumeration: Some(decl) });
                    }
                    None => {
                        self.found(Use::Attribute {
                            name: &qualified.name,
                            base: Some(&qualified.base),
                        });
                    }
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
