//! Marks the queries over a population whose test depends only on each member's types.
//!
//! Before, `exactly_one_of` runs for every item in the file:
//!
//! ```text
//! QUERY(x <* item | NOT exactly_one_of(x, ['S.POINT', 'S.CURVE']))
//! ```
//!
//! After, it runs for the first item of each combination of entities, and the others get that
//! verdict.
//!
//! Condition: the test uses `x` only in `TYPEOF(x)` and `EXISTS(x)`, or passes it to a function that
//! uses its parameter only so. Nothing else that the test reads can change while the query runs.

use std::collections::HashMap;

use step_schema::FunctionId;

use crate::ir::{BuiltIn, Condition, Expr, Function, Node, NodeMut, Program, VariableId};

/// Following a call follows those in its function. This limits that nesting.
const MAX_CALL_DEPTH: usize = 8;

pub(super) fn mark(program: &mut Program) {
    let mut uses = Uses { functions: &program.functions, parameters: HashMap::new(), depth: 0 };
    for check in program.checks.iter_mut().filter(|check| !check.has_side_effects) {
        let statements = check.statements.iter_mut().map(NodeMut::Statement);
        for node in statements.chain([NodeMut::Condition(&mut check.condition)]) {
            node.for_each_filter(&mut |filter| {
                let test = Node::Condition(&filter.condition);
                // A test without a call is as quick as looking up its verdict.
                let has_call = |node| matches!(node, Node::Expr(Expr::Call(..)));
                filter.is_by_type = matches!(filter.source, Expr::Population(_))
                    && test.descendants().any(has_call)
                    && uses.are_only_of_type(test, filter.variable);
            });
        }
    }
}

struct Uses<'a> {
    functions: &'a [Function],
    /// Whether a function uses only the type of this parameter. It is false while that is being
    /// worked out, so a recursive function does not qualify.
    parameters: HashMap<(FunctionId, VariableId), bool>,
    depth: usize,
}

impl Uses<'_> {
    /// Whether every mention of `variable` in `code` asks only for its type.
    fn are_only_of_type(&mut self, code: Node<'_>, variable: VariableId) -> bool {
        let it = &Expr::Variable(variable);
        let (mut mentions, mut of_type) = (0, 0);
        for node in code.descendants() {
            mentions += node.changes().filter(|&changed| changed == variable).count();
            match node {
                Node::Expr(Expr::Variable(read)) => mentions += usize::from(*read == variable),
                Node::Condition(
                    Condition::Is(value, _)
                    | Condition::IsNamed(value, _)
                    | Condition::Exists(value),
                ) => of_type += usize::from(value == it),
                Node::Expr(Expr::CountTypes(value, _) | Expr::TypesAmong(value, _)) => {
                    of_type += usize::from(**value == *it);
                }
                Node::Expr(Expr::BuiltIn(BuiltIn::TypeOf, of)) => {
                    of_type += usize::from(of[0] == *it)
                }
                Node::Expr(Expr::Call(function, arguments)) => {
                    let passed = (0..).map(VariableId).zip(arguments).filter(|(_, arg)| *arg == it);
                    of_type +=
                        passed.filter(|&(at, _)| self.is_type_parameter(*function, at)).count();
                }
                _ => {}
            }
        }
        mentions == of_type
    }

    fn is_type_parameter(&mut self, id: FunctionId, parameter: VariableId) -> bool {
        let function = &self.functions[id.index()];
        if let Some(&known) = self.parameters.get(&(id, parameter)) {
            return known;
        }
        if self.depth >= MAX_CALL_DEPTH || function.has_side_effects {
            return false;
        }
        self.parameters.insert((id, parameter), false);
        self.depth += 1;
        let mut body = function.body.iter().map(Node::Statement);
        let is_only_of_type = body.all(|statement| self.are_only_of_type(statement, parameter));
        self.depth -= 1;
        self.parameters.insert((id, parameter), is_only_of_type);
        is_only_of_type
    }
}
