//! Updates variables in place, and drops dead code.
//!
//! | Before | After | Condition |
//! |---|---|---|
//! | `v := v + a - b;`, which copies the aggregate `v` | `v += a; v -= b;` | Neither `a` nor `b` mentions `v` |
//! | Statements after `RETURN`, `ESCAPE` (break) or `SKIP` (continue) | Dropped | Every branch before them leaves the block |
//! | A local variable of a function, with its initial value | Dropped | Nothing later mentions it, and the function has no side effects |
//! | The statements of a global rule, which all its `WHERE` clauses share | For each clause, only those that it needs | A dropped statement changes no variable that the clause or a kept statement mentions, and the rule has no side effects |

use crate::ir::{Arithmetic, Check, Expr, Node, Place, Statement, VariableId};
use crate::name::Set;

/// Appends `place := value` to `block`, as in-place updates if it has the form `v := v + a - b …`.
pub(crate) fn assign(place: Place, mut value: Expr, block: &mut Vec<Statement>) {
    let variable = place.variable;
    if !place.path.is_empty() || !is_update(variable, &value) {
        return block.push(Statement::Assign(place, value));
    }
    let first = block.len();
    while let Expr::Arithmetic(op, left, right) = value {
        block.push(Statement::Update(variable, op, *right));
        value = *left;
    }
    block[first..].reverse();
}

fn is_update(variable: VariableId, mut value: &Expr) -> bool {
    use Arithmetic::{Add, Append, Difference, Remove, Subtract, Union};
    while let Expr::Arithmetic(Add | Subtract | Union | Difference | Append | Remove, left, right) =
        value
    {
        if Node::Expr(right).mentions(variable) {
            return false;
        }
        value = left;
    }
    *value == Expr::Variable(variable)
}

/// Cuts `block` after the first statement that always leaves it.
pub(crate) fn drop_unreachable(block: &mut Vec<Statement>) {
    let leaves =
        |it: &Statement| matches!(it, Statement::Return(_) | Statement::Escape | Statement::Skip);
    if let Some(last) = block.iter().position(|statement| statement.always(leaves)) {
        block.truncate(last + 1);
    }
}

/// Drops the variables of a function's body that nothing after their declaration mentions.
pub(super) fn drop_unused_declarations(body: &mut Vec<Statement>) {
    keep_backwards(body, Set::default(), |statement, mentioned| match statement {
        Statement::Declare(variable, _) => mentioned.contains(variable),
        _ => true,
    });
}

/// Keeps, of a global rule's statements, those that this clause depends on.
pub(super) fn keep_needed(check: &mut Check) {
    if check.statements.is_empty() || check.has_side_effects {
        return;
    }
    let mut needed = Set::default();
    note_variables(Node::Condition(&check.condition), &mut needed);
    keep_backwards(&mut check.statements, needed, |statement, needed| match statement {
        Statement::Declare(variable, _) => needed.contains(variable),
        _ => {
            let mut changed = Node::Statement(statement).descendants().flat_map(Node::changes);
            changed.any(|variable| needed.contains(&variable))
        }
    });
}

/// Filters `block` from its last statement to its first. `keep` is also given the variables that
/// the statements kept so far mention.
fn keep_backwards(
    block: &mut Vec<Statement>,
    mut mentioned: Set<VariableId>,
    keep: impl Fn(&Statement, &Set<VariableId>) -> bool,
) {
    block.reverse();
    block.retain(|statement| {
        let is_kept = keep(statement, &mentioned);
        if is_kept {
            note_variables(Node::Statement(statement), &mut mentioned);
        }
        is_kept
    });
    block.reverse();
}

fn note_variables(top: Node<'_>, variables: &mut Set<VariableId>) {
    for node in top.descendants() {
        match node {
            Node::Expr(Expr::Variable(variable)) => drop(variables.insert(*variable)),
            _ => variables.extend(node.changes()),
        }
    }
}
