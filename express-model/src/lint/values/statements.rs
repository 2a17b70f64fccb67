//! Statements, and the paths through them (ISO 10303-11, clause 13).

use std::rc::Rc;

use express_parser::ast::{self, BinaryOp, DeclKind, ExprKind, Stmt, StmtKind};
use express_parser::visit::{self, Visit};

use super::facts::{Facts, Outcome, Outcomes, either};
use super::numbers::Counter;
use super::range::Range;
use super::set::Values;
use super::value::{Detail, Form, Value};
use super::verdicts::Kind;
use super::{Analyser, Binding};
use crate::mentions::{self, Mention};
use crate::name::{Name, Set};
use crate::{Code, Diagnostic};

/// Each branch copies the variables, so only this many are followed.
const MOST_VARIABLES: usize = 64;

#[derive(Clone)]
pub(super) struct Variable<'a> {
    pub value: Value<'a>,
    /// Its declared type.
    form: Form<'a>,
}

/// The end of one way through some statements.
struct Path<'a> {
    variables: Vec<Variable<'a>>,
    facts: Facts,
}

impl<'a> Analyser<'_, 'a> {
    pub fn check_algorithm(&mut self, decl: &'a ast::Decl) {
        let end = self.run(decl, Vec::new(), &Facts::default());
        // A function that ends without a RETURN gives `?`, which is the right answer to a `?`.
        if matches!(decl.kind, DeclKind::Function(_))
            && end.is_some_and(|it| !it.needs_indeterminate)
        {
            let name = decl.name();
            let message = format!("`{name}` can end without a RETURN, and then gives `?`");
            let mut warning = Diagnostic::warning(Code::MissingReturn, name.span, message);
            if let Some(last) = decl.body().and_then(|body| body.stmts.last()) {
                let end = express_parser::Span { start: last.span.end - 1, ..last.span };
                warning = warning.with_related(end, "a path goes past this");
            }
            self.pass.push(warning);
        }
    }

    /// What the function `decl` can give for `arguments`.
    pub fn results_of(
        &mut self,
        decl: &'a ast::Decl,
        arguments: Vec<Value<'a>>,
        facts: &Facts,
    ) -> Option<Values> {
        let end = self.run(decl, arguments, facts).map(|_| Values::INDETERMINATE);
        let results = self.frame.results.iter().map(|result| Values::clone(&result.values));
        results.chain(end).reduce(|so_far, next| so_far.join(&next))
    }

    /// Runs the body of `decl`, and gives the facts at its end. A parameter without an argument may be anything.
    pub fn run(
        &mut self,
        decl: &'a ast::Decl,
        arguments: Vec<Value<'a>>,
        facts: &Facts,
    ) -> Outcome {
        let (body, scope) = (decl.body()?, self.frame.scope);
        let unfollowed = changed_indirectly(body);
        let parameters: usize = decl.params().iter().map(|group| group.names.len()).sum();
        let mut arguments = arguments.into_iter();
        for (position, (name, ty)) in mentions::variables(decl).enumerate() {
            let (form, argument) = (self.form_of(scope, ty), arguments.next());
            let mut binding = Binding::Unfollowed;
            if position < MOST_VARIABLES && !unfollowed.contains(&name.into()) {
                let value = match argument.filter(|_| position < parameters) {
                    Some(argument) => self.stored(argument, form),
                    // A local without a value is left to the lint for that.
                    None => self.anything(form),
                };
                binding = Binding::Variable(self.frame.variables.len());
                self.frame.variables.push(Variable { value, form });
            }
            self.frame.bindings.insert(name.into(), binding);
        }
        for group in &body.locals {
            if let Some(initial) = &group.initial {
                let value = self.value(initial, facts);
                group.names.iter().for_each(|name| self.assign(name, Some(value.clone())));
            }
        }
        self.report_settled();
        self.block(&body.stmts, facts.clone())
    }

    fn anything(&mut self, form: Form<'a>) -> Value<'a> {
        let term = self.terms.unique();
        self.declared(term, form, true)
    }

    /// Gives the variable `name` a value, or with `None` one that is not known.
    fn assign(&mut self, name: &'a ast::Ident, value: Option<Value<'a>>) {
        let Some(&Binding::Variable(slot)) = self.frame.bindings.get(&name.into()) else { return };
        let form = self.frame.variables[slot].form;
        self.frame.variables[slot].value = match value {
            Some(value) => self.stored(value, form),
            None => self.anything(form),
        };
    }

    fn block(&mut self, stmts: &'a [Stmt], facts: Facts) -> Outcome {
        stmts.iter().try_fold(facts, |facts, stmt| {
            let after = crate::descend(|| self.statement(stmt, facts));
            self.report_settled();
            after
        })
    }

    fn statement(&mut self, stmt: &'a Stmt, mut facts: Facts) -> Outcome {
        match &stmt.kind {
            StmtKind::Null => {}
            StmtKind::Compound(stmts) => return self.block(stmts, facts),
            StmtKind::Alias(alias) => {
                return self
                    .with(&alias.name, Binding::Unfollowed, |it| it.block(&alias.body, facts));
            }
            StmtKind::Assign { target, value } => {
                let value = self.value(value, &facts);
                match &target.kind {
                    ExprKind::Name(name) => self.assign(name, Some(value)),
                    _ => self.change_part(target, &mut facts),
                }
            }
            StmtKind::Call(call) => {
                call.args.iter().for_each(|argument| drop(self.value(argument, &facts)));
                let changed = call.args.iter().filter_map(mentions::root_of);
                changed.for_each(|name| self.assign(name, None));
            }
            StmtKind::If(branch) => {
                if let ExprKind::Logical(_) = branch.condition.kind {
                    let message = || "this IF always goes the same way".to_owned();
                    self.warn(Code::ConstantTest, branch.condition.span, message);
                }
                let outcomes = self.condition(&branch.condition, &facts);
                let otherwise = outcomes.unless_true();
                let ways = [(outcomes.when_true, &branch.then[..]), (otherwise, &branch.otherwise)];
                return self.branches(ways);
            }
            StmtKind::Case(case) => return self.case(case, facts),
            StmtKind::Repeat(repeat) => return self.repeat(repeat, facts),
            StmtKind::Return(value) => {
                let value = match value {
                    Some(value) => self.value(value, &facts),
                    None => self.indeterminate(),
                };
                self.frame.results.push(value);
                return None;
            }
            StmtKind::Escape | StmtKind::Skip => {
                self.frame.may_escape |= stmt.kind == StmtKind::Escape;
                return None;
            }
        }
        Some(facts)
    }

    fn change_part(&mut self, target: &'a ast::Expr, facts: &mut Facts) {
        match &target.kind {
            ExprKind::Index(index) => self.check_assigned_index(index, facts),
            // Another variable may hold the same instance.
            _ => facts.forget_all(),
        }
        mentions::root_of(target).into_iter().for_each(|name| self.assign(name, None));
    }

    fn case(&mut self, case: &'a ast::Case, facts: Facts) -> Outcome {
        let selector = self.value(&case.selector, &facts);
        let is_list_of_tests = case.selector.kind == ExprKind::Logical(ast::Logical::True);
        let (mut ways, mut rest) = (Vec::new(), Some(facts));
        for action in &case.actions {
            let mut chosen = None;
            for label in &action.labels {
                let Some(facts) = rest.take() else { break };
                let outcomes = if is_list_of_tests {
                    self.conditionally(|analyser| analyser.condition(label, &facts))
                } else {
                    self.label(&case.selector, &selector, label, &facts)
                };
                rest = outcomes.unless_true();
                chosen = either(chosen, &outcomes.when_true);
            }
            ways.push((chosen, std::slice::from_ref(&action.stmt)));
        }
        self.report_settled();
        self.branches(ways.into_iter().chain([(rest, case.otherwise.as_slice())]))
    }

    fn label(
        &mut self,
        written: &'a ast::Expr,
        selector: &Value<'a>,
        label: &'a ast::Expr,
        facts: &Facts,
    ) -> Outcomes {
        let value = self.value(label, facts);
        let outcomes = self.compare(BinaryOp::Equal, selector, &value, facts);
        // The last label of a complete list always matches, as it should.
        if outcomes.when_true.is_none() {
            let selector = self.current(selector.clone(), facts);
            self.settle(label, &outcomes, Kind::Label, |it| {
                it.describe(facts, &[(written, &selector)])
            });
        }
        outcomes
    }

    /// Runs blocks of which one is taken, each where its facts hold, and merges what comes out.
    fn branches(&mut self, ways: impl IntoIterator<Item = (Outcome, &'a [Stmt])>) -> Outcome {
        let (before, mut merged) = (std::mem::take(&mut self.frame.variables), None);
        for (facts, stmts) in ways.into_iter().filter_map(|(facts, stmts)| Some((facts?, stmts))) {
            self.frame.variables.clone_from(&before);
            if let Some(facts) = self.conditionally(|analyser| analyser.block(stmts, facts)) {
                let path = Path { variables: std::mem::take(&mut self.frame.variables), facts };
                merged = Some(match merged {
                    Some(earlier) => self.merge(earlier, path),
                    None => path,
                });
            }
        }
        // A branch may have left the round.
        self.frame.counters.clear();
        self.frame.variables = before;
        let Path { variables, facts } = merged?;
        self.frame.variables = variables;
        Some(facts)
    }

    fn merge(&mut self, mut first: Path<'a>, second: Path<'a>) -> Path<'a> {
        for (mine, theirs) in first.variables.iter_mut().zip(second.variables) {
            let (a, b) = (&mine.value, theirs.value);
            if a.term == b.term && Rc::ptr_eq(&a.values, &b.values) {
                continue;
            }
            let (a, b) = (self.current(a.clone(), &first.facts), self.current(b, &second.facts));
            let term = if a.term == b.term { a.term } else { self.terms.unique() };
            let values = Rc::new(a.values.join(&b.values));
            mine.value = Value { term, values, form: mine.form, detail: Detail::None };
        }
        Path { facts: first.facts.join(&second.facts), ..first }
    }

    /// Runs the body once, with every variable that it changes unknown. That stands for any round.
    fn repeat(&mut self, repeat: &'a ast::Repeat, facts: Facts) -> Outcome {
        let counter =
            repeat.increment.as_deref().map(|it| (&it.variable, self.counter(repeat, it, &facts)));
        mentions::for_each_among(&repeat.body, &mut |how, name| {
            if how == Mention::Changed {
                self.assign(name, None);
            }
        });
        let (variables, outer_escape) = (self.frame.variables.clone(), self.frame.may_escape);
        self.frame.may_escape = false;
        let may_end = self.conditionally(|analyser| match counter {
            Some((name, (value, rounds))) => {
                analyser.frame.counters.extend(rounds);
                analyser.with(name, Binding::Fixed(value), |it| it.round(repeat, &facts));
                true
            }
            None => analyser.round(repeat, &facts),
        });
        let may_escape = std::mem::replace(&mut self.frame.may_escape, outer_escape);
        self.frame.variables = variables;
        self.frame.counters.clear();
        (may_end || may_escape).then_some(facts)
    }

    /// Runs one round, and says whether `WHILE` or `UNTIL` can end the loop.
    fn round(&mut self, repeat: &'a ast::Repeat, facts: &Facts) -> bool {
        let (mut start, mut may_end) = (Some(facts.clone()), repeat.until_condition.is_some());
        if let Some(test) = &repeat.while_condition {
            if test.kind == ExprKind::Logical(ast::Logical::False) {
                self.warn(Code::Unreachable, test.span, || "this loop never runs".to_owned());
            }
            let outcomes = self.condition(test, facts);
            may_end |= !outcomes.is_always_true();
            start = outcomes.when_true;
        }
        let variables = self.frame.variables.clone();
        start.and_then(|facts| self.block(&repeat.body, facts));
        // A SKIP comes to this test too, with other values.
        self.frame.variables = variables;
        if let Some(test) = &repeat.until_condition {
            self.conditionally(|analyser| analyser.condition(test, facts));
        }
        may_end
    }

    /// The counter in any round, and the values that it surely takes.
    fn counter(
        &mut self,
        repeat: &'a ast::Repeat,
        increment: &'a ast::Increment,
        facts: &Facts,
    ) -> (Value<'a>, Option<Counter<'a>>) {
        let (from, to) = (self.value(&increment.from, facts), self.value(&increment.to, facts));
        let step = increment.by.as_ref().map_or(Some(1), |step| self.value(step, facts).integer());
        if let (Some(0), Some(written)) = (step, &increment.by) {
            let message = || "with a step of 0, this loop never runs".to_owned();
            self.warn(Code::Unreachable, written.span, message);
        }
        let (start, end) = (from.values.range, to.values.range);
        let range = match step {
            Some(1..) => Range { low: start.low, high: end.high },
            Some(..=-1) => Range { low: end.low, high: start.high },
            _ => Range::ALL,
        };
        let is_integer = self.is_integer(from.form) && step.is_some();
        let (term, form) =
            (self.terms.unique(), if is_integer { Form::INTEGER } else { Form::NUMBER });
        if range.is_empty() {
            self.report_empty_loop(increment, [&from, &to], facts);
            return (Value::new(term, Values::EXISTING, form), None);
        }
        let reaches_end = matches!(step, Some(1 | -1))
            && repeat.until_condition.is_none()
            && self.is_integer(to.form);
        let rounds = Counter { term, first: from, last: reaches_end.then_some(to) };
        let is_sure = is_integer && repeat.while_condition.is_none();
        (Value::new(term, Values::within(range), form), is_sure.then_some(rounds))
    }
}

/// The variables that change through an alias, or in a nested algorithm.
fn changed_indirectly(body: &ast::Body) -> Set<Name<'_>> {
    struct Aliases<'a>(Set<Name<'a>>);

    impl<'a> Visit<'a> for Aliases<'a> {
        fn visit_stmt(&mut self, stmt: &'a Stmt) {
            if let StmtKind::Alias(alias) = &stmt.kind {
                self.0.extend(mentions::root_of(&alias.target).map(Name::from));
            }
            crate::descend(|| visit::walk_stmt(self, stmt));
        }

        fn visit_expr(&mut self, _: &'a ast::Expr) {}
    }

    let mut found = Aliases(Set::default());
    body.stmts.iter().for_each(|stmt| found.visit_stmt(stmt));
    mentions::for_each_nested(body, &mut |how, name| {
        found.0.extend((how == Mention::Changed).then_some(Name::from(name)));
    });
    found.0
}
