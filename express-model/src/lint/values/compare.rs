//! Comparisons, intervals and `IN` (ISO 10303-11, 12.2).

use std::cmp::Ordering::{self, Equal, Greater, Less};

use express_parser::ast::{self, BinaryOp};

use super::Analyser;
use super::facts::{Facts, Outcome, Outcomes, either};
use super::range::Range;
use super::set::{Constant, Values};
use super::term::Term;
use super::value::{Detail, Form, Members, Value};
use super::verdicts::{Kind, is_narrowed};
use crate::model::Sorts;

/// How the left operand can stand to the right one for `op` to be TRUE, and for it to be FALSE.
fn orders(op: BinaryOp) -> [&'static [Ordering]; 2] {
    match op {
        BinaryOp::Less => [&[Less], &[Equal, Greater]],
        BinaryOp::LessEqual => [&[Less, Equal], &[Greater]],
        BinaryOp::Greater => [&[Greater], &[Less, Equal]],
        BinaryOp::GreaterEqual => [&[Equal, Greater], &[Less]],
        BinaryOp::NotEqual | BinaryOp::InstanceNotEqual => [&[Less, Greater], &[Equal]],
        _ => [&[Equal], &[Less, Greater]],
    }
}

/// The values that stand in one of `orders` to some value of `other`.
fn standing(orders: &[Ordering], other: &Value<'_>, are_numbers: bool) -> Values {
    let Range { low, high } = other.values.range;
    let (single, below, above) = (other.values.single(), Range::at_most, Range::at_least);
    match orders {
        [Equal] => match single {
            Some(constant) => Values::among(vec![constant]),
            None if are_numbers => Values::within(other.values.range),
            None => Values::EXISTING,
        },
        [Less, Greater] => Values::except(single.into_iter().collect()),
        _ if !are_numbers => Values::EXISTING,
        // An infinite end is no number to be below or above.
        [Less] if high.is_finite() => Values::within(below(high.next_down())),
        [Greater] if low.is_finite() => Values::within(above(low.next_up())),
        [Less, ..] => Values::within(below(high)),
        _ => Values::within(above(low)),
    }
}

impl<'a> Analyser<'_, 'a> {
    pub fn comparison(
        &mut self,
        expr: &'a ast::Expr,
        operation: &'a ast::Operation,
        facts: &Facts,
    ) -> Outcomes {
        let left = self.value(&operation.left, facts);
        let right = self.value(&operation.right, facts);
        let outcomes = match (operation.op, right.members()) {
            (BinaryOp::In, Some(Members::TypesOf(subject))) => {
                return self.type_test(expr, operation, &left, subject, facts);
            }
            (BinaryOp::In, _) => self.membership(&left, &right, facts),
            (BinaryOp::Like, _) => {
                let term = self.terms.id(Term::Operation(BinaryOp::Like, left.term, right.term));
                self.opaque(term, true, facts)
            }
            (op, _) => self.compare(op, &left, &right, facts),
        };
        let operands = [(&operation.left, &left), (&operation.right, &right)];
        let kind = match restates_limit(operation.op, &left, &right) {
            true => Kind::Guard,
            false => kind_of_comparison(&outcomes, &[&left, &right], facts),
        };
        self.settle(expr, &outcomes, kind, |analyser| analyser.describe(facts, &operands));
        outcomes
    }

    pub fn interval(
        &mut self,
        expr: &'a ast::Expr,
        interval: &'a ast::Interval,
        facts: &Facts,
    ) -> Outcomes {
        let written = [&interval.low, &interval.item, &interval.high];
        let [low, item, high] = written.map(|operand| self.value(operand, facts));
        let mut outcomes = self.compare(interval.low_op, &low, &item, facts);
        // Unlike AND, it is UNKNOWN wherever any operand is `?`.
        if high.may_be_indeterminate() {
            outcomes.when_unknown = either(outcomes.when_unknown, &Some(facts.clone()));
        }
        if let Some(above) = outcomes.when_true.take() {
            let second = self.compare(interval.high_op, &item, &high, &above);
            outcomes = Outcomes {
                term: self.terms.id(Term::Operation(BinaryOp::And, outcomes.term, second.term)),
                when_true: second.when_true,
                when_false: either(outcomes.when_false, &second.when_false),
                when_unknown: either(outcomes.when_unknown, &second.when_unknown),
            };
        }
        let is_restated = restates_limit(interval.low_op, &low, &item)
            && restates_limit(interval.high_op, &item, &high);
        let kind =
            if is_restated { Kind::Guard } else { kind_of_comparison(&outcomes, &[&item], facts) };
        self.settle(expr, &outcomes, kind, |analyser| {
            let [from, to] = [&low, &high].map(|end| end.values.range);
            let is_open = interval.low_op == BinaryOp::Less || interval.high_op == BinaryOp::Less;
            if from.low > to.high || is_open && from.low == to.high {
                return "nothing lies in this interval".to_owned();
            }
            analyser
                .describe(facts, &[(written[1], &item), (written[0], &low), (written[2], &high)])
        });
        outcomes
    }

    /// `left op right`, for any operator that orders or equates.
    pub fn compare(
        &mut self,
        op: BinaryOp,
        left: &Value<'a>,
        right: &Value<'a>,
        facts: &Facts,
    ) -> Outcomes {
        let [left, right] = [left, right].map(|operand| self.current(operand.clone(), facts));
        let [when_true, when_false] =
            orders(op).map(|orders| self.assume_order(op, orders, &left, &right, facts));
        let sorts = self.sorts(left.form) | self.sorts(right.form);
        let simple = [Sorts::NUMBER, Sorts::STRING, Sorts::ITEM, Sorts::LOGICAL];
        // Values of different sorts give UNKNOWN, and so may aggregates and instances with a `?` in them.
        let is_decided = simple.contains(&sorts)
            || sorts == Sorts::ENTITY && is_by_instance(op)
            || [&left, &right].iter().all(|it| matches!(it.members(), Some(Members::TypesOf(_))));
        let when_unknown = if is_decided {
            self.assume_indeterminate(facts, [&left, &right])
        } else {
            Some(facts.clone())
        };
        let term = self.terms.id(Term::Operation(op, left.term, right.term));
        Outcomes { term, when_true, when_false, when_unknown }
    }

    /// `facts`, where both values exist, and the left one stands to the right one in one of `orders`.
    fn assume_order(
        &mut self,
        op: BinaryOp,
        orders: &[Ordering],
        left: &Value<'a>,
        right: &Value<'a>,
        facts: &Facts,
    ) -> Outcome {
        let [(left_base, left_offset), (right_base, right_offset)] =
            [left, right].map(|operand| self.terms.split(operand.term));
        if left_base == right_base && !orders.contains(&left_offset.cmp(&right_offset)) {
            return None;
        }
        if orders == [Greater] && self.counts_part_of(left, right)
            || orders == [Less] && self.counts_part_of(right, left)
        {
            return None;
        }
        if orders == [Equal] && self.differ_in_size(left, right, facts) {
            return None;
        }
        let are_numbers = self.is_number(left) && self.is_number(right);
        let reversed: Vec<_> = orders.iter().rev().map(|order| order.reverse()).collect();
        let mut facts = self.assume(facts, left, &standing(orders, right, are_numbers))?;
        self.narrow(&mut facts, right, &standing(&reversed, left, are_numbers)).then_some(())?;
        if left.constant().is_some() || right.constant().is_some() {
            return Some(facts);
        }
        // Neither is known, so remember how they stand to each other.
        let (first, second, orders) = if left.term < right.term {
            (left, right, orders)
        } else {
            (right, left, &reversed[..])
        };
        let term = self.terms.id(if is_by_instance(op) {
            Term::Operation(BinaryOp::InstanceEqual, first.term, second.term)
        } else {
            Term::Order(first.term, second.term)
        });
        // `<=` also means "is a subset of", where two sets need stand in no order at all.
        if !are_numbers && orders != [Equal] && orders != [Less, Greater] {
            return Some(facts);
        }
        let signs = |orders: &[Ordering]| {
            Values::among(orders.iter().map(|&it| Constant::number(f64::from(it as i8))).collect())
        };
        let sign = Value::new(term, signs(&[Less, Equal, Greater]), Form::NUMBER);
        self.narrow(&mut facts, &sign, &signs(orders)).then_some(facts)
    }

    /// Whether `part` is the size of a query, and `whole` that of the query's source.
    pub fn counts_part_of(&self, part: &Value<'a>, whole: &Value<'a>) -> bool {
        match [part, whole].map(|size| self.terms.get(size.term)) {
            [&Term::Size(query), &Term::Size(all)] => {
                matches!(*self.terms.get(query), Term::Query(source, _) if source == all)
            }
            _ => false,
        }
    }

    fn differ_in_size(&mut self, left: &Value<'a>, right: &Value<'a>, facts: &Facts) -> bool {
        self.aggregate(left).is_some() && self.aggregate(right).is_some() && {
            let [a, b] = [left, right].map(|it| self.size_of(it, facts).values.range);
            a.meet(b).is_empty()
        }
    }

    /// `item IN aggregate`.
    fn membership(&mut self, item: &Value<'a>, aggregate: &Value<'a>, facts: &Facts) -> Outcomes {
        let term = self.terms.id(Term::Operation(BinaryOp::In, item.term, aggregate.term));
        if item.is_indeterminate() || aggregate.is_indeterminate() {
            return Outcomes {
                term,
                when_true: None,
                when_false: None,
                when_unknown: Some(facts.clone()),
            };
        }
        let listed: Option<Vec<_>> = match aggregate.members() {
            Some(Members::Listed(members)) => members.iter().map(Value::constant).collect(),
            _ => None,
        };
        let Some(listed) = listed else { return self.opaque(term, true, facts) };
        Outcomes {
            term,
            when_true: self.assume(facts, item, &Values::among(listed.clone())),
            when_false: self.assume(facts, item, &Values::except(listed)),
            when_unknown: if self.sorts(item.form).is_simple() {
                self.assume_indeterminate(facts, [item, aggregate])
            } else {
                Some(facts.clone())
            },
        }
    }
}

/// A comparison that can only hold, such as that in `ELSE IF n <= 0`, merely spells out what is known.
fn kind_of_comparison(outcomes: &Outcomes, operands: &[&Value<'_>], facts: &Facts) -> Kind {
    match (operands.iter().any(|operand| is_narrowed(operand, facts)), &outcomes.when_true) {
        (true, Some(_)) => Kind::Guard,
        (true, None) => Kind::Refuted,
        (false, _) => Kind::Plain,
    }
}

/// Whether a comparison draws its line exactly at a limit of the value, as `SIZEOF(items) >= 1`
/// and `SIZEOF(items) < 1` do for a `SET [1:?]`. Its writer knew that limit, and only repeats it.
fn restates_limit(op: BinaryOp, left: &Value<'_>, right: &Value<'_>) -> bool {
    let (smaller, larger) = match op {
        BinaryOp::LessEqual | BinaryOp::Greater => (left, right),
        BinaryOp::GreaterEqual | BinaryOp::Less => (right, left),
        _ => return false,
    };
    let limit = larger.values.range.low;
    // No one doubts that a size is 0 or more, so `0 <= SIZEOF(x)` is a slip for `0 < SIZEOF(x)`.
    let is_size_from_zero = limit == 0.0 && matches!(larger.detail, Detail::SizeOf(_));
    let is_at_limit = smaller.values.range.high == limit && !is_size_from_zero;
    // For a declared size, `> 0` is the same as `>= 1`.
    let is_declared_size = |it: &Value<'_>| matches!(&it.detail, Detail::SizeOf(counted) if counted.members().is_none());
    let is_next_to_limit = (is_declared_size(left) || is_declared_size(right))
        && smaller.values.range.low == larger.values.range.high + 1.0;
    (is_at_limit || is_next_to_limit) && left.constant().is_some() != right.constant().is_some()
}

fn is_by_instance(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::InstanceEqual | BinaryOp::InstanceNotEqual)
}
