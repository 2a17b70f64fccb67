//! Algorithms, statements and types in the normal form.

use express_parser::ast::{
    Body, Decl, DeclKind, Expr, ExprKind, Params, Stmt, StmtKind, Type, TypeKind,
};

use super::Token;
use super::normal::{Variable, Writer};

impl<'a> Writer<'_, 'a> {
    /// A `WHERE` clause of `decl`, with the statements before it if that is a global rule.
    pub fn clause(&mut self, decl: &'a Decl, condition: &'a Expr) {
        match decl.body() {
            Some(body) => self.body(body, |writer| writer.expr(condition)),
            None => self.expr(condition),
        }
    }

    /// Writes a function, a procedure or a constant. Its own name is bound like a variable, so that
    /// a recursive function keeps its form when it is renamed.
    pub fn routine(&mut self, decl: &'a Decl) {
        self.bind(decl.name(), None);
        self.declaration(decl);
    }

    fn declaration(&mut self, decl: &'a Decl) {
        let outer = self.scope.len();
        self.mark(decl.keyword().as_str());
        match &decl.kind {
            DeclKind::Constant(constant) => {
                self.ty(&constant.ty);
                self.expr(&constant.value);
            }
            DeclKind::Function(function) => {
                self.parameters(&function.params);
                self.body(&function.body, |writer| writer.ty(&function.result));
            }
            DeclKind::Procedure(procedure) => {
                self.parameters(&procedure.params);
                self.body(&procedure.body, |_| {});
            }
            // A nested entity or type is compared as a declaration of its own.
            _ => {}
        }
        self.scope.truncate(outer);
    }

    fn parameters(&mut self, groups: &'a [Params]) {
        let all = || groups.iter().flat_map(|it| it.names.iter().map(move |name| (name, it)));
        all().for_each(|(name, group)| self.bind(name, Some(&group.ty)));
        for (_, group) in all() {
            self.mark(if group.var { "VAR" } else { "parameter" });
            self.ty(&group.ty);
        }
    }

    /// Writes the statements, then what `end` writes, then the declarations of the locals and
    /// nested routines that were used, in order of first use.
    fn body(&mut self, body: &'a Body, end: impl FnOnce(&mut Self)) {
        let outer = self.scope.len();
        let is_routine = |decl: &&Decl| {
            use DeclKind::*;
            matches!(decl.kind, Constant(_) | Function(_) | Procedure(_))
        };
        let nested: Vec<_> = body.decls.iter().filter(is_routine).collect();
        let unnumbered = |name, ty, local| Variable { name, ty, local, number: None };
        self.scope.extend(nested.iter().map(|decl| unnumbered(decl.name(), None, None)));
        for group in &body.locals {
            let names = group.names.iter();
            self.scope.extend(names.map(|name| unnumbered(name, Some(&group.ty), Some(group))));
        }
        self.block(&body.stmts);
        end(self);
        while let Some(next) = self.undeclared.iter().position(|&position| position >= outer) {
            let position = self.undeclared.remove(next);
            if let Some(group) = self.scope[position].local {
                self.mark("LOCAL");
                self.ty(&group.ty);
                self.optional(group.initial.as_ref());
            } else if let Some(decl) = nested.get(position - outer) {
                self.declaration(decl);
            }
        }
        self.mark("END");
        self.scope.truncate(outer);
    }

    fn block(&mut self, statements: impl IntoIterator<Item = &'a Stmt>) {
        statements.into_iter().for_each(|statement| self.statement(statement));
        self.mark("END");
    }

    fn statement(&mut self, statement: &'a Stmt) {
        let outer = self.scope.len();
        match &statement.kind {
            StmtKind::Null => {}
            StmtKind::Compound(all) => all.iter().for_each(|inner| self.statement(inner)),
            StmtKind::Escape => self.mark("ESCAPE"),
            StmtKind::Skip => self.mark("SKIP"),
            StmtKind::Call(call) => self.call(call),
            StmtKind::Return(value) => {
                self.mark("RETURN");
                self.optional(value.as_deref());
            }
            StmtKind::Assign { target, value } => {
                self.mark(":=");
                self.expr(target);
                self.expr(value);
            }
            StmtKind::Alias(alias) => {
                self.mark("ALIAS");
                self.expr(&alias.target);
                self.bind(&alias.name, None);
                self.block(&alias.body);
            }
            StmtKind::If(branch) => {
                self.mark("IF");
                self.expr(&branch.condition);
                self.block(&branch.then);
                self.block(&branch.otherwise);
            }
            StmtKind::Case(case) => {
                self.mark("CASE");
                self.expr(&case.selector);
                for action in &case.actions {
                    action.labels.iter().for_each(|label| self.expr(label));
                    self.mark(":");
                    self.block([&action.stmt]);
                }
                self.mark("OTHERWISE");
                self.block(&case.otherwise);
            }
            StmtKind::Repeat(repeat) => {
                self.mark("REPEAT");
                if let Some(counter) = &repeat.increment {
                    self.mark("TO");
                    self.expr(&counter.from);
                    self.expr(&counter.to);
                    self.optional(counter.by.as_ref().filter(|by| by.kind != ExprKind::Integer(1)));
                    self.bind(&counter.variable, None);
                }
                self.optional(repeat.while_condition.as_ref());
                self.optional(repeat.until_condition.as_ref());
                self.block(&repeat.body);
            }
        }
        self.scope.truncate(outer);
    }

    fn ty(&mut self, ty: &'a Type) {
        match &ty.kind {
            TypeKind::Named(name) => self.type_name(name),
            TypeKind::Boolean => self.mark("BOOLEAN"),
            TypeKind::Logical => self.mark("LOGICAL"),
            TypeKind::Integer => self.mark("INTEGER"),
            TypeKind::Number => self.mark("NUMBER"),
            TypeKind::Real(_) => self.mark("REAL"),
            // A rule runs alike with either, and long forms have only the first.
            TypeKind::Generic(_) | TypeKind::GenericEntity(_) => self.mark("GENERIC"),
            TypeKind::String(width) | TypeKind::Binary(width) => {
                self.mark(if matches!(ty.kind, TypeKind::String(_)) { "STRING" } else { "BINARY" });
                self.optional(width.as_ref().map(|width| &width.width));
                self.mark(if width.as_ref().is_some_and(|it| it.fixed) { "FIXED" } else { "" });
            }
            TypeKind::GenericAggregate { element, .. } => {
                self.mark("AGGREGATE");
                self.ty(element);
            }
            TypeKind::Aggregate(aggregate) => {
                self.mark(aggregate.kind.as_str());
                match &aggregate.bounds {
                    Some(bounds) => {
                        self.expr(&bounds.lower);
                        self.expr(&bounds.upper);
                    }
                    None => self.code.tokens.extend([Token::Integer(0), Token::Mark("?")]),
                }
                self.mark(if aggregate.optional { "OPTIONAL" } else { "" });
                self.mark(if aggregate.unique { "UNIQUE" } else { "" });
                self.ty(&aggregate.element);
            }
        }
    }

    /// Writes the bounds and widths in `ty` that are expressions. Plain numbers are compared with
    /// the type.
    pub fn computed_bounds(&mut self, mut ty: &'a Type) {
        let mut all = Vec::new();
        while let TypeKind::Aggregate(aggregate) = &ty.kind {
            all.extend(aggregate.bounds.iter().flat_map(|bounds| [&bounds.lower, &bounds.upper]));
            ty = &aggregate.element;
        }
        if let TypeKind::String(Some(width)) | TypeKind::Binary(Some(width)) = &ty.kind {
            all.push(&width.width);
        }
        self.computed(all);
    }

    pub fn computed(&mut self, bounds: impl IntoIterator<Item = &'a Expr>) {
        for bound in bounds {
            if !matches!(bound.kind, ExprKind::Integer(_) | ExprKind::Indeterminate) {
                self.expr(bound);
            }
        }
    }
}
