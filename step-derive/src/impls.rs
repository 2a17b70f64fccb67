//! The impls that several kinds of item share.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

/// The `Codec` of `ty`, such that an error about it points at the type.
pub(crate) fn codec_of(ty: &Type) -> TokenStream {
    quote_spanned!(ty.span()=> <#ty as ::step_runtime::Codec>)
}

/// The impl of `Codec`, from the bodies of its functions. `decode` may use `value` and `model`, and
/// `encode` may use `self`.
pub(crate) fn codec(name: &Ident, decode: &TokenStream, encode: &TokenStream) -> TokenStream {
    quote! {
        #[automatically_derived]
        impl ::step_runtime::Codec for #name {
            fn decode(
                value: ::step_runtime::Parameter,
                model: &::step_runtime::Model,
            ) -> ::core::result::Result<Self, ::step_runtime::Mismatch> {
                #decode
            }

            fn encode(&self) -> ::step_runtime::Parameter {
                #encode
            }
        }
    }
}

/// The impl of `Described`, through which other derives check a field of this type.
pub(crate) fn described(name: &Ident, shape: &TokenStream) -> TokenStream {
    quote! {
        #[automatically_derived]
        impl ::step_runtime::__generated::derive::Described for #name {
            const SHAPE: ::step_runtime::__generated::derive::Shape = #shape;
        }
    }
}
