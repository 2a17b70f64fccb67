//! The IR of one rule, formula or function as Rust, in the operators of `step_runtime::rules`.

mod conditions;
mod expressions;
mod operand;
mod statements;
mod variables;

use std::cell::Cell;

use express_model::ir::VariableId;
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Paths;
use crate::plan::names::Name;
use crate::plan::{Code, Plan};
use variables::{Holds, Local};

pub(crate) struct Body<'a> {
    plan: &'a Plan<'a>,
    paths: Paths<'a>,
    locals: Vec<Local<'a>>,
    /// Whether it stands among the functions, and so calls them by their bare names.
    is_function: bool,
    uses_cx: Cell<bool>,
    uses_this: Cell<bool>,
}

impl<'a> Body<'a> {
    pub fn new(plan: &'a Plan<'a>, code: Code) -> Self {
        Self {
            plan,
            paths: Paths::new(plan),
            locals: variables::locals(plan, code),
            is_function: matches!(code, Code::Function(_)),
            uses_cx: Cell::new(false),
            uses_this: Cell::new(false),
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
