//! Narrows a query over all instances of an entity to those that could pass its test, as a database
//! turns a nested loop into an index join. It applies to global rules.
//!
//! Before, the inner query tests every part for every `x`:
//!
//! ```text
//! QUERY(x <* assembly | SIZEOF(QUERY(y <* part | y.owner :=: x)) = 0)
//! ```
//!
//! After, it looks up the instances that refer to `x` in the runtime's index of references:
//!
//! ```text
//! QUERY(x <* assembly | SIZEOF(QUERY(y <* (part among owner-referrers of x) | y.owner :=: x)) = 0)
//! ```
//!
//! Condition: the *candidates* include every instance for which the test is TRUE. The test still
//! runs on each, so extra candidates do no harm. They are found from these tests, where `path`
//! leads from `y` through explicit attributes that no subtype derives, inverse attributes or
//! `USEDIN`, and `e` does not mention `y`:
//!
//! | Test | Candidates |
//! |---|---|
//! | `path :=: e`, `path IN e`, `e IN path`, `SIZEOF(path * e) > 0` | Follow `path` backwards from `e` |
//! | `a AND b` | Those of either operand |
//! | `a OR b` | Those of both operands together |
//! | `f(x, y)` | The result of the function's [companion](super::companions) |
//!
//! The index holds only references between instances. If `e` turns out to be anything else, such as
//! a string, the candidates are `?` and the query runs over the whole population.
//!
//! The operands of a narrowed query's `AND` are also reordered, cheap ones first. That is safe
//! because they have no side effects.

use std::collections::HashMap;

use step_schema::{AttributeId, AttributeKind, FunctionId, Hierarchy, RuleOwner, Tables};

use super::canonical;
use crate::ir::{
    Arithmetic, AttributeRef, BuiltIn, Comparison, Condition, Element, Expr, Filter, Function,
    Literal, Node, NodeMut, Program, VariableId,
};

/// Narrows every query over a population in the global rules, and adds the companions that this
/// needs to `program.functions`.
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
    /// By function and position of the parameter. `None` records that there can be no companion.
    pub companions: HashMap<(FunctionId, usize), Option<FunctionId>>,
    /// How many companions are being built, each for a call in the one before.
    pub depth: usize,
}

/// One side of a test that is TRUE only if the two sides have a value in common. In `a IN b`, `a`
/// is a single `Member` and `b` is an aggregate of `Members`.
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

    /// This side as an aggregate. A single member is wrapped as `[member]`, so that the runtime can
    /// tell a member that is itself an empty list from a side with no members.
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
        // Most candidates pass the test that they were found from, so run cheap tests first: those
        // are the ones that may reject a candidate.
        if let Condition::And(all) = &mut filter.condition {
            all.sort_by_key(|operand| !self.is_cheap(operand));
        }
    }

    /// Whether `condition` needs no call, query or computed attribute.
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

    /// Whether the value of `attribute` always comes from the file, so that the index has its
    /// references. It does not if any subtype redeclares the attribute as derived.
    fn is_always_stored(&self, attribute: AttributeId) -> bool {
        self.kinds(attribute)
            .all(|it| matches!(it, AttributeKind::Required | AttributeKind::Optional))
    }

    /// For `attribute : SET OF part FOR owner`, the attribute `owner`. `None` if `attribute` is not
    /// an inverse, or if a subtype redeclares it as anything else.
    fn inverse_of(&self, attribute: AttributeId) -> Option<AttributeId> {
        let through = |kind| match kind {
            AttributeKind::Inverse { through, .. } => Some(through),
            _ => None,
        };
        let own = through(self.tables[attribute].kind)?;
        self.kinds(attribute).all(|kind| through(kind) == Some(own)).then_some(own)
    }

    /// An expression, not mentioning `y`, for an aggregate that includes every instance `y` for
    /// which `condition` is TRUE. `None` if the condition has none of the forms in the module's
    /// table.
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
                self.candidates_by_path(Side::Member(left), Side::Member(right), y)
            }
            Condition::Compare(Comparison::In, left, right) => {
                self.candidates_by_path(Side::Member(left), Side::Members(right), y)
            }
            Condition::Compare(..) => match canonical::has_member(canonical)? {
                Expr::Arithmetic(Arithmetic::Multiply, left, right) => {
                    self.candidates_by_path(Side::Members(left), Side::Members(right), y)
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

    /// The candidates for `y` where `left` and `right` must have a value in common. One side must
    /// be a path from `y`, which is undone step by step: for `y.a.b :=: x`, find what refers to `x`
    /// through `b`, and then what refers to those through `a`.
    fn candidates_by_path(&self, left: Side, right: Side, y: VariableId) -> Option<Expr> {
        let (mut path, known) = match (mentions(left.expr(), y), mentions(right.expr(), y)) {
            (true, false) => (left.expr(), right),
            (false, true) => (right.expr(), left),
            _ => return None,
        };
        // A side with no variable is a constant, such as a string, and is unlikely to be an
        // instance that the index could look up.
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
                // `USEDIN` and inverse attributes are themselves read from the index, so following
                // the stored references forwards undoes them exactly.
                Expr::UsedIn(owner, Some(role)) => (owner, Expr::Referents(known, role.attribute)),
                Expr::Attribute(owner, AttributeRef::Exact(id)) => match self.inverse_of(*id) {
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
