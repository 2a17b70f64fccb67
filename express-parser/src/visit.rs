//! Walks a syntax tree, in the order of the text.
//!
//! Implement the methods of [`Visit`] that you care about. Each one's default calls the `walk_`
//! function of the same name, which visits the node's children. Call that yourself to go on down.
//!
//! ```
//! use express_parser::ast::{Expr, ExprKind};
//! use express_parser::visit::{Visit, walk_expr};
//!
//! struct Calls<'a>(Vec<&'a str>);
//!
//! impl<'a> Visit<'a> for Calls<'a> {
//!     fn visit_expr(&mut self, expr: &'a Expr) {
//!         if let ExprKind::Call(call) = &expr.kind {
//!             self.0.push(call.name.as_str());
//!         }
//!         walk_expr(self, expr);
//!     }
//! }
//!
//! let text = "ENTITY tag; words : SET OF STRING; WHERE ODD(SIZEOF(words)); END_ENTITY;";
//! let parsed = express_parser::parse_declarations(express_parser::FileId(0), text);
//! let mut calls = Calls(Vec::new());
//! calls.visit_schema(&parsed.schemas[0]);
//! assert_eq!(calls.0, ["ODD", "SIZEOF"]);
//! ```
//!
//! The walk recurses, at most [`MAX_DEPTH`](crate::MAX_DEPTH) nodes deep.

use crate::ast::*;

/// What to do at each kind of node. See the [module](self) for an example.
pub trait Visit<'a> {
    /// A schema: its name, its interfaces and its declarations.
    fn visit_schema(&mut self, schema: &'a Schema) {
        walk_schema(self, schema);
    }

    /// A `USE FROM` or a `REFERENCE FROM`.
    fn visit_interface(&mut self, interface: &'a Interface) {
        walk_interface(self, interface);
    }

    /// A declaration, in a schema or nested in a function, a procedure or a rule.
    fn visit_decl(&mut self, decl: &'a Decl) {
        walk_decl(self, decl);
    }

    /// One clause after `WHERE`.
    fn visit_domain_rule(&mut self, rule: &'a DomainRule) {
        walk_domain_rule(self, rule);
    }

    /// A part of a `SUPERTYPE OF` clause, such as `ONEOF (a, b)`.
    fn visit_supertype_expr(&mut self, expr: &'a SupertypeExpr) {
        walk_supertype_expr(self, expr);
    }

    /// The type of an attribute, a variable, a constant, a result or an aggregate's members.
    fn visit_type(&mut self, ty: &'a Type) {
        walk_type(self, ty);
    }

    /// A statement.
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        walk_stmt(self, stmt);
    }

    /// An expression.
    fn visit_expr(&mut self, expr: &'a Expr) {
        walk_expr(self, expr);
    }

    /// Any name, whether it is declared or used here.
    fn visit_ident(&mut self, _name: &'a Ident) {}
}

fn idents<'a, V: Visit<'a> + ?Sized>(v: &mut V, names: impl IntoIterator<Item = &'a Ident>) {
    names.into_iter().for_each(|name| v.visit_ident(name));
}

fn exprs<'a, V: Visit<'a> + ?Sized>(v: &mut V, exprs: impl IntoIterator<Item = &'a Expr>) {
    exprs.into_iter().for_each(|expr| v.visit_expr(expr));
}

fn stmts<'a, V: Visit<'a> + ?Sized>(v: &mut V, stmts: impl IntoIterator<Item = &'a Stmt>) {
    stmts.into_iter().for_each(|stmt| v.visit_stmt(stmt));
}

fn bounds<'a, V: Visit<'a> + ?Sized>(v: &mut V, bounds: Option<&'a Bounds>) {
    exprs(v, bounds.into_iter().flat_map(|bounds| [&bounds.lower, &bounds.upper]));
}

/// Visits the children of a schema.
pub fn walk_schema<'a, V: Visit<'a> + ?Sized>(v: &mut V, schema: &'a Schema) {
    idents(v, schema.is_named().then_some(&schema.name));
    schema.interfaces.iter().for_each(|interface| v.visit_interface(interface));
    schema.decls.iter().for_each(|decl| v.visit_decl(decl));
}

/// Visits the names in an interface.
pub fn walk_interface<'a, V: Visit<'a> + ?Sized>(v: &mut V, interface: &'a Interface) {
    v.visit_ident(&interface.schema);
    for item in interface.items.iter().flatten() {
        idents(v, [&item.name].into_iter().chain(&item.alias));
    }
}

/// Visits the children of a declaration.
pub fn walk_decl<'a, V: Visit<'a> + ?Sized>(v: &mut V, decl: &'a Decl) {
    v.visit_ident(decl.name());
    for group in decl.params() {
        idents(v, &group.names);
        v.visit_type(&group.ty);
    }
    match &decl.kind {
        DeclKind::Constant(constant) => {
            v.visit_type(&constant.ty);
            v.visit_expr(&constant.value);
        }
        DeclKind::Type(defined) => match &defined.underlying {
            Underlying::Type(ty) => v.visit_type(ty),
            Underlying::Enumeration(list) | Underlying::Select(list) => {
                idents(v, list.based_on.iter().chain(&list.items));
            }
        },
        DeclKind::Entity(entity) => walk_entity(v, entity),
        DeclKind::SubtypeConstraint(constraint) => {
            idents(v, [&constraint.entity].into_iter().chain(&constraint.total_over));
            constraint.expr.iter().for_each(|expr| v.visit_supertype_expr(expr));
        }
        DeclKind::Function(function) => v.visit_type(&function.result),
        DeclKind::Rule(rule) => idents(v, &rule.entities),
        DeclKind::Procedure(_) | DeclKind::Broken(_) => {}
    }
    if let Some(body) = decl.body() {
        body.decls.iter().for_each(|nested| v.visit_decl(nested));
        for group in &body.locals {
            idents(v, &group.names);
            v.visit_type(&group.ty);
            exprs(v, &group.initial);
        }
        stmts(v, &body.stmts);
    }
    decl.where_rules().iter().for_each(|rule| v.visit_domain_rule(rule));
}

fn walk_entity<'a, V: Visit<'a> + ?Sized>(v: &mut V, entity: &'a Entity) {
    let parts = |it: &'a AttrName| it.redeclares.iter().chain([&it.name]).chain(&it.renamed);
    entity.supertype_of.iter().for_each(|expr| v.visit_supertype_expr(expr));
    idents(v, &entity.subtype_of);
    for group in &entity.explicit {
        idents(v, group.names.iter().flat_map(parts));
        v.visit_type(&group.ty);
    }
    for derived in &entity.derived {
        idents(v, parts(&derived.name));
        v.visit_type(&derived.ty);
        v.visit_expr(&derived.value);
    }
    for inverse in &entity.inverse {
        idents(v, parts(&inverse.name));
        bounds(v, inverse.bounds.as_deref());
        v.visit_ident(&inverse.entity);
        idents(v, inverse.for_entity.iter().chain([&inverse.for_attribute]));
    }
    for rule in &entity.unique_rules {
        idents(v, &rule.label);
        idents(v, rule.attributes.iter().flat_map(|it| it.entity.iter().chain([&it.name])));
    }
}

/// Visits the label and the expression of a `WHERE` clause.
pub fn walk_domain_rule<'a, V: Visit<'a> + ?Sized>(v: &mut V, rule: &'a DomainRule) {
    idents(v, &rule.label);
    v.visit_expr(&rule.expr);
}

/// Visits the operands of a supertype expression, or its one name.
pub fn walk_supertype_expr<'a, V: Visit<'a> + ?Sized>(v: &mut V, expr: &'a SupertypeExpr) {
    match &expr.kind {
        SupertypeKind::Entity(name) => v.visit_ident(name),
        SupertypeKind::OneOf(all) | SupertypeKind::And(all) | SupertypeKind::AndOr(all) => {
            all.iter().for_each(|operand| v.visit_supertype_expr(operand));
        }
    }
}

/// Visits the children of a type.
pub fn walk_type<'a, V: Visit<'a> + ?Sized>(v: &mut V, ty: &'a Type) {
    match &ty.kind {
        TypeKind::Boolean | TypeKind::Logical | TypeKind::Integer | TypeKind::Number => {}
        TypeKind::Named(name) => v.visit_ident(name),
        TypeKind::Real(precision) => exprs(v, precision.as_deref()),
        TypeKind::String(width) | TypeKind::Binary(width) => {
            exprs(v, width.iter().map(|width| &width.width));
        }
        TypeKind::Aggregate(aggregate) => {
            bounds(v, aggregate.bounds.as_deref());
            v.visit_type(&aggregate.element);
        }
        TypeKind::GenericAggregate { label, element } => {
            idents(v, label);
            v.visit_type(element);
        }
        TypeKind::Generic(label) | TypeKind::GenericEntity(label) => idents(v, label),
    }
}

/// Visits the children of a statement.
pub fn walk_stmt<'a, V: Visit<'a> + ?Sized>(v: &mut V, stmt: &'a Stmt) {
    match &stmt.kind {
        StmtKind::Null | StmtKind::Escape | StmtKind::Skip => {}
        StmtKind::Alias(alias) => {
            v.visit_ident(&alias.name);
            v.visit_expr(&alias.target);
            stmts(v, &alias.body);
        }
        StmtKind::Assign { target, value } => exprs(v, [&**target, &**value]),
        StmtKind::Call(call) => {
            v.visit_ident(&call.name);
            exprs(v, &call.args);
        }
        StmtKind::Case(case) => {
            v.visit_expr(&case.selector);
            for action in &case.actions {
                exprs(v, &action.labels);
                v.visit_stmt(&action.stmt);
            }
            stmts(v, &case.otherwise);
        }
        StmtKind::Compound(inner) => stmts(v, inner),
        StmtKind::If(branch) => {
            v.visit_expr(&branch.condition);
            stmts(v, branch.then.iter().chain(&branch.otherwise));
        }
        StmtKind::Repeat(repeat) => {
            if let Some(increment) = &repeat.increment {
                v.visit_ident(&increment.variable);
                exprs(v, [&increment.from, &increment.to].into_iter().chain(&increment.by));
            }
            exprs(v, repeat.while_condition.iter().chain(&repeat.until_condition));
            stmts(v, &repeat.body);
        }
        StmtKind::Return(value) => exprs(v, value.as_deref()),
    }
}

/// Visits the children of an expression.
pub fn walk_expr<'a, V: Visit<'a> + ?Sized>(v: &mut V, expr: &'a Expr) {
    use ExprKind::{Binary, ConstE, Indeterminate, Integer, Logical, Pi, Real, SelfRef, String};
    match &expr.kind {
        Integer(_) | Real(_) | String(_) | Binary(_) | Logical(_) => {}
        Indeterminate | SelfRef | Pi | ConstE => {}
        ExprKind::Name(name) => v.visit_ident(name),
        ExprKind::Call(call) => {
            v.visit_ident(&call.name);
            exprs(v, &call.args);
        }
        ExprKind::Attribute(qualified) | ExprKind::Group(qualified) => {
            v.visit_expr(&qualified.base);
            v.visit_ident(&qualified.name);
        }
        ExprKind::Index(index) => {
            exprs(v, [&index.base, &index.index].into_iter().chain(&index.end))
        }
        ExprKind::Unary(_, operand) => v.visit_expr(operand),
        ExprKind::Operation(operation) => exprs(v, [&operation.left, &operation.right]),
        ExprKind::Aggregate(elements) => {
            for element in elements {
                exprs(v, [&element.value].into_iter().chain(element.repetition.as_deref()));
            }
        }
        ExprKind::Interval(range) => exprs(v, [&range.low, &range.item, &range.high]),
        ExprKind::Query(query) => {
            v.visit_ident(&query.variable);
            exprs(v, [&query.source, &query.condition]);
        }
    }
}
