//! The module `rules`: for each entity, defined type and global rule, a struct with a method for
//! each of its rules.
//!
//! It imports none of the schema's names, and its own all end in `Rules`, so none can clash.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use step_schema::TypeId;

use super::{Doc, Emitter};
use crate::plan::names::Name;
use crate::plan::{Global, RuleMethods, Shape};

fn rules_struct(owner: &Name) -> Ident {
    format_ident!("{}Rules", owner.as_str())
}

impl Emitter<'_> {
    pub(super) fn typed_rules_imports(&self) -> TokenStream {
        quote! {
            use ::step_runtime::__generated::{
                self as _runtime, AccessError, Constrained, DefinedValue, Error, Instance,
                InvalidValue, Is, Logical, Model, Record,
            };
            use super::tables::{TABLES, schema};
            use super::{entities, global_rules, ids::ty, types};
        }
    }

    pub(super) fn typed_rules(&self, id: TypeId) -> TokenStream {
        let plan = self.plan;
        let methods = plan.rule_methods(&plan.rules_by_type[id.index()], plan.rule_givers(id));
        match plan.tables[id].is_entity() {
            true => self.rules_of_entity(id, &methods),
            false => self.rules_of_type(id, &methods),
        }
    }

    fn rules_of_entity(&self, id: TypeId, methods: &RuleMethods) -> TokenStream {
        let entity = &self.plan.types[id.index()];
        let name = rules_struct(entity);
        let (rules, record, made) = match methods.is_empty() {
            true => (quote!(_runtime::NoRules), quote!(_), quote!(_runtime::NoRules)),
            false => (quote!(#name<'m>), quote!(record), quote!(#name(record))),
        };
        let constrained = (!self.plan.has_clashing_method(id)).then(|| {
            quote! {
                impl Constrained for entities::#entity {
                    type Rules<'m> = #rules;

                    #[inline]
                    fn rules_of(#record: Record<'_>) -> Self::Rules<'_> { #made }
                }
            }
        });
        if methods.is_empty() {
            return quote!(#constrained);
        }

        let own = self.own_rules(methods, &quote!(AccessError), &quote!(entities::#entity));
        let inherited = self.inherited_rules(methods, &quote!(<'m>), &quote!(self.0));
        let doc = Doc::default().paragraph(format!(
            "The `WHERE` rules of an instance of [`{}`](entities::{entity}).",
            entity.as_str()
        ));
        quote! {
            #doc
            #[derive(Debug, Clone, Copy)]
            pub struct #name<'m>(pub(super) Record<'m>);

            impl<'m> #name<'m> {
                /// The rules for an instance of this entity or of a subtype.
                #[inline]
                pub fn of(instance: &Instance<'m, impl Is<entities::#entity>>) -> Self {
                    Self(instance.record())
                }

                #own
                #inherited
            }

            #constrained
        }
    }

    /// A method for each rule that is declared here. `owner` is what comes before `::wr1` in the call.
    fn own_rules(
        &self,
        methods: &RuleMethods,
        error: &TokenStream,
        owner: &TokenStream,
    ) -> TokenStream {
        let all = methods.own.iter().map(|(method, rule)| {
            let (doc, function) = (self.rule_doc(*rule), &self.plan.rules[rule.index()]);
            quote! {
                #doc
                #[inline]
                pub fn #method(&self) -> Result<Logical, #error> { self.0.verdict(#owner::#function) }
            }
        });
        quote!(#(#all)*)
    }

    /// A method for each type whose rules are inherited. Its struct is made from `subject`.
    fn inherited_rules(
        &self,
        methods: &RuleMethods,
        lifetime: &TokenStream,
        subject: &TokenStream,
    ) -> TokenStream {
        let all = methods.inherited.iter().map(|(method, giver)| {
            let name = rules_struct(&self.plan.types[giver.index()]);
            let doc = format!(" The rules that come from `{}`.", self.plan.tables[*giver].name);
            quote! {
                #[doc = #doc]
                #[inline]
                pub fn #method(&self) -> #name #lifetime { #name(#subject) }
            }
        });
        quote!(#(#all)*)
    }

    fn rules_of_type(&self, id: TypeId, methods: &RuleMethods) -> TokenStream {
        let (plan, type_id) = (self.plan, self.paths.type_id(id));
        let (owner, is_defined) =
            (&plan.types[id.index()], matches!(plan.shapes[id.index()], Shape::Defined(_)));
        if plan.settings.omits_rules || (methods.is_empty() && !is_defined) {
            return TokenStream::new();
        }
        // Only a type that can refer to an instance needs a model.
        let needs_model = plan.admits_entities(id);
        let (lifetime, held, model) = match needs_model {
            true => (quote!(<'m>), quote!('m), quote!(model: &'m Model,)),
            false => (quote!(), quote!('static), quote!()),
        };
        let [made, existing] = [quote!(&value), quote!(self)].map(|value| match needs_model {
            true => quote!(DefinedValue::within(model, &TABLES, #type_id, #value)),
            false => quote!(DefinedValue::alone(schema(), #type_id, #value)),
        });
        let name = rules_struct(owner);
        let [try_new, rules] = ["try_new", "rules"].map(|it| plan.functions_of(id).claim(it));
        let constructor = quote! {
            /// The value, if it keeps every rule, bound and width of this type.
            ///
            /// # Errors
            ///
            /// An [`InvalidValue`] that names what it breaks.
            #[inline]
            pub fn #try_new #lifetime(#model value: impl Into<Self>) -> Result<Self, InvalidValue> {
                let value = value.into();
                #made.validate()?;
                Ok(value)
            }
        };
        if methods.is_empty() {
            return quote!(impl types::#owner { #constructor });
        }

        let own = self.own_rules(methods, &quote!(Error), &quote!(types::#owner));
        let inherited = self.inherited_rules(methods, &lifetime, &quote!(self.0.clone()));
        let doc = Doc::default().paragraph(format!(
            "The `WHERE` rules of a value of [`{}`](types::{owner}).",
            owner.as_str()
        ));
        quote! {
            #doc
            #[derive(Debug, Clone)]
            pub struct #name #lifetime(pub(super) DefinedValue<#held>);

            impl #lifetime #name #lifetime { #own #inherited }

            impl types::#owner {
                #constructor

                /// This value's `WHERE` rules, each as a method.
                #[inline]
                pub fn #rules #lifetime(&self, #model) -> #name #lifetime { #name(#existing) }
            }
        }
    }

    pub(super) fn typed_global(&self, global: &Global) -> TokenStream {
        let methods = self.plan.rule_methods(&global.clauses, Vec::new());
        if methods.is_empty() {
            return TokenStream::new();
        }
        let (owner, name) = (&global.name, rules_struct(&global.name));
        let clauses =
            self.own_rules(&methods, &quote!(Error), &quote!(&TABLES, global_rules::#owner));
        let doc = Doc::default().paragraph(format!(
            "The clauses of the global rule [`{}`](global_rules::{owner}).",
            owner.as_str()
        ));
        quote! {
            #doc
            #[derive(Debug, Clone, Copy)]
            pub struct #name<'m>(&'m Model);

            impl<'m> #name<'m> {
                /// The clauses for a whole model.
                #[inline]
                pub fn of(model: &'m Model) -> Self { Self(model) }

                #clauses
            }
        }
    }
}
