//! Statements that follow a `RETURN`, an `ESCAPE` or a `SKIP` on every path.

use express_parser::ast::{Stmt, StmtKind};

use super::Pass;
use crate::model::Model;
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
    // Many functions end in `RETURN (?);` whatever comes before, to be on the safe side.
    let is_fallback = rest.len() == 1
        && !matches!(stmts[last].kind, StmtKind::Return(_))
        && matches!(&first.kind, StmtKind::Return(Some(it)) if Model::literal(it).is_some());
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
            true
        }
    }
}
