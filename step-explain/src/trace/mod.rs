//! Evaluates any part of a broken rule, with the values that its variables had at that point.

mod run;
mod term;

use std::cell::Cell;
use std::rc::Rc;

use express_eval::Frame;
use express_model::ir::{Filter, Program, Variable, VariableId};
use step_runtime::rules::{Cx, Value};
use step_runtime::schema::Tables;
use step_runtime::{Id, Model};

pub use run::{Moment, Place, Run};
pub use term::{Origin, Term, as_written, condition_as_written};

/// How many tests one explanation may look into, and how deep within each other.
const MOST_TESTS: u32 = 400;
const DEEPEST: u32 = 60;

/// What is shared while one finding is explained: the model, the code, and the limits on depth.
pub struct Inquiry<'m> {
    pub cx: Cx<'m>,
    pub model: &'m Model,
    pub program: &'m Program,
    /// What to call `SELF` in a rule of a defined type, such as `#3.depth`.
    pub name_of_self: Option<String>,
    /// The query that is the whole rule, with the matches that validation found.
    pub witnesses: Option<(&'m Filter, Vec<Id>)>,
    tests: Cell<u32>,
    depth: Cell<u32>,
    has_left_out: Cell<bool>,
}

impl<'m> Inquiry<'m> {
    pub fn new(cx: Cx<'m>, model: &'m Model, program: &'m Program) -> Self {
        let (tests, depth, has_left_out) = Default::default();
        Self { cx, model, program, name_of_self: None, witnesses: None, tests, depth, has_left_out }
    }

    pub fn tables(&self) -> &'m Tables {
        self.model.schema().tables()
    }

    /// Runs `level`, one level deeper in the explanation and with enough stack. Past the limits it
    /// returns the default instead, and the explanation is marked as cut short.
    pub fn deeper<T: Default>(&self, mut level: impl FnMut() -> T) -> T {
        let mut result = T::default();
        let (tests, depth) = (self.tests.get(), self.depth.get());
        if tests >= MOST_TESTS || depth >= DEEPEST {
            self.has_left_out.set(true);
            return result;
        }
        self.tests.set(tests + 1);
        self.depth.set(depth + 1);
        self.cx.perform(|| result = level());
        self.depth.set(depth);
        result
    }

    /// Charges the budget for work that is done outside the evaluator, which charges for its own.
    pub fn charge(&self, steps: usize) {
        (0..steps).all(|_| self.cx.step());
    }

    pub fn is_cut_short(&self) -> bool {
        self.has_left_out.get() || self.cx.is_halted()
    }
}

/// The variables of a rule, a function or a derived attribute, at one point of its evaluation.
#[derive(Clone)]
pub struct Scope<'m> {
    pub inquiry: Rc<Inquiry<'m>>,
    pub this: Value<'m>,
    pub declared: &'m [Variable],
    /// The statement that is about to run, if the code has statements.
    pub place: Option<Place<'m>>,
    /// The variables of the enclosing queries, outermost first. One has no value while its query is
    /// being described and not evaluated.
    members: Vec<(VariableId, Option<Value<'m>>)>,
}

impl<'m> Scope<'m> {
    pub fn new(inquiry: Rc<Inquiry<'m>>, this: Value<'m>, declared: &'m [Variable]) -> Self {
        Self { inquiry, this, declared, place: None, members: Vec::new() }
    }

    /// This scope inside `query`, with its variable set to `member`. With `None`, the variable
    /// stands for any member.
    pub fn testing(&self, query: &Filter, member: Option<Value<'m>>) -> Self {
        let mut inner = self.clone();
        inner.members.push((query.variable, member));
        inner
    }

    pub fn is_query_variable(&self, variable: VariableId) -> bool {
        self.members.iter().any(|&(id, _)| id == variable)
    }

    /// The variables of queries that stand for any member, outermost first.
    pub fn unbound(&self) -> impl Iterator<Item = VariableId> {
        self.members.iter().filter(|(_, member)| member.is_none()).map(|&(id, _)| id)
    }

    pub fn frame(&self) -> Frame<'_, 'm> {
        let values = self.place.as_ref().map(Place::values).unwrap_or_default();
        let Inquiry { program, cx, .. } = *self.inquiry;
        let mut frame = Frame::new(program, cx, &self.this, values, self.declared);
        for (variable, member) in &self.members {
            *frame.variable_mut(*variable) = member.clone().into();
        }
        frame
    }
}
