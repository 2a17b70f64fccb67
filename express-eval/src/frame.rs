//! The variables of one rule, formula or call.

use express_model::ir::{Argument, Expr, Program, Variable, VariableId};
use step_runtime::rules::{Cx, Value};
use step_runtime::schema::FunctionId;

#[doc(hidden)]
pub struct Frame<'f, 'm> {
    program: &'m Program,
    pub cx: Cx<'m>,
    pub this: &'f Value<'m>,
    variables: Vec<Value<'m>>,
}

/// Runs one level of a deeply nested expression or statement without overflowing the stack.
#[inline]
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(96 << 10, 4 << 20, level)
}

impl<'f, 'm> Frame<'f, 'm> {
    /// A frame whose first variables are `arguments`.
    #[inline]
    pub fn new(
        program: &'m Program,
        cx: Cx<'m>,
        this: &'f Value<'m>,
        mut arguments: Vec<Value<'m>>,
        declared: &[Variable],
    ) -> Self {
        arguments.resize_with(declared.len(), Value::default);
        Self { program, cx, this, variables: arguments }
    }

    pub fn into_variables(self) -> Vec<Value<'m>> {
        self.variables
    }

    #[inline]
    pub fn variable(&self, id: VariableId) -> &Value<'m> {
        &self.variables[id.index()]
    }

    #[inline]
    pub fn variable_mut(&mut self, id: VariableId) -> &mut Value<'m> {
        &mut self.variables[id.index()]
    }

    pub fn call_function(&mut self, id: FunctionId, arguments: &'m [Expr]) -> Value<'m> {
        let (program, cx, this) = (self.program, self.cx, self.this);
        let function = &program.functions[id.index()];
        let mut values = Vec::with_capacity(function.variables.len());
        values.extend(arguments.iter().map(|argument| self.value(argument)));
        // The reference evaluation keeps no result under a key, but tells by it that a call recurs.
        let has_key = function.memoised || (program.is_plain && !values.is_empty());
        let key = has_key.then(|| cx.call_key(id, values.iter())).flatten();
        cx.remembered(key, || {
            let mut frame =
                Frame::new(program, cx, this, std::mem::take(&mut values), &function.variables);
            frame.block(&function.body, &mut ()).into_result()
        })
    }

    pub fn call_procedure(&mut self, id: FunctionId, arguments: &'m [Argument]) {
        let procedure = &self.program.functions[id.index()];
        let values = arguments.iter().map(|argument| match argument {
            Argument::Value(value) => self.value(value),
            Argument::Var(variable) => std::mem::take(self.variable_mut(*variable)),
        });
        let values = values.collect();
        let mut frame = Frame::new(self.program, self.cx, self.this, values, &procedure.variables);
        self.cx.perform(|| drop(frame.block(&procedure.body, &mut ())));
        for (argument, result) in arguments.iter().zip(frame.variables) {
            if let Argument::Var(variable) = argument {
                *self.variable_mut(*variable) = result;
            }
        }
    }
}
