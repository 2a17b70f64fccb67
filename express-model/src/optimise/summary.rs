//! Reduces a function that builds a set to a normal form, its *summary*, for
//! [`searches`](super::searches) to match. A summary is never run.
//!
//! ```text
//! found := [];
//! users := USEDIN(item, '');
//! IF SIZEOF(users) >= 1 THEN
//!   REPEAT i := 1 TO HIINDEX(users); found := found + users[i]; END_REPEAT;
//! END_IF;
//! RETURN (found);
//! ```
//!
//! has the summary `Each(member, USEDIN(item, ''), [Add(member)])`. To get there:
//!
//! - local variables are replaced by their values;
//! - a loop over the indices of an aggregate becomes a loop over its members;
//! - an early exit becomes a test around the statements after it;
//! - a test that only skips a loop over an empty aggregate is dropped.
//!
//! A function that does anything else has no summary. A summary describes its function only if each
//! loop is over an aggregate that is indexed from 1, which an array need not be.

use std::collections::HashMap;

use step_schema::AggregateKind;

use super::canonical;
use crate::ir::{
    Arithmetic, BuiltIn, Comparison, Condition, Conversion, Element, Expr, Function, Literal, Node,
    NodeMut, Repeat, Statement, Ty, Variable, VariableId,
};

/// The most nodes in an expression of a summary. Replacing locals by their values can double an
/// expression at each assignment, so a function that passes this gets no summary.
const LARGEST_EXPRESSION: usize = 200;

/// One thing that the function does. Expressions mention only parameters and members of loops.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Action {
    /// Adds this member, or these members, to the result.
    Add(Expr),
    /// `Grow(before, added)`: within a loop, adds `added` to a local other than the result, which
    /// held `before` when the loop began. Later passes are still summarised as if it held `before`,
    /// so whoever matches this must show that the difference does not matter.
    Grow(Expr, Expr),
    /// `Each(member, aggregate, body)`: runs `body` with `member` bound to each member in turn.
    Each(VariableId, Expr, Vec<Action>),
    /// Runs the actions if the test passes.
    When(Test, Vec<Action>),
}

/// The test of a branch: that `condition` is TRUE or, if `holds` is false, that it is FALSE or
/// UNKNOWN, as for an `ELSE`.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Test {
    pub condition: Condition,
    pub holds: bool,
}

impl Test {
    /// The test in canonical form, for matching only: it may differ where the condition is UNKNOWN.
    pub fn canonical(&self) -> Condition {
        canonical::when(&self.condition, self.holds)
    }

    /// A condition that is TRUE exactly when the test passes.
    pub fn to_condition(&self) -> Condition {
        if self.holds {
            return self.condition.clone();
        }
        let truth = Expr::Literal(Literal::Logical(true.into()));
        Condition::Compare(
            Comparison::NotEqual,
            Expr::Condition(Box::new(self.condition.clone())),
            truth,
        )
    }
}

/// The actions of a function, with its variables and those that the summary adds.
pub(super) struct Summary {
    pub actions: Vec<Action>,
    pub variables: Vec<Variable>,
}

/// A loop `REPEAT counter := 1 TO HIINDEX(source)`, in which `member` stands for `source[counter]`.
struct Loop {
    counter: VariableId,
    source: Expr,
    member: VariableId,
}

/// Steps through a function's statements, tracking what each variable holds.
struct Summariser {
    variables: Vec<Variable>,
    /// The variable that is returned.
    result: VariableId,
    /// Whether `result` has been given its first value.
    is_result_initialised: bool,
    /// Whether anything has been added to `result`.
    has_added: bool,
    /// What each variable holds, if that is known.
    values: HashMap<VariableId, Expr>,
    /// For each local that the current loop has added to, its value before the loop. Such a local
    /// may be added to again, but not read.
    grown: HashMap<VariableId, Expr>,
    loops: Vec<Loop>,
    /// How many loops and branches enclose the present statement.
    depth: usize,
}

/// The summary of `function`, if it has a loop and returns a set.
pub(super) fn of(function: &Function) -> Option<Summary> {
    let (Statement::Return(Some(returned)), body) = function.body.split_last()? else {
        return None;
    };
    let (Expr::Variable(result), last) = split_sum(without_open_bounds(returned)) else {
        return None;
    };
    let is_set =
        matches!(function.variables[result.index()].ty, Ty::Aggregate(Some(AggregateKind::Set), _));
    let mut nodes = body.iter().map(Node::Statement).flat_map(Node::descendants);
    if !is_set || !nodes.any(|node| matches!(node, Node::Statement(Statement::Repeat(_)))) {
        return None;
    }
    let parameters =
        (0..function.parameters.len() as u32).map(VariableId).filter(|id| id != result);
    let mut summariser = Summariser {
        variables: function.variables.clone(),
        result: *result,
        is_result_initialised: false,
        has_added: false,
        values: parameters.map(|id| (id, Expr::Variable(id))).collect(),
        grown: HashMap::new(),
        loops: Vec::new(),
        depth: 0,
    };
    let mut statements = body.to_vec();
    statements
        .extend(last.into_iter().map(|it| Statement::Update(*result, Arithmetic::Add, it.clone())));
    let actions =
        summariser.block(&statements, true).filter(|_| summariser.is_result_initialised)?;
    Some(Summary { actions, variables: summariser.variables })
}

/// `expr` without a conversion to the bounds `[0:?]`, which every computed set has anyway.
fn without_open_bounds(expr: &Expr) -> &Expr {
    match expr {
        Expr::Convert(inner, Conversion::Bounds(lower, upper))
            if **lower == Expr::Literal(Literal::Integer(0))
                && **upper == Expr::Literal(Literal::Indeterminate) =>
        {
            inner
        }
        _ => expr,
    }
}

/// `a + b + c` as `a` and `[b, c]`.
fn split_sum(mut expr: &Expr) -> (&Expr, Vec<&Expr>) {
    let mut rest = Vec::new();
    while let Expr::Arithmetic(Arithmetic::Add | Arithmetic::Union, left, right) = expr {
        rest.insert(0, &**right);
        expr = left;
    }
    (expr, rest)
}

/// Whether `expr` is `[]`, as any kind of aggregate.
pub(super) fn is_empty(expr: &Expr) -> bool {
    matches!(unconverted(expr), Expr::Aggregate(members) if members.is_empty())
}

/// `expr` without any conversions to a set, a bag or a list, or of bounds. Those change neither
/// which members it has nor the order in which they first appear.
pub(super) fn unconverted(mut expr: &Expr) -> &Expr {
    use Conversion::{Bag, Bounds, List, Set};
    while let Expr::Convert(inner, Set | Bag | List | Bounds(..)) = expr {
        expr = inner;
    }
    expr
}

/// `x`, if `expr` is `[x]` or `x`.
pub(super) fn without_brackets(expr: &Expr) -> &Expr {
    match unconverted(expr) {
        Expr::Aggregate(members) => match &members[..] {
            [Element { value: only @ Expr::Variable(_), repetition: None }] => only,
            _ => expr,
        },
        _ => expr,
    }
}

impl Summariser {
    /// Summarises `statements`. `runs_to_end` says that nothing follows them in the function, or in
    /// the loop's body, so that an early exit skips only the rest of `statements`.
    fn block(&mut self, statements: &[Statement], runs_to_end: bool) -> Option<Vec<Action>> {
        let mut actions = Vec::new();
        for (position, statement) in statements.iter().enumerate() {
            match statement {
                Statement::Declare(variable, value) => {
                    self.assign(*variable, value, &mut actions)?
                }
                Statement::Assign(place, value) if place.path.is_empty() => {
                    self.assign(place.variable, value, &mut actions)?;
                }
                Statement::Update(variable, op, value) => {
                    actions.extend(self.update(*variable, *op, value)?)
                }
                Statement::Repeat(repeat) => actions.push(self.repeat(repeat)?),
                Statement::If(condition, then, otherwise)
                    if runs_to_end && self.is_early_exit(then) =>
                {
                    let rest = [otherwise, &statements[position + 1..]].concat();
                    let condition = self.condition(condition)?;
                    let rest = crate::descend(|| self.block(&rest, true))?;
                    actions.extend(guarded(condition, false, rest));
                    return Some(actions);
                }
                Statement::If(condition, then, otherwise) => {
                    let condition = self.condition(condition)?;
                    for (branch, holds) in [(then, true), (otherwise, false)] {
                        let inner = self.nested(branch, false)?;
                        actions.extend(guarded(condition.clone(), holds, inner));
                    }
                }
                _ => return None,
            }
        }
        Some(actions)
    }

    /// Whether `block` is only a `SKIP` (continue), or only a `RETURN` of the result so far.
    fn is_early_exit(&self, block: &[Statement]) -> bool {
        match block {
            [Statement::Skip] => true,
            [Statement::Return(Some(value))] if self.depth == 0 => match without_open_bounds(value)
            {
                Expr::Variable(variable) => *variable == self.result && self.is_result_initialised,
                other => is_empty(other) && !self.has_added,
            },
            _ => false,
        }
    }

    /// Summarises a branch or a loop's body, and then forgets the values of the variables that it
    /// changes.
    fn nested(&mut self, block: &[Statement], runs_to_end: bool) -> Option<Vec<Action>> {
        self.depth += 1;
        let actions = crate::descend(|| self.block(block, runs_to_end));
        self.depth -= 1;
        let nodes = block.iter().map(Node::Statement).flat_map(Node::descendants);
        nodes.flat_map(Node::changes).for_each(|variable| drop(self.values.remove(&variable)));
        actions
    }

    fn assign(
        &mut self,
        variable: VariableId,
        value: &Expr,
        actions: &mut Vec<Action>,
    ) -> Option<()> {
        if variable != self.result {
            let value = self.expr(value)?;
            self.values.insert(variable, value);
        } else if self.is_result_initialised || self.depth > 0 {
            return None;
        } else if *value != Expr::Literal(Literal::Indeterminate) {
            self.is_result_initialised = true;
            if !is_empty(value) {
                let Expr::Convert(members, Conversion::Set) = self.expr(value)? else {
                    return None;
                };
                matches!(*members, Expr::UsedIn(..)).then_some(())?;
                self.has_added = true;
                actions.push(Action::Add(*members));
            }
        }
        Some(())
    }

    fn update(
        &mut self,
        variable: VariableId,
        op: Arithmetic,
        value: &Expr,
    ) -> Option<Vec<Action>> {
        let value = self.expr(value)?;
        let is_addition = matches!(op, Arithmetic::Add | Arithmetic::Union)
            || (op == Arithmetic::Append
                && matches!(value, Expr::Variable(_))
                && !self.loops.is_empty());
        let (first, rest) = split_sum(&value);
        // Only `member + aggregate` is taken apart: any other sum may be one of numbers or strings.
        let is_split = matches!(first, Expr::Variable(_)) && matches!(rest[..], [Expr::Call(..)]);
        let added = if is_split { vec![first, rest[0]] } else { vec![&value] };
        let added = added.into_iter().map(|each| without_brackets(each).clone());
        if variable == self.result {
            self.has_added = true;
            return (is_addition && self.is_result_initialised)
                .then(|| added.map(Action::Add).collect());
        }
        let before = self
            .values
            .get(&variable)
            .or(self.grown.get(&variable).filter(|_| !self.loops.is_empty()))?
            .clone();
        if !self.loops.is_empty() {
            // After `seen := seen + member`, later uses of `seen` are still summarised by its old
            // value. After adding anything else, its value counts as unknown.
            if !matches!(without_brackets(&value), Expr::Variable(_)) {
                self.values.remove(&variable);
                self.grown.insert(variable, before.clone());
            }
            return is_addition
                .then(|| added.map(|each| Action::Grow(before.clone(), each)).collect());
        }
        self.values
            .insert(variable, Expr::Arithmetic(op, Box::new(before), Box::new(value.clone())));
        Some(Vec::new())
    }

    fn repeat(&mut self, repeat: &Repeat) -> Option<Action> {
        let Repeat { counter: Some(counter), while_true: None, until: None, body } = repeat else {
            return None;
        };
        let Expr::BuiltIn(BuiltIn::SizeOf | BuiltIn::HiIndex, of) = self.expr(&counter.to)? else {
            return None;
        };
        let from = self.expr(&counter.from)?;
        let is_from_first = from == Expr::Literal(Literal::Integer(1))
            || from == Expr::BuiltIn(BuiltIn::LoIndex, of.clone());
        (is_from_first && counter.step.is_none()).then_some(())?;
        // A pass may read what the pass before it assigned, so those values are unknown.
        for node in body.iter().map(Node::Statement).flat_map(Node::descendants) {
            if let Node::Statement(Statement::Assign(place, _)) = node {
                self.values.remove(&place.variable);
            }
        }
        let (member, source) = (VariableId(self.variables.len() as u32), of.into_iter().next()?);
        self.variables.push(Variable { name: "each".to_owned(), ty: Ty::Any });
        self.loops.push(Loop { counter: counter.variable, source, member });
        let actions = self.nested(body, true)?;
        self.grown.clear();
        let source = self.loops.pop()?.source;
        Some(Action::Each(member, source, actions))
    }

    fn condition(&self, condition: &Condition) -> Option<Condition> {
        self.expr(&Expr::Condition(Box::new(condition.clone()))).map(super::logic::condition)
    }

    /// `expr` in terms of the parameters and the members of the loops.
    fn expr(&self, expr: &Expr) -> Option<Expr> {
        let (mut copy, mut is_known) = (expr.clone(), true);
        let bound: Vec<_> = Node::Expr(expr).descendants().filter_map(Node::binds).collect();
        NodeMut::Expr(&mut copy).replace(&mut |part| {
            let value = match &*part {
                Expr::Variable(variable) if !bound.contains(variable) => {
                    self.values.get(variable).cloned()
                }
                Expr::Index(base, index) => match self.member_at(base, index) {
                    Some(member) => Some(Expr::Variable(member)),
                    None => return false,
                },
                _ => return false,
            };
            is_known &= value.map(|value| *part = value).is_some();
            true
        });
        Some(copy).filter(|copy| {
            is_known && Node::Expr(copy).descendants().nth(LARGEST_EXPRESSION).is_none()
        })
    }

    /// The loop's member variable, if `base[index]` is the current member of an enclosing loop.
    fn member_at(&self, base: &Expr, index: &Expr) -> Option<VariableId> {
        let counted = self.loops.iter().find(|it| *index == Expr::Variable(it.counter))?;
        (self.expr(base)? == counted.source).then_some(counted.member)
    }
}

/// Wraps `actions` in the test that `condition` is TRUE, or is not, as `holds` says. The test is
/// left out if it only checks that the aggregate that they loop over exists or has members.
fn guarded(condition: Condition, holds: bool, actions: Vec<Action>) -> Vec<Action> {
    let test = match (condition, holds) {
        _ if actions.is_empty() => return actions,
        (Condition::And(all), true) | (Condition::Or(all), false) => {
            return all.into_iter().rev().fold(actions, |inner, each| guarded(each, holds, inner));
        }
        (condition, _) => Test { condition, holds },
    };
    let canonical = test.canonical();
    let tested = match (&canonical, canonical::size_test(&canonical)) {
        (Condition::Exists(value), _) | (_, Some((value, Comparison::Greater, 0))) => Some(value),
        _ => None,
    };
    let needs_no_test = |action: &Action| match action {
        Action::Each(_, source, _) | Action::Add(source @ Expr::UsedIn(..)) => {
            Some(source) == tested
        }
        _ => false,
    };
    if actions.iter().all(needs_no_test) { actions } else { vec![Action::When(test, actions)] }
}
