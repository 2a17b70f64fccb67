//! Turns every rule, formula and algorithm into the IR, checking names and types on the way.

mod algorithm;
mod attribute;
mod bounds;
mod built_in;
mod call;
mod comparison;
mod constructor;
mod control;
mod convert;
mod expr;
mod frame;
mod group;
mod names;
mod operator;
mod procedure;
mod schedule;
mod signature;
mod statement;
mod union;

use std::sync::atomic::Ordering::Relaxed;

use express_parser::ast::{self, DeclKind};

use crate::ir::{Check, Condition, Expr, Formula, Literal, Program, Ty};
use crate::model::{FormulaSource, Model, Sorts};
use crate::scope::DeclId;
pub(crate) use built_in::{BuiltInName, is_built_in, is_built_in_procedure};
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
    /// The stand-in for an expression with an error. Its type fits anywhere, so that one mistake
    /// gives one diagnostic.
    const UNKNOWN: Self = Self { expr: INDETERMINATE, ty: Ty::Any };

    fn new(expr: Expr, ty: Ty) -> Self {
        Self { expr, ty }
    }
}

/// The program; an empty one if only diagnostics are wanted.
pub(crate) fn lower(model: &mut Model<'_>) -> Program {
    let mut program = lower_all(model);
    // Carrying declared bounds costs time, and few schemas call `HIBOUND` or `LOBOUND`. So lower
    // without them first, and again with them only if such a call was seen.
    if model.goal.schema && model.asks_for_bounds.load(Relaxed) {
        model.keeps_bounds = true;
        program = lower_all(model);
    }
    Program { constants: model.listed_constants.clone(), is_plain: model.goal.plain, ..program }
}

fn lower_all(model: &Model<'_>) -> Program {
    let signatures = Signatures::of(model);
    let checks = model.rules.chunk_by(|a, b| a.0 == b.0).map(Task::Checks);
    let formulas = model.formulas.iter().map(Task::Formula);
    let functions = model.functions.iter().copied().map(Task::Function);
    let tasks: Vec<_> = checks.chain(formulas).chain(functions).collect();
    schedule::run(model, &tasks, |task, program| task.lower(model, &signatures, program))
}

/// A unit of work, which is lowered in one [`Frame`], independently of the others.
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
    let (ast, scope) = (model.scopes[decl].ast, model.scopes[decl].inner);
    let mut frame = Frame::new(model, signatures, scope, model.type_id(decl));
    let skipped = |span| model.scopes.skipped_within(scope, span);
    let prologue = match &ast.kind {
        DeclKind::Rule(rule) => {
            let in_clauses: usize = clauses.iter().map(|(_, rule)| skipped(rule.span)).sum();
            frame
                .unless_faulty(|frame| frame.prologue(rule))
                .filter(|_| skipped(ast.span) == in_clauses)
        }
        _ => Some(Vec::new()),
    };
    let shared = frame.variables.len();
    for (_, rule) in clauses {
        let condition = frame.unless_faulty(|frame| frame.condition(&rule.expr));
        if model.goal.schema {
            let sound = prologue.clone().zip(condition).filter(|_| skipped(rule.span) == 0);
            let (statements, condition) =
                sound.unwrap_or((Vec::new(), Condition::Value(Expr::Faulty)));
            let (variables, has_side_effects) = (frame.variables.clone(), frame.has_side_effects);
            checks.push(Check { variables, statements, condition, has_side_effects });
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
    let value = frame.unless_faulty(|frame| match source.ty {
        Some(ty) => {
            let target = frame.target(ty).with_default_bounds(model);
            frame.converted(source.value, &target)
        }
        None => frame.operand(source.value, Sorts::NUMBER, "a number").expr,
    });
    let is_parsed = model.scopes.skipped_within(scope, source.value.span) == 0;
    let value = value.filter(|_| is_parsed).unwrap_or(Expr::Faulty);
    Formula { purpose: source.purpose, variables: frame.variables, value }
}
