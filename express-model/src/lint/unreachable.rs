//! Statements that follow a `RETURN`, an `ESCAPE` or a `SKIP` on every path, or an endless loop.

use express_parser::ast::{Expr, ExprKind, Logical, Stmt, StmtKind};
use express_parser::visit::{self, Visit};

use super::Pass;
use crate::scope::DeclId;
use crate::{Code, Diagnostic};

pub(super) fn check(pass: &Pass<'_, '_>, decl: DeclId) {
    if let Some(body) = pass.model.scopes[decl].ast.body() {
        block_goes_on(pass, &body.stmts);
    }
}

/// Whether control may pass the end of `stmts`. Reports those that it cannot reach.
fn block_goes_on(pass: &Pass<'_, '_>, stmts: &[Stmt]) -> bool {
    let Some(last) = stmts.iter().position(|stmt| !crate::descend(|| goes_on(pass, stmt))) else {
        return true;
    };
    let rest: Vec<_> = stmts[last + 1..].iter().filter(|it| it.kind != StmtKind::Null).collect();
    let Some(first) = rest.first() else { return false };
    // Many functions end in `RETURN (?);` or `RETURN (FALSE);` whatever comes before, to be on the safe side.
    let is_fallback = rest.len() == 1
        && !matches!(stmts[last].kind, StmtKind::Return(_))
        && matches!(&first.kind, StmtKind::Return(Some(it)) 
            if matches!(it.kind, ExprKind::Indeterminate | ExprKind::Logical(_)));
    let code = if is_fallback { Code::NeedlessGuard } else { Code::Unreachable };
    let warning = Diagnostic::warning(code, first.span, "this statement never runs".to_owned());
    pass.push(warning.with_related(stmts[last].span, "no path goes past this one"));
    false
}

fn goes_on(pass: &Pass<'_, '_>, stmt: &Stmt) -> bool {
    match &stmt.kind {
        StmtKind::Return(_) | StmtKind::Escape | StmtKind::Skip => false,
        StmtKind::Null | StmtKind::Assign { .. } | StmtKind::Call(_) => true,
        StmtKind::Alias(alias) => block_goes_on(pass, &alias.body),
        StmtKind::Compound(stmts) => block_goes_on(pass, stmts),
        StmtKind::If(branch) => {
            block_goes_on(pass, &branch.then) | block_goes_on(pass, &branch.otherwise)
        }
        StmtKind::Case(case) => {
            let otherwise = block_goes_on(pass, case.otherwise.as_slice());
            case.actions.iter().fold(otherwise, |any, action| any | goes_on(pass, &action.stmt))
        }
        StmtKind::Repeat(repeat) => {
            block_goes_on(pass, &repeat.body);
            let mut condition = repeat.while_condition.iter();
            repeat.increment.is_some()
                || repeat.until_condition.is_some()
                || condition.any(|it| it.kind != ExprKind::Logical(Logical::True))
                || has_escape(&repeat.body)
        }
    }
}

/// Whether the loop with this `body` has an `ESCAPE` of its own.
fn has_escape(body: &[Stmt]) -> bool {
    struct Finder(bool);

    impl<'a> Visit<'a> for Finder {
        fn visit_stmt(&mut self, stmt: &'a Stmt) {
            match stmt.kind {
                StmtKind::Escape => self.0 = true,
                StmtKind::Repeat(_) => {}
                _ => crate::descend(|| visit::walk_stmt(self, stmt)),
            }
        }

        fn visit_expr(&mut self, _: &'a Expr) {}
    }

    let mut finder = Finder(false);
    body.iter().for_each(|stmt| finder.visit_stmt(stmt));
    finder.0
}
