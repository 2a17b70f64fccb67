//! A walk that may change the IR.

use super::{Argument, Condition, Conversion, Expr, Filter, Statement, Step};

/// Calls a function on every filter beneath a node, inner ones first.
pub(crate) struct Filters<F>(pub F);

impl<F: FnMut(&mut Filter)> Filters<F> {
    pub fn block(&mut self, block: &mut [Statement]) {
        crate::descend(|| block.iter_mut().for_each(|statement| self.statement(statement)));
    }

    fn statement(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Escape | Statement::Skip => {}
            Statement::Declare(_, value)
            | Statement::Update(_, _, value)
            | Statement::Remove(_, value) => self.expr(value),
            Statement::Return(value) => self.exprs(value),
            Statement::Insert(_, member, position) => self.exprs([member, position]),
            Statement::Assign(place, value) => {
                for step in &mut place.path {
                    match step {
                        Step::Attribute(_) => {}
                        Step::Index(index) => self.expr(index),
                        Step::Range(first, last) => self.exprs([first, last]),
                    }
                }
                self.expr(value);
            }
            Statement::If(condition, then, otherwise) => {
                self.condition(condition);
                self.block(then);
                self.block(otherwise);
            }
            Statement::Repeat(repeat) => {
                if let Some(counter) = &mut repeat.counter {
                    self.exprs(
                        [&mut counter.from, &mut counter.to].into_iter().chain(&mut counter.step),
                    );
                }
                repeat
                    .while_true
                    .iter_mut()
                    .chain(&mut repeat.until)
                    .for_each(|it| self.condition(it));
                self.block(&mut repeat.body);
            }
            Statement::Call(_, arguments) => {
                self.exprs(arguments.iter_mut().filter_map(|it| match it {
                    Argument::Value(value) => Some(value),
                    Argument::Var(_) => None,
                }))
            }
        }
    }

    fn exprs<'a>(&mut self, all: impl IntoIterator<Item = &'a mut Expr>) {
        all.into_iter().for_each(|expr| self.expr(expr));
    }

    fn filter(&mut self, filter: &mut Filter) {
        self.expr(&mut filter.source);
        self.condition(&mut filter.condition);
        (self.0)(filter);
    }

    pub fn expr(&mut self, expr: &mut Expr) {
        crate::descend(|| match expr {
            Expr::Literal(_)
            | Expr::This
            | Expr::Variable(_)
            | Expr::Population(_)
            | Expr::SideEffect => {}
            Expr::Condition(condition) => self.condition(condition),
            Expr::Attribute(value, _)
            | Expr::Group(value, _)
            | Expr::Negate(value)
            | Expr::CountTypes(value, _)
            | Expr::UsedIn(value, _)
            | Expr::Referrers(value, _)
            | Expr::Referents(value, _)
            | Expr::Blame(value) => self.expr(value),
            Expr::Index(a, b)
            | Expr::Arithmetic(_, a, b)
            | Expr::TypesAmong(a, b)
            | Expr::Among(a, b) => {
                self.exprs([&mut **a, &mut **b]);
            }
            Expr::Slice(a, b, c) => self.exprs([&mut **a, &mut **b, &mut **c]),
            Expr::Aggregate(elements) => {
                elements.iter_mut().for_each(|it| {
                    self.exprs([&mut it.value].into_iter().chain(&mut it.repetition))
                });
            }
            Expr::Query(filter) | Expr::Count(filter) => self.filter(filter),
            Expr::Reachable(walk) => {
                self.exprs([&mut walk.start, &mut walk.excluded, &mut walk.next])
            }
            Expr::Call(_, all) | Expr::BuiltIn(_, all) | Expr::Construct(_, all) => self.exprs(all),
            Expr::Convert(value, Conversion::Array(first, last)) => {
                self.exprs([&mut **value, first, last])
            }
            Expr::Convert(value, _) => self.expr(value),
        });
    }

    pub fn condition(&mut self, condition: &mut Condition) {
        crate::descend(|| match condition {
            Condition::Value(value) | Condition::Exists(value) | Condition::Is(value, _) => {
                self.expr(value)
            }
            Condition::Not(inner) => self.condition(inner),
            Condition::And(all) | Condition::Or(all) => {
                all.iter_mut().for_each(|it| self.condition(it))
            }
            Condition::Xor(a, b) => [a, b].into_iter().for_each(|it| self.condition(it)),
            Condition::Compare(_, a, b) | Condition::IsNamed(a, b) => self.exprs([a, b]),
            Condition::Interval(low, _, item, _, high) => self.exprs([low, item, high]),
            Condition::Any(filter) | Condition::Forbid(filter) => self.filter(filter),
        });
    }
}
