//! Ends loops whose later rounds can change nothing, and counts distinct members as they are added.
//!
//! # Rounds that are all alike
//!
//! ```text
//! REPEAT i := 1 TO SIZEOF(aspects); systems := QUERY(x <* aspects | …); …; END_REPEAT;
//! ```
//!
//! After: the loop ends after its first round.
//!
//! Condition: nothing reads the counter, and no round reads what an earlier one assigned.
//!
//! # A verdict that cannot change again
//!
//! ```text
//! REPEAT i := 1 TO n; REPEAT j := 1 TO n; IF clash(i, j) THEN ok := FALSE; END_IF; END_REPEAT; END_REPEAT;
//! ```
//!
//! After: the outer loop has `UNTIL ok = FALSE`.
//!
//! Condition: the loop has no `RETURN`, and changes one variable, always to the same logical. Only
//! logical literals are ever assigned to that variable. Loops that nest no other are left alone.
//!
//! # Counting the distinct members of a growing bag
//!
//! ```text
//! REPEAT i := 1 TO n; ids := ids + …; IF SIZEOF(to_set(ids)) <> SIZEOF(ids) THEN …
//! ```
//!
//! After: the count is the size of the bag's hash index, which each addition keeps up to date.
//!
//! Condition: `to_set` only copies its argument into a set, and the loop changes the bag. Unless the
//! members are all single values, the runtime makes the call as it is written.

use step_schema::{FunctionId, Logical};

use super::flow::{self, Code, Variables};
use super::summary::unconverted;
use crate::ir::{
    BuiltIn, Comparison, Condition, Expr, Literal, Node, NodeMut, Program, Repeat, Statement,
    VariableId,
};

/// `set_copiers` are the functions that only copy their argument into a set.
pub(super) fn shorten(program: &mut Program, set_copiers: &[FunctionId]) {
    for code in Code::all(program) {
        let statements = code.roots.iter().filter_map(|root| match root {
            NodeMut::Statement(statement) => Some(Node::Statement(statement)),
            _ => None,
        });
        let Some(flags) = flags(statements.flat_map(Node::descendants)) else { continue };
        code.walk(|node, _, varying| match node {
            NodeMut::Statement(Statement::Repeat(repeat)) => {
                end_early(repeat, &flags);
                true
            }
            NodeMut::Expr(expr) => !varying.is_some_and(|it| count_by_index(expr, it, set_copiers)),
            _ => true,
        });
    }
}

/// The variable and the logical, if `node` assigns a logical literal to a whole variable.
fn set_flag(node: Node<'_>) -> Option<(VariableId, Logical)> {
    match node {
        Node::Statement(Statement::Declare(variable, Expr::Literal(Literal::Logical(value)))) => {
            Some((*variable, *value))
        }
        Node::Statement(Statement::Assign(place, Expr::Literal(Literal::Logical(value)))) => {
            place.path.is_empty().then_some((place.variable, *value))
        }
        _ => None,
    }
}

/// The locals that only ever hold a logical literal. `None` if there is no loop among `nodes`.
fn flags<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Option<Variables> {
    let (mut flags, mut has_loop) = (Variables::default(), false);
    for node in nodes {
        match (node, set_flag(node)) {
            (Node::Statement(Statement::Declare(..)), Some((flag, _))) => flags.extend([flag]),
            (_, Some(_)) => {}
            (_, None) => {
                for changed in node.changes() {
                    flags.remove(&changed);
                }
            }
        }
        has_loop |= matches!(node, Node::Statement(Statement::Repeat(_)));
    }
    has_loop.then_some(flags)
}

fn end_early(repeat: &mut Repeat, flags: &Variables) {
    if has_alike_rounds(repeat) {
        repeat.body.push(Statement::Escape);
        super::statements::drop_unreachable(&mut repeat.body);
    } else if let Some((flag, value)) = only_effect(repeat).filter(|(it, _)| flags.contains(it)) {
        let (flag, value) = (Expr::Variable(flag), Expr::Literal(Literal::Logical(value)));
        repeat.until = Some(Condition::Compare(Comparison::Equal, flag, value));
    }
}

fn has_alike_rounds(repeat: &Repeat) -> bool {
    let Some(counter) = &repeat.counter else { return false };
    let mut controls = [&repeat.while_true, &repeat.until].into_iter().flatten();
    !controls.any(|control| Node::Condition(control).mentions(counter.variable))
        && flow::needed_by(&repeat.body).is_disjoint(&flow::varying_in(repeat))
}

/// The one assignment, perhaps written several times, that is all that a nest of loops does.
fn only_effect(repeat: &Repeat) -> Option<(VariableId, Logical)> {
    if repeat.counter.is_none() || repeat.until.is_some() || !flow::has_loop(&repeat.body) {
        return None;
    }
    let is_effect = |node: &Node<'_>| {
        matches!(node, Node::Statement(Statement::Return(_))) || node.changes().next().is_some()
    };
    let mut effects = flow::nodes(&repeat.body).filter(is_effect).map(set_flag);
    let first = effects.next()??;
    let is_declared_within =
        |node| matches!(node, Node::Statement(Statement::Declare(it, _)) if *it == first.0);
    let is_only = effects.all(|other| other == Some(first));
    (is_only && !flow::nodes(&repeat.body).any(is_declared_within)).then_some(first)
}

/// Rewrites `expr` if it is the size of a set made from a variable that is `varying`.
fn count_by_index(expr: &mut Expr, varying: &Variables, set_copiers: &[FunctionId]) -> bool {
    if let Expr::BuiltIn(BuiltIn::SizeOf, of) = expr
        && let Expr::Call(function, arguments) = &of[0]
        && set_copiers.contains(function)
        && let &Expr::Variable(bag) = unconverted(&arguments[0])
        && varying.contains(&bag)
    {
        *expr = Expr::CountDistinct(Box::new(Expr::Variable(bag)), Box::new(expr.clone()));
        return true;
    }
    false
}
