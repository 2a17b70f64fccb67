//! Defined types, enumerations and selects.

use proc_macro2::TokenStream;
use quote::quote;
use step_schema::{ItemId, TypeId, TypeKind};

use super::{Doc, Emitter, Known};
use crate::plan::RustType;
use crate::plan::names::Name;

impl Emitter<'_> {
    fn rules_impl(&self, id: TypeId) -> Option<TokenStream> {
        let (name, rules) = (&self.plan.types[id.index()], self.rules_of(id));
        (!rules.is_empty()).then(|| quote!(impl #name { #(#rules)* }))
    }

    pub(super) fn defined(&self, id: TypeId, underlying: &RustType) -> TokenStream {
        let tables = self.plan.tables;
        let declared = match tables[id].kind {
            TypeKind::Defined(domain) => tables.describe(domain),
            _ => String::new(),
        };
        let heading =
            self.docs_and_derives(id, format!("The type `{} = {declared}`.", tables[id].name));
        let (name, inner, rules) =
            (&self.plan.types[id.index()], self.paths.rust_type(underlying), self.rules_impl(id));
        let extra_impls = match underlying {
            RustType::String => quote!(, text),
            RustType::Integer
            | RustType::Real
            | RustType::Number
            | RustType::Boolean
            | RustType::Logical => quote!(, display),
            _ => TokenStream::new(),
        };
        quote! {
            #heading
            pub struct #name(pub #inner);
            defined_type!(#name, #inner #extra_impls);
            #rules
        }
    }

    pub(super) fn enumeration(&self, id: TypeId, variants: &[(Name, ItemId)]) -> TokenStream {
        let tables = self.plan.tables;
        let express = &*tables[id].name;
        let heading = self.docs_and_derives(id, format!("The enumeration `{express}`."));
        let (name, rules) = (&self.plan.types[id.index()], self.rules_impl(id));
        let names: Vec<_> = variants.iter().map(|(name, _)| name).collect();
        let items = variants.iter().map(|(_, item)| &*tables[*item]);
        let docs = items.clone().map(|item| Doc::default().paragraph(format!("`.{item}.`")));
        let enumeration = self.paths.known(Known::Enumeration);
        quote! {
            #heading
            pub enum #name { #(#docs #names,)* }
            #rules

            impl #enumeration for #name {
                const NAME: &'static str = #express;
                const ITEMS: &'static [(Self, &'static str)] = &[#((Self::#names, #items)),*];
            }
        }
    }

    pub(super) fn select(&self, id: TypeId, members: &[TypeId]) -> TokenStream {
        let (plan, tables) = (self.plan, self.plan.tables);
        let summary =
            format!("The select `{}`, with the members of any select within it.", tables[id].name);
        let (heading, name, rules) =
            (self.docs_and_derives(id, summary), &plan.types[id.index()], self.rules_impl(id));
        let variants = members.iter().map(|&member| {
            let doc = Doc::default().paragraph(format!("`{}`", tables[member].name));
            let (name, ty) = (
                &plan.types[member.index()],
                self.paths.rust_type(&RustType::named(tables, member)),
            );
            quote!(#doc #name(#ty),)
        });
        let codec = self.select_codec(id, members);
        let names = members.iter().map(|&member| {
            let (variant, express) = (&plan.types[member.index()], &*tables[member].name);
            quote!(Self::#variant(_) => #express,)
        });
        let is_of_entities = members.iter().all(|&member| tables[member].is_entity());
        let to_id = is_of_entities.then(|| quote!(entity_select!(#name);));
        quote! {
            #heading
            pub enum #name { #(#variants)* }
            #to_id
            #rules
            #codec

            impl _runtime::Select for #name {
                #[inline]
                fn type_name(&self) -> &'static str { match *self { #(#names)* } }
            }
        }
    }

    fn select_codec(&self, id: TypeId, members: &[TypeId]) -> TokenStream {
        let (plan, paths, tables) = (self.plan, self.paths, self.plan.tables);
        let [codec, parameter, model, result, ok, err, some, mismatch] = [
            Known::Codec,
            Known::Parameter,
            Known::Model,
            Known::Result,
            Known::Ok,
            Known::Err,
            Known::Some,
            Known::Mismatch,
        ]
        .map(|known| paths.known(known));
        let (name, express) = (&plan.types[id.index()], &*tables[id].name);
        let type_id = paths.type_id(id);
        let decoders = members.iter().map(|&member| {
            let (type_id, variant) = (paths.type_id(member), &plan.types[member.index()]);
            if tables[member].is_entity() {
                quote!(#some(#type_id) => Self::#variant(value.to_ref()?),)
            } else {
                quote!(#some(#type_id) => Self::#variant(#codec::decode(value, model)?),)
            }
        });
        let encoders = members.iter().map(|&member| {
            let (variant, typed) =
                (&plan.types[member.index()], tables[member].name.to_ascii_uppercase());
            if tables[member].is_entity() {
                quote!(Self::#variant(it) => #parameter::Reference(it.id()),)
            } else {
                quote!(Self::#variant(it) => #parameter::typed(#typed, #codec::encode(it)),)
            }
        });
        let refusal = quote!(#err(#mismatch::new(#express, &value)));
        let (model_name, decode, encode) = if members.is_empty() {
            (quote!(_), refusal, quote!(match *self {}))
        } else {
            let decode = quote!(#ok(match value.member(&TABLES, #type_id, model) { #(#decoders)* _ => return #refusal, }));
            (quote!(model), decode, quote!(match self { #(#encoders)* }))
        };
        quote! {
            impl #codec for #name {
                #[inline]
                fn decode(value: #parameter, #model_name: &#model) -> #result<Self, #mismatch> { #decode }

                #[inline]
                fn encode(&self) -> #parameter { #encode }
            }
        }
    }
}
