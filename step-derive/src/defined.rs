//! A tuple struct with one field, as a defined type.

use proc_macro2::TokenStream;
use quote::quote;
use step_schema::{Tables, TypeId, TypeKind};
use syn::{Error, Fields};

use crate::faults::Faults;
use crate::fit::{self, Presence, Wanted};
use crate::options::{MemberOptions, Spelling};
use crate::{Item, impls, rust_type};

pub(crate) fn expand(
    item: &Item,
    fields: &Fields,
    faults: &mut Faults,
) -> syn::Result<TokenStream> {
    let [field] = fields.iter().collect::<Vec<_>>()[..] else {
        let message = "a defined type has one field, and the fields of an entity have names";
        return Err(Error::new_spanned(fields, message));
    };
    MemberOptions::require_none(field)?;
    let (name, ty) = (item.name, &field.ty);
    let spelling = Spelling::new(item.options.name.as_ref(), name);
    let is_defined = |tables: &Tables, id: TypeId| matches!(tables[id].kind, TypeKind::Defined(_));
    let mut check = TokenStream::new();
    for (edition, id) in item.editions.find_type(&spelling, "defined type", is_defined, faults) {
        let TypeKind::Defined(underlying) = edition.loaded.tables()[id].kind else { continue };
        let wanted = Wanted::Domain(underlying);
        check.extend(faults.note(fit::check(
            edition,
            &spelling.text,
            ty,
            wanted,
            Presence::Required,
        )));
    }
    let inner = impls::codec_of(ty);
    let decode = quote!(#inner::decode(value, model).map(Self));
    let codec = impls::codec(name, &decode, &quote!(#inner::encode(&self.0)));
    let described = impls::described(name, &rust_type::shape(ty, &quote!(Any)));
    Ok(quote!(#check #codec #described))
}
