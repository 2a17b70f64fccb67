//! Computes only once what is the same in every round of a loop or a query.
//!
//! Before, the inner query runs for every `x`:
//!
//! ```text
//! QUERY(x <* parts | x IN QUERY(y <* parts | y.is_spare))
//! ```
//!
//! After, it is within an [`Expr::Kept`] whose input is `parts`. It runs when it is first needed, so
//! not at all where it would not have, and again only when an input has changed.
//!
//! Condition: it mentions no variable that differs between the rounds. The runtime keeps no result
//! that holds a newly built entity, since each evaluation must build another. Only work that may be
//! as long as an aggregate is worth it: a query, an operator on two aggregates, or a call on one.

use step_schema::{Domain, FunctionId, Tables};

use super::flow::{self, Code};
use super::{Caches, kept};
use crate::ir::{BuiltIn, Condition, Expr, Node, NodeMut, Program, Ty, Variable};

pub(super) fn keep(program: &mut Program, tables: &Tables, caches: &mut Caches) {
    let gives_aggregate = program.functions.iter().map(|it| matches!(it.result, Ty::Aggregate(..)));
    let costs = Costs { tables, gives_aggregate: gives_aggregate.collect() };
    for code in Code::all(program) {
        code.walk(|node, variables, varying| {
            let Some(varying) = varying else { return true };
            let work = match &*node {
                NodeMut::Expr(expr) if costs.is_slow(expr, variables) => Node::Expr(expr),
                NodeMut::Condition(it @ Condition::Any(filter)) if !is_listed(&filter.source) => {
                    Node::Condition(it)
                }
                _ => return true,
            };
            let free = flow::free(work);
            if free.iter().all(|variable| !varying.contains(variable)) {
                let this = flow::mentions_self(work).then_some(Expr::This);
                let inputs = this.into_iter().chain(free.into_iter().map(Expr::Variable));
                kept(node, caches.with_inputs(inputs.collect()));
            }
            true
        });
    }
}

/// Whether the schema spells out each member, so that there are few.
fn is_listed(aggregate: &Expr) -> bool {
    matches!(aggregate, Expr::Aggregate(_))
}

struct Costs<'a> {
    tables: &'a Tables,
    /// By [`FunctionId`].
    gives_aggregate: Vec<bool>,
}

impl Costs<'_> {
    /// Whether the topmost operation of `expr` may take as many steps as an aggregate has members.
    fn is_slow(&self, expr: &Expr, variables: &[Variable]) -> bool {
        let is_long = |operand| self.may_be_long(operand, variables);
        match expr {
            Expr::Query(filter) | Expr::Count(filter) => !is_listed(&filter.source),
            Expr::Arithmetic(_, left, right) => is_long(left) && is_long(right),
            Expr::Call(_, arguments) | Expr::BuiltIn(BuiltIn::ValueUnique, arguments) => {
                arguments.iter().any(is_long)
            }
            _ => false,
        }
    }

    fn may_be_long(&self, expr: &Expr, variables: &[Variable]) -> bool {
        let gives_aggregate = |function: &FunctionId| self.gives_aggregate[function.index()];
        crate::descend(|| match expr {
            Expr::Population(_) | Expr::UsedIn(..) | Expr::BuiltIn(BuiltIn::UsedIn, _) => true,
            Expr::Query(filter) => !is_listed(&filter.source),
            Expr::Variable(id) => matches!(variables[id.index()].ty, Ty::Aggregate(..)),
            Expr::Attribute(_, attribute) => (attribute.candidates().iter())
                .any(|&id| matches!(self.tables[self.tables[id].domain], Domain::Aggregate(_))),
            Expr::Call(function, arguments) => !arguments.is_empty() && gives_aggregate(function),
            Expr::Convert(inner, _) | Expr::Kept(_, inner) => self.may_be_long(inner, variables),
            Expr::Arithmetic(_, left, right) => {
                self.may_be_long(right, variables) || self.may_be_long(left, variables)
            }
            _ => false,
        })
    }
}
