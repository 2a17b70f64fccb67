//! A tuple struct with one field, as a defined type.

use proc_macro2::TokenStream;
use quote::quote;
use step_schema::TypeKind;
use syn::{Error, Fields};

use crate::fit::{self, Presence, Wanted};
use crate::options::{MemberOptions, Spelling};
use crate::{Item, impls, rust_type};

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
    let inner = impls::codec_of(ty);
    let decode = quote!(#inner::decode(value, model).map(Self));
    let codec = impls::codec(name, &decode, &quote!(#inner::encode(&self.0)));
    let described = impls::described(name, &rust_type::shape(ty, &quote!(Any)));
    Ok(quote!(#check #codec #described))
}
