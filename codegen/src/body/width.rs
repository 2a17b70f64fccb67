//! A rough width for the Rust of a node, before it is written.

use express_model::ir::{AttributeRef, Condition, Expr, Literal, Node};
use step_schema::{AttributeId, TypeId};

use super::Body;

/// An expression that is wider than this is not printed on one line.
pub(super) const LINE: usize = 76;

/// What a variable, or a method without its arguments, usually takes.
const WORD: usize = 10;

impl Body<'_> {
    /// Whether `node` takes more than `columns` on one line. What has a name takes just that.
    pub(super) fn exceeds(&self, node: Node, columns: usize) -> bool {
        let (mut pending, mut width) = (vec![node], 0);
        while let Some(node) = pending.pop().filter(|_| width <= columns) {
            match node {
                Node::Expr(expr)
                    if self.bound(expr).is_some() || self.bound_thunk(expr).is_some() =>
                {
                    width += WORD
                }
                Node::Expr(Expr::Query(filter) | Expr::Count(filter))
                | Node::Condition(Condition::Any(filter) | Condition::Forbid(filter))
                    if self.bound_test(filter).is_some() =>
                {
                    width += 2 * WORD;
                    pending.push(Node::Expr(&filter.source));
                }
                _ => {
                    width += self.own_width(node);
                    node.for_each_child(&mut |child| pending.push(child));
                }
            }
        }
        width > columns
    }

    pub(super) fn types_width(&self, ids: &[TypeId]) -> usize {
        let names = ids.iter().map(|id| self.plan.type_constants.get(id.index()));
        names.map(|name| "ty::, ".len() + name.map_or(WORD, |it| it.as_str().len())).sum()
    }

    /// The width of `node` without its operands.
    fn own_width(&self, node: Node) -> usize {
        let plan = self.plan;
        let attribute =
            |id: &AttributeId| "attr::".len() + plan.attribute_constants[id.index()].as_str().len();
        let types = |ids: &[TypeId]| self.bound_types(ids).map_or(self.types_width(ids), |_| WORD);
        match node {
            Node::Expr(Expr::At(..) | Expr::Condition(_)) | Node::Condition(Condition::Not(_)) => 0,
            Node::Expr(Expr::This | Expr::Arithmetic(..)) => 4,
            Node::Expr(Expr::Variable(id)) => self.name(*id).as_str().len(),
            Node::Expr(Expr::Literal(Literal::String(text))) => text.len() + 2,
            Node::Expr(Expr::Literal(Literal::Integer(_) | Literal::Real(_))) => 3,
            Node::Expr(Expr::Attribute(_, AttributeRef::Exact(id))) => {
                ".get()".len() + attribute(id)
            }
            Node::Expr(Expr::Attribute(_, AttributeRef::OneOf(..))) => 6 * WORD,
            Node::Expr(Expr::Aggregate(elements)) => WORD * (1 + elements.len()),
            Node::Expr(Expr::UsedIn(_, Some(role))) => {
                WORD + types(&[role.entity]) + attribute(&role.attribute)
            }
            Node::Expr(Expr::Call(id, _)) => {
                let module = if self.is_function() { "" } else { "functions::" };
                module.len() + plan.functions[id.index()].as_str().len() + "(cx, &)".len()
            }
            Node::Expr(Expr::Group(_, id) | Expr::Part(_, id) | Expr::Population(id)) => {
                WORD + types(&[*id])
            }
            Node::Expr(Expr::CountTypes(_, ids) | Expr::Construct(ids, _)) => 2 * WORD + types(ids),
            Node::Condition(Condition::Is(_, ids)) => ".is()".len() + types(ids),
            Node::Expr(Expr::Query(_) | Expr::Count(_))
            | Node::Condition(Condition::Compare(..) | Condition::Any(_) | Condition::Forbid(_)) => {
                2 * WORD
            }
            _ => WORD,
        }
    }
}
