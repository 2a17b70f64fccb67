//! An enum without fields, as an enumeration.

use proc_macro2::TokenStream;
use quote::quote;
use step_schema::TypeKind;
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
    let declared = item.loaded.and_then(|loaded| {
        let is_enumeration = |_, kind: &TypeKind| matches!(kind, TypeKind::Enumeration(_));
        let id = faults.keep(loaded.find_type(&spelling, "enumeration", is_enumeration))?;
        let tables = loaded.tables();
        let TypeKind::Enumeration(items) = &tables[id].kind else { return None };
        Some(items.iter().map(|&item| (&*tables[item], &*tables[item])).collect::<Vec<_>>())
    });

    let (mut items, mut are_all_known) = (Vec::new(), true);
    for variant in &data.variants {
        let options = MemberOptions::of_variant(&variant.attrs)?;
        let own = Spelling::new(options.name.as_ref(), &variant.ident);
        if item.loaded.is_none() {
            own.require_certain("rename", faults);
        }
        let lacks = format!("`{}` has no item", spelling.text);
        let found = declared.as_ref().map(|declared| faults.keep(choose(&own, declared, &lacks)));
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
    let shape = quote!(::step_runtime::derive::Shape::Enumeration(&[#(#items),*]));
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
