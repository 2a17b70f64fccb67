//! Turns a search that carries its own list of visited instances into one walk of the graph.
//!
//! STEP's `using_items` has this shape. As written it follows every path, which is exponential at
//! worst, and since the list differs on each, no result can be kept:
//!
//! ```text
//! seen := checked + item;
//! REPEAT i := 1 TO HIINDEX(next);
//!   IF NOT (next[i] IN seen) THEN found := found + next[i] + f(next[i], seen); END_IF;
//! END_REPEAT;
//! ```
//!
//! It finds just what is reachable from `item` without passing through `checked`, in the order of
//! a depth-first search.

use std::collections::HashMap;

use step_schema::{AggregateKind, FunctionId};

use crate::ir::{
    Arithmetic, BuiltIn, Comparison, Condition, Counter, Expr, Function, Literal, Node, Repeat,
    Statement, Ty, VariableId, Walk,
};

const ITEM: VariableId = VariableId(0);
const CHECKED: VariableId = VariableId(1);

pub(super) fn rewrite(id: FunctionId, function: &mut Function) {
    if let Some(next) = next_of(id, function) {
        let walk = Walk {
            function: id,
            start: Expr::Variable(ITEM),
            excluded: Expr::Variable(CHECKED),
            variable: ITEM,
            next,
        };
        function.body = vec![Statement::Return(Some(Expr::Reachable(Box::new(walk))))];
    }
}

fn size(function: BuiltIn, aggregate: VariableId) -> Expr {
    Expr::BuiltIn(function, vec![Expr::Variable(aggregate)])
}

/// The instances that follow the first parameter, if `function` has the shape.
fn next_of(id: FunctionId, function: &Function) -> Option<Expr> {
    let [assignments @ .., search, Statement::Return(Some(Expr::Variable(found)))] =
        &function.body[..]
    else {
        return None;
    };
    let (repeat, guard) = match search {
        Statement::If(guard, then, otherwise) if otherwise.is_empty() && then.len() == 1 => {
            (&then[0], Some(guard))
        }
        other => (other, None),
    };
    let Statement::Repeat(repeat) = repeat else { return None };
    let (counter, Statement::If(Condition::Not(test), ..)) =
        (repeat.counter.as_ref()?, repeat.body.first()?)
    else {
        return None;
    };
    let (
        Expr::BuiltIn(count @ (BuiltIn::HiIndex | BuiltIn::SizeOf), limit),
        Condition::Compare(_, _, Expr::Variable(seen)),
    ) = (&counter.to, &**test)
    else {
        return None;
    };
    let [Expr::Variable(next)] = limit[..] else { return None };
    let is_set = |variable: VariableId| {
        matches!(
            function.variables[variable.index()].ty,
            Ty::Aggregate(Some(AggregateKind::Set), _)
        )
    };
    let has_any = Condition::Compare(
        Comparison::Greater,
        size(BuiltIn::SizeOf, next),
        Expr::Literal(Literal::Integer(0)),
    );

    let values = first_values(assignments)?;
    let checked_and_item = Expr::Arithmetic(
        Arithmetic::Add,
        Box::new(Expr::Variable(CHECKED)),
        Box::new(Expr::Variable(ITEM)),
    );
    let empty_set = Expr::empty_set();
    let mut others = values.keys().chain([&CHECKED]);
    let following = *values.get(&next)?;
    let has_shape = function.parameters.len() == 2
        && [*found, *seen, next].into_iter().all(is_set)
        && guard.is_none_or(|guard| *guard == has_any)
        && **repeat
            == expected_loop(id, counter.variable, size(*count, next), [*found, *seen, next])
        && values.get(found) == Some(&&empty_set)
        && values.get(seen) == Some(&&checked_and_item)
        && !others.any(|&other| Node::Expr(following).mentions(other));
    has_shape.then(|| following.clone())
}

/// What each local holds after `statements`, if they only give whole locals their values.
fn first_values(statements: &[Statement]) -> Option<HashMap<VariableId, &Expr>> {
    let values = statements.iter().map(|statement| match statement {
        Statement::Declare(variable, value) => Some((*variable, value)),
        Statement::Assign(place, value) if place.path.is_empty() && place.variable > CHECKED => {
            Some((place.variable, value))
        }
        _ => None,
    });
    values.collect()
}

fn expected_loop(
    id: FunctionId,
    counter: VariableId,
    to: Expr,
    [found, seen, next]: [VariableId; 3],
) -> Repeat {
    let member = Expr::Index(Box::new(Expr::Variable(next)), Box::new(Expr::Variable(counter)));
    let is_seen = Condition::Compare(Comparison::In, member.clone(), Expr::Variable(seen));
    let further = Expr::Call(id, vec![member.clone(), Expr::Variable(seen)]);
    let additions = [member, further].map(|more| Statement::Update(found, Arithmetic::Add, more));
    Repeat {
        counter: Some(Counter {
            variable: counter,
            from: Expr::Literal(Literal::Integer(1)),
            to,
            step: None,
        }),
        while_true: None,
        until: None,
        body: vec![Statement::If(Condition::Not(Box::new(is_seen)), additions.into(), Vec::new())],
    }
}
