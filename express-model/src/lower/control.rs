//! `CASE` and `REPEAT` (ISO 10303-11, 13.4 and 13.9).

use express_parser::ast;

use super::Typed;
use super::frame::{Access, Binding, Frame};
use crate::ir::{Comparison, Condition, Counter, Expr, Literal, Repeat, Statement, Ty};
use crate::lint;
use crate::model::Sorts;
use crate::optimise::logic;

/// The deepest that a `CASE` may nest blocks as an `if … else if …` chain. A longer one becomes a
/// balanced tree of `If`s.
const DEEPEST_CHAIN: usize = 64;

type Action = (Condition, Vec<Statement>);

impl<'a> Frame<'_, 'a> {
    pub fn case(&mut self, case: &'a ast::Case, block: &mut Vec<Statement>) {
        let mut selector = self.expr(&case.selector);
        if !matches!(selector.expr.bare(), Expr::Variable(_) | Expr::Literal(_)) {
            let variable = self.temporary("selector", selector, block);
            selector = self.read(variable);
        }
        let (outer_depth, room) = (self.depth, DEEPEST_CHAIN.saturating_sub(self.depth).max(1));
        self.depth += case.actions.len().min(room);
        let mut actions = Vec::new();
        for action in &case.actions {
            let tests = action.labels.iter().map(|label| self.matches(&selector, label));
            if let Some(test) = tests.reduce(logic::or) {
                actions.push((test, self.block(std::slice::from_ref(&action.stmt))));
            }
        }
        let otherwise = self.block(case.otherwise.as_slice());
        self.depth = outer_depth;
        block.extend(branches(actions, otherwise, room));
    }

    fn matches(&mut self, selector: &Typed, label: &'a ast::Expr) -> Condition {
        let value = self.expr(label);
        lint::comparison(self.model, Comparison::Equal, selector, &value, label.span);
        match (&selector.expr, value.expr) {
            // `CASE TRUE OF` is the idiom for a list of conditions.
            (Expr::Literal(Literal::Logical(truth)), Expr::Condition(test)) if truth.is_true() => {
                *test
            }
            (_, value) => Condition::Compare(Comparison::Equal, selector.expr.clone(), value),
        }
    }

    pub fn repeat(&mut self, repeat: &'a ast::Repeat, block: &mut Vec<Statement>) {
        let Some(increment) = &repeat.increment else {
            return block.push(self.loop_with(repeat, None));
        };
        let mut number = |expr| self.operand(expr, Sorts::NUMBER, "a number");
        let (from, to, step) =
            (number(&increment.from), number(&increment.to), increment.by.as_ref().map(number));
        let is_integer = |value: &Typed| self.number_type(&value.ty) == Ty::Integer;
        let ty =
            if is_integer(&from) && step.iter().all(is_integer) { Ty::Integer } else { Ty::Number };
        let variable = self.add_variable(increment.variable.as_str(), ty, Access::ReadOnly);
        let step =
            step.map(|step| step.expr).filter(|step| *step != Expr::Literal(Literal::Integer(1)));
        let counter = Counter { variable, from: from.expr, to: to.expr, step, candidates: None };
        self.model.notes.variable(&increment.variable, &self.variables[variable.index()].ty);
        let binding = Binding::Variable(variable);
        block.push(
            self.with(&increment.variable, binding, |frame| frame.loop_with(repeat, Some(counter))),
        );
    }

    fn loop_with(&mut self, repeat: &'a ast::Repeat, counter: Option<Counter>) -> Statement {
        let while_true = repeat.while_condition.as_ref().map(|test| self.condition(test));
        let until = repeat.until_condition.as_ref().map(|test| self.condition(test));
        self.loops += 1;
        let body = self.block(&repeat.body);
        self.loops -= 1;
        Statement::Repeat(Box::new(Repeat { counter, while_true, until, body }))
    }
}

/// Statements that run the first action whose test is TRUE. More than `longest` actions are split
/// in half recursively, to keep the nesting shallow.
fn branches(mut actions: Vec<Action>, otherwise: Vec<Statement>, longest: usize) -> Vec<Statement> {
    if actions.len() <= longest {
        let chain = |rest, (test, then)| vec![Statement::If(test, then, rest)];
        return actions.into_iter().rev().fold(otherwise, chain);
    }
    let later = actions.split_off(actions.len() / 2);
    let tests = actions.iter().map(|(test, _)| test.clone());
    let Some(any) = tests.reduce(logic::or) else { return branches(later, otherwise, longest) };
    vec![Statement::If(
        any,
        branches(actions, Vec::new(), longest),
        branches(later, otherwise, longest),
    )]
}
