//! Blocks, assignments, aliases and returns (ISO 10303-11, clause 13).

use express_parser::Span;
use express_parser::ast::{self, StmtKind};

use super::convert::Target;
use super::frame::{Access, Binding, Exit, Frame};
use super::{INDETERMINATE, Typed};
use crate::Code;
use crate::ir::{Arithmetic, AttributeRef, BuiltIn, Expr, Node, Place, Statement, Step};
use crate::optimise::statements;

/// The most nodes in what an `ALIAS` names. Each use copies that expression, and an alias of an
/// alias includes both, so without a limit the code could grow exponentially.
const LARGEST_ALIAS: usize = 128;

impl<'a> Frame<'_, 'a> {
    pub fn block(&mut self, stmts: &'a [ast::Stmt]) -> Vec<Statement> {
        let mut block = Vec::with_capacity(stmts.len());
        self.depth += 1;
        self.statements(stmts, &mut block);
        self.depth -= 1;
        statements::drop_unreachable(&mut block);
        block
    }

    fn statements(&mut self, stmts: &'a [ast::Stmt], block: &mut Vec<Statement>) {
        crate::descend(|| stmts.iter().for_each(|stmt| self.statement(stmt, block)));
    }

    fn statement(&mut self, stmt: &'a ast::Stmt, block: &mut Vec<Statement>) {
        match &stmt.kind {
            StmtKind::Null => {}
            StmtKind::Compound(stmts) => self.statements(stmts, block),
            StmtKind::Alias(alias) => self.alias(alias, block),
            StmtKind::Assign { target, value } => self.assignment(target, value, block),
            StmtKind::Call(call) => self.procedure_call(call, stmt.span, block),
            StmtKind::Case(case) => self.case(case, block),
            StmtKind::If(branch) => {
                let condition = self.condition(&branch.condition);
                let (then, otherwise) = (self.block(&branch.then), self.block(&branch.otherwise));
                if !then.is_empty() || !otherwise.is_empty() {
                    block.push(Statement::If(condition, then, otherwise));
                }
            }
            StmtKind::Repeat(repeat) => self.repeat(repeat, block),
            StmtKind::Escape | StmtKind::Skip if self.loops == 0 => {
                let keyword = if stmt.kind == StmtKind::Skip { "SKIP" } else { "ESCAPE" };
                self.model.report.error(
                    Code::Misplaced,
                    stmt.span,
                    format!("{keyword} is outside any REPEAT"),
                );
            }
            StmtKind::Escape => block.push(Statement::Escape),
            StmtKind::Skip => block.push(Statement::Skip),
            StmtKind::Return(value) => {
                let value = self.returned(value.as_deref(), stmt.span);
                block.push(Statement::Return(value));
            }
        }
    }

    fn returned(&mut self, value: Option<&'a ast::Expr>, span: Span) -> Option<Expr> {
        let lowered = value.map(|value| (self.expr(value), value.span));
        let fault = match (&self.exit, lowered) {
            (Exit::With(target), Some((value, span))) => {
                return Some(self.convert(value, target, span));
            }
            (Exit::With(_), None) => {
                let message = "this RETURN has no value, so the function gives `?`".to_owned();
                self.model.report.warning(Code::Misplaced, span, message);
                return Some(INDETERMINATE);
            }
            (Exit::Plain, None) => return None,
            (Exit::Plain, Some(_)) => "a procedure cannot return a value",
            (Exit::Never, _) => "RETURN is outside any function or procedure",
        };
        self.model.report.error(Code::Misplaced, span, fault.to_owned());
        None
    }

    fn alias(&mut self, alias: &'a ast::Alias, block: &mut Vec<Statement>) {
        let mut place = self.pinned_place(&alias.target, block);
        let nodes = Node::Expr(&place.expr).descendants();
        if nodes
            .filter(|node| !matches!(node, Node::Expr(Expr::At(..))))
            .nth(LARGEST_ALIAS)
            .is_some()
        {
            let message = "this alias has too many qualifiers, with those of the aliases in it";
            self.model.report.error(Code::TooDeep, alias.target.span, message.to_owned());
            place = Typed::UNKNOWN;
        }
        self.model.notes.variable(&alias.name, &place.ty);
        let binding = Binding::Alias(Box::new(place));
        self.with(&alias.name, binding, |frame| frame.statements(&alias.body, block));
    }

    /// Lowers a place such as `v.a[i]`, evaluating its indices now, so that it stays the same place
    /// if `i` changes later.
    pub fn pinned_place(&mut self, written: &'a ast::Expr, block: &mut Vec<Statement>) -> Typed {
        let mut value = self.expr(written);
        let mut expr = &mut value.expr;
        loop {
            expr = match expr {
                Expr::Attribute(base, _) | Expr::Group(base, _) | Expr::At(_, base) => base,
                Expr::Index(base, index) => {
                    self.pin("index", index, block);
                    base
                }
                Expr::Slice(base, first, last) => {
                    self.pin("first", first, block);
                    self.pin("last", last, block);
                    base
                }
                _ => return value,
            };
        }
    }

    fn assignment(
        &mut self,
        written: &'a ast::Expr,
        value: &'a ast::Expr,
        block: &mut Vec<Statement>,
    ) {
        let (current, lowered) = (self.expr(written), self.expr(value));
        let group = self.group_of(&current, written).map(|entity| (current.expr.clone(), entity));
        let Some((place, target)) = self.place(current, written.span) else { return };
        let mut value = self.convert(lowered, &target, value.span);
        // `v\entity := value` replaces that part alone (13.3.2), unless `v` has no such part.
        if let Some((whole, entity)) = group {
            let part = Box::new(Expr::Part(Box::new(value.clone()), entity));
            let changed = Expr::Arithmetic(Arithmetic::Combine, Box::new(whole), part);
            value = Expr::BuiltIn(BuiltIn::Nvl, vec![changed, value]);
        }
        statements::assign(place, value, block);
    }

    /// Turns the expression `value` into a place that can be assigned to, with its type. `None`
    /// means that an error has been reported.
    pub fn place(&mut self, value: Typed, span: Span) -> Option<(Place, Target)> {
        let (mut expr, mut path, mut is_shared) = (value.expr, Vec::new(), false);
        let variable = loop {
            expr = match expr {
                Expr::Variable(variable) => break variable,
                Expr::Group(base, _) | Expr::At(_, base) => *base,
                Expr::Content(cell) => {
                    is_shared = true;
                    *cell
                }
                Expr::Attribute(base, attribute) => {
                    path.push(Step::Attribute(attribute));
                    *base
                }
                Expr::Index(base, index) => {
                    path.push(Step::Index(*index));
                    *base
                }
                Expr::Slice(base, first, last) => {
                    path.push(Step::Range(*first, *last));
                    *base
                }
                Expr::Literal(crate::ir::Literal::Indeterminate)
                    if self.is_faulty() || self.model.has_faulty_declarations =>
                {
                    return None;
                }
                _ => {
                    let message = "only a parameter or a local variable can be changed".to_owned();
                    self.model.report.error(Code::NotAssignable, span, message);
                    return None;
                }
            };
        };
        path.reverse();
        let (slot, name) =
            (&mut self.slots[variable.index()], &self.variables[variable.index()].name);
        slot.is_index_assigned |= matches!(path.first(), Some(Step::Index(_)));
        if slot.access == Access::ReadOnly {
            let message = format!("`{name}` counts a loop, and cannot be changed");
            self.model.report.error(Code::NotAssignable, span, message);
        }
        let indices = path.iter().rev().take_while(|step| matches!(step, Step::Index(_))).count();
        let bounds = match path.iter().rev().nth(indices) {
            Some(Step::Attribute(AttributeRef::Exact(id))) => {
                Target::of_domain(self.model, self.model.tables[*id].domain).bounds
            }
            Some(_) => Vec::new(),
            None => self.slots[variable.index()].bounds.clone(),
        };
        let (bounds, is_variable) =
            (bounds.into_iter().skip(indices).collect(), indices == path.len());
        let target = Target { ty: value.ty, bounds, is_variable };
        if is_shared {
            path.insert(0, Step::Content);
        }
        Some((Place { variable, path }, target))
    }
}
