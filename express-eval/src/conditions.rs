//! Conditions. Operands are evaluated in the same order, and skipped in the same cases, as in
//! generated code, so that both pass a limit or meet an unknown instance alike.

use express_model::ir::{Comparison, Condition, Expr};
use step_runtime::Logical;
use step_runtime::rules::{Order, has_stack_to_spare};

use crate::frame::Frame;

fn order(comparison: Comparison) -> Order {
    if comparison == Comparison::Less { Order::Less } else { Order::AtMost }
}

impl<'m> Frame<'_, 'm> {
    /// Whether `condition` is TRUE, or FALSE, as `wanted` says. UNKNOWN is neither.
    #[inline(always)]
    pub fn is(&mut self, wanted: bool, condition: &'m Condition) -> bool {
        match condition {
            Condition::Not(_) | Condition::And(_) | Condition::Or(_) => {
                self.connective_is(wanted, condition)
            }
            _ => self.logical(condition) == wanted.into(),
        }
    }

    #[inline(never)]
    fn connective_is(&mut self, wanted: bool, condition: &'m Condition) -> bool {
        if !has_stack_to_spare() {
            return self.deeper(move |frame| frame.is(wanted, condition));
        }
        match (condition, wanted) {
            (Condition::Not(inner), _) => self.is(!wanted, inner),
            (Condition::And(all), true) | (Condition::Or(all), false) => {
                all.iter().all(|each| self.is(wanted, each))
            }
            (Condition::And(any), false) | (Condition::Or(any), true) => {
                any.iter().any(|each| self.is(wanted, each))
            }
            _ => self.logical(condition) == wanted.into(),
        }
    }

    #[inline(never)]
    pub fn logical(&mut self, condition: &'m Condition) -> Logical {
        match condition {
            Condition::Value(value) => self.on(value, |it| it.logical()),
            Condition::Exists(value) => self.on(value, |it| it.exists().into()),
            Condition::Is(value, types) => self.on(value, move |it| it.is_any(types).into()),
            Condition::Compare(comparison, left, right) => self.compare(*comparison, left, right),
            Condition::Any(filter) => self.filter(filter, |all, test| all.any(test)),
            Condition::Forbid(filter) => self.filter(filter, |all, test| all.forbid(test)),
            _ => self.nested(condition),
        }
    }

    #[inline(never)]
    fn nested(&mut self, condition: &'m Condition) -> Logical {
        if !has_stack_to_spare() {
            return self.deeper(move |frame| frame.nested(condition));
        }
        match condition {
            Condition::Not(inner) => !self.logical(inner),
            Condition::And(all) => {
                all.iter().fold(Logical::True, |so_far, it| so_far.and(|| self.logical(it)))
            }
            Condition::Or(any) => {
                any.iter().fold(Logical::False, |so_far, it| so_far.or(|| self.logical(it)))
            }
            Condition::Xor(left, right) => self.logical(left) ^ self.logical(right),
            Condition::Interval(low, below, item, above, high) => self.value(item).within(
                self.value(low),
                order(*below),
                order(*above),
                self.value(high),
            ),
            Condition::IsNamed(value, name) => {
                self.value(value).is_named(self.cx, self.value(name))
            }
            Condition::Value(_)
            | Condition::Any(_)
            | Condition::Forbid(_)
            | Condition::Exists(_)
            | Condition::Is(..)
            | Condition::Compare(..) => self.logical(condition),
        }
    }

    #[inline(never)]
    fn compare(&mut self, comparison: Comparison, left: &'m Expr, right: &'m Expr) -> Logical {
        let left = self.value(left);
        if comparison == Comparison::In
            && let Expr::Aggregate(elements) = right
            && elements
                .iter()
                .all(|it| it.repetition.is_none() && matches!(it.value, Expr::Literal(_)))
        {
            return left.is_among(elements.iter().map(|element| self.value(&element.value)));
        }
        let right = self.value(right);
        match comparison {
            Comparison::Equal => left.equals(right),
            Comparison::EqualAs(entity) => left.equals_as(entity, right),
            Comparison::NotEqual => left.differs_from(right),
            Comparison::Less => left.less_than(right),
            Comparison::LessOrEqual => left.at_most(right),
            Comparison::Greater => left.greater_than(right),
            Comparison::GreaterOrEqual => left.at_least(right),
            Comparison::Same => left.same_as(right),
            Comparison::NotSame => left.not_same_as(right),
            Comparison::In => left.is_in(right),
            Comparison::Like => left.like(right),
        }
    }
}
