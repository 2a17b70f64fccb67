//! The module `kinds`: for each supertype, an enum of its direct subtypes.
//!
//! It imports none of the schema's names, so its own cannot clash with them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use step_schema::TypeId;

use super::{Doc, Emitter};
use crate::plan::Kinds;

impl Emitter<'_> {
    pub(super) fn kinds_imports(&self) -> TokenStream {
        quote! {
            use ::step_runtime::__generated::{Id, Ref, Supertype, TypeId};
            use super::{entities, ids::ty};
        }
    }

    pub(super) fn kinds(&self, id: TypeId) -> TokenStream {
        let (plan, paths) = (self.plan, self.paths);
        let Kinds { subtypes, other, several } = plan.kinds(id);
        let (entity, express) = (&plan.types[id.index()], &plan.tables[id].name);
        let name = format_ident!("{}Kind", entity.as_str());
        let paragraph = |text: String| Doc::default().paragraph(text);

        let direct = subtypes.iter().map(|&subtype| {
            let doc = format!("`{}`, or any of its subtypes.", plan.tables[subtype].name);
            (paragraph(doc), &plan.types[subtype.index()], subtype)
        });
        let rest = other.iter().map(|variant| {
            (paragraph(format!("Any `{express}` that is of none of these subtypes.")), variant, id)
        });
        let (variants, arms): (Vec<_>, Vec<_>) = direct
            .chain(rest)
            .map(|(doc, variant, held)| {
                let (target, type_id) = (&plan.types[held.index()], paths.type_id(held));
                (
                    quote!(#doc #variant(Ref<entities::#target>),),
                    quote!(#type_id => Some(#name::#variant(Ref::new(id))),),
                )
            })
            .unzip();
        let copy = several.is_none().then(|| quote!(Copy,));
        let several: Vec<_> = several.iter().collect();
        let doc = paragraph(format!(
            "Which subtype of [`{entity}`](entities::{entity}) an instance is of, as `Model::kind` tells."
        ));
        quote! {
            #doc
            #[derive(Debug, Clone, #copy PartialEq)]
            pub enum #name {
                #(#variants)*
                #(
                    /// An instance of two or more of these subtypes at once, with a variant for each.
                    #several(Vec<Self>),
                )*
            }

            impl Supertype for entities::#entity {
                type Kind = #name;

                #[inline]
                fn variant(entity: TypeId, id: Id) -> Option<#name> {
                    match entity { #(#arms)* _ => None, }
                }

                #(
                    #[inline]
                    fn several(kinds: Vec<#name>) -> Option<#name> { Some(#name::#several(kinds)) }
                )*
            }
        }
    }
}
