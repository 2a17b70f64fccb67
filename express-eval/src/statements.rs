//! Statements.

use express_model::ir::{self, AttributeRef, Place, Repeat, Statement};
use step_runtime::rules::{Range, Step, Value, has_stack_to_spare};

use crate::expressions::apply;
use crate::frame::Frame;

/// Follows the statements of one frame as they run, but not those of the functions that they call.
#[doc(hidden)]
pub trait Observer<'m> {
    /// Called before a statement runs. Returning `false` ends the run there.
    fn enter(&mut self, _statement: &'m Statement, _frame: &mut Frame<'_, 'm>) -> bool {
        true
    }

    /// Called once the `IF` that was just entered has chosen its branch.
    fn branch(&mut self, _is_then: bool) {}

    /// Called after a statement has run.
    fn leave(&mut self) {}

    /// Whether to run the rounds and the statements that the optimiser found a way round.
    fn wants_code_as_written(&self) -> bool {
        true
    }
}

impl Observer<'_> for () {
    fn wants_code_as_written(&self) -> bool {
        false
    }
}

/// How a block ends.
pub(crate) enum Flow<'m> {
    Next,
    Escape,
    Skip,
    Return(Value<'m>),
}

impl<'m> Flow<'m> {
    pub fn into_result(self) -> Value<'m> {
        match self {
            Self::Return(value) => value,
            _ => Value::INDETERMINATE,
        }
    }
}

impl<'m> Frame<'_, 'm> {
    /// Runs the body of a function or a global rule, for `observer` to follow.
    pub fn observe(&mut self, body: &'m [Statement], observer: &mut impl Observer<'m>) {
        self.block(body, observer);
    }

    pub(crate) fn block(
        &mut self,
        statements: &'m [Statement],
        observer: &mut impl Observer<'m>,
    ) -> Flow<'m> {
        if !has_stack_to_spare() {
            return self.deeper(move |frame| frame.block(statements, observer));
        }
        for statement in statements {
            if !observer.enter(statement, self) {
                return Flow::Return(Value::INDETERMINATE);
            }
            let flow = self.statement(statement, observer);
            observer.leave();
            match flow {
                Flow::Next => {}
                end => return end,
            }
        }
        Flow::Next
    }

    #[inline]
    fn statement(
        &mut self,
        statement: &'m Statement,
        observer: &mut impl Observer<'m>,
    ) -> Flow<'m> {
        match statement {
            Statement::Declare(variable, value) => {
                *self.variable_mut(*variable) = self.value(value)
            }
            Statement::Assign(Place { variable, path }, value) if path.is_empty() => {
                *self.variable_mut(*variable) = self.value(value)
            }
            Statement::Assign(place, value) => self.assign_part(place, value),
            Statement::Update(variable, operator, value) => {
                let value = self.value(value);
                let target = self.variable_mut(*variable);
                *target = apply(*operator, std::mem::take(target), value);
            }
            Statement::If(condition, then, otherwise) => {
                let is_then = self.is(true, condition);
                observer.branch(is_then);
                let branch = if is_then { then } else { otherwise };
                if !branch.is_empty() {
                    return self.block(branch, observer);
                }
            }
            Statement::Repeat(repeat) => return self.repeat(repeat, observer),
            Statement::Kept(_, _, block) if observer.wants_code_as_written() => {
                return self.block(block, observer);
            }
            Statement::Kept(cache, variable, block) => {
                *self.variable_mut(*variable) = self.kept(cache, |frame| {
                    frame.block(block, &mut ());
                    frame.variable(*variable).clone()
                });
            }
            Statement::Escape => return Flow::Escape,
            Statement::Skip => return Flow::Skip,
            Statement::Return(value) => {
                return Flow::Return(value.as_ref().map(|it| self.value(it)).into());
            }
            Statement::Call(procedure, arguments) => self.call_procedure(*procedure, arguments),
            Statement::Insert(list, member, position) => self.apart(|frame| {
                let (member, position) = (frame.value(member), frame.value(position));
                frame.variable_mut(*list).insert(member, position);
            }),
            Statement::Remove(list, position) => self.apart(|frame| {
                let position = frame.value(position);
                frame.variable_mut(*list).remove(position);
            }),
        }
        Flow::Next
    }

    #[inline(never)]
    fn assign_part(&mut self, place: &'m Place, value: &'m ir::Expr) {
        let path = place.path.iter().map(|step| match step {
            ir::Step::Attribute(AttributeRef::Exact(id)) => Step::Attribute(*id),
            ir::Step::Attribute(AttributeRef::OneOf(ids, declared)) => {
                Step::AttributeThrough(*declared, ids)
            }
            ir::Step::Content => Step::Content,
            ir::Step::Index(index) => Step::Index(self.value(index)),
            ir::Step::Range(first, last) => Step::Range(self.value(first), self.value(last)),
        });
        let path: Vec<_> = path.collect();
        let value = self.value(value);
        self.variable_mut(place.variable).assign(&path, value);
    }

    #[inline(never)]
    fn repeat(&mut self, repeat: &'m Repeat, observer: &mut impl Observer<'m>) -> Flow<'m> {
        let Some(counter) = &repeat.counter else {
            let cx = self.cx;
            return self.rounds(
                repeat,
                observer,
                std::iter::from_fn(|| cx.step().then(Value::default)),
            );
        };
        if let Some((source, candidates)) = counter.source().zip(counter.candidates.as_ref())
            && !observer.wants_code_as_written()
        {
            let indices = self.value(source).indices_among(|| self.value(candidates));
            return self.rounds(repeat, observer, indices);
        }
        let range = Range::new(self.value(&counter.from), self.value(&counter.to));
        let range = counter.step.iter().fold(range, |range, step| range.by(self.value(step)));
        self.rounds(repeat, observer, range)
    }

    /// Runs the body of a loop once for each of `counts`, unless it ends earlier.
    fn rounds(
        &mut self,
        repeat: &'m Repeat,
        observer: &mut impl Observer<'m>,
        counts: impl Iterator<Item = Value<'m>>,
    ) -> Flow<'m> {
        for count in counts {
            if let Some(counter) = &repeat.counter {
                *self.variable_mut(counter.variable) = count;
            }
            if repeat.while_true.as_ref().is_some_and(|it| !self.is(true, it)) {
                return Flow::Next;
            }
            match self.block(&repeat.body, observer) {
                Flow::Escape => return Flow::Next,
                Flow::Return(value) => return Flow::Return(value),
                Flow::Next | Flow::Skip => {}
            }
            if repeat.until.as_ref().is_some_and(|it| self.is(true, it)) {
                return Flow::Next;
            }
        }
        Flow::Next
    }
}
