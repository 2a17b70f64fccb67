//! What the documentation of the IR promises the back ends.

use express_model::Schema;
use express_model::ir::{
    Argument, AttributeRef, Condition, Expr, Finds, FunctionKind, Node, Passing, Statement,
    Variable, VariableId,
};

pub fn verify(schema: &Schema) {
    let Schema { tables, program, origins, .. } = schema;
    assert_eq!(program.checks.len(), tables.rules.len());
    assert_eq!(origins.rules.len(), tables.rules.len());
    assert_eq!(origins.types.len(), tables.types.len());
    assert_eq!(origins.attributes.len(), tables.attributes.len());
    assert_eq!(origins.unique_rules.len(), tables.unique_rules.len());
    assert_eq!(origins.functions.len(), program.functions.len());
    let checker = |variables, given: usize, kind| {
        let visible = (0..given as u32).map(VariableId).collect();
        Checker { schema, variables, visible, kind, loops: 0 }
    };
    for check in &program.checks {
        let mut checker = checker(&check.variables, 0, None);
        checker.statements(&check.statements);
        checker.node(Node::Condition(&check.condition));
    }
    for formula in &program.formulas {
        checker(&formula.variables, 0, None).node(Node::Expr(&formula.value));
    }
    for function in &program.functions {
        let given = function.parameters.len();
        checker(&function.variables, given, Some(function.kind)).block(&function.body);
    }
}

struct Checker<'a> {
    schema: &'a Schema,
    variables: &'a [Variable],
    visible: Vec<VariableId>,
    kind: Option<FunctionKind>,
    loops: usize,
}

fn leaves(statement: &Statement) -> bool {
    match statement {
        Statement::Return(_) | Statement::Escape | Statement::Skip => true,
        Statement::If(_, a, b) => a.last().is_some_and(leaves) && b.last().is_some_and(leaves),
        _ => false,
    }
}

impl Checker<'_> {
    fn declare(&mut self, variable: VariableId) {
        assert!(variable.index() < self.variables.len() && !self.visible.contains(&variable));
        self.visible.push(variable);
    }

    fn within<'a>(&mut self, variable: VariableId, nodes: impl IntoIterator<Item = Node<'a>>) {
        self.declare(variable);
        nodes.into_iter().for_each(|node| self.node(node));
        self.visible.pop();
    }

    fn block(&mut self, block: &[Statement]) {
        let outer = self.visible.len();
        self.statements(block);
        self.visible.truncate(outer);
    }

    fn statements(&mut self, block: &[Statement]) {
        assert!(!block.iter().rev().skip(1).any(leaves), "dead code in {block:?}");
        block.iter().for_each(|statement| self.node(Node::Statement(statement)));
    }

    fn node(&mut self, node: Node<'_>) {
        stacker::maybe_grow(64 << 10, 1 << 20, || {
            self.check(node);
            self.descend(node);
        });
    }

    fn check(&self, node: Node<'_>) {
        let Schema { tables, hierarchy, program, .. } = self.schema;
        assert!(node.changes().all(|variable| self.visible.contains(&variable)));
        match node {
            Node::Expr(Expr::Variable(variable)) => assert!(self.visible.contains(variable)),
            Node::Expr(Expr::Attribute(_, AttributeRef::Exact(id))) => {
                assert_eq!(tables[*id].redeclares, None);
            }
            Node::Expr(Expr::Call(callee, arguments)) => {
                assert_eq!(program.functions[callee.index()].parameters.len(), arguments.len());
            }
            Node::Expr(Expr::Construct(parts, arguments)) => {
                let slots = parts.iter().flat_map(|&part| hierarchy.own_slots(tables, part));
                assert_eq!(slots.count(), arguments.len());
            }
            Node::Condition(Condition::And(all) | Condition::Or(all)) => assert!(all.len() > 1),
            Node::Statement(Statement::Escape | Statement::Skip) => assert!(self.loops > 0),
            Node::Statement(Statement::Return(value)) => {
                assert_eq!(value.is_none(), self.kind.unwrap() == FunctionKind::Procedure);
            }
            Node::Statement(Statement::Update(variable, _, value)) => {
                assert!(!Node::Expr(value).mentions(*variable));
            }
            Node::Statement(Statement::Call(callee, arguments)) => {
                let passing = arguments.iter().map(|argument| match argument {
                    Argument::Value(_) => Passing::Value,
                    Argument::Var(_) => Passing::Var,
                });
                assert_eq!(
                    passing.collect::<Vec<_>>(),
                    program.functions[callee.index()].parameters
                );
                for variable in node.changes() {
                    assert_eq!(node.changes().filter(|&other| other == variable).count(), 1);
                    node.for_each_child(&mut |value| assert!(!value.mentions(variable)));
                }
            }
            _ => {}
        }
    }

    fn descend(&mut self, node: Node<'_>) {
        match node {
            Node::Expr(Expr::Query(filter) | Expr::Count(filter))
            | Node::Condition(Condition::Any(filter) | Condition::Forbid(filter)) => {
                self.node(Node::Expr(&filter.source));
                self.within(filter.variable, [Node::Condition(&filter.condition)]);
            }
            Node::Expr(Expr::WithEqualKey(lookup)) => {
                [&lookup.source, &lookup.wanted]
                    .into_iter()
                    .for_each(|expr| self.node(Node::Expr(expr)));
                self.within(lookup.variable, [Node::Expr(&lookup.key)]);
            }
            Node::Expr(Expr::Acyclic(test)) => {
                [&test.path, &test.arguments]
                    .into_iter()
                    .for_each(|expr| self.node(Node::Expr(expr)));
                self.within(test.variable, [Node::Expr(&test.explore)]);
            }
            Node::Expr(Expr::Search(walk)) => {
                self.node(Node::Expr(&walk.start));
                let (Finds::AllBut(last) | Finds::Each(last)) = &walk.finds;
                self.within(walk.variable, [&walk.next, last].map(Node::Expr));
            }
            Node::Statement(Statement::Declare(variable, value)) => {
                self.node(Node::Expr(value));
                self.declare(*variable);
            }
            Node::Statement(Statement::Kept(cache, variable, block)) => {
                assert!(self.visible.contains(variable));
                cache.inputs.iter().for_each(|input| self.node(Node::Expr(input)));
                self.block(block);
            }
            Node::Statement(Statement::If(condition, then, otherwise)) => {
                self.node(Node::Condition(condition));
                self.block(then);
                self.block(otherwise);
            }
            Node::Statement(Statement::Repeat(repeat)) => {
                let outer = self.visible.len();
                if let Some(counter) = &repeat.counter {
                    let limits = [&counter.from, &counter.to].into_iter().chain(&counter.step);
                    limits
                        .chain(&counter.candidates)
                        .for_each(|limit| self.node(Node::Expr(limit)));
                    self.declare(counter.variable);
                }
                let tests = repeat.while_true.iter().chain(&repeat.until);
                tests.for_each(|test| self.node(Node::Condition(test)));
                self.loops += 1;
                self.block(&repeat.body);
                self.loops -= 1;
                self.visible.truncate(outer);
            }
            _ => node.for_each_child(&mut |child| self.node(child)),
        }
    }
}
