//! Whether the order of an enumeration's items matters.

use express_model::ir::{self, Comparison, Condition, Conversion, Expr, Literal, Node, Ty};
use step_schema::{AttributeId, Domain, Hierarchy, RuleOwner, TypeId, TypeKind};

use crate::side::Side;

/// Whether any code applies `<` or the like to what may be a value of `enumeration`.
pub(super) fn is_compared_by_order(side: &Side<'_>, enumeration: TypeId) -> bool {
    let (tables, program) = (side.tables, &side.schema.program);
    let TypeKind::Enumeration(items) = &tables[enumeration].kind else { return false };
    let is_it = |id| Hierarchy::base(tables, id) == enumeration;
    let is_typed = |ty: &Ty| matches!(ty, Ty::Named(id) if is_it(*id));
    let holds_it = |&id: &AttributeId| {
        let mut domain = tables[tables[id].domain];
        while let Domain::Aggregate(aggregate) = domain {
            domain = tables[aggregate.element];
        }
        matches!(domain, Domain::Named(named) if is_it(named))
    };
    let orders = |root: Node<'_>, variables: &[ir::Variable], is_self: bool| {
        let is_value = |node| match node {
            Node::Expr(Expr::This) => is_self,
            Node::Expr(Expr::Literal(Literal::Item(item))) => items.contains(item),
            Node::Expr(Expr::Variable(id)) => is_typed(&variables[id.index()].ty),
            Node::Expr(Expr::Call(id, _)) => is_typed(&program.functions[id.index()].result),
            Node::Expr(Expr::Convert(_, Conversion::Defined(id))) => is_it(*id),
            Node::Expr(Expr::Attribute(_, ir::AttributeRef::Exact(id))) => holds_it(id),
            Node::Expr(Expr::Attribute(_, ir::AttributeRef::OneOf(ids))) => {
                ids.iter().any(holds_it)
            }
            _ => false,
        };
        root.descendants().any(|node| {
            use Comparison::*;
            let is_ordering = matches!(
                node,
                Node::Condition(
                    Condition::Interval(..)
                        | Condition::Compare(Less | LessOrEqual | Greater | GreaterOrEqual, ..)
                )
            );
            is_ordering && node.descendants().any(is_value)
        })
    };
    let in_block = |block: &[ir::Statement], variables: &[ir::Variable]| {
        block.iter().any(|statement| orders(Node::Statement(statement), variables, false))
    };
    program.checks.iter().zip(tables.rules.iter()).any(|(check, rule)| {
        let is_self = matches!(rule.owner, RuleOwner::Type(owner) if is_it(owner));
        in_block(&check.statements, &check.variables)
            || orders(Node::Condition(&check.condition), &check.variables, is_self)
    }) || program.functions.iter().any(|function| in_block(&function.body, &function.variables))
        || program.formulas.iter().any(|it| orders(Node::Expr(&it.value), &it.variables, false))
}
