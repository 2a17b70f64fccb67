//! The rules, formulas and functions of a schema, and which of them call which.

use express_model::Schema;
use express_model::ir::{Expr, Node, Statement};
use step_schema::{AttributeId, AttributeKind, FormulaId, FunctionId, RuleId};

/// One rule, formula or function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Code {
    Rule(RuleId),
    Formula(FormulaId),
    Function(FunctionId),
}

impl Code {
    /// Every statement, condition and expression in it.
    pub fn nodes(self, schema: &Schema) -> impl Iterator<Item = Node<'_>> {
        let program = &schema.program;
        let (statements, last): (&[Statement], _) = match self {
            Self::Rule(id) => {
                let check = &program.checks[id.index()];
                (&check.statements, Some(Node::Condition(&check.condition)))
            }
            Self::Formula(id) => (&[], Some(Node::Expr(&program.formulas[id.index()].value))),
            Self::Function(id) => (&program.functions[id.index()].body, None),
        };
        statements.iter().map(Node::Statement).chain(last).flat_map(Node::descendants)
    }

    /// The functions that it calls, and the formulas of the attributes that it reads.
    pub fn needs(self, schema: &Schema) -> impl Iterator<Item = Code> {
        self.nodes(schema).flat_map(move |node| {
            let (function, attributes): (_, &[AttributeId]) = match node {
                Node::Expr(Expr::Call(id, _)) | Node::Statement(Statement::Call(id, _)) => {
                    (Some(*id), &[])
                }
                Node::Expr(Expr::Attribute(_, attribute)) => (None, attribute.candidates()),
                _ => (None, &[]),
            };
            let formulas =
                attributes.iter().flat_map(|&id| formulas_of(schema, schema.tables.original(id)));
            function
                .map(Self::Function)
                .into_iter()
                .chain(formulas.map(|(_, id)| Self::Formula(id)))
        })
    }
}

/// Wherever the attribute `original` or a redeclaration of it is derived: that, with its formula.
pub(crate) fn formulas_of(
    schema: &Schema,
    original: AttributeId,
) -> impl Iterator<Item = (AttributeId, FormulaId)> {
    let declarations = schema.hierarchy.redeclarations(original).iter().copied().chain([original]);
    declarations.filter_map(|id| match schema.tables[id].kind {
        AttributeKind::Derived(formula) => Some((id, formula)),
        _ => None,
    })
}
