//! A struct with named fields, as an entity.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use step_schema::{AttributeId, AttributeKind, Tables, TypeId};
use syn::spanned::Spanned;
use syn::{Error, Fields, Ident, Type};

use crate::faults::Faults;
use crate::fit::{self, Presence, Wanted};
use crate::options::{MemberOptions, Spelling, declares};
use crate::schema::{Edition, choose};
use crate::{Item, rules, subtype};

/// A field that holds an attribute.
pub(crate) struct Field<'a> {
    pub ident: &'a Ident,
    pub ty: &'a Type,
    pub name: Spelling,
    /// Its attribute in the first schema, as first declared; `None` without a schema, or if the
    /// schema has no such attribute.
    pub attribute: Option<AttributeId>,
}

pub(crate) fn expand(
    item: &Item,
    declared: &Fields,
    faults: &mut Faults,
) -> syn::Result<TokenStream> {
    let (mut fields, mut skipped, mut flattened) = (Vec::new(), Vec::new(), None);
    for (field, ident) in declared.iter().filter_map(|it| Some((it, it.ident.as_ref()?))) {
        let options = faults.note(MemberOptions::of_field(&field.attrs)).unwrap_or_default();
        if let Some(key) = options.declaring_key().filter(|_| !item.editions.is_empty()) {
            faults.add(ident, declares(key));
        }
        if options.is_flattened {
            if !declared.iter().next().is_some_and(|first| std::ptr::eq(first, field)) {
                return Err(Error::new_spanned(ident, "only the first field can be flattened"));
            }
            flattened = Some((ident, &field.ty));
        } else if options.is_skipped {
            skipped.push(
                quote_spanned!(field.ty.span()=> #ident: ::core::default::Default::default()),
            );
        } else {
            let name = Spelling::new(options.name.as_ref(), ident);
            fields.push(Field { ident, ty: &field.ty, name, attribute: None });
        }
    }

    let spelling = Spelling::new(item.options.name.as_ref(), item.name);
    if item.editions.is_empty() {
        spelling.require_unambiguous("entity", faults);
    }
    let is_entity = |tables: &Tables, id: TypeId| tables[id].is_entity();
    let found = item.editions.find_type(&spelling, "entity", is_entity, faults);
    let express = found.first().map_or(&*spelling.text, |(it, id)| &it.loaded.tables()[*id].name);
    let mut checks = TokenStream::new();
    for (position, &(edition, id)) in found.iter().enumerate() {
        let own = &edition.loaded.tables()[id].name;
        faults.note(require_same_spelling(&spelling, express, own, edition));
        checks.extend(match_fields(edition, id, &mut fields, position == 0, faults));
    }
    let is_in_schema = item.options.is_in_schema || flattened.is_some();
    let rules = rules::expand(item, express, &found, &fields, is_in_schema, faults);
    let upcasts = subtype::upcasts(item, flattened.map(|(_, ty)| ty), &found, faults);

    let own = (0..fields.len()).map(|at| read_and_write(&fields, at, &found));
    let (reads, writes): (Vec<_>, Vec<_>) =
        flattened.map(subtype::read_and_write).into_iter().chain(own).unzip();
    let own_names = fields.iter().filter(|_| found.is_empty()).map(|field| &*field.name.text);
    let names = subtype::field_names(flattened.map(|(_, ty)| ty), &own_names.collect::<Vec<_>>());
    let name = item.name;
    let positional = item
        .editions
        .is_empty()
        .then(|| quote!(impl ::step_runtime::__generated::derive::Positional for #name {}));
    Ok(quote! {
        #checks
        #rules
        #upcasts
        #positional

        #[automatically_derived]
        impl ::step_runtime::Entity for #name {
            const KEY: ::step_runtime::Key = ::step_runtime::Key::Named(#express);
            const POSITIONAL_FIELDS: &'static [&'static str] = #names;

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

/// Fails if this edition spells a name differently from the first. The derived code holds just one
/// spelling, which the runtime looks up ignoring only letter case.
fn require_same_spelling(
    place: &Spelling,
    first: &str,
    own: &str,
    edition: Edition,
) -> syn::Result<()> {
    if first.eq_ignore_ascii_case(own) {
        return Ok(());
    }
    Err(Error::new_spanned(place, format!("`{first}` is spelt `{own}`{}", edition.suffix())))
}

/// Finds each field's attribute, and gives the checks of their types. The first edition gives the
/// fields their spellings.
fn match_fields(
    edition: Edition,
    entity: TypeId,
    fields: &mut [Field],
    is_first: bool,
    faults: &mut Faults,
) -> TokenStream {
    let (tables, hierarchy) = (edition.loaded.tables(), &edition.loaded.schema.hierarchy);
    // Subtypes come before supertypes, as in the runtime, so that both pick the same attribute.
    let owners = hierarchy.ancestry(tables, entity).iter().rev();
    let attributes = owners.flat_map(|&owner| hierarchy.own_attributes(owner));
    let attributes: Vec<_> = attributes.map(|&id| (&*tables[id].name, id)).collect();
    let lacks = format!("`{}`{} has no attribute", tables[entity].name, edition.suffix());

    let (mut checks, mut taken) = (TokenStream::new(), Vec::new());
    for field in fields {
        let Some(id) = faults.note(choose(&field.name, &attributes, &lacks)) else { continue };
        let original = tables.original(id);
        if taken.contains(&original) {
            faults.add(&field.name, format!("another field holds `{}` too", tables[id].name));
        }
        taken.push(original);
        if is_first {
            (field.name.text, field.attribute) = (tables[id].name.to_string(), Some(original));
        } else if field.attribute.is_some() {
            faults.note(require_same_spelling(
                &field.name,
                &field.name.text,
                &tables[id].name,
                edition,
            ));
        }

        let effective =
            &tables[hierarchy.effective(tables, original, |owner| hierarchy.is_a(entity, owner))];
        let presence = match effective.kind {
            AttributeKind::Required => Presence::Required,
            AttributeKind::Optional => Presence::Optional,
            AttributeKind::Derived(_) | AttributeKind::Inverse { .. } => Presence::Either,
        };
        let wanted = Wanted::Domain(effective.domain);
        checks.extend(faults.note(fit::check(
            edition,
            &field.name.text,
            field.ty,
            wanted,
            presence,
        )));
    }
    checks
}

/// The initialiser that reads one field, and the statement that writes it.
fn read_and_write(
    fields: &[Field],
    position: usize,
    found: &[(Edition, TypeId)],
) -> (TokenStream, TokenStream) {
    let Field { ident, ty, name, attribute } = &fields[position];
    let (from, to, this) = (quote!(_from), quote!(_to), quote!(self));
    let (read, written) = match found {
        [] => {
            // Counted from the end, since a flattened supertype's attributes come first.
            let (count, from_end) = (subtype::field_count(), fields.len() - position);
            let field = quote!(::step_runtime::Field::At(#count.saturating_sub(#from_end), #count));
            (field.clone(), field)
        }
        [(Edition { loaded, is_one_of_several }, entity), ..] => {
            let slots: Vec<_> = loaded.schema.hierarchy.slots(loaded.tables(), *entity).collect();
            let (name, count) = (&name.text, slots.len());
            // A model whose schema lacks the entity is read by position. With several editions there
            // is no position, since such a model does not tell which edition it follows.
            let place = slots.iter().position(|&slot| Some(slot) == *attribute);
            let place = match place.filter(|_| !is_one_of_several) {
                Some(at) => {
                    quote!(::core::option::Option::Some(::step_runtime::Field::At(#at, #count)))
                }
                None => quote!(::core::option::Option::None),
            };
            (
                quote!(::step_runtime::__generated::derive::field(#from, #name, #place)),
                quote!(::step_runtime::Field::Named(#name)),
            )
        }
    };
    let access = quote!(::step_runtime::__generated::derive::access::<#ty>());
    (
        quote!(#ident: (#access.get)(#from, #read)?),
        quote!((#access.set)(#to, #written, &#this.#ident)),
    )
}
