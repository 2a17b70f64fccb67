//! The logical operators, in three-valued logic (ISO 10303-11, 12.4).

use std::rc::Rc;

use express_parser::ast::{self, BinaryOp, ExprKind, UnaryOp};
use step_schema::Logical;

use super::Analyser;
use super::facts::{Facts, Outcomes, both, either};
use super::set::{Constant, Values};
use super::term::{Term, TermId};
use super::value::{Form, Value};
use super::verdicts::{Kind, fixed_outcome};
use super::wording::quoted;
use crate::model::{Model, Sorts};

impl<'a> Analyser<'_, 'a> {
    /// How `expr` can come out where `facts` hold.
    pub fn test(&mut self, expr: &'a ast::Expr, facts: &Facts) -> Outcomes {
        crate::descend(|| match &expr.kind {
            ExprKind::Unary(UnaryOp::Not, operand) => {
                let outcomes = self.test(operand, facts);
                self.negate_settled(operand);
                self.not(outcomes)
            }
            ExprKind::Operation(operation) => match operation.op {
                BinaryOp::And | BinaryOp::Or => self.and_or(expr, operation, facts),
                BinaryOp::Xor => self.xor(expr, operation, facts),
                op if Model::arithmetic(op).is_none() => self.comparison(expr, operation, facts),
                _ => self.plain_test(expr, facts),
            },
            ExprKind::Interval(interval) => self.interval(expr, interval, facts),
            _ => match self.asked_by_exists(expr) {
                Some(asked) => self.exists(expr, asked, facts),
                None => self.plain_test(expr, facts),
            },
        })
    }

    pub fn not(&mut self, outcomes: Outcomes) -> Outcomes {
        Outcomes { term: self.terms.id(Term::Not(outcomes.term)), ..outcomes.swapped() }
    }

    /// `a OR b` is `NOT (NOT a AND NOT b)`, so one piece of code does both.
    fn and_or(
        &mut self,
        expr: &'a ast::Expr,
        operation: &'a ast::Operation,
        facts: &Facts,
    ) -> Outcomes {
        let as_and = |it: Outcomes| if operation.op == BinaryOp::Or { it.swapped() } else { it };
        let left = as_and(self.test(&operation.left, facts));
        // The right side only matters where the left one has not decided the result.
        let Some(undecided) = left.unless_false() else { return as_and(left) };
        let right = as_and(self.conditionally(|it| it.test(&operation.right, &undecided)));
        let term = self.terms.id(Term::Operation(operation.op, left.term, right.term));
        let kind = if fixed_outcome(&left).is_some() { Kind::Guard } else { Kind::Plain };
        let (when_true, when_unknown) = match &left.when_unknown {
            None => (right.when_true, right.when_unknown),
            Some(_) => (
                both(&left.when_true, &right.when_true, self.model),
                either(both(&left.when_unknown, &right.when_true, self.model), &right.when_unknown),
            ),
        };
        let when_false = either(left.when_false, &right.when_false);
        let outcomes = as_and(Outcomes { term, when_true, when_false, when_unknown });
        self.settle(expr, &outcomes, kind, |_| "its two sides leave no other case".to_owned());
        outcomes
    }

    fn xor(
        &mut self,
        expr: &'a ast::Expr,
        operation: &'a ast::Operation,
        facts: &Facts,
    ) -> Outcomes {
        let (left, right) = (self.test(&operation.left, facts), self.test(&operation.right, facts));
        let with = |if_true, if_false| {
            let first = both(&left.when_true, if_true, self.model);
            either(first, &both(&left.when_false, if_false, self.model))
        };
        let outcomes = Outcomes {
            when_true: with(&right.when_false, &right.when_true),
            when_false: with(&right.when_true, &right.when_false),
            when_unknown: either(left.when_unknown.clone(), &right.when_unknown),
            term: self.terms.id(Term::Operation(BinaryOp::Xor, left.term, right.term)),
        };
        let agreement = if outcomes.when_true.is_some() { "never" } else { "always" };
        self.settle(expr, &outcomes, Kind::Plain, |_| format!("its two sides {agreement} agree"));
        outcomes
    }

    fn exists(&mut self, expr: &'a ast::Expr, asked: &'a ast::Expr, facts: &Facts) -> Outcomes {
        let value = self.value(asked, facts);
        self.noticed.asked_for.push(value.term);
        let nothing = self.terms.id(Term::Indeterminate);
        let outcomes = Outcomes {
            term: self.terms.id(Term::Operation(BinaryOp::InstanceNotEqual, value.term, nothing)),
            when_true: self.assume(facts, &value, &Values::EXISTING),
            when_false: self.assume(facts, &value, &Values::INDETERMINATE),
            when_unknown: None,
        };
        self.settle(expr, &outcomes, Kind::Guard, |analyser| {
            let how = match *analyser.terms.get(value.term) {
                _ if value.is_indeterminate() => "is `?`",
                Term::Attribute(_, id) if !analyser.model.tables[id].is_explicit() => {
                    "is an inverse, which exists even when it is empty"
                }
                Term::Attribute(..) if facts.get(value.term).is_none() => "is not OPTIONAL",
                _ => "has a value",
            };
            analyser.in_context(facts, &[&value], format!("{} {how}", quoted(asked)))
        });
        outcomes
    }

    /// A logical value that stands as a test: an attribute, a variable or a call.
    fn plain_test(&mut self, expr: &'a ast::Expr, facts: &Facts) -> Outcomes {
        let value = self.value(expr, facts);
        let outcomes = self.truth(&value, facts);
        let name = if let ExprKind::Name(name) = &expr.kind { Some(name) } else { None };
        let is_variable = name.is_some_and(|it| self.frame.bindings.contains_key(&it.into()));
        let is_constant = matches!(self.terms.get(value.term), Term::Constant(_));
        // `REPEAT WHILE TRUE`, or a constant that switches code off, is meant as it stands.
        if Model::literal(expr).is_some() || name.is_some() && !is_variable && is_constant {
            return outcomes;
        }
        // A variable that gathers results, as in `ok := ok AND next`, is TRUE at first.
        let may_hold = outcomes.when_true.is_some();
        let kind = if is_variable && may_hold { Kind::Guard } else { Kind::Plain };
        self.settle(expr, &outcomes, kind, |it| it.describe(facts, &[(expr, &value)]));
        outcomes
    }

    /// The outcomes of a logical value. `?` counts as UNKNOWN.
    pub fn truth(&mut self, value: &Value<'a>, facts: &Facts) -> Outcomes {
        let only = |truth| Values::among(vec![Constant::Logical(truth)]);
        let unknown = self.assume(facts, value, &only(Logical::Unknown).or_indeterminate(true));
        Outcomes {
            term: value.term,
            when_true: self.assume(facts, value, &only(Logical::True)),
            when_false: self.assume(facts, value, &only(Logical::False)),
            when_unknown: unknown.map(|mut facts| {
                facts.needs_indeterminate = true;
                facts
            }),
        }
    }

    /// A test that is not looked into. It still comes out the same each time that it is written.
    pub fn opaque(&mut self, term: TermId, may_be_unknown: bool, facts: &Facts) -> Outcomes {
        let unknown = may_be_unknown.then_some(Logical::Unknown);
        let value =
            Self::among_truths(term, [Logical::False, Logical::True].into_iter().chain(unknown));
        self.truth(&value, facts)
    }

    /// A test, as a value.
    pub fn logical(outcomes: &Outcomes) -> Value<'a> {
        let all = [
            (Logical::False, &outcomes.when_false),
            (Logical::Unknown, &outcomes.when_unknown),
            (Logical::True, &outcomes.when_true),
        ];
        let possible = all.into_iter().filter(|(_, outcome)| outcome.is_some());
        let mut value = Self::among_truths(outcomes.term, possible.map(|(truth, _)| truth));
        // Facts about this term are not those of the test, so they may allow `?` for UNKNOWN.
        Rc::make_mut(&mut value.values).may_be_indeterminate = outcomes.when_unknown.is_some();
        value
    }

    fn among_truths(term: TermId, truths: impl Iterator<Item = Logical>) -> Value<'a> {
        let values = Values::among(truths.map(Constant::Logical).collect());
        Value::new(term, values, Form::Sort(Sorts::LOGICAL))
    }
}
