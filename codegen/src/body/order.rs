//! The order in which the Rust for a node evaluates what is below it.

use express_model::ir::{BuiltIn, Comparison, Condition, Expr, Filter, Node};
use step_schema::TypeId;

/// The operands of one node that may be moved into a `let` before it.
#[derive(Default)]
pub(super) struct Operands<'n> {
    /// Those that are always evaluated, in order.
    pub always: Vec<Node<'n>>,
    /// Those that follow and may be skipped, as the right of `&&` may.
    pub later: Vec<Node<'n>>,
    /// The query whose test the node runs, after evaluating its source.
    pub filter: Option<&'n Filter>,
    /// The value that the node takes as a closure, to evaluate only if it needs to.
    pub thunk: Option<&'n Expr>,
    /// The types that the node tests for, or builds.
    pub types: &'n [TypeId],
}

impl<'n> Operands<'n> {
    /// An expression that is not listed here has none, so it is always left in one piece.
    pub fn of(node: Node<'n>) -> Self {
        match node {
            Node::Expr(expr) => match expr.bare() {
                Expr::Query(filter) | Expr::Count(filter) => Self::of_filter(filter),
                Expr::Blame(value) => match &**value {
                    Expr::Count(filter) => Self::of_filter(filter),
                    _ => Self::first(Node::Expr(expr.bare())),
                },
                Expr::Among(first, thunk) | Expr::CountDistinct(first, thunk) => {
                    Self { always: vec![Node::Expr(first)], thunk: Some(thunk), ..Self::default() }
                }
                Expr::Kept(cache, thunk) => {
                    let always = cache.inputs.iter().map(Node::Expr).collect();
                    Self { always, thunk: Some(thunk), ..Self::default() }
                }
                expr @ (Expr::CountTypes(_, types) | Expr::Construct(types, _)) => {
                    Self { types, ..Self::all(Node::Expr(expr)) }
                }
                expr @ (Expr::Convert(..) | Expr::BuiltIn(BuiltIn::Nvl, _)) => {
                    Self::first(Node::Expr(expr))
                }
                expr @ (Expr::Condition(_)
                | Expr::Attribute(..)
                | Expr::Group(..)
                | Expr::Part(..)
                | Expr::Index(..)
                | Expr::Slice(..)
                | Expr::Negate(_)
                | Expr::Arithmetic(..)
                | Expr::Aggregate(_)
                | Expr::TypesAmong(..)
                | Expr::UsedIn(..)
                | Expr::Call(..)
                | Expr::BuiltIn(..)) => Self::all(Node::Expr(expr)),
                _ => Self::default(),
            },
            Node::Condition(condition) => match condition {
                Condition::Any(filter) | Condition::Forbid(filter) => Self::of_filter(filter),
                Condition::And(_) | Condition::Or(_) | Condition::Xor(..) => Self::first(node),
                // A list of literals becomes a Rust slice, and is never built.
                Condition::Compare(Comparison::In, _, Expr::Aggregate(_)) => Self::first(node),
                Condition::Interval(low, _, item, _, high) => {
                    Self { always: [item, low, high].map(Node::Expr).into(), ..Self::default() }
                }
                Condition::Is(_, types) => Self { types, ..Self::all(node) },
                Condition::Value(_)
                | Condition::Not(_)
                | Condition::Compare(..)
                | Condition::Exists(_)
                | Condition::IsNamed(..) => Self::all(node),
            },
            Node::Statement(_) => Self::default(),
        }
    }

    fn all(node: Node<'n>) -> Self {
        let mut always = Vec::new();
        node.for_each_child(&mut |child| always.push(child));
        Self { always, ..Self::default() }
    }

    fn first(node: Node<'n>) -> Self {
        let mut operands = Self::all(node);
        operands.later = operands.always.split_off(operands.always.len().min(1));
        operands
    }

    fn of_filter(filter: &'n Filter) -> Self {
        Self { always: vec![Node::Expr(&filter.source)], filter: Some(filter), ..Self::default() }
    }
}
