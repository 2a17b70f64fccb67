//! Arithmetic, and the counters of loops.

use express_parser::ast::{self, BinaryOp, UnaryOp};

use super::Analyser;
use super::facts::Facts;
use super::range::Range;
use super::set::{Constant, Values};
use super::term::{Term, TermId};
use super::value::{Form, Value};
use crate::Code;
use crate::model::Sorts;

/// The counter of a loop, with values that it surely takes if the loop runs at all.
#[derive(Clone)]
pub(super) struct Counter<'a> {
    pub term: TermId,
    pub first: Value<'a>,
    pub last: Option<Value<'a>>,
}

impl<'a> Analyser<'_, 'a> {
    pub fn is_number(&self, value: &Value<'a>) -> bool {
        self.sorts(value.form) == Sorts::NUMBER
    }

    /// A number within `range`, or `?` where an operand is.
    pub fn number(
        &mut self,
        term: TermId,
        range: Range,
        form: Form<'a>,
        may_fail: bool,
    ) -> Value<'a> {
        match range.single() {
            Some(number) if !may_fail => self.constant(Constant::number(number), form),
            _ => Value::new(term, Values::within(range).or_indeterminate(may_fail), form),
        }
    }

    pub fn signed(&mut self, op: UnaryOp, operand: &'a ast::Expr, facts: &Facts) -> Value<'a> {
        let value = self.value(operand, facts);
        if op == UnaryOp::Plus || value.is_indeterminate() {
            return value;
        }
        let zero = self.integer(0).term;
        let term = self.terms.id(Term::Operation(BinaryOp::Subtract, zero, value.term));
        let form = if self.is_integer(value.form) { Form::INTEGER } else { Form::NUMBER };
        let may_fail = value.may_be_indeterminate() || !self.is_number(&value);
        self.number(term, value.values.range.negated(), form, may_fail)
    }

    pub fn arithmetic(
        &mut self,
        operation: &'a ast::Operation,
        left: &Value<'a>,
        right: &Value<'a>,
        facts: &Facts,
    ) -> Value<'a> {
        use BinaryOp::{Add, Div, Divide, Mod, Multiply, Power, Subtract};
        let op = operation.op;
        if matches!(op, Divide | Div | Mod) && self.divides_by_zero(&operation.right, right, facts)
        {
            return self.unknown();
        }
        let term = self.terms.id(Term::Operation(op, left.term, right.term));
        let is_overloaded = matches!(op, Add | Subtract | Multiply);
        if is_overloaded && !(self.is_number(left) && self.is_number(right)) {
            return Value::new(term, Values::ANY, Form::UNKNOWN);
        }
        if left.is_indeterminate() || right.is_indeterminate() {
            return self.indeterminate();
        }
        let are_integers = self.is_integer(left.form) && self.is_integer(right.form);
        match (op, left.integer(), right.integer()) {
            (Add, None, Some(more)) if are_integers => return self.offset(left, more),
            (Add, Some(more), None) if are_integers => return self.offset(right, more),
            (Subtract, None, Some(less)) if are_integers => return self.offset(left, -less),
            _ => {}
        }
        let (a, b) = (left.values.range, right.values.range);
        let range = match op {
            Add => a.plus(b),
            Subtract if left.term == right.term => Range::only(0.0),
            Subtract => a.plus(b.negated()),
            Multiply if left.term == right.term => a.absolute().times(a.absolute()),
            Multiply => a.times(b),
            Power if right.integer().is_some_and(|it| it % 2 == 0) => Range::NOT_NEGATIVE,
            Mod if are_integers && b.low > 0.0 && a.low >= 0.0 => {
                Range { low: 0.0, high: b.high - 1.0 }
            }
            _ => Range::ALL,
        };
        let is_integer = matches!(op, Div | Mod) || is_overloaded && are_integers;
        let may_fail =
            !is_overloaded || left.may_be_indeterminate() || right.may_be_indeterminate();
        self.number(term, range, if is_integer { Form::INTEGER } else { Form::NUMBER }, may_fail)
    }

    fn offset(&mut self, value: &Value<'a>, more: i64) -> Value<'a> {
        let term = self.terms.offset(value.term, more);
        let range = value.values.range.plus(Range::of_integer(more));
        self.number(term, range, Form::INTEGER, value.may_be_indeterminate())
    }

    /// What `value` is in the first and the last round, if it is a loop's counter plus a constant
    /// and is computed in every round. Each comes with the name of its round.
    pub fn in_outer_rounds(&mut self, value: &Value<'a>) -> Vec<(Value<'a>, &'static str)> {
        let (base, offset) = self.terms.split(value.term);
        let Some(counter) = self.frame.counters.iter().find(|it| it.term == base).cloned() else {
            return Vec::new();
        };
        let rounds = [(Some(counter.first), "first"), (counter.last, "last")].into_iter();
        rounds.filter_map(|(at, round)| Some((self.offset(&at?, offset), round))).collect()
    }

    fn divides_by_zero(
        &mut self,
        written: &'a ast::Expr,
        divisor: &Value<'a>,
        facts: &Facts,
    ) -> bool {
        let is_zero = |value: &Value<'a>| value.values.single() == Some(Constant::number(0.0));
        let when = if is_zero(divisor) {
            if facts.get(divisor.term).is_some() { " here".to_owned() } else { String::new() }
        } else {
            let rounds = self.in_outer_rounds(divisor);
            let Some((_, round)) = rounds.iter().find(|(value, _)| is_zero(value)) else {
                return false;
            };
            format!(" in the {round} round")
        };
        self.warn(Code::DivisionByZero, written.span, || format!("this divisor is zero{when}"));
        true
    }
}
