//! Turns every rule, formula and algorithm into the IR, checking names and types on the way.

mod algorithm;
mod attribute;
mod built_in;
mod call;
mod comparison;
mod constructor;
mod control;
mod convert;
mod expr;
mod frame;
mod names;
mod operator;
mod procedure;
mod schedule;
mod signature;
mod statement;

use express_parser::ast::{self, DeclKind};

use crate::ir::{Check, Expr, Formula, Literal, Program, Ty};
use crate::model::{FormulaSource, Model, Sorts};
use crate::scope::DeclId;
use frame::Frame;
use signature::Signatures;

/// An expression and its static type.
#[derive(Debug, Clone)]
pub(crate) struct Typed {
    pub expr: Expr,
    pub ty: Ty,
}

const INDETERMINATE: Expr = Expr::Literal(Literal::Indeterminate);

impl Typed {
    /// What stands for a faulty expression. It fits anywhere, so that one fault gives one error.
    const UNKNOWN: Self = Self { expr: INDETERMINATE, ty: Ty::Any };

    fn new(expr: Expr, ty: Ty) -> Self {
        Self { expr, ty }
    }
}

/// The program; an empty one if only diagnostics are wanted.
pub(crate) fn lower(model: &Model<'_>) -> Program {
    let signatures = Signatures::of(model);
    let checks = model.rules.chunk_by(|a, b| a.0 == b.0).map(Task::Checks);
    let formulas = model.formulas.iter().map(Task::Formula);
    let functions = model.functions.iter().copied().map(Task::Function);
    let tasks: Vec<_> = checks.chain(formulas).chain(functions).collect();
    schedule::run(model, &tasks, |task, program| task.lower(model, &signatures, program))
}

/// What is lowered in one frame.
enum Task<'m, 'a> {
    /// The clauses of one declaration.
    Checks(&'m [(DeclId, &'a ast::DomainRule)]),
    Formula(&'m FormulaSource<'a>),
    Function(DeclId),
}

impl<'a> Task<'_, 'a> {
    fn lower(&self, model: &Model<'a>, signatures: &Signatures<'a>, program: &mut Program) {
        let wanted = model.goal.schema;
        match *self {
            Self::Checks(clauses) => checks(model, signatures, clauses, &mut program.checks),
            Self::Formula(source) => {
                program.formulas.extend(wanted.then_some(formula(model, signatures, source)));
            }
            Self::Function(decl) => {
                let frame = Frame::new(model, signatures, model.scopes[decl].inner, None);
                program.functions.extend(wanted.then_some(frame.function(decl)));
            }
        }
    }
}

fn checks<'a>(
    model: &Model<'a>,
    signatures: &Signatures<'a>,
    clauses: &[(DeclId, &'a ast::DomainRule)],
    checks: &mut Vec<Check>,
) {
    let decl = clauses[0].0;
    let mut frame = Frame::new(model, signatures, model.scopes[decl].inner, model.type_id(decl));
    let prologue = match &model.scopes[decl].ast.kind {
        DeclKind::Rule(rule) => frame.prologue(rule),
        _ => Vec::new(),
    };
    let shared = frame.variables.len();
    for (_, rule) in clauses {
        let condition = frame.condition(&rule.expr);
        if model.goal.schema {
            let (variables, statements) = (frame.variables.clone(), prologue.clone());
            checks.push(Check { variables, statements, condition });
        }
        frame.forget_variables_from(shared);
    }
}

fn formula<'a>(
    model: &Model<'a>,
    signatures: &Signatures<'a>,
    source: &FormulaSource<'a>,
) -> Formula {
    let scope = model.declaration(source.owner).1;
    let mut frame = Frame::new(model, signatures, scope, Some(source.owner));
    let value = match source.ty {
        Some(ty) => {
            let target = frame.target(ty);
            frame.converted(source.value, &target)
        }
        None => frame.operand(source.value, Sorts::NUMBER, "a number").expr,
    };
    Formula { purpose: source.purpose, variables: frame.variables, value }
}
