//! The Rust variables of one body: their names, how they hold their values, and where they start.

use express_model::ir::{Argument, Expr, Literal, Node, Passing, Statement, Variable, VariableId};

use crate::plan::names::{Case, Name, Scope};
use crate::plan::{Code, Plan};

/// The names that generated code uses for itself.
pub(super) const RESERVED: &[&str] = &["body", "cx", "member", "predicate", "this"];

/// How a variable holds its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    Value,
    Reference,
    MutableReference,
}

#[derive(Debug)]
pub(super) struct Local<'a> {
    pub name: Name,
    pub holds: Holds,
    pub is_changed: bool,
    /// The assignment that becomes its `let`. EXPRESS starts a local as `?`, but if it is assigned
    /// before anything reads it, that start is left out.
    pub first_assignment: Option<&'a Statement>,
}

#[derive(Clone, Copy, Default)]
struct Usage<'a> {
    is_read: bool,
    changes: usize,
    is_declared: bool,
    /// For a loop counter or the variable of a query, the code in which it is visible.
    scope: Option<Node<'a>>,
}

pub(super) fn locals<'a>(plan: &'a Plan<'a>, code: Code) -> Vec<Local<'a>> {
    let program = &plan.schema.program;
    let (variables, block, function): (_, &[Statement], _) = match code {
        Code::Rule(id) => {
            (&program.checks[id.index()].variables, &program.checks[id.index()].statements, None)
        }
        Code::Formula(id) => (&program.formulas[id.index()].variables, &[], None),
        Code::Function(id) => {
            let function = &program.functions[id.index()];
            (&function.variables, &function.body, Some(function))
        }
    };
    let usages = usages(code.nodes(plan.schema), variables.len());
    let names =
        names(variables, &usages, |name| function.is_some() && plan.function_scope.holds(name));

    let locals = (0..).map(VariableId).zip(names).zip(usages).map(|((id, name), usage)| {
        let passing = function.and_then(|function| function.parameters.get(id.index()));
        let first_assignment = usage.is_declared.then(|| first_assignment(block, id)).flatten();
        let is_changed = usage.changes > usize::from(first_assignment.is_some());
        let (holds, is_used) = match passing {
            Some(Passing::Var) => (Holds::MutableReference, usage.is_read || is_changed),
            // The arguments of a memoised function are its key.
            Some(Passing::Value) => (
                if is_changed { Holds::Value } else { Holds::Reference },
                usage.is_read || function.is_some_and(|function| function.memoised),
            ),
            None if usage.is_declared || matches!(usage.scope, Some(Node::Statement(_))) => {
                (Holds::Value, usage.is_read)
            }
            None => (Holds::Reference, usage.is_read),
        };
        Local {
            name: if is_used { name } else { name.unused() },
            holds,
            is_changed,
            first_assignment,
        }
    });
    locals.collect()
}

fn usages<'a>(nodes: impl Iterator<Item = Node<'a>>, count: usize) -> Vec<Usage<'a>> {
    use express_model::ir::Condition::{Any, Forbid};
    let mut usages = vec![Usage::default(); count];
    for node in nodes {
        node.changes().for_each(|variable| usages[variable.index()].changes += 1);
        match node {
            Node::Expr(Expr::Variable(variable)) => usages[variable.index()].is_read = true,
            Node::Expr(Expr::Query(filter) | Expr::Count(filter))
            | Node::Condition(Any(filter) | Forbid(filter)) => {
                usages[filter.variable.index()].scope = Some(Node::Condition(&filter.condition));
            }
            Node::Statement(Statement::Declare(variable, _)) => {
                usages[variable.index()].is_declared = true
            }
            Node::Statement(Statement::Repeat(repeat)) => {
                repeat
                    .counter
                    .iter()
                    .for_each(|counter| usages[counter.variable.index()].scope = Some(node));
            }
            Node::Statement(Statement::Call(_, arguments)) => {
                for argument in arguments {
                    if let Argument::Var(variable) = argument {
                        usages[variable.index()].is_read = true;
                    }
                }
            }
            _ => {}
        }
    }
    usages
}

/// A Rust name for each variable. Two loops or queries that both call theirs `i` keep that name,
/// unless one would then shadow the other where it is still used.
fn names(variables: &[Variable], usages: &[Usage], is_taken: impl Fn(&str) -> bool) -> Vec<Name> {
    let mut scope = Scope::reserving(Case::Snake, RESERVED);
    let mut names: Vec<Name> = Vec::with_capacity(variables.len());
    let is_used_within = |outer: usize, inner: usize| {
        usages[outer].scope.is_none_or(|it| it.mentions(VariableId(inner as u32)))
    };
    for (at, variable) in variables.iter().enumerate() {
        let namesake =
            (0..at).find(|&earlier| variables[earlier].name.eq_ignore_ascii_case(&variable.name));
        let shared = namesake.map(|earlier| &names[earlier]).filter(|&name| {
            (0..at)
                .filter(|&other| names[other] == *name)
                .all(|other| !is_used_within(at, other) && !is_used_within(other, at))
        });
        names
            .push(shared.cloned().unwrap_or_else(|| scope.claim_unless(&variable.name, &is_taken)));
    }
    names
}

/// See [`Local::first_assignment`].
fn first_assignment(block: &[Statement], variable: VariableId) -> Option<&Statement> {
    let unset = Statement::Declare(variable, Expr::Literal(Literal::Indeterminate));
    let mut later = block.iter().skip_while(|&statement| *statement != unset).skip(1);
    later.find(|statement| Node::Statement(statement).mentions(variable)).filter(|first| {
        matches!(first, Statement::Assign(place, value)
            if place.variable == variable && place.path.is_empty() && !Node::Expr(value).mentions(variable))
    })
}
