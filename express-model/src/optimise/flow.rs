//! Which variables a piece of code reads and changes, and which loop it is in. It rewrites nothing.

use crate::ir::{
    Check, Condition, Expr, Filter, Function, Node, NodeMut, Program, Repeat, Statement, Variable,
    VariableId,
};
use crate::name::Set;

pub(super) type Variables = Set<VariableId>;

/// Every statement, condition and expression of `block`.
pub(super) fn nodes(block: &[Statement]) -> impl Iterator<Item = Node<'_>> {
    block.iter().map(Node::Statement).flat_map(Node::descendants)
}

pub(super) fn has_loop(block: &[Statement]) -> bool {
    nodes(block).any(|node| matches!(node, Node::Statement(Statement::Repeat(_))))
}

/// The variables that `node` reads, in order, without those of its own queries.
pub(super) fn free(node: Node<'_>) -> Vec<VariableId> {
    let (mut bound, mut read) = (Vec::new(), Vec::new());
    for node in node.descendants() {
        bound.extend(node.binds());
        if let Node::Expr(Expr::Variable(variable)) = node
            && !bound.contains(variable)
            && !read.contains(variable)
        {
            read.push(*variable);
        }
    }
    read
}

pub(super) fn mentions_self(node: Node<'_>) -> bool {
    node.descendants().any(|node| matches!(node, Node::Expr(Expr::This)))
}

/// The variables that `block` declares, assigns to or counts with.
pub(super) fn changed(block: &[Statement]) -> Variables {
    let mut changed = Variables::default();
    for node in nodes(block) {
        changed.extend(node.changes());
        changed.extend(match node {
            Node::Statement(Statement::Declare(variable, _)) => Some(*variable),
            Node::Statement(Statement::Repeat(it)) => it.counter.as_ref().map(|it| it.variable),
            _ => None,
        });
    }
    changed
}

/// The variables that may differ from one round of a loop to the next.
pub(super) fn varying_in(repeat: &Repeat) -> Variables {
    let mut varying = changed(&repeat.body);
    varying.extend(repeat.counter.as_ref().map(|counter| counter.variable));
    varying
}

/// The variables whose values from before `block` it may read. It cannot if it assigns first.
pub(super) fn needed_by(block: &[Statement]) -> Variables {
    let mut needed = Variables::default();
    note_needed(block, &mut Variables::default(), &mut needed);
    needed
}

fn note_needed(block: &[Statement], assigned: &mut Variables, needed: &mut Variables) {
    fn read(node: Node<'_>, assigned: &Variables, needed: &mut Variables) {
        let all = free(node).into_iter().chain(node.changes());
        needed.extend(all.filter(|variable| !assigned.contains(variable)));
    }
    let inner = |block, mut assigned, needed: &mut Variables| {
        crate::descend(|| note_needed(block, &mut assigned, needed));
        assigned
    };
    for statement in block {
        match statement {
            Statement::Assign(place, value) if place.path.is_empty() => {
                read(Node::Expr(value), assigned, needed);
                assigned.insert(place.variable);
            }
            Statement::Declare(variable, value) => {
                read(Node::Expr(value), assigned, needed);
                assigned.insert(*variable);
            }
            Statement::If(condition, then, otherwise) => {
                read(Node::Condition(condition), assigned, needed);
                let in_then = inner(then, assigned.clone(), needed);
                *assigned = &inner(otherwise, assigned.clone(), needed) & &in_then;
            }
            Statement::Repeat(repeat) => {
                let mut within = assigned.clone();
                within.extend(repeat.counter.as_ref().map(|counter| counter.variable));
                Node::Statement(statement).for_each_child(&mut |control| {
                    if !matches!(control, Node::Statement(_)) {
                        read(control, &within, needed);
                    }
                });
                inner(&repeat.body, within, needed);
            }
            Statement::Kept(_, _, block) => *assigned = inner(block, assigned.clone(), needed),
            other => read(Node::Statement(other), assigned, needed),
        }
    }
}

/// `expr` with `value` in place of each `part`.
pub(super) fn replaced(expr: &Expr, part: &Expr, value: &Expr) -> Expr {
    let mut copy = expr.clone();
    replace(NodeMut::Expr(&mut copy), part, value);
    copy
}

pub(super) fn replace(node: NodeMut<'_>, part: &Expr, value: &Expr) {
    node.replace(&mut |it| (it == part).then(|| *it = value.clone()).is_some());
}

/// The code of one rule, formula or function.
pub(super) struct Code<'a> {
    pub variables: &'a mut Vec<Variable>,
    pub roots: Vec<NodeMut<'a>>,
}

impl<'a> Code<'a> {
    /// `None` if it has side effects, so that no part of it may be skipped.
    pub fn of_check(check: &'a mut Check) -> Option<Self> {
        let statements = check.statements.iter_mut().map(NodeMut::Statement);
        let roots = statements.chain([NodeMut::Condition(&mut check.condition)]).collect();
        (!check.has_side_effects).then_some(Self { variables: &mut check.variables, roots })
    }

    /// `None` unless [`is_open_to_rewrites`].
    pub fn of_function(function: &'a mut Function) -> Option<Self> {
        is_open_to_rewrites(function).then(|| Self {
            variables: &mut function.variables,
            roots: function.body.iter_mut().map(NodeMut::Statement).collect(),
        })
    }

    pub fn all(program: &'a mut Program) -> impl Iterator<Item = Self> {
        let formulas = program.formulas.iter_mut().map(|formula| Self {
            variables: &mut formula.variables,
            roots: vec![NodeMut::Expr(&mut formula.value)],
        });
        let checks = program.checks.iter_mut().filter_map(Self::of_check);
        checks.chain(formulas).chain(program.functions.iter_mut().filter_map(Self::of_function))
    }

    /// Calls `visit` on each node from the top down, with the code's variables and what varies in the
    /// innermost loop or query around the node. It goes no deeper where `visit` returns false.
    pub fn walk(
        self,
        mut visit: impl FnMut(&mut NodeMut<'_>, &mut Vec<Variable>, Option<&Variables>) -> bool,
    ) {
        for root in self.roots {
            walk(root, None, &mut |node, varying| visit(node, self.variables, varying));
        }
    }
}

/// Whether it has no side effects, and no fast path, after which its own body hardly ever runs.
pub(super) fn is_open_to_rewrites(function: &Function) -> bool {
    let is_fast = |node| matches!(node, Node::Expr(Expr::Search(_) | Expr::Acyclic(_)));
    let first = function.body.get(..1).unwrap_or_default();
    !function.has_side_effects && !nodes(first).any(is_fast)
}

/// The query that `node` is, if it is one.
pub(super) fn filter_of<'a>(node: &'a mut NodeMut<'_>) -> Option<&'a mut Filter> {
    match node {
        NodeMut::Expr(Expr::Query(filter) | Expr::Count(filter))
        | NodeMut::Condition(Condition::Any(filter) | Condition::Forbid(filter)) => Some(filter),
        _ => None,
    }
}

fn walk(
    mut node: NodeMut<'_>,
    varying: Option<&Variables>,
    visit: &mut dyn FnMut(&mut NodeMut<'_>, Option<&Variables>) -> bool,
) {
    if !visit(&mut node, varying) {
        return;
    }
    let own = match &mut node {
        NodeMut::Statement(Statement::Repeat(repeat)) => Some(varying_in(repeat)),
        other => filter_of(other).map(|filter| Variables::from_iter([filter.variable])),
    };
    let is_kept = matches!(node, NodeMut::Expr(Expr::Kept(..)));
    crate::descend(|| {
        node.for_each_child(&mut |child| {
            // The source of a query and the limits of a loop are its only children that are values.
            let varying = match (&child, &own) {
                _ if is_kept => None,
                (NodeMut::Expr(_), _) | (_, None) => varying,
                (_, Some(own)) => Some(own),
            };
            walk(child, varying, visit);
        });
    });
}
