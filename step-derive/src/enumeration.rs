//! An enum without fields, as an enumeration.

use proc_macro2::TokenStream;
use quote::quote;
use step_schema::{Tables, TypeId, TypeKind};
use syn::DataEnum;

use crate::faults::{Faults, list};
use crate::options::{MemberOptions, Spelling};
use crate::schema::choose;
use crate::{Item, impls};

pub(crate) fn expand(
    item: &Item,
    data: &DataEnum,
    faults: &mut Faults,
) -> syn::Result<TokenStream> {
    let name = item.name;
    let spelling = Spelling::new(item.options.name.as_ref(), name);
    let is_enumeration =
        |tables: &Tables, id: TypeId| matches!(tables[id].kind, TypeKind::Enumeration(_));
    // The items of every edition, each once.
    let mut declared: Option<Vec<_>> = None;
    for (edition, id) in item.editions.find_type(&spelling, "enumeration", is_enumeration, faults) {
        let (tables, all) = (edition.loaded.tables(), declared.get_or_insert_default());
        let TypeKind::Enumeration(items) = &tables[id].kind else { continue };
        for item in items.iter().map(|&item| (&*tables[item], &*tables[item])) {
            all.extend((!all.contains(&item)).then_some(item));
        }
    }

    let (mut items, mut are_all_known) = (Vec::new(), true);
    for variant in &data.variants {
        let options = MemberOptions::of_variant(&variant.attrs)?;
        let own = Spelling::new(options.name.as_ref(), &variant.ident);
        if item.editions.is_empty() {
            own.require_unambiguous("rename", faults);
        }
        let lacks = format!("`{}` has no item", spelling.text);
        let found = declared.as_ref().map(|declared| faults.note(choose(&own, declared, &lacks)));
        are_all_known &= found != Some(None);
        let text = found.flatten().unwrap_or(&own.text).to_ascii_uppercase();
        if items.contains(&text) {
            faults.add(&own, format!("another variant is `.{text}.` too"));
        }
        items.push(text);
    }
    let missing = declared.iter().flatten().map(|&(item, _)| item);
    let missing: Vec<_> = missing.filter(|item| !items.iter().any(|own| own == item)).collect();
    if are_all_known && !missing.is_empty() {
        faults.add(name, format!("`{name}` has no variant for {}", list(&missing)));
    }

    let (variants, express) = (data.variants.iter().map(|variant| &variant.ident), &spelling.text);
    let shape = quote!(::step_runtime::__generated::derive::Shape::Enumeration(&[#(#items),*]));
    let described = impls::described(name, &shape);
    Ok(quote! {
        #[automatically_derived]
        impl ::step_runtime::Enumeration for #name {
            const NAME: &'static str = #express;
            const ITEMS: &'static [(Self, &'static str)] = &[#((Self::#variants, #items)),*];
        }

        #described
    })
}
