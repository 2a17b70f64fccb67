//! The IR of one rule, formula or function as Rust, in the operators of `step_runtime::rules`.

mod conditions;
mod expressions;
mod operand;
mod statements;

use std::cell::Cell;

use express_model::ir::{Argument, Expr, Node, Passing, Statement, Variable, VariableId};
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Paths;
use crate::plan::names::{Case, Name, Scope};
use crate::plan::{Code, Plan};

/// How a variable holds its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Holds {
    Value,
    Reference,
    MutableReference,
}

#[derive(Debug)]
struct Local {
    name: Name,
    holds: Holds,
    is_changed: bool,
}

pub(crate) struct Body<'a> {
    plan: &'a Plan<'a>,
    paths: Paths<'a>,
    locals: Vec<Local>,
    /// Whether it stands among the functions, and so calls them by their bare names.
    is_function: bool,
    uses_cx: Cell<bool>,
    uses_this: Cell<bool>,
}

impl<'a> Body<'a> {
    pub fn new(plan: &'a Plan<'a>, code: Code) -> Self {
        let program = &plan.schema.program;
        let (variables, parameters, all_are_read): (&[Variable], &[Passing], _) = match code {
            Code::Rule(id) => (&program.checks[id.index()].variables, &[], false),
            Code::Formula(id) => (&program.formulas[id.index()].variables, &[], false),
            Code::Function(id) => {
                let function = &program.functions[id.index()];
                // The arguments of a memoised function are its key.
                (&function.variables, &function.parameters, function.memoised)
            }
        };
        let mut is_read: Vec<_> =
            (0..variables.len()).map(|at| all_are_read && at < parameters.len()).collect();
        let mut is_changed = vec![false; variables.len()];
        // What no statement declares is a parameter or the variable of a query.
        let mut holds = vec![Holds::Reference; variables.len()];
        for node in code.nodes(plan.schema) {
            node.changes().for_each(|variable| is_changed[variable.index()] = true);
            match node {
                Node::Expr(Expr::Variable(variable)) => is_read[variable.index()] = true,
                Node::Statement(Statement::Declare(variable, _)) => {
                    holds[variable.index()] = Holds::Value
                }
                Node::Statement(Statement::Repeat(repeat)) => {
                    repeat
                        .counter
                        .iter()
                        .for_each(|counter| holds[counter.variable.index()] = Holds::Value);
                }
                Node::Statement(Statement::Call(_, arguments)) => {
                    for argument in arguments {
                        if let Argument::Var(variable) = argument {
                            is_read[variable.index()] = true;
                        }
                    }
                }
                _ => {}
            }
        }
        for (at, passing) in parameters.iter().enumerate() {
            if *passing == Passing::Var {
                holds[at] = Holds::MutableReference;
                is_read[at] |= is_changed[at];
            } else if is_changed[at] {
                holds[at] = Holds::Value;
            }
        }

        let is_function = matches!(code, Code::Function(_));
        let mut scope = Scope::reserving(Case::Snake, &["cx", "this", "member"]);
        let locals = variables.iter().enumerate().map(|(at, variable)| {
            let name = scope.claim_unless(&variable.name, |name| {
                is_function && plan.function_scope.holds(name)
            });
            Local {
                name: if is_read[at] { name } else { name.unused() },
                holds: holds[at],
                is_changed: is_changed[at],
            }
        });
        let (uses_cx, uses_this) = (Cell::new(false), Cell::new(false));
        Self {
            plan,
            paths: Paths::new(plan),
            locals: locals.collect(),
            is_function,
            uses_cx,
            uses_this,
        }
    }

    pub fn name(&self, variable: VariableId) -> &Name {
        &self.locals[variable.index()].name
    }

    /// Whether the code written so far needs the context.
    pub fn uses_cx(&self) -> bool {
        self.uses_cx.get()
    }

    pub fn cx_parameter(&self) -> TokenStream {
        if self.uses_cx() { quote!(cx) } else { quote!(_) }
    }

    pub fn this_parameter(&self) -> TokenStream {
        if self.uses_this.get() { quote!(this) } else { quote!(_) }
    }

    fn cx(&self) -> TokenStream {
        self.uses_cx.set(true);
        quote!(cx)
    }

    fn function_path(&self, id: step_schema::FunctionId) -> TokenStream {
        let name = &self.plan.functions[id.index()];
        if self.is_function { quote!(#name) } else { quote!(functions::#name) }
    }
}
