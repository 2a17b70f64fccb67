//! The names that a declaration mentions, before any is resolved.

use express_parser::ast::{
    Body, Bounds, Decl, DeclKind, DomainRule, Expr, ExprKind, Ident, Params, Stmt, StmtKind, Type,
    TypeKind, Underlying,
};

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
    Walk(visit).decl(decl);
}

/// Visits the names in `expr`.
pub(crate) fn for_each_in<'a>(expr: &'a Expr, visit: &mut dyn FnMut(Mention, &'a Ident)) {
    Walk(visit).expr(expr);
}

/// The parameters and the body of a function, a procedure or a rule.
pub(crate) fn algorithm(decl: &Decl) -> Option<(&[Params], &Body)> {
    match &decl.kind {
        DeclKind::Function(function) => Some((&function.params, &function.body)),
        DeclKind::Procedure(procedure) => Some((&procedure.params, &procedure.body)),
        DeclKind::Rule(rule) => Some((&[], &rule.body)),
        _ => None,
    }
}

/// The parameters and then the locals of an algorithm.
pub(crate) fn variables(decl: &Decl) -> impl Iterator<Item = (&Ident, &Type)> {
    algorithm(decl).into_iter().flat_map(|(params, body)| {
        let params = params.iter().map(|group| (&group.names, &group.ty));
        let groups = params.chain(body.locals.iter().map(|group| (&group.names, &group.ty)));
        groups.flat_map(|(names, ty)| names.iter().map(move |name| (name, ty)))
    })
}

struct Walk<'v, 'a>(&'v mut dyn FnMut(Mention, &'a Ident));

impl<'a> Walk<'_, 'a> {
    fn names(&mut self, names: impl IntoIterator<Item = &'a Ident>) {
        names.into_iter().for_each(|name| self.0(Mention::Declaration, name));
    }

    fn decl(&mut self, decl: &'a Decl) {
        variables(decl).for_each(|(_, ty)| self.ty(ty));
        if let Some((_, body)) = algorithm(decl) {
            self.exprs(body.locals.iter().flat_map(|locals| &locals.initial));
            self.stmts(&body.stmts);
        }
        match &decl.kind {
            DeclKind::Constant(constant) => {
                self.ty(&constant.ty);
                self.expr(&constant.value);
            }
            DeclKind::Type(defined) => {
                match &defined.underlying {
                    Underlying::Type(ty) => self.ty(ty),
                    Underlying::Enumeration(enumeration) => self.names(&enumeration.based_on),
                    Underlying::Select(select) => {
                        self.names(&select.based_on);
                        select.items.iter().for_each(|member| self.0(Mention::Member, member));
                    }
                }
                self.rules(&defined.where_rules);
            }
            DeclKind::Entity(entity) => {
                self.names(&entity.subtype_of);
                entity.explicit.iter().for_each(|attributes| self.ty(&attributes.ty));
                for derived in &entity.derived {
                    self.ty(&derived.ty);
                    self.expr(&derived.value);
                }
                for inverse in &entity.inverse {
                    self.names([&inverse.entity].into_iter().chain(&inverse.for_entity));
                    self.bounds(inverse.bounds.as_deref());
                }
                self.rules(&entity.where_rules);
            }
            DeclKind::SubtypeConstraint(constraint) => {
                self.names([&constraint.entity].into_iter().chain(&constraint.total_over));
            }
            DeclKind::Function(function) => self.ty(&function.result),
            DeclKind::Rule(rule) => {
                self.names(&rule.entities);
                self.rules(&rule.where_rules);
            }
            DeclKind::Procedure(_) | DeclKind::Broken(_) => {}
        }
    }

    fn rules(&mut self, rules: &'a [DomainRule]) {
        self.exprs(rules.iter().map(|rule| &rule.expr));
    }

    fn bounds(&mut self, bounds: Option<&'a Bounds>) {
        self.exprs(bounds.into_iter().flat_map(|bounds| [&bounds.lower, &bounds.upper]));
    }

    fn ty(&mut self, mut ty: &'a Type) {
        loop {
            match &ty.kind {
                TypeKind::Aggregate(aggregate) => {
                    self.bounds(aggregate.bounds.as_deref());
                    ty = &aggregate.element;
                }
                TypeKind::GenericAggregate { element, .. } => ty = element,
                TypeKind::Named(name) => return self.names([name]),
                TypeKind::String(Some(width)) | TypeKind::Binary(Some(width)) => {
                    return self.expr(&width.width);
                }
                _ => return,
            }
        }
    }

    fn stmts(&mut self, stmts: impl IntoIterator<Item = &'a Stmt>) {
        stmts.into_iter().for_each(|stmt| crate::descend(|| self.stmt(stmt)));
    }

    fn stmt(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            StmtKind::Null | StmtKind::Escape | StmtKind::Skip => {}
            StmtKind::Alias(alias) => {
                self.changed(&alias.target);
                self.expr(&alias.target);
                self.stmts(&alias.body);
            }
            StmtKind::Assign { target, value } => {
                self.changed(target);
                self.exprs([&**target, &**value]);
            }
            StmtKind::Call(call) => {
                call.args.iter().for_each(|argument| self.changed(argument));
                self.names([&call.name]);
                self.exprs(&call.args);
            }
            StmtKind::Case(case) => {
                self.expr(&case.selector);
                self.exprs(case.actions.iter().flat_map(|action| &action.labels));
                self.stmts(case.actions.iter().map(|action| &action.stmt).chain(&case.otherwise));
            }
            StmtKind::Compound(stmts) => self.stmts(stmts),
            StmtKind::If(branch) => {
                self.expr(&branch.condition);
                self.stmts(branch.then.iter().chain(&branch.otherwise));
            }
            StmtKind::Repeat(repeat) => {
                if let Some(increment) = &repeat.increment {
                    self.exprs([&increment.from, &increment.to].into_iter().chain(&increment.by));
                }
                self.exprs(repeat.while_condition.iter().chain(&repeat.until_condition));
                self.stmts(&repeat.body);
            }
            StmtKind::Return(value) => self.exprs(value.as_deref()),
        }
    }

    fn changed(&mut self, mut place: &'a Expr) {
        loop {
            place = match &place.kind {
                ExprKind::Name(name) => return self.0(Mention::Changed, name),
                ExprKind::Attribute(qualified) | ExprKind::Group(qualified) => &qualified.base,
                ExprKind::Index(index) => &index.base,
                _ => return,
            };
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &'a Expr) {
        crate::descend(|| match &expr.kind {
            ExprKind::Name(name) => self.0(Mention::Value, name),
            ExprKind::Call(call) => {
                self.names([&call.name]);
                self.exprs(&call.args);
            }
            ExprKind::Attribute(qualified) => match &qualified.base.kind {
                ExprKind::Name(name) => self.0(Mention::Qualifier, name),
                _ => self.expr(&qualified.base),
            },
            ExprKind::Group(qualified) => {
                self.expr(&qualified.base);
                self.names([&qualified.name]);
            }
            ExprKind::Index(index) => {
                self.exprs([&index.base, &index.index].into_iter().chain(&index.end));
            }
            ExprKind::Unary(_, operand) => self.expr(operand),
            ExprKind::Operation(operation) => self.exprs([&operation.left, &operation.right]),
            ExprKind::Aggregate(elements) => {
                for element in elements {
                    self.exprs([&element.value].into_iter().chain(element.repetition.as_deref()));
                }
            }
            ExprKind::Interval(range) => self.exprs([&range.low, &range.item, &range.high]),
            ExprKind::Query(query) => self.exprs([&query.source, &query.condition]),
            _ => {}
        });
    }
}
