//! A tuple struct with one field, as a defined type.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use step_schema::TypeKind;
use syn::spanned::Spanned;
use syn::{Error, Fields};

use crate::fit::{self, Presence, Wanted};
use crate::options::{MemberOptions, Spelling};
use crate::{Item, rust_type};

pub(crate) fn expand(item: &Item, fields: &Fields) -> syn::Result<TokenStream> {
    let [field] = fields.iter().collect::<Vec<_>>()[..] else {
        let message = "a defined type has one field, and the fields of an entity have names";
        return Err(Error::new_spanned(fields, message));
    };
    MemberOptions::refuse(field)?;
    let (name, ty) = (item.name, &field.ty);
    let check = item.loaded.map(|loaded| {
        let spelling = Spelling::new(item.options.name.as_ref(), name);
        let is_defined = |_, kind: &TypeKind| matches!(kind, TypeKind::Defined(_));
        let id = loaded.find_type(&spelling, "defined type", is_defined)?;
        let TypeKind::Defined(underlying) = loaded.tables()[id].kind else { unreachable!() };
        fit::check(loaded, &spelling.text, ty, Wanted::Domain(underlying), Presence::Required)
    });
    let check = check.map(|check| check.unwrap_or_else(Error::into_compile_error));
    let codec = quote_spanned!(ty.span()=> <#ty as ::step_runtime::Codec>);
    let shape = rust_type::shape(ty, &quote!(Any));
    Ok(quote! {
        #check

        #[automatically_derived]
        impl ::step_runtime::Codec for #name {
            fn decode(
                value: ::step_runtime::Parameter,
                model: &::step_runtime::Model,
            ) -> ::core::result::Result<Self, ::step_runtime::Mismatch> {
                #codec::decode(value, model).map(Self)
            }

            fn encode(&self) -> ::step_runtime::Parameter {
                #codec::encode(&self.0)
            }
        }

        #[automatically_derived]
        impl ::step_runtime::derive::Described for #name {
            const SHAPE: ::step_runtime::derive::Shape = #shape;
        }
    })
}
