//! `rule(…)`: a function for each rule in EXPRESS, and the list of all rules.

mod on_entity;
mod on_fields;
mod text;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use step_schema::TypeId;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Ident, LitStr};

pub(crate) use text::{FILE, Text};

use crate::Item;
use crate::entity::Field;
use crate::faults::Faults;
use crate::options::RuleBody;
use crate::schema::Edition;

pub(crate) fn expand(
    item: &Item,
    entity: &str,
    found: &[(Edition, TypeId)],
    fields: &[Field],
    is_in_schema: bool,
    faults: &mut Faults,
) -> TokenStream {
    let Item { name, visibility, options, .. } = item;
    let express = options.rules.iter().filter_map(|(label, body)| match body {
        RuleBody::Express(text) => Some((label, text)),
        RuleBody::Rust(_) => None,
    });
    let (labels, texts): (Vec<_>, Vec<_>) = express.unzip();
    let bodies = match found {
        _ if texts.is_empty() => None,
        // A compiled rule looks up attributes and types by name, so the code for the first edition
        // runs on all of them. The rules are compiled for the others only to report errors.
        [(first, entity), others @ ..] => {
            on_entity::compile(first.loaded, *entity, fields, &texts, faults).inspect(|_| {
                for (other, entity) in others {
                    on_entity::compile(other.loaded, *entity, &[], &texts, faults);
                }
            })
        }
        [] if !item.editions.is_empty() => None,
        [] if is_in_schema => {
            let rules = labels.iter().zip(&texts);
            Some(rules.map(|(label, text)| left_to_schema(entity, label, text, faults)).collect())
        }
        [] => on_fields::compile(entity, fields, &texts, faults),
    };
    // After an error the functions still exist, so that their callers get no errors of their own.
    let bodies = bodies.unwrap_or_else(|| vec![quote!(::core::unreachable!()); texts.len()]);
    let docs = labels.iter().zip(&texts).map(|(label, text)| {
        format!("The rule `{entity}.{}`:\n\n```text\n{}\n```", label.unraw(), text.value())
    });

    let rules = options.rules.iter().map(|(function, body)| {
        let label = function.unraw().to_string();
        match body {
            RuleBody::Express(text) => {
                quote!(::step_runtime::Rule::express(#label, #text, Self::#function))
            }
            RuleBody::Rust(path) => {
                let (value, model) = (quote!(__value), quote!(__model));
                let call = quote_spanned! {path.span()=>
                    ::step_runtime::__generated::derive::Predicate::<Self, _>::decide(#path, #value, #model)
                };
                quote!(::step_runtime::Rule::rust(#label, |#value, #model| #call))
            }
        }
    });
    quote! {
        impl #name {#(
            #[doc = #docs]
            #[allow(unused_variables)]
            #visibility fn #labels<'m>(
                cx: ::step_runtime::rules::Cx<'m>,
                this: &::step_runtime::rules::Value<'m>,
            ) -> ::step_runtime::Logical {
                #bodies
            }
        )*}

        #[automatically_derived]
        impl ::step_runtime::Rules for #name {
            const RULES: &'static [::step_runtime::Rule<Self>] = &[#(#rules),*];
        }
    }
}

/// The body of a rule that `schema!` compiles. Only its syntax can be checked here.
fn left_to_schema(entity: &str, label: &Ident, text: &LitStr, faults: &mut Faults) -> TokenStream {
    Text::new("").add(text, ["", &text.value(), ""], faults);
    let label = label.unraw().to_string();
    quote!(::step_runtime::__generated::derive::rule_of_schema(cx, this, #entity, #label))
}
