//! The statements that one call of a function ran, in order.
//!
//! No values are recorded, as a copy of a growing set at every statement would take quadratic time.
//! To see the variables at some statement, the call is run again up to there.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use express_eval::{Frame, Observer};
use express_model::ir::{Arithmetic, Check, Expr, FunctionKind, Node, Statement, VariableId};
use step_runtime::rules::Value;

use super::{Scope, Term, as_written};

/// A position in the sequence of statements that ran.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(usize);

/// One execution of a statement.
struct Event<'m> {
    statement: &'m Statement,
    /// The `IF` or the `REPEAT` that it ran within.
    parent: Option<Moment>,
    took_then: bool,
}

/// The record of one call of a function, or of the statements of a rule.
pub struct Run<'m> {
    body: &'m [Statement],
    /// The scope before any variable has a value.
    start: Scope<'m>,
    arguments: Vec<(Term<'m>, Value<'m>)>,
    events: Vec<Event<'m>>,
    /// When each variable changed, in order.
    changes: Vec<Vec<Moment>>,
    states: RefCell<BTreeMap<Moment, Vec<Value<'m>>>>,
}

impl<'m> Run<'m> {
    /// The scope in which the condition of a rule is evaluated, after its statements.
    pub fn of_check(check: &'m Check, start: Scope<'m>) -> Scope<'m> {
        Self::record(&check.statements, start, Vec::new()).scope()
    }

    /// The expression that `call` returned. There is none for a constant, for a function that the
    /// optimiser turned into a search, and for one that could change its caller's variables.
    pub fn result_of(call: &Term<'m>) -> Option<Term<'m>> {
        let Expr::Call(id, arguments) = call.expr else { return None };
        let function = &call.scope.inquiry.program.functions[id.index()];
        let mut nodes = function.body.iter().map(Node::Statement).flat_map(Node::descendants);
        if function.kind != FunctionKind::Function
            || function.has_side_effects
            || nodes.any(|node| matches!(node, Node::Expr(Expr::Search(_))))
        {
            return None;
        }
        let arguments = arguments.iter().map(|it| (call.part(it), call.part(it).value()));
        let start = Scope::new(call.scope.inquiry.clone(), Value::default(), &function.variables);
        let body = match &function.body[..] {
            [Statement::Declare(_, Expr::Acyclic(_)), _return_if_sure, as_written @ ..] => {
                as_written
            }
            body => body,
        };
        let end = Self::record(body, start, arguments.collect());
        let Statement::Return(Some(result)) = end.statement()? else { return None };
        Some(Term::new(result, &end.scope()))
    }

    /// Runs `body`, and gives the place of its `RETURN`, or else its end.
    fn record(
        body: &'m [Statement],
        start: Scope<'m>,
        arguments: Vec<(Term<'m>, Value<'m>)>,
    ) -> Place<'m> {
        let changes = vec![Vec::new(); start.declared.len()];
        let states = RefCell::default();
        let mut run = Self { body, start, arguments, events: Vec::new(), changes, states };
        let mut recorder = Recorder::default();
        let values = run.execute(&mut recorder);
        for (at, event) in recorder.events.iter().enumerate() {
            let declared = match event.statement {
                Statement::Declare(variable, _) => Some(*variable),
                _ => None,
            };
            for variable in Node::Statement(event.statement).changes().chain(declared) {
                run.changes[variable.index()].push(Moment(at));
            }
        }
        let moment = Moment(recorder.events.len() - usize::from(recorder.has_returned));
        run.events = recorder.events;
        run.states.get_mut().insert(moment, values);
        Place { run: Rc::new(run), moment }
    }

    fn execute(&self, observer: &mut impl Observer<'m>) -> Vec<Value<'m>> {
        let mut frame = self.start.frame();
        for ((_, value), parameter) in self.arguments.iter().zip(0..) {
            *frame.variable_mut(VariableId(parameter)) = value.clone();
        }
        frame.observe(self.body, observer);
        frame.into_variables()
    }
}

/// A point of a [`Run`]: just before one of its statements, or its end.
#[derive(Clone)]
pub struct Place<'m> {
    run: Rc<Run<'m>>,
    pub moment: Moment,
}

impl<'m> Place<'m> {
    fn at(&self, moment: Moment) -> Self {
        Self { run: self.run.clone(), moment }
    }

    fn event(&self) -> Option<&Event<'m>> {
        self.run.events.get(self.moment.0)
    }

    pub fn statement(&self) -> Option<&'m Statement> {
        self.event().map(|event| event.statement)
    }

    pub fn scope(&self) -> Scope<'m> {
        Scope { place: Some(self.clone()), ..self.run.start.clone() }
    }

    /// Whether the statement is an `IF` that ran its `THEN`, or a loop that ran at all.
    pub fn was_entered(&self) -> bool {
        let next = self.run.events.get(self.moment.0 + 1);
        match self.statement() {
            Some(Statement::Repeat(_)) => next.is_some_and(|it| it.parent == Some(self.moment)),
            _ => self.event().is_some_and(|event| event.took_then),
        }
    }

    /// The `IF`s and the loops that this is within, innermost first.
    pub fn enclosing(&self) -> impl Iterator<Item = Self> + use<'m> {
        let parent = |place: &Self| Some(place.at(place.event()?.parent?));
        std::iter::successors(parent(self), parent)
    }

    /// The places from `start` up to, but without, this one.
    pub fn since(&self, start: Moment) -> impl Iterator<Item = Self> {
        (start.0..self.moment.0).map(|at| self.at(Moment(at)))
    }

    /// The statements that changed `variable` before this one, in order.
    pub fn changes_of(&self, variable: VariableId) -> impl DoubleEndedIterator<Item = Self> {
        let changes = &self.run.changes[variable.index()];
        changes[..changes.partition_point(|&at| at < self.moment)].iter().map(|&at| self.at(at))
    }

    /// The change to `variable` that made it pass `test`: the last one before which it did not
    /// pass.
    pub fn change_that_made(
        &self,
        variable: VariableId,
        test: impl Fn(&Value<'m>) -> bool,
    ) -> Option<Self> {
        let mut changes = self.changes_of(variable).peekable();
        let (mut now, mut last) = (0, None);
        self.replay(|_, frame| {
            if let Some(change) = changes.next_if(|it| it.moment == Moment(now))
                && !test(frame.variable_mut(variable))
            {
                last = Some(change);
            }
            now += 1;
        });
        last
    }

    /// The `value` of `variable := value`.
    pub fn assigned(&self) -> Option<Term<'m>> {
        match self.statement()? {
            Statement::Declare(_, value) => Some(Term::new(value, &self.scope())),
            Statement::Assign(target, value) if target.path.is_empty() => {
                Some(Term::new(value, &self.scope()))
            }
            _ => None,
        }
    }

    /// The `value` of `variable := variable + value`.
    pub fn added(&self) -> Option<Term<'m>> {
        let (op, value) = match self.statement()? {
            Statement::Update(_, op, value) => (op, value),
            Statement::Assign(target, sum) => match as_written(sum) {
                Expr::Arithmetic(op, old, value)
                    if *as_written(old) == Expr::Variable(target.variable) =>
                {
                    (op, &**value)
                }
                _ => return None,
            },
            _ => return None,
        };
        let is_addition = matches!(op, Arithmetic::Add | Arithmetic::Append | Arithmetic::Union);
        is_addition.then(|| Term::new(value, &self.scope()))
    }

    pub fn argument(&self, parameter: VariableId) -> Option<Term<'m>> {
        self.run.arguments.get(parameter.index()).map(|(term, _)| term.clone())
    }

    pub(super) fn values(&self) -> Vec<Value<'m>> {
        let mut states = self.run.states.borrow_mut();
        states.entry(self.moment).or_insert_with(|| self.replay(|_, _| {})).clone()
    }

    /// Runs the call again up to here, shows `visit` each statement, and gives the variables.
    pub fn replay(&self, visit: impl FnMut(&'m Statement, &mut Frame<'_, 'm>)) -> Vec<Value<'m>> {
        self.run.execute(&mut Replayer { statements_left: self.moment.0, visit })
    }
}

#[derive(Default)]
struct Recorder<'m> {
    events: Vec<Event<'m>>,
    open: Vec<Moment>,
    has_returned: bool,
}

impl<'m> Observer<'m> for Recorder<'m> {
    fn enter(&mut self, statement: &'m Statement, frame: &mut Frame<'_, 'm>) -> bool {
        let moment = Moment(self.events.len());
        self.events.push(Event { statement, parent: self.open.last().copied(), took_then: false });
        self.open.push(moment);
        self.has_returned = matches!(statement, Statement::Return(_));
        // Charging for each statement bounds the memory that the events take.
        !self.has_returned && frame.cx.step()
    }

    fn branch(&mut self, is_then: bool) {
        if let Some(event) = self.events.last_mut() {
            event.took_then = is_then;
        }
    }

    fn leave(&mut self) {
        self.open.pop();
    }
}

struct Replayer<V> {
    statements_left: usize,
    visit: V,
}

impl<'m, V: FnMut(&'m Statement, &mut Frame<'_, 'm>)> Observer<'m> for Replayer<V> {
    fn enter(&mut self, statement: &'m Statement, frame: &mut Frame<'_, 'm>) -> bool {
        if self.statements_left == 0 || !frame.cx.step() {
            return false;
        }
        self.statements_left -= 1;
        (self.visit)(statement, frame);
        true
    }
}
