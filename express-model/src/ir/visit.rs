//! Walks over the IR.

use super::{Argument, Condition, Expr, Filter, Statement, VariableId};

/// A borrowed expression, condition or statement.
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

    /// The variable that this node binds, if it is a query or a look-up. Its children are not looked at.
    pub fn binds(self) -> Option<VariableId> {
        match self {
            Self::Expr(Expr::Query(filter) | Expr::Count(filter))
            | Self::Condition(Condition::Any(filter) | Condition::Forbid(filter)) => {
                Some(filter.variable)
            }
            Self::Expr(Expr::WithEqualKey(lookup)) => Some(lookup.variable),
            _ => None,
        }
    }

    /// The variables that this node assigns to, not counting its children or a
    /// [`Statement::Declare`].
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
}

/// A node that may be changed.
pub(crate) enum NodeMut<'a> {
    Expr(&'a mut Expr),
    Condition(&'a mut Condition),
    Statement(&'a mut Statement),
}

impl NodeMut<'_> {
    /// Calls `replace` on each expression from the top down, but not beneath one for which it
    /// returns true.
    pub fn replace(mut self, replace: &mut impl FnMut(&mut Expr) -> bool) {
        if let Self::Expr(expr) = &mut self
            && replace(expr)
        {
            return;
        }
        crate::descend(|| self.for_each_child(&mut |child| child.replace(replace)));
    }

    /// Calls `change` on every filter at or beneath this node, inner ones first.
    pub fn for_each_filter(mut self, change: &mut impl FnMut(&mut Filter)) {
        let again = match &mut self {
            Self::Expr(expr) => NodeMut::Expr(expr),
            Self::Condition(condition) => NodeMut::Condition(condition),
            Self::Statement(statement) => NodeMut::Statement(statement),
        };
        crate::descend(|| again.for_each_child(&mut |child| child.for_each_filter(change)));
        if let Self::Expr(Expr::Query(filter) | Expr::Count(filter))
        | Self::Condition(Condition::Any(filter) | Condition::Forbid(filter)) = self
        {
            change(filter);
        }
    }
}
