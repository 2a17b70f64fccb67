//! Narrows a query over a population to the instances that can pass its test.
//!
//! `QUERY(y <* part | y.owner :=: x)` within a query over `x` tests every pair. But only what
//! refers to `x` can pass, and the reverse index has that. The test itself still runs, so the
//! candidates need only include every instance that passes; `?` stands for "any may".
//!
//! A test may also be a call, as in STEP's `compatible_dimension`. The function then gets a
//! companion that gives the candidates for one parameter from the others.

use std::collections::HashMap;

use step_schema::{
    AggregateKind, AttributeId, AttributeKind, FunctionId, Hierarchy, Logical, Tables,
};

use crate::ir::{
    Arithmetic, AttributeRef, BuiltIn, Comparison, Condition, Conversion, Expr, Filter, Filters,
    Function, FunctionKind, Literal, Node, Program, Repeat, Statement, Ty, Variable, VariableId,
};

/// How many companions may be under way, one for another.
const CALL_DEPTH: usize = 8;

pub(super) fn narrow(program: &mut Program, tables: &Tables, hierarchy: &Hierarchy) {
    let mut joins = Joins {
        tables,
        hierarchy,
        functions: &mut program.functions,
        companions: HashMap::new(),
        depth: 0,
    };
    let mut filters = Filters(|filter: &mut Filter| joins.narrow(filter));
    let checks = program.checks.iter_mut().zip(tables.rules.iter());
    for (check, _) in
        checks.filter(|(_, rule)| matches!(rule.owner, step_schema::RuleOwner::Global(_)))
    {
        filters.block(&mut check.statements);
        filters.condition(&mut check.condition);
    }
}

struct Joins<'a> {
    tables: &'a Tables,
    hierarchy: &'a Hierarchy,
    functions: &'a mut Vec<Function>,
    companions: HashMap<(FunctionId, usize), Option<FunctionId>>,
    depth: usize,
}

fn mentions(expr: &Expr, variable: VariableId) -> bool {
    Node::Expr(expr).mentions(variable)
}

fn empty_set() -> Expr {
    Expr::Convert(Box::new(Expr::Aggregate(Vec::new())), Conversion::Set)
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

    fn is_always_stored(&self, attribute: AttributeId) -> bool {
        let mut declarations = self.hierarchy.redeclarations(attribute).iter().chain([&attribute]);
        declarations.all(|&id| self.tables[id].is_explicit())
    }

    /// An expression without `y` that holds every instance `y` for which `condition` is TRUE.
    fn candidates(&mut self, condition: &Condition, y: VariableId) -> Option<Expr> {
        crate::descend(|| match condition {
            Condition::And(all) => all.iter().find_map(|operand| self.candidates(operand, y)),
            Condition::Or(all) if all.len() <= 16 => {
                all.iter().try_fold(empty_set(), |so_far, operand| {
                    Some(Expr::Arithmetic(
                        Arithmetic::Add,
                        Box::new(so_far),
                        Box::new(self.candidates(operand, y)?),
                    ))
                })
            }
            Condition::Compare(Comparison::Same | Comparison::In, left, right) => {
                self.sharing(left, right, y)
            }
            Condition::Compare(
                comparison,
                Expr::BuiltIn(BuiltIn::SizeOf, operands),
                Expr::Literal(Literal::Integer(n)),
            ) => {
                let needs_a_member = match comparison {
                    Comparison::Greater => *n >= 0,
                    Comparison::GreaterOrEqual | Comparison::Equal => *n >= 1,
                    _ => false,
                };
                match &operands[..] {
                    [Expr::Arithmetic(Arithmetic::Multiply, left, right)] if needs_a_member => {
                        self.sharing(left, right, y)
                    }
                    _ => None,
                }
            }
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

    /// Every `y` for which `left` and `right` are, or hold, a common instance.
    fn sharing(&self, left: &Expr, right: &Expr, y: VariableId) -> Option<Expr> {
        let (mut path, known) = match (mentions(left, y), mentions(right, y)) {
            (true, false) => (left, right),
            (false, true) => (right, left),
            _ => return None,
        };
        // Without a variable it is the same for every round, and so most likely no instance.
        let is_variable = |node| matches!(node, Node::Expr(Expr::Variable(_)));
        let mut known =
            Node::Expr(known).descendants().any(is_variable).then(|| Box::new(known.clone()))?;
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
                Expr::Attribute(owner, AttributeRef::Exact(id)) => match self.tables[*id].kind {
                    AttributeKind::Inverse { through, .. } => {
                        (owner, Expr::Referents(known, through))
                    }
                    _ if self.is_always_stored(*id) => (owner, Expr::Referrers(known, *id)),
                    _ => return None,
                },
                _ => return None,
            };
            (path, known) = (owner, Box::new(back));
        }
    }

    /// A function that gives the values of one parameter for which `id` may be TRUE.
    fn companion(&mut self, id: FunctionId, position: usize) -> Option<FunctionId> {
        if let Some(&known) = self.companions.get(&(id, position)) {
            return known;
        }
        if self.depth >= CALL_DEPTH {
            return None;
        }
        let mut companion = self.functions[id.index()].clone();
        let (body, found) =
            (std::mem::take(&mut companion.body), VariableId(companion.variables.len() as u32));
        let result = Ty::Aggregate(Some(AggregateKind::Set), Box::new(Ty::AnyEntity));
        companion.name += "_candidates";
        companion.variables.push(Variable { name: "candidates".to_owned(), ty: result.clone() });
        // It is entered first, so that it can call itself.
        let own = FunctionId::at(self.functions.len());
        self.functions.push(Function {
            kind: FunctionKind::Companion(id),
            result,
            memoised: true,
            ..companion
        });
        self.companions.insert((id, position), Some(own));

        self.depth += 1;
        let block = self.collecting(&body, VariableId(position as u32), found);
        self.depth -= 1;
        let Some(mut block) = block else {
            self.functions.truncate(own.index());
            self.companions.retain(|_, companion| companion.is_none_or(|it| it < own));
            self.companions.insert((id, position), None);
            return None;
        };
        block.insert(0, Statement::Declare(found, empty_set()));
        self.functions[own.index()].body = block;
        Some(own)
    }

    /// `block`, where each test of `y` that would return TRUE adds its candidates and goes on.
    /// Nothing else may depend on `y`, so this takes the way that the original takes for every `y`.
    fn collecting(
        &mut self,
        block: &[Statement],
        y: VariableId,
        found: VariableId,
    ) -> Option<Vec<Statement>> {
        const TRUE: Expr = Expr::Literal(Literal::Logical(Logical::True));
        let add = |candidates| Statement::Update(found, Arithmetic::Add, candidates);
        let mut collecting = Vec::new();
        for statement in block {
            match statement {
                Statement::If(test, then, otherwise) if Node::Condition(test).mentions(y) => {
                    (*then == [Statement::Return(Some(TRUE))]).then_some(())?;
                    collecting.push(add(self.candidates(test, y)?));
                    collecting.extend(self.collecting(otherwise, y, found)?);
                }
                Statement::If(test, then, otherwise) => {
                    let (then, otherwise) =
                        (self.collecting(then, y, found)?, self.collecting(otherwise, y, found)?);
                    collecting.push(Statement::If(test.clone(), then, otherwise));
                }
                Statement::Repeat(repeat) => {
                    let controls = Repeat { body: Vec::new(), ..(**repeat).clone() };
                    (!Node::Statement(&Statement::Repeat(Box::new(controls.clone()))).mentions(y))
                        .then_some(())?;
                    let body = self.collecting(&repeat.body, y, found)?;
                    collecting.push(Statement::Repeat(Box::new(Repeat { body, ..controls })));
                }
                Statement::Return(value) => {
                    match value.as_ref()? {
                        literal @ Expr::Literal(_) if *literal != TRUE => {}
                        test => collecting
                            .push(add(self.candidates(&super::logic::condition(test.clone()), y)?)),
                    }
                    collecting.push(Statement::Return(Some(Expr::Variable(found))));
                }
                other if Node::Statement(other).mentions(y) => return None,
                other => collecting.push(other.clone()),
            }
        }
        Some(collecting)
    }
}
