//! The functions for rules, derived attributes, and the schema's own functions.

use express_model::ir::{FunctionKind, Passing, Purpose, VariableId};
use express_parser::Excerpt;
use proc_macro2::TokenStream;
use quote::quote;
use step_schema::{FormulaId, FunctionId, RuleId, RuleOwner, TypeId};

use super::{Doc, Emitter, Known};
use crate::body::Body;
use crate::plan::{Code, Global};

impl Emitter<'_> {
    pub(super) fn rules_of(&self, owner: TypeId) -> Vec<TokenStream> {
        self.plan
            .selected(&self.plan.rules_by_type[owner.index()])
            .map(|id| self.rule(id))
            .collect()
    }

    pub(super) fn global(&self, global: &Global) -> TokenStream {
        let clauses: Vec<_> = self.plan.selected(&global.clauses).map(|id| self.rule(id)).collect();
        let Some(RuleOwner::Global(express)) =
            global.clauses.first().map(|&id| &self.plan.tables[id].owner)
        else {
            return TokenStream::new();
        };
        let name = &global.name;
        let doc =
            Doc::default().paragraph(format!("The global rule `{express}`.")).alias(express, name);
        let item = quote! {
            #doc
            #[derive(Debug, Clone, Copy)]
            pub struct #name;

            impl #name { #(#clauses)* }
        };
        if clauses.is_empty() { TokenStream::new() } else { item }
    }

    pub(super) fn rule_doc(&self, id: RuleId) -> Doc {
        let origin = &self.plan.schema.origins.rules[id.index()];
        Self::remarks(origin)
            .paragraph(format!("The rule `{}`:", self.plan.tables.rule_name(id)))
            .express(Excerpt::Expression, self.sources.snippet(origin.span))
    }

    fn rule(&self, id: RuleId) -> TokenStream {
        let (plan, doc) = (self.plan, self.rule_doc(id));
        let name = &plan.rules[id.index()];
        let body = match plan.tables[id].owner {
            RuleOwner::Global(_) => Body::new(plan, Code::Rule(id)),
            RuleOwner::Type(_) => Body::new(plan, Code::Rule(id)).caching_through_this(),
        };
        let code = body.check(&plan.schema.program.checks[id.index()]);
        let [cx, value, logical] =
            [Known::Cx, Known::Value, Known::Logical].map(|known| self.paths.known(known));
        let (cx_name, this_name) = (body.cx_parameter(), body.this_parameter());
        let signature = match plan.tables[id].owner {
            RuleOwner::Global(_) => quote!((#cx_name: #cx)),
            RuleOwner::Type(_) if body.uses_cx() => {
                quote!(<'m>(cx: #cx<'m>, #this_name: &#value<'m>))
            }
            RuleOwner::Type(_) => quote!((_: #cx, #this_name: &#value)),
        };
        quote!(#doc pub fn #name #signature -> #logical { #code })
    }

    pub(super) fn formula(&self, id: FormulaId) -> TokenStream {
        let plan = self.plan;
        let formula = &plan.schema.program.formulas[id.index()];
        let doc = match formula.purpose {
            Purpose::Derived(attribute) => Doc::default()
                .paragraph(format!("In `{}`:", plan.tables[plan.tables[attribute].owner].name))
                .express(
                    Excerpt::Declarations,
                    self.sources.snippet(plan.schema.origins.attributes[attribute.index()].span),
                ),
            Purpose::Bound(owner) => {
                Doc::default().paragraph(format!("A bound in `{}`.", plan.tables[owner].name))
            }
        };
        let body = Body::new(plan, Code::Formula(id));
        let code = body.formula(&formula.value);
        let (name, cx, value) = (
            &plan.formulas[id.index()],
            self.paths.known(Known::Cx),
            self.paths.known(Known::Value),
        );
        let (cx_name, this_name) = (body.cx_parameter(), body.this_parameter());
        quote!(#doc pub(super) fn #name<'m>(#cx_name: #cx<'m>, #this_name: &#value<'m>) -> #value<'m> { #code })
    }

    pub(super) fn function_doc(&self, id: FunctionId) -> Doc {
        let (plan, origin) = (self.plan, &self.plan.schema.origins.functions[id.index()]);
        let express = &plan.schema.program.functions[id.index()].name;
        Self::remarks(origin)
            .paragraph(format!("`{express}`:"))
            .express(Excerpt::Declarations, self.sources.snippet(origin.span))
            .alias(express, &plan.functions[id.index()])
    }

    pub(super) fn function(&self, id: FunctionId) -> TokenStream {
        let plan = self.plan;
        let (function, name) =
            (&plan.schema.program.functions[id.index()], &plan.functions[id.index()]);
        let (doc, visibility) = if let Some(id) = function.kind.original() {
            let original = &plan.functions[id.index()];
            let summary = if function.kind == FunctionKind::Explorer(id) {
                format!("What one call of `{original}` looks for on its path, and what it calls.")
            } else {
                format!("The values of the unused parameter for which `{original}` may be TRUE.")
            };
            (Doc::default().paragraph(summary), quote!(pub(super)))
        } else {
            (self.function_doc(id), quote!(pub))
        };
        let body = Body::new(plan, Code::Function(id));
        let code = body.function(function);
        let [cx, value] = [Known::Cx, Known::Value].map(|known| self.paths.known(known));
        let names: Vec<_> =
            (0..function.parameters.len() as u32).map(|at| body.name(VariableId(at))).collect();
        let passing = function
            .parameters
            .iter()
            .map(|passing| (*passing == Passing::Var).then(|| quote!(mut)));
        let heading =
            quote!(#doc #visibility fn #name<'m>(cx: #cx<'m>, #(#names: &#passing #value<'m>),*));
        let run = if function.kind == FunctionKind::Procedure {
            quote!(cx.perform(|| { #code });)
        } else if function.memoised {
            let key = body.cache_key(id);
            quote! {
                let body = || { #code };
                cx.memoised(#key, &[#(#names),*], body)
            }
        } else {
            quote!(cx.call(|| { #code }))
        };
        let result = (function.kind != FunctionKind::Procedure).then(|| quote!(-> #value<'m>));
        let constant = body.cache_key_constant();
        quote!(#heading #result { #constant #run })
    }
}
