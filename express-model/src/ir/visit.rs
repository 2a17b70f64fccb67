//! Walks over the IR.

use super::{Argument, Condition, Conversion, Expr, Filter, Statement, Step, VariableId};

/// A borrowed node of any sort.
#[derive(Debug, Clone, Copy)]
pub enum Node<'a> {
    /// An expression.
    Expr(&'a Expr),
    /// A condition.
    Condition(&'a Condition),
    /// A statement.
    Statement(&'a Statement),
}

impl<'a> Node<'a> {
    /// This node and all below it, each before its children. It does not recurse.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        let (mut first, mut pending) = (Some(self), Vec::new());
        std::iter::from_fn(move || {
            let node = first.take().or_else(|| pending.pop())?;
            let siblings = pending.len();
            node.for_each_child(&mut |child| pending.push(child));
            pending[siblings..].reverse();
            Some(node)
        })
    }

    /// Whether this node or any below it reads or changes `variable`.
    pub fn mentions(self, variable: VariableId) -> bool {
        self.descendants().any(|node| {
            matches!(node, Node::Expr(Expr::Variable(read)) if *read == variable)
                || node.changes().any(|changed| changed == variable)
        })
    }

    /// The variables that this very node changes. A [`Statement::Declare`] changes none.
    pub fn changes(self) -> impl Iterator<Item = VariableId> + 'a {
        let (target, arguments): (_, &[Argument]) = match self {
            Self::Statement(Statement::Assign(place, _)) => (Some(place.variable), &[]),
            Self::Statement(
                Statement::Update(variable, ..)
                | Statement::Insert(variable, ..)
                | Statement::Remove(variable, _),
            ) => (Some(*variable), &[]),
            Self::Statement(Statement::Call(_, arguments)) => (None, arguments),
            _ => (None, &[]),
        };
        target.into_iter().chain(arguments.iter().filter_map(|argument| match argument {
            Argument::Var(variable) => Some(*variable),
            Argument::Value(_) => None,
        }))
    }

    /// Visits the nodes directly below this one, from left to right.
    pub fn for_each_child(self, visit: &mut impl FnMut(Node<'a>)) {
        match self {
            Self::Expr(expr) => below_expr(expr, visit),
            Self::Condition(condition) => below_condition(condition, visit),
            Self::Statement(statement) => below_statement(statement, visit),
        }
    }
}

fn exprs<'a>(all: impl IntoIterator<Item = &'a Expr>, visit: &mut impl FnMut(Node<'a>)) {
    all.into_iter().map(Node::Expr).for_each(visit);
}

fn below_filter<'a>(filter: &'a Filter, visit: &mut impl FnMut(Node<'a>)) {
    visit(Node::Expr(&filter.source));
    visit(Node::Condition(&filter.condition));
}

fn below_expr<'a>(expr: &'a Expr, visit: &mut impl FnMut(Node<'a>)) {
    match expr {
        Expr::Literal(_)
        | Expr::This
        | Expr::Variable(_)
        | Expr::Population(_)
        | Expr::SideEffect => {}
        Expr::Condition(condition) => visit(Node::Condition(condition)),
        Expr::Attribute(value, _)
        | Expr::Group(value, _)
        | Expr::Negate(value)
        | Expr::CountTypes(value, _)
        | Expr::UsedIn(value, _)
        | Expr::Referrers(value, _)
        | Expr::Referents(value, _)
        | Expr::Blame(value) => visit(Node::Expr(value)),
        Expr::Index(a, b)
        | Expr::Arithmetic(_, a, b)
        | Expr::TypesAmong(a, b)
        | Expr::Among(a, b) => {
            exprs([&**a, &**b], visit);
        }
        Expr::Reachable(walk) => exprs([&walk.start, &walk.excluded, &walk.next], visit),
        Expr::Slice(a, b, c) => exprs([&**a, &**b, &**c], visit),
        Expr::Aggregate(elements) => {
            for element in elements {
                visit(Node::Expr(&element.value));
                exprs(&element.repetition, visit);
            }
        }
        Expr::Query(filter) | Expr::Count(filter) => below_filter(filter, visit),
        Expr::Call(_, arguments) | Expr::BuiltIn(_, arguments) | Expr::Construct(_, arguments) => {
            exprs(arguments, visit);
        }
        Expr::Convert(value, conversion) => {
            visit(Node::Expr(value));
            let mut conversion = conversion;
            while let Conversion::Elements(inner) = conversion {
                conversion = inner;
            }
            if let Conversion::Array(first, last) = conversion {
                exprs([&**first, &**last], visit);
            }
        }
    }
}

fn below_condition<'a>(condition: &'a Condition, visit: &mut impl FnMut(Node<'a>)) {
    match condition {
        Condition::Value(value) | Condition::Exists(value) | Condition::Is(value, _) => {
            visit(Node::Expr(value));
        }
        Condition::Not(inner) => visit(Node::Condition(inner)),
        Condition::And(all) | Condition::Or(all) => all.iter().map(Node::Condition).for_each(visit),
        Condition::Xor(a, b) => [&**a, &**b].into_iter().map(Node::Condition).for_each(visit),
        Condition::Compare(_, a, b) | Condition::IsNamed(a, b) => exprs([a, b], visit),
        Condition::Interval(low, _, item, _, high) => exprs([low, item, high], visit),
        Condition::Any(filter) | Condition::Forbid(filter) => below_filter(filter, visit),
    }
}

fn below_statement<'a>(statement: &'a Statement, visit: &mut impl FnMut(Node<'a>)) {
    match statement {
        Statement::Escape | Statement::Skip => {}
        Statement::Declare(_, value)
        | Statement::Update(_, _, value)
        | Statement::Remove(_, value) => visit(Node::Expr(value)),
        Statement::Assign(place, value) => {
            for step in &place.path {
                match step {
                    Step::Attribute(_) => {}
                    Step::Index(index) => visit(Node::Expr(index)),
                    Step::Range(first, last) => {
                        visit(Node::Expr(first));
                        visit(Node::Expr(last));
                    }
                }
            }
            visit(Node::Expr(value));
        }
        Statement::If(condition, then, otherwise) => {
            visit(Node::Condition(condition));
            then.iter().chain(otherwise).map(Node::Statement).for_each(visit);
        }
        Statement::Repeat(repeat) => {
            if let Some(counter) = &repeat.counter {
                exprs([&counter.from, &counter.to].into_iter().chain(&counter.step), visit);
            }
            let controls = repeat.while_true.iter().chain(&repeat.until).map(Node::Condition);
            controls.chain(repeat.body.iter().map(Node::Statement)).for_each(visit);
        }
        Statement::Return(value) => exprs(value, visit),
        Statement::Call(_, arguments) => {
            for argument in arguments {
                if let Argument::Value(value) = argument {
                    visit(Node::Expr(value));
                }
            }
        }
        Statement::Insert(_, element, position) => exprs([element, position], visit),
    }
}
