//! Statements.

use super::Printer;
use crate::ast::*;

impl Printer {
    pub(super) fn stmt(&mut self, stmt: &Stmt) -> &mut Self {
        match &stmt.kind {
            StmtKind::Null => self,
            StmtKind::Alias(alias) => {
                self.text("ALIAS ").name(&alias.name).text(" FOR ").expr(&alias.target).text(";");
                self.stmts(&alias.body).text(" END_ALIAS")
            }
            StmtKind::Assign { target, value } => self.expr(target).text(" := ").expr(value),
            StmtKind::Call(call) if call.args.is_empty() => self.name(&call.name),
            StmtKind::Call(call) => self.call(call),
            StmtKind::Case(case) => self.case(case),
            StmtKind::Compound(stmts) => self.text("BEGIN").stmts(stmts).text(" END"),
            StmtKind::Escape => self.text("ESCAPE"),
            StmtKind::If(stmt) => {
                self.text("IF ").expr(&stmt.condition).text(" THEN").stmts(&stmt.then);
                if !stmt.otherwise.is_empty() {
                    self.text(" ELSE").stmts(&stmt.otherwise);
                }
                self.text(" END_IF")
            }
            StmtKind::Repeat(repeat) => self.repeat(repeat),
            StmtKind::Return(None) => self.text("RETURN"),
            StmtKind::Return(Some(value)) => self.text("RETURN (").expr(value).text(")"),
            StmtKind::Skip => self.text("SKIP"),
        }
        .text(";")
    }

    pub(super) fn stmts(&mut self, stmts: &[Stmt]) -> &mut Self {
        self.each(stmts, |p, stmt| _ = p.stmt(stmt))
    }

    fn case(&mut self, case: &Case) -> &mut Self {
        self.text("CASE ").expr(&case.selector).text(" OF").each(&case.actions, |p, action| {
            p.commas(&action.labels, |p, label| _ = p.expr(label)).text(" : ").stmt(&action.stmt);
        });
        self.each(case.otherwise.as_slice(), |p, stmt| _ = p.text("OTHERWISE : ").stmt(stmt));
        self.text(" END_CASE")
    }

    fn repeat(&mut self, repeat: &Repeat) -> &mut Self {
        self.text("REPEAT");
        if let Some(counter) = &repeat.increment {
            self.text(" ")
                .name(&counter.variable)
                .text(" := ")
                .simple(&counter.from)
                .text(" TO ")
                .simple(&counter.to);
            if let Some(by) = &counter.by {
                self.text(" BY ").simple(by);
            }
        }
        if let Some(condition) = &repeat.while_condition {
            self.text(" WHILE ").expr(condition);
        }
        if let Some(condition) = &repeat.until_condition {
            self.text(" UNTIL ").expr(condition);
        }
        self.text(";").stmts(&repeat.body).text(" END_REPEAT")
    }
}
