//! Variables that are read before they are set, or never read.

use express_parser::Span;
use express_parser::ast::{
    self, BinaryOp, Decl, DeclKind, Expr, ExprKind, Ident, Stmt, StmtKind, Type, TypeKind,
};
use express_parser::visit::{self, Visit};
use fixedbitset::FixedBitSet;

use super::Pass;
use crate::mentions::{self, Mention};
use crate::name::{Map, Name, Set};
use crate::scope::DeclId;
use crate::{Code, Diagnostic};

pub(super) fn check<'a>(pass: &Pass<'_, 'a>, decl: DeclId) {
    let ast = pass.model.scopes[decl].ast;
    let mut walk = Walk {
        pass,
        variables: Vec::new(),
        bindings: Map::default(),
        may_be_set: FixedBitSet::new(),
        set_in_later_rounds: FixedBitSet::new(),
        is_conditional: false,
        indexed: Vec::new(),
    };
    match ast.body() {
        Some(body) => walk.algorithm(ast, body),
        None => visit::walk_decl(&mut walk, ast),
    }
}

struct Variable<'a> {
    name: &'a Ident,
    is_read: bool,
}

/// A position in [`Walk::variables`].
type Slot = usize;

struct Walk<'p, 'm, 'a> {
    pass: &'p Pass<'m, 'a>,
    variables: Vec<Variable<'a>>,
    bindings: Map<Name<'a>, Slot>,
    /// The variables that some path to this place has set, leaving aside earlier rounds of loops.
    may_be_set: FixedBitSet,
    /// Those that an earlier round of a loop around this place may have set.
    set_in_later_rounds: FixedBitSet,
    /// Whether this place may be skipped in the first round of the loops around it.
    is_conditional: bool,
    /// Each `aggregate[index]` so far whose index is a name or an integer.
    indexed: Vec<(&'a ast::Index, Span)>,
}

impl<'a> Walk<'_, '_, 'a> {
    fn algorithm(&mut self, decl: &'a Decl, body: &'a ast::Body) {
        let parameters: usize = decl.params().iter().map(|group| group.names.len()).sum();
        for (name, _) in mentions::variables(decl) {
            let slot = self.add(name);
            self.bindings.insert(name.into(), slot);
        }
        let count = self.variables.len();
        self.may_be_set.insert_range(..parameters);
        // A nested algorithm could run at any time, so what it mentions counts as set and read.
        mentions::for_each_nested(body, &mut |_, name| self.lend(name));
        decl.params().iter().for_each(|group| self.visit_type(&group.ty));
        if let DeclKind::Function(function) = &decl.kind {
            self.visit_type(&function.result);
        }
        for group in &body.locals {
            self.visit_type(&group.ty);
            if let Some(initial) = &group.initial {
                self.visit_expr(initial);
                group.names.iter().for_each(|name| self.set(name));
            }
        }
        self.block(&body.stmts);
        decl.where_rules().iter().for_each(|rule| self.visit_expr(&rule.expr));

        // The caller reads what is left in a `VAR` parameter.
        let outputs = decl.params().iter().filter(|group| group.var).flat_map(|it| &it.names);
        let mut mentioned = Set::default();
        mentions::for_each(decl, &mut |_, name| _ = mentioned.insert(Name::from(name)));
        outputs.filter(|&name| mentioned.contains(&name.into())).for_each(|name| self.lend(name));
        for (slot, variable) in self.variables[..count].iter().enumerate() {
            if !variable.is_read {
                let kind = if slot < parameters { "parameter" } else { "local" };
                let message = format!("the {kind} `{}` is never read", variable.name);
                self.pass.warn(Code::UnusedVariable, variable.name.span, message);
            }
        }
    }

    fn add(&mut self, name: &'a Ident) -> Slot {
        self.variables.push(Variable { name, is_read: false });
        self.may_be_set.grow(self.variables.len());
        self.variables.len() - 1
    }

    /// Runs `inside` with a new variable that has a value, and says whether that was read.
    fn with(&mut self, name: &'a Ident, inside: impl FnOnce(&mut Self)) -> bool {
        let slot = self.add(name);
        self.may_be_set.insert(slot);
        let hidden = self.bindings.insert(name.into(), slot);
        inside(self);
        match hidden {
            Some(hidden) => self.bindings.insert(name.into(), hidden),
            None => self.bindings.remove(&name.into()),
        };
        self.variables.pop().is_some_and(|variable| variable.is_read)
    }

    fn set(&mut self, name: &'a Ident) {
        self.may_be_set.extend(self.bindings.get(&name.into()).copied());
    }

    fn read(&mut self, name: &'a Ident) {
        let Some(&slot) = self.bindings.get(&name.into()) else { return };
        self.variables[slot].is_read = true;
        let is_excused = self.is_conditional && self.set_in_later_rounds.contains(slot);
        // Counting it as set from here on gives one finding, and not one for each read.
        if !is_excused && !self.may_be_set.put(slot) {
            let message = format!("`{name}` is read before it is set, so it is `?` here");
            let declared = self.variables[slot].name.span;
            let warning = Diagnostic::warning(Code::UnsetVariable, name.span, message);
            self.pass.push(warning.with_related(declared, "it has no initial value"));
        }
    }

    /// Notes a use that may read the variable, set it, or both.
    fn lend(&mut self, name: &'a Ident) {
        self.set(name);
        self.read(name);
    }

    /// Notes a change to a part of a variable, or through another name.
    fn lend_place(&mut self, place: &'a Expr) {
        mentions::root_of(place).into_iter().for_each(|name| self.set(name));
        self.visit_expr(place);
    }

    fn conditionally(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_conditional, true);
        inside(self);
        self.is_conditional = outer;
    }

    fn block(&mut self, stmts: &'a [Stmt]) {
        let outer = self.is_conditional;
        for stmt in stmts {
            self.visit_stmt(stmt);
            // A branch may hold a `SKIP` or an `ESCAPE`, so what follows it may not run.
            self.is_conditional |= matches!(stmt.kind, StmtKind::If(_) | StmtKind::Case(_));
        }
        self.is_conditional = outer;
    }

    /// Walks blocks of which at most one runs.
    fn branches(&mut self, blocks: impl Iterator<Item = &'a [Stmt]>) {
        let (before, mut after) = (self.may_be_set.clone(), FixedBitSet::new());
        for block in blocks {
            self.may_be_set.clone_from(&before);
            self.conditionally(|walk| walk.block(block));
            after.union_with(&self.may_be_set);
        }
        self.may_be_set = after;
    }

    fn repeat(&mut self, repeat: &'a ast::Repeat) {
        let outer = self.set_in_later_rounds.clone();
        let mut seeded = Seeded(Vec::new());
        repeat.body.iter().for_each(|stmt| seeded.visit_stmt(stmt));
        let slots = seeded.0.into_iter().filter_map(|name| self.bindings.get(&name.into()));
        self.set_in_later_rounds.extend(slots.copied());
        // What an outer loop sets may have a value by the time that this one first runs.
        self.may_be_set.union_with(&outer);
        let was_conditional = std::mem::replace(&mut self.is_conditional, false);
        let rounds = |walk: &mut Self| {
            repeat.while_condition.iter().for_each(|test| walk.visit_expr(test));
            walk.block(&repeat.body);
            repeat.until_condition.iter().for_each(|test| walk.visit_expr(test));
        };
        match &repeat.increment {
            Some(increment) => {
                [&increment.from, &increment.to].into_iter().for_each(|it| self.visit_expr(it));
                increment.by.iter().for_each(|step| self.visit_expr(step));
                let earlier = self.indexed.len();
                if !self.with(&increment.variable, rounds) {
                    self.report_other_index(increment, &repeat.body, earlier);
                }
            }
            None => rounds(self),
        }
        (self.set_in_later_rounds, self.is_conditional) = (outer, was_conditional);
    }

    /// Warns of `REPEAT i := 1 TO SIZEOF(a)` with `a[j]` or `a[1]` inside, where `i` is never read.
    /// `a[1]` is fine if the loop changes `a`, as one does that takes the members off one by one.
    fn report_other_index(&self, increment: &'a ast::Increment, body: &[Stmt], earlier: usize) {
        let ExprKind::Call(call) = &increment.to.kind else { return };
        let [counted] = &call.args[..] else { return };
        let (root, mut is_changed) = (mentions::root_of(counted), false);
        mentions::for_each_among(body, &mut |how, name| {
            is_changed |= how == Mention::Changed && root.is_some_and(|it| it.is(name.as_str()));
        });
        let (counter, counted) = (&increment.variable, counted.to_string());
        let is_counted = |index: &ast::Index| {
            index.base.to_string().eq_ignore_ascii_case(&counted)
                && (!is_changed || matches!(index.index.kind, ExprKind::Name(_)))
        };
        if (call.name.is("SIZEOF") || call.name.is("HIINDEX"))
            && let Some((index, span)) = self.indexed[earlier..].iter().find(|it| is_counted(it.0))
        {
            let message = format!(
                "this loop counts the members of `{counted}` with `{counter}`, but indexes it with `{}`",
                index.index,
            );
            let warning = Diagnostic::warning(Code::IgnoredVariable, counter.span, message);
            self.pass.push(warning.with_related(*span, "here"));
        }
    }
}

impl<'a> Visit<'a> for Walk<'_, '_, 'a> {
    fn visit_decl(&mut self, _nested: &'a Decl) {}

    fn visit_type(&mut self, ty: &'a Type) {
        if !matches!(ty.kind, TypeKind::Named(_)) {
            crate::descend(|| visit::walk_type(self, ty));
        }
    }

    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        crate::descend(|| match &stmt.kind {
            StmtKind::Assign { target, value } => {
                self.visit_expr(value);
                match &target.kind {
                    ExprKind::Name(name) => self.set(name),
                    _ => self.lend_place(target),
                }
            }
            StmtKind::Call(call) => call.args.iter().for_each(|it| self.lend_place(it)),
            StmtKind::Alias(alias) => {
                self.lend_place(&alias.target);
                self.with(&alias.name, |walk| walk.block(&alias.body));
            }
            StmtKind::If(branch) => {
                self.visit_expr(&branch.condition);
                self.branches([&branch.then[..], &branch.otherwise].into_iter());
            }
            StmtKind::Case(case) => {
                self.visit_expr(&case.selector);
                case.actions.iter().flat_map(|it| &it.labels).for_each(|it| self.visit_expr(it));
                let actions = case.actions.iter().map(|it| std::slice::from_ref(&it.stmt));
                self.branches(actions.chain([case.otherwise.as_slice()]));
            }
            StmtKind::Repeat(repeat) => self.repeat(repeat),
            StmtKind::Compound(stmts) => self.block(stmts),
            _ => visit::walk_stmt(self, stmt),
        });
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        crate::descend(|| match &expr.kind {
            ExprKind::Name(name) => self.read(name),
            // These two are how a schema asks whether a variable has a value yet.
            ExprKind::Call(call) if call.name.is("EXISTS") || call.name.is("NVL") => {
                call.args.iter().take(1).for_each(|asked| self.lend_place(asked));
                call.args.iter().skip(1).for_each(|other| self.visit_expr(other));
            }
            ExprKind::Operation(it) if matches!(it.op, BinaryOp::And | BinaryOp::Or) => {
                self.conditionally(|walk| visit::walk_expr(walk, expr));
            }
            ExprKind::Index(index) => {
                if matches!(index.index.kind, ExprKind::Name(_) | ExprKind::Integer(_)) {
                    self.indexed.push((index, expr.span));
                }
                visit::walk_expr(self, expr);
            }
            ExprKind::Query(query) => {
                self.visit_expr(&query.source);
                let name = &query.variable;
                let test =
                    |walk: &mut Self| walk.conditionally(|it| it.visit_expr(&query.condition));
                // `QUERY(x <* s | TRUE)` is a way to copy an aggregate.
                if !self.with(name, test) && !matches!(query.condition.kind, ExprKind::Logical(_)) {
                    let message =
                        format!("this query never reads `{name}`, so it keeps all members or none");
                    self.pass.warn(Code::IgnoredVariable, name.span, message);
                }
            }
            _ => visit::walk_expr(self, expr),
        });
    }
}

/// Collects the variables that statements can give a first value. `n := n + 1` gives none.
struct Seeded<'a>(Vec<&'a Ident>);

impl<'a> Visit<'a> for Seeded<'a> {
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            StmtKind::Assign { target, value } => {
                let Some(name) = mentions::root_of(target) else { return };
                let is_it =
                    |it: &Expr| matches!(&it.kind, ExprKind::Name(own) if own.is(name.as_str()));
                let is_update = matches!(&value.kind, ExprKind::Operation(operation)
                    if !matches!(operation.op, BinaryOp::And | BinaryOp::Or)
                        && (is_it(&operation.left) || is_it(&operation.right)));
                self.0.extend((!is_update).then_some(name));
            }
            StmtKind::Call(_) | StmtKind::Alias(_) => {
                let mut note = |how, name| self.0.extend((how == Mention::Changed).then_some(name));
                mentions::for_each_among(std::slice::from_ref(stmt), &mut note);
            }
            _ => crate::descend(|| visit::walk_stmt(self, stmt)),
        }
    }

    fn visit_expr(&mut self, _: &'a Expr) {}
}
