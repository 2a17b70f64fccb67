//! Narrows a query or a loop to the members that could pass its test, as a database turns a nested
//! loop into a join. It applies to populations, and within another loop to sets in variables.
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
//! A query or a conversion to a set may stand anywhere in a path. Where an enclosing loop goes through
//! the same set again, there are two more:
//!
//! | Test | Candidates |
//! |---|---|
//! | `y IN e` | The members of `e` |
//! | `key = e`, `key :=: e`, where `key` depends on `y` alone | Those whose key has the hash of `e`, from a table that is built once |
//!
//! A loop `REPEAT i := 1 TO SIZEOF(set)` is narrowed if its whole body is within `IF`s that have no
//! `ELSE`. Then `set[i]` is `y`, and only the tests count whose variables the loop leaves alone.
//!
//! The index holds only references between instances. If `e` turns out to be anything else, such as
//! a string, the candidates are `?` and the query runs over the whole set.
//!
//! The operands of a narrowed population's `AND` are also reordered, cheap ones first. That is safe
//! because they have no side effects.

use std::collections::HashMap;

use step_schema::{AggregateKind, AttributeId, AttributeKind, FunctionId, Hierarchy, Tables};

use super::flow::{self, Code, Variables};
use super::summary::unconverted;
use super::{Caches, canonical};
use crate::ir::{
    Arithmetic, AttributeRef, BuiltIn, Comparison, Condition, Element, Expr, Filter, Function,
    KeyLookup, Literal, Node, NodeMut, Program, Repeat, Statement, Ty, Variable, VariableId,
};

/// Narrows queries and loops, and adds the companions that this needs to `program.functions`.
pub(super) fn narrow(
    program: &mut Program,
    tables: &Tables,
    hierarchy: &Hierarchy,
    set_copiers: &[FunctionId],
    caches: &mut Caches,
) {
    let declared = program.functions.len();
    let mut joins = Joins {
        tables,
        hierarchy,
        set_copiers,
        caches,
        functions: &mut program.functions,
        companions: HashMap::new(),
        may_follow_calls: true,
        depth: 0,
    };
    program.checks.iter_mut().filter_map(Code::of_check).for_each(|code| joins.narrow(code));
    let mut functions = std::mem::take(joins.functions);
    joins.may_follow_calls = false;
    functions[..declared].iter_mut().filter_map(Code::of_function).for_each(|it| joins.narrow(it));
    program.functions = functions;
}

pub(super) struct Joins<'a> {
    tables: &'a Tables,
    hierarchy: &'a Hierarchy,
    /// The functions that only copy their argument into a set.
    set_copiers: &'a [FunctionId],
    caches: &'a mut Caches,
    pub functions: &'a mut Vec<Function>,
    /// By function and position of the parameter. `None` records that there can be no companion.
    pub companions: HashMap<(FunctionId, usize), Option<FunctionId>>,
    /// False once functions are narrowed themselves, since a companion is made from one as written.
    pub may_follow_calls: bool,
    /// How many companions are being built, each for a call in the one before.
    pub depth: usize,
}

/// A set whose members are tested one by one.
#[derive(Clone, Copy)]
struct Scan<'a> {
    source: &'a Expr,
    /// Whether an enclosing loop goes through the same set again, so that a hash table pays.
    is_repeated: bool,
}

impl<'a> Scan<'a> {
    /// `None` unless `source` is a population, or a set in a variable and within another loop.
    fn of(source: &'a Expr, variables: &[Variable], varying: Option<&Variables>) -> Option<Self> {
        let is_repeated = match source {
            Expr::Population(_) => varying.is_some(),
            Expr::Variable(set) => match variables[set.index()].ty {
                Ty::Aggregate(Some(AggregateKind::Set), _) => !varying?.contains(set),
                _ => return None,
            },
            _ => return None,
        };
        Some(Self { source, is_repeated })
    }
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

/// The tests that must each be TRUE for `condition` to be.
fn requirements(condition: &Condition) -> &[Condition] {
    match condition {
        Condition::And(all) => all,
        one => std::slice::from_ref(one),
    }
}

impl Joins<'_> {
    fn narrow(&mut self, code: Code<'_>) {
        code.walk(|node, variables, varying| {
            if let NodeMut::Statement(Statement::Repeat(repeat)) = node {
                let candidates = self.candidates_of_loop(repeat, variables, varying);
                repeat.counter.iter_mut().zip(candidates).for_each(|(counter, candidates)| {
                    counter.candidates = Some(candidates);
                });
            } else if let Some(filter) = flow::filter_of(node) {
                self.narrow_query(filter, variables, varying);
            }
            true
        });
    }

    fn narrow_query(
        &mut self,
        filter: &mut Filter,
        variables: &[Variable],
        varying: Option<&Variables>,
    ) {
        let Some(scan) = Scan::of(&filter.source, variables, varying) else { return };
        let test = canonical::when(&filter.condition, true);
        let Some(candidates) = self.candidates_in(scan, &test, filter.variable) else { return };
        // Most candidates pass the test that they were found from, so run cheap tests first: those
        // are the ones that may reject a candidate.
        if let (Expr::Population(_), Condition::And(all)) = (&filter.source, &mut filter.condition)
        {
            all.sort_by_key(|operand| !self.is_cheap(operand));
        }
        filter.source = Expr::Among(Box::new(filter.source.clone()), Box::new(candidates));
    }

    fn candidates_of_loop(
        &mut self,
        repeat: &Repeat,
        variables: &mut Vec<Variable>,
        varying: Option<&Variables>,
    ) -> Option<Expr> {
        const ONE: Expr = Expr::Literal(Literal::Integer(1));
        let counter = repeat.counter.as_ref()?;
        let scan = Scan::of(counter.source()?, variables, varying)?;
        let changed = flow::varying_in(repeat);
        let is_steady = |node| flow::free(node).iter().all(|it| !changed.contains(it));
        let first = Expr::BuiltIn(BuiltIn::LoIndex, vec![scan.source.clone()]);
        let visits_each = (counter.from == ONE || counter.from == first)
            && counter.step.as_ref().is_none_or(|step| *step == ONE)
            && repeat.until.is_none()
            && repeat.while_true.iter().all(|it| !Node::Condition(it).mentions(counter.variable))
            && is_steady(Node::Expr(scan.source));
        visits_each.then_some(())?;

        let y = VariableId(variables.len() as u32);
        let member =
            Expr::Index(Box::new(scan.source.clone()), Box::new(Expr::Variable(counter.variable)));
        let (mut body, mut tests) = (&repeat.body[..], Vec::new());
        while let [Statement::If(test, then, otherwise)] = body
            && otherwise.is_empty()
        {
            let mut test = canonical::when(test, true);
            flow::replace(NodeMut::Condition(&mut test), &member, &Expr::Variable(y));
            tests.extend_from_slice(requirements(&test));
            body = then;
        }
        tests.retain(|test| {
            flow::free(Node::Condition(test)).iter().all(|it| !changed.contains(it))
        });
        let candidates = self.candidates_in(scan, &Condition::And(tests), y)?;
        if Node::Expr(&candidates).binds() == Some(y) {
            Variable::add(variables, "candidate", &Ty::Any);
        }
        Some(candidates)
    }

    /// The candidates for `y` among the members of a set, by the index if possible, and else by value.
    fn candidates_in(&mut self, scan: Scan, canonical: &Condition, y: VariableId) -> Option<Expr> {
        self.candidates_for(canonical, y).or_else(|| {
            let mut tests = requirements(canonical).iter().filter(|_| scan.is_repeated);
            tests.find_map(|test| self.candidates_by_value(scan.source, test, y))
        })
    }

    fn candidates_by_value(&mut self, set: &Expr, test: &Condition, y: VariableId) -> Option<Expr> {
        let (left, right) = match test {
            Condition::Compare(Comparison::In, member, all) if *member == Expr::Variable(y) => {
                return Some(all.clone()).filter(|all| !mentions(all, y));
            }
            Condition::Compare(Comparison::Equal | Comparison::Same, left, right) => (left, right),
            Condition::Not(inner) => match &**inner {
                Condition::Compare(Comparison::NotEqual, left, right) => (left, right),
                _ => return None,
            },
            _ => return None,
        };
        let (key, wanted) = [(left, right), (right, left)].into_iter().find(|(key, wanted)| {
            let (key, wanted) = (Node::Expr(key), flow::free(Node::Expr(wanted)));
            let is_of_y_alone = flow::free(key) == [y] && !flow::mentions_self(key);
            is_of_y_alone && !wanted.is_empty() && !wanted.contains(&y)
        })?;
        Some(Expr::WithEqualKey(Box::new(KeyLookup {
            cache: self.caches.next(),
            source: set.clone(),
            wanted: wanted.clone(),
            variable: y,
            key: key.clone(),
        })))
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
            let (owner, back): (&Expr, _) = match unconverted(path) {
                Expr::Variable(start) => {
                    let is_looked_up = matches!(
                        *known,
                        Expr::Referrers(..) | Expr::Referents(..) | Expr::ReferentsInRole(..)
                    );
                    return (*start == y && is_looked_up).then_some(*known);
                }
                // These hold no instance that their operand does not.
                Expr::Group(owner, _) => (owner, *known),
                Expr::Query(filter) => (&filter.source, *known),
                Expr::Call(id, of) if self.set_copiers.contains(id) => (&of[0], *known),
                // `USEDIN` and inverse attributes are themselves read from the index, so following
                // the stored references forwards undoes them exactly.
                Expr::UsedIn(owner, Some(role)) => (owner, Expr::Referents(known, role.attribute)),
                Expr::BuiltIn(BuiltIn::UsedIn, of) if !mentions(&of[1], y) => {
                    (&of[0], Expr::ReferentsInRole(known, Box::new(of[1].clone())))
                }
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
