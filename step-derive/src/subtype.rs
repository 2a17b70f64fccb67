//! A struct that has a supertype: `subtype_of`, and a `flatten` field.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use step_schema::TypeId;
use syn::spanned::Spanned;
use syn::{Ident, Type};

use crate::Item;
use crate::faults::Faults;
use crate::fit::{self, Presence, Wanted};
use crate::rust_type::Layer;
use crate::schema::Edition;

/// The impl that makes the struct a subtype of its supertype's struct, and of all that that is one of.
/// With schemas, it also checks that each of them agrees.
pub(crate) fn upcasts(
    item: &Item,
    flattened: Option<&Type>,
    found: &[(Edition, TypeId)],
    faults: &mut Faults,
) -> Option<TokenStream> {
    let (name, named) = (item.name, item.options.supertype.as_ref());
    if let Some((named, flattened)) = named.zip(flattened)
        && Layer::name_of(named) != Layer::name_of(flattened)
    {
        faults.add(named, "the flattened field is of another type than this");
    }
    let supertype = flattened.or(named)?;
    let checks = found.iter().map(|&(edition, entity)| {
        let wanted = fit::shape(edition, Wanted::Named(entity), Presence::Required, 0);
        let entity = &edition.loaded.tables()[entity].name;
        let message = format!("this is no supertype of `{entity}`{}", edition.suffix());
        quote_spanned! {supertype.span()=>
            const _: () = ::core::assert!(
                <::step_runtime::Ref<#supertype> as ::step_runtime::__generated::derive::Described>::SHAPE
                    .holds(#wanted),
                "{}",
                #message,
            );
        }
    });
    Some(quote! {
        #(#checks)*

        #[automatically_derived]
        impl<__T> ::step_runtime::Is<__T> for #name where #supertype: ::step_runtime::Is<__T> {}
    })
}

/// An expression, within the impl of `Entity`, for how many attributes the struct holds by position.
pub(crate) fn field_count() -> TokenStream {
    quote!(<Self as ::step_runtime::Entity>::POSITIONAL_FIELDS.len())
}

/// A constant expression for the names of those attributes.
pub(crate) fn field_names(flattened: Option<&Type>, own: &[&str]) -> TokenStream {
    let Some(supertype) = flattened else { return quote!(&[#(#own),*]) };
    let (inherited, count) =
        (quote!(<#supertype as ::step_runtime::Entity>::POSITIONAL_FIELDS), own.len());
    quote! {
        &::step_runtime::__generated::derive::joined::<{ #inherited.len() + #count }>(#inherited, &[#(#own),*])
    }
}

/// The initialiser that reads the flattened field, and the statement that writes it.
pub(crate) fn read_and_write((field, ty): (&Ident, &Type)) -> (TokenStream, TokenStream) {
    let (path, count) = (quote!(::step_runtime::__generated::derive), field_count());
    (
        quote!(#field: #path::supertype::<#ty>(_from, #count)?),
        quote!(#path::set_supertype::<#ty>(_to, &self.#field, #count)),
    )
}
