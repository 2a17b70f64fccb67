//! The IR of one rule, formula or function as Rust, in the operators of `step_runtime::rules`.
//!
//! | Module | Job |
//! |---|---|
//! | `statements`, `conditions`, `expressions` | One arm of a `match` for each node of the IR |
//! | `shortcuts` | The nodes that the optimiser adds |
//! | `variables` | The Rust variables for the schema's own |
//! | `operand` | Parentheses, `&` and `.clone()` |
//! | `bindings` | Further `let`s that keep the code flat, with `order`, `repeats`, `width` and `nouns` |

mod bindings;
mod conditions;
mod expressions;
mod nouns;
mod operand;
mod order;
mod repeats;
mod shortcuts;
mod statements;
mod variables;
mod width;

use std::cell::{Cell, RefCell};

use express_model::ir::{Node, Statement, VariableId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use step_schema::FunctionId;

use crate::emit::{Known, Paths};
use crate::plan::names::Name;
use crate::plan::{Code, Plan};
use bindings::Bindings;
use variables::{Holds, Local};

/// Writes the code of one rule, formula or function.
pub(crate) struct Body<'a> {
    plan: &'a Plan<'a>,
    paths: Paths<'a>,
    locals: Vec<Local<'a>>,
    bindings: RefCell<Bindings>,
    code: Code,
    /// Whether it has a statement such as `s := s + x`. That copies `s` if another value shares its
    /// members, so no local of the generator's may outlive the statement that it is for.
    changes_in_place: bool,
    caches_through_this: bool,
    uses_cx: Cell<bool>,
    uses_this: Cell<bool>,
    uses_cache_key: Cell<bool>,
}

impl<'a> Body<'a> {
    pub fn new(plan: &'a Plan<'a>, code: Code) -> Self {
        Self {
            plan,
            paths: Paths::new(plan),
            locals: variables::locals(plan, code),
            bindings: RefCell::default(),
            code,
            changes_in_place: code.nodes(plan.schema).any(|node| match node {
                Node::Statement(Statement::Assign(place, _)) => !place.path.is_empty(),
                _ => node.changes().next().is_some(),
            }),
            caches_through_this: false,
            uses_cx: Cell::new(false),
            uses_this: Cell::new(false),
            uses_cache_key: Cell::new(false),
        }
    }

    /// Makes the code reach its caches through `this`. A rule's public signature shows whether it uses
    /// the context, and must not depend on which results the optimiser keeps.
    pub fn caching_through_this(self) -> Self {
        Self { caches_through_this: true, ..self }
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

    /// The key under which the runtime caches the results of the function `id`.
    pub fn cache_key(&self, id: FunctionId) -> TokenStream {
        if self.code != Code::Function(id) {
            return self.function_id(id);
        }
        self.uses_cache_key.set(true);
        quote!(CACHE_KEY)
    }

    /// The constant for [`cache_key`](Self::cache_key), if the code written so far uses it.
    pub fn cache_key_constant(&self) -> Option<TokenStream> {
        let Code::Function(id) = self.code else { return None };
        let (ty, value) = (self.paths.known(Known::FunctionId), self.function_id(id));
        self.uses_cache_key.get().then(|| quote!(const CACHE_KEY: #ty = #value;))
    }

    fn function_id(&self, id: FunctionId) -> TokenStream {
        let (ty, number) = (self.paths.known(Known::FunctionId), Literal::u32_unsuffixed(id.0));
        quote!(#ty(#number))
    }

    /// Whether the code goes in the module `functions`, and so calls them by their bare names.
    fn is_function(&self) -> bool {
        matches!(self.code, Code::Function(_))
    }

    fn function_path(&self, id: FunctionId) -> TokenStream {
        let name = &self.plan.functions[id.index()];
        if self.is_function() { quote!(#name) } else { quote!(functions::#name) }
    }
}
