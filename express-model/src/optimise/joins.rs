//! Narrows a query over a population to the instances that can pass its test.
//!
//! `QUERY(y <* part | y.owner :=: x)` within a query over `x` tests every pair. But only what
//! refers to `x` can pass, and the reverse index has that. The test itself still runs, so the
//! candidates need only include every instance that passes; `?` stands for "any may".
//!
//! A test may also be a call, as in STEP's `compatible_dimension`. The function then gets a
//! companion that gives the candidates for one parameter from the others.

use std::collections::HashMap;

use step_schema::{AttributeId, AttributeKind, FunctionId, Hierarchy, RuleOwner, Tables};

use super::canonical;
use crate::ir::{
    Arithmetic, AttributeRef, BuiltIn, Comparison, Condition, Element, Expr, Filter, Function,
    Literal, Node, NodeMut, Program, VariableId,
};

pub(super) fn narrow(program: &mut Program, tables: &Tables, hierarchy: &Hierarchy) {
    let mut joins = Joins {
        tables,
        hierarchy,
        functions: &mut program.functions,
        companions: HashMap::new(),
        depth: 0,
    };
    let checks = program.checks.iter_mut().zip(tables.rules.iter());
    for (check, _) in checks.filter(|(_, rule)| matches!(rule.owner, RuleOwner::Global(_))) {
        let statements = check.statements.iter_mut().map(NodeMut::Statement);
        for node in statements.chain([NodeMut::Condition(&mut check.condition)]) {
            node.for_each_filter(&mut |filter| joins.narrow(filter));
        }
    }
}

pub(super) struct Joins<'a> {
    tables: &'a Tables,
    hierarchy: &'a Hierarchy,
    pub functions: &'a mut Vec<Function>,
    pub companions: HashMap<(FunctionId, usize), Option<FunctionId>>,
    pub depth: usize,
}

/// An operand of a test that holds when its two sides have a member in common.
#[derive(Clone, Copy)]
enum Side<'a> {
    Member(&'a Expr),
    Members(&'a Expr),
}

impl<'a> Side<'a> {
    fn expr(self) -> &'a Expr {
        let (Self::Member(expr) | Self::Members(expr)) = self;
        expr
    }

    /// Always an aggregate of them, as an empty list may be a member that is shared, or no members.
    fn members(self) -> Expr {
        match self {
            Self::Member(it) => {
                Expr::Aggregate(vec![Element { value: it.clone(), repetition: None }])
            }
            Self::Members(all) => all.clone(),
        }
    }
}

fn mentions(expr: &Expr, variable: VariableId) -> bool {
    Node::Expr(expr).mentions(variable)
}

impl Joins<'_> {
    fn narrow(&mut self, filter: &mut Filter) {
        if !matches!(filter.source, Expr::Population(_)) {
            return;
        }
        let Some(candidates) = self.candidates(&filter.condition, filter.variable) else { return };
        filter.source = Expr::Among(Box::new(filter.source.clone()), Box::new(candidates));
        // Most candidates pass the test that found them, so a cheap test of something else goes first.
        if let Condition::And(all) = &mut filter.condition {
            all.sort_by_key(|operand| !self.is_cheap(operand));
        }
    }

    fn is_cheap(&self, condition: &Condition) -> bool {
        Node::Condition(condition).descendants().all(|node| match node {
            Node::Expr(Expr::Attribute(_, AttributeRef::Exact(id))) => self.is_always_stored(*id),
            Node::Expr(Expr::BuiltIn(function, _)) => {
                matches!(function, BuiltIn::HiIndex | BuiltIn::SizeOf)
            }
            Node::Expr(expr) => {
                matches!(expr, Expr::Literal(_) | Expr::Variable(_) | Expr::Group(..))
            }
            _ => true,
        })
    }

    /// The kinds of an original attribute and of all its redeclarations.
    fn kinds(&self, attribute: AttributeId) -> impl Iterator<Item = AttributeKind> {
        let redeclarations = self.hierarchy.redeclarations(attribute).iter().copied();
        redeclarations.chain([attribute]).map(|id| self.tables[id].kind)
    }

    fn is_always_stored(&self, attribute: AttributeId) -> bool {
        self.kinds(attribute)
            .all(|it| matches!(it, AttributeKind::Required | AttributeKind::Optional))
    }

    /// The attribute that this one is the inverse of, in every subtype.
    fn inverted(&self, attribute: AttributeId) -> Option<AttributeId> {
        let through = |kind| match kind {
            AttributeKind::Inverse { through, .. } => Some(through),
            _ => None,
        };
        let own = through(self.tables[attribute].kind)?;
        self.kinds(attribute).all(|kind| through(kind) == Some(own)).then_some(own)
    }

    /// An expression without `y` that holds every instance `y` for which `condition` is TRUE.
    pub fn candidates(&mut self, condition: &Condition, y: VariableId) -> Option<Expr> {
        self.candidates_for(&canonical::when(condition, true), y)
    }

    fn candidates_for(&mut self, canonical: &Condition, y: VariableId) -> Option<Expr> {
        crate::descend(|| match canonical {
            Condition::And(all) => all.iter().find_map(|operand| self.candidates_for(operand, y)),
            Condition::Or(all) if all.len() <= 16 => {
                all.iter().try_fold(Expr::empty_set(), |so_far, operand| {
                    Some(Expr::Arithmetic(
                        Arithmetic::Add,
                        Box::new(so_far),
                        Box::new(self.candidates_for(operand, y)?),
                    ))
                })
            }
            Condition::Compare(Comparison::Same, left, right) => {
                self.sharing(Side::Member(left), Side::Member(right), y)
            }
            Condition::Compare(Comparison::In, left, right) => {
                self.sharing(Side::Member(left), Side::Members(right), y)
            }
            Condition::Compare(..) => match canonical::has_member(canonical)? {
                Expr::Arithmetic(Arithmetic::Multiply, left, right) => {
                    self.sharing(Side::Members(left), Side::Members(right), y)
                }
                _ => None,
            },
            Condition::Value(Expr::Call(function, arguments)) => {
                let position =
                    arguments.iter().position(|argument| *argument == Expr::Variable(y))?;
                let mut others = arguments.clone();
                others[position] = Expr::Literal(Literal::Indeterminate);
                if others.iter().any(|other| mentions(other, y)) {
                    return None;
                }
                Some(Expr::Call(self.companion(*function, position)?, others))
            }
            _ => None,
        })
    }

    /// Every `y` for which `left` and `right` have a member in common.
    fn sharing(&self, left: Side, right: Side, y: VariableId) -> Option<Expr> {
        let (mut path, known) = match (mentions(left.expr(), y), mentions(right.expr(), y)) {
            (true, false) => (left.expr(), right),
            (false, true) => (right.expr(), left),
            _ => return None,
        };
        // Without a variable it is the same for every round, and so most likely no instance.
        let is_variable = |node| matches!(node, Node::Expr(Expr::Variable(_)));
        let mut known = Node::Expr(known.expr())
            .descendants()
            .any(is_variable)
            .then(|| Box::new(known.members()))?;
        loop {
            let (owner, back): (&Expr, _) = match path {
                Expr::Variable(_)
                    if !matches!(*known, Expr::Referrers(..) | Expr::Referents(..)) =>
                {
                    return None;
                }
                Expr::Variable(_) => return Some(*known),
                Expr::Group(owner, _) => (owner, *known),
                // These two come from the index, which has just the stored references.
                Expr::UsedIn(owner, Some(role)) => (owner, Expr::Referents(known, role.attribute)),
                Expr::Attribute(owner, AttributeRef::Exact(id)) => match self.inverted(*id) {
                    Some(through) => (owner, Expr::Referents(known, through)),
                    _ if self.is_always_stored(*id) => (owner, Expr::Referrers(known, *id)),
                    _ => return None,
                },
                _ => return None,
            };
            (path, known) = (owner, Box::new(back));
        }
    }
}
