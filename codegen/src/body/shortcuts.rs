//! The nodes that the optimiser adds, each of which hands closures to the runtime.

use express_model::ir::{Cache, CycleTest, Expr, Finds, KeyLookup, Node, VariableId, Visit, Walk};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use step_schema::CacheId;

use super::Body;
use super::bindings::block;
use crate::emit::Known;

impl Body<'_> {
    /// `expr` with its `let`s, as the body of a closure.
    pub(super) fn lazy_value(&self, expr: &Expr) -> TokenStream {
        let node = Node::Expr(expr);
        self.in_scope(&[node], || block(self.lets(node), self.value(expr).owned()))
    }

    /// `|| expr`, or the local that holds it.
    pub(super) fn thunk(&self, expr: &Expr) -> TokenStream {
        if let Some(name) = self.bound_thunk(expr) {
            return quote!(#name);
        }
        let value = self.in_callback(|| self.lazy_value(expr));
        quote!(|| #value)
    }

    /// `|variable| expr`.
    fn closure(&self, variable: VariableId, expr: &Expr) -> TokenStream {
        let (name, value) = (self.name(variable), self.in_callback(|| self.lazy_value(expr)));
        if Node::Expr(expr).mentions(variable) {
            quote!(|#name| #value)
        } else {
            quote!(|_| #value)
        }
    }

    fn cache_id(&self, id: CacheId) -> TokenStream {
        let (ty, number) = (self.paths.known(Known::CacheId), Literal::u32_unsuffixed(id.0));
        quote!(#ty(#number))
    }

    fn cache_holder(&self) -> TokenStream {
        if !self.caches_through_this {
            return self.cx();
        }
        self.uses_this.set(true);
        quote!(this)
    }

    /// The result of the closure `body`, by way of `cache`.
    pub(super) fn kept(&self, cache: &Cache, body: TokenStream) -> TokenStream {
        let (holder, id) = (self.cache_holder(), self.cache_id(cache.id));
        let inputs = cache.inputs.iter().map(|input| self.value(input).borrowed());
        quote!(#holder.kept(#id, &[#(#inputs),*], #body))
    }

    pub(super) fn with_equal_key(&self, lookup: &KeyLookup) -> TokenStream {
        let (holder, id) = (self.cache_holder(), self.cache_id(lookup.cache));
        let [source, wanted] = [&lookup.source, &lookup.wanted].map(|it| self.value(it).borrowed());
        let key = self.closure(lookup.variable, &lookup.key);
        quote!(#holder.with_equal_key(#id, #source, #wanted, #key))
    }

    pub(super) fn acyclic(&self, test: &CycleTest) -> TokenStream {
        let (cx, key) = (self.cx(), self.cache_key(test.function));
        let (path, arguments) = (self.value(&test.path).borrowed(), self.thunk(&test.arguments));
        let explore = self.closure(test.variable, &test.explore);
        quote!(#cx.acyclic(#key, #path, #arguments, #explore))
    }

    pub(super) fn search(&self, walk: &Walk) -> TokenStream {
        let visit = self.paths.known(Known::Visit);
        let order = if walk.visit == Visit::Before { quote!(Before) } else { quote!(After) };
        let (cx, start) = (self.cx(), self.value(&walk.start).borrowed());
        let key = self.cache_key(walk.function);
        let leading = quote!(#key, #start, #visit::#order);
        let next = self.closure(walk.variable, &walk.next);
        match &walk.finds {
            Finds::AllBut(excluded) => {
                let excluded = self.value(excluded).borrowed();
                quote!(#cx.search(#leading, #excluded, #next))
            }
            Finds::Each(own) => {
                let own = self.closure(walk.variable, own);
                quote!(#cx.gather(#leading, #next, #own))
            }
        }
    }
}
