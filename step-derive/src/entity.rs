//! A struct with named fields, as an entity.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use step_schema::{AttributeId, AttributeKind, TypeId, TypeKind};
use syn::spanned::Spanned;
use syn::{Fields, Ident, Type};

use crate::faults::Faults;
use crate::fit::{self, Presence, Wanted};
use crate::options::{MemberOptions, Spelling};
use crate::schema::{Loaded, choose};
use crate::{Item, rules};

/// A field that holds an attribute.
pub(crate) struct Field<'a> {
    pub ident: &'a Ident,
    pub ty: &'a Type,
    pub name: Spelling,
    /// The original attribute, if there is a schema and it has one.
    pub attribute: Option<AttributeId>,
}

pub(crate) fn expand(
    item: &Item,
    declared: &Fields,
    faults: &mut Faults,
) -> syn::Result<TokenStream> {
    let (mut fields, mut skipped) = (Vec::new(), Vec::new());
    for (field, ident) in declared.iter().filter_map(|it| Some((it, it.ident.as_ref()?))) {
        let options = faults.keep(MemberOptions::of_field(&field.attrs)).unwrap_or_default();
        if options.is_skipped {
            skipped.push(
                quote_spanned!(field.ty.span()=> #ident: ::core::default::Default::default()),
            );
        } else {
            let name = Spelling::new(options.name.as_ref(), ident);
            fields.push(Field { ident, ty: &field.ty, name, attribute: None });
        }
    }

    let spelling = Spelling::new(item.options.name.as_ref(), item.name);
    if item.loaded.is_none() {
        spelling.require_certain("entity", faults);
    }
    let is_entity = |_, kind: &TypeKind| matches!(kind, TypeKind::Entity { .. });
    let found = item.loaded.and_then(|loaded| {
        Some((loaded, faults.keep(loaded.find_type(&spelling, "entity", is_entity))?))
    });
    let express = found.map_or(&*spelling.text, |(loaded, id)| &loaded.tables()[id].name);
    let checks = found.map(|(loaded, id)| match_fields(loaded, id, &mut fields, faults));
    let rules = rules::expand(item, express, found, &fields, faults);

    let (reads, writes): (Vec<_>, Vec<_>) =
        (0..fields.len()).map(|at| access(&fields, at, found)).unzip();
    let name = item.name;
    Ok(quote! {
        #checks
        #rules

        #[automatically_derived]
        impl ::step_runtime::Entity for #name {
            const KEY: ::step_runtime::Key = ::step_runtime::Key::Named(#express);

            fn read(
                _from: &::step_runtime::Fields<'_>,
            ) -> ::core::result::Result<Self, ::step_runtime::AccessError> {
                ::core::result::Result::Ok(Self { #(#reads,)* #(#skipped,)* })
            }

            fn write(&self, _to: &mut ::step_runtime::FieldsMut) {
                #(#writes;)*
            }
        }
    })
}

/// Finds each field's attribute, and gives the checks of their types.
fn match_fields(
    loaded: &Loaded,
    entity: TypeId,
    fields: &mut [Field],
    faults: &mut Faults,
) -> TokenStream {
    let (tables, hierarchy) = (loaded.tables(), &loaded.schema.hierarchy);
    // In the order in which the runtime looks, so that both find the same one.
    let owners = hierarchy.ancestry(tables, entity).iter().rev();
    let attributes = owners.flat_map(|&owner| hierarchy.own_attributes(owner));
    let attributes: Vec<_> = attributes.map(|&id| (&*tables[id].name, id)).collect();
    let lacks = format!("`{}` has no attribute", tables[entity].name);

    let (mut checks, mut taken) = (TokenStream::new(), Vec::new());
    for field in fields {
        let Some(id) = faults.keep(choose(&field.name, &attributes, &lacks)) else { continue };
        let original = tables.original(id);
        if taken.contains(&original) {
            faults.add(&field.name, format!("another field holds `{}` too", tables[id].name));
        }
        taken.push(original);
        (field.name.text, field.attribute) = (tables[id].name.to_string(), Some(original));

        let effective =
            &tables[hierarchy.effective(tables, original, |owner| hierarchy.is_a(entity, owner))];
        let presence = match effective.kind {
            AttributeKind::Required => Presence::Required,
            AttributeKind::Optional => Presence::Optional,
            AttributeKind::Derived(_) | AttributeKind::Inverse { .. } => Presence::Either,
        };
        let wanted = Wanted::Domain(effective.domain);
        checks.extend(faults.keep(fit::check(
            loaded,
            &field.name.text,
            field.ty,
            wanted,
            presence,
        )));
    }
    checks
}

/// The initialiser that reads one field, and the statement that writes it.
fn access(
    fields: &[Field],
    position: usize,
    found: Option<(&Loaded, TypeId)>,
) -> (TokenStream, TokenStream) {
    let Field { ident, ty, name, attribute } = &fields[position];
    let (from, to, this) = (quote!(_from), quote!(_to), quote!(self));
    let (read, field) = match found {
        None => {
            let count = fields.len();
            let field = quote!(::step_runtime::Field::At(#position, #count));
            (quote!(#from.get::<#ty>(#field)), field)
        }
        Some((loaded, entity)) => {
            let slots: Vec<_> = loaded.schema.hierarchy.slots(loaded.tables(), entity).collect();
            let (name, count) = (&name.text, slots.len());
            let place = match slots.iter().position(|&slot| Some(slot) == *attribute) {
                Some(at) => {
                    quote!(::core::option::Option::Some(::step_runtime::Field::At(#at, #count)))
                }
                None => quote!(::core::option::Option::None),
            };
            (
                quote!(::step_runtime::derive::field::<#ty>(#from, #name, #place)),
                quote!(::step_runtime::Field::Named(#name)),
            )
        }
    };
    (quote!(#ident: #read?), quote!(::step_runtime::derive::set::<#ty>(#to, #field, &#this.#ident)))
}
