//! The variables of one rule, formula or call.

use express_model::ir::{Argument, Expr, Function, Program, Variable, VariableId};
use step_runtime::rules::{Cx, Value, deeper};
use step_runtime::schema::FunctionId;

#[doc(hidden)]
pub struct Frame<'f, 'm> {
    program: &'m Program,
    pub cx: Cx<'m>,
    pub this: &'f Value<'m>,
    variables: Vec<Value<'m>>,
}

impl<'f, 'm> Frame<'f, 'm> {
    /// A frame whose first variables are `arguments`.
    #[inline(always)]
    pub fn new(
        program: &'m Program,
        cx: Cx<'m>,
        this: &'f Value<'m>,
        mut arguments: Vec<Value<'m>>,
        declared: &[Variable],
    ) -> Self {
        if arguments.len() < declared.len() {
            arguments.extend((arguments.len()..declared.len()).map(|_| Value::INDETERMINATE));
        }
        Self { program, cx, this, variables: arguments }
    }

    /// Runs the code for one kind of node as a function of its own. Were all kinds in one function,
    /// each node would pay for saving the registers and setting up the stack frame of the largest.
    #[inline(never)]
    pub(crate) fn apart<T>(&mut self, node: impl FnOnce(&mut Self) -> T) -> T {
        node(self)
    }

    /// Runs a node that is nested so deeply that the stack is used up.
    #[cold]
    #[inline(never)]
    pub(crate) fn deeper<T>(&mut self, node: impl FnOnce(&mut Self) -> T) -> T {
        deeper(|| node(self))
    }

    pub fn into_variables(self) -> Vec<Value<'m>> {
        self.variables
    }

    #[inline(always)]
    pub fn variable(&self, id: VariableId) -> &Value<'m> {
        &self.variables[id.index()]
    }

    #[inline(always)]
    pub fn variable_mut(&mut self, id: VariableId) -> &mut Value<'m> {
        &mut self.variables[id.index()]
    }

    #[inline(never)]
    pub fn call_function(&mut self, id: FunctionId, arguments: &'m [Expr]) -> Value<'m> {
        // A call whose result is remembered then allocates nothing.
        match arguments {
            [] => self.call_with(id, &mut []),
            [only] => {
                let mut values = [self.value(only)];
                self.call_with(id, &mut values)
            }
            [first, second] => {
                let mut values = [self.value(first), self.value(second)];
                self.call_with(id, &mut values)
            }
            _ => {
                let mut values: Vec<_> = arguments.iter().map(|it| self.value(it)).collect();
                self.call_with(id, &mut values)
            }
        }
    }

    #[inline(always)]
    fn call_with(&self, id: FunctionId, arguments: &mut [Value<'m>]) -> Value<'m> {
        let function = &self.program.functions[id.index()];
        // The reference evaluation keeps no result under a key, but tells by it that a call recurs.
        let has_key = function.memoised || (self.program.is_plain && !arguments.is_empty());
        let key = has_key.then(|| self.cx.call_key(id, arguments.iter())).flatten();
        self.cx.remembered(key, || self.run(function, arguments))
    }

    #[inline(never)]
    fn run(&self, function: &'m Function, arguments: &mut [Value<'m>]) -> Value<'m> {
        let mut variables = Vec::with_capacity(function.variables.len());
        variables.extend(arguments.iter_mut().map(std::mem::take));
        let mut frame =
            Frame::new(self.program, self.cx, self.this, variables, &function.variables);
        frame.block(&function.body, &mut ()).into_result()
    }

    #[inline(never)]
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
