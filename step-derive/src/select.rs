//! An enum whose variants have one field each, as a select.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use step_schema::{Hierarchy, Tables, TypeKind};
use syn::spanned::Spanned;
use syn::{DataEnum, Error, Fields, Ident, Type};

use crate::faults::{Faults, list};
use crate::fit::{self, Presence, Wanted};
use crate::options::{MemberOptions, Spelling};
use crate::rust_type::{self, Layer};
use crate::schema::{Editions, choose};
use crate::{Item, impls};

struct Variant<'a> {
    name: &'a Ident,
    ty: &'a Type,
    holds: Holds,
}

enum Holds {
    /// A `Ref`.
    Entity,
    /// An `Id`: any instance.
    Instance,
    /// A `Parameter`: any value.
    Any,
    /// A value of the defined type of this name.
    Typed(Spelling),
}

impl<'a> Variant<'a> {
    fn new(variant: &'a syn::Variant) -> syn::Result<Self> {
        let field = match &variant.fields {
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => &fields.unnamed[0],
            _ => {
                let message = "each variant of a select has one field, as in `Length(f64)`";
                return Err(Error::new_spanned(variant, message));
            }
        };
        MemberOptions::require_none(field)?;
        let (ty, options) = (&field.ty, MemberOptions::of_variant(&variant.attrs)?);
        let holds = match Layer::of(ty) {
            Layer::Leaf(name) if name == "Ref" => Holds::Entity,
            Layer::Leaf(name) if name == "Id" => Holds::Instance,
            Layer::Leaf(name) if name == "Parameter" => Holds::Any,
            _ => Holds::Typed(Spelling::new(options.name.as_ref(), &variant.ident)),
        };
        if let Some(name) = options.name.filter(|_| !matches!(holds, Holds::Typed(_))) {
            let message =
                "a variant that holds a `Ref`, an `Id` or a `Parameter` has no EXPRESS name";
            return Err(Error::new(name.span(), message));
        }
        Ok(Self { name: &variant.ident, ty, holds })
    }

    /// An expression for its `derive::Member`.
    fn member(&self) -> TokenStream {
        let member = quote!(::step_runtime::__generated::derive::Member);
        match &self.holds {
            Holds::Entity => {
                let shape = rust_type::shape(self.ty, &quote!(Any));
                quote!(#shape.member())
            }
            Holds::Instance => quote!(#member::Instance),
            Holds::Any => quote!(#member::Any),
            Holds::Typed(Spelling { text, .. }) => quote!(#member::Typed(&[#text])),
        }
    }
}

pub(crate) fn expand(
    item: &Item,
    data: &DataEnum,
    faults: &mut Faults,
) -> syn::Result<TokenStream> {
    let name = item.name;
    let spelling = Spelling::new(item.options.name.as_ref(), name);
    let mut variants = data.variants.iter().map(Variant::new).collect::<syn::Result<Vec<_>>>()?;
    let checks = if item.editions.is_empty() {
        for variant in &variants {
            if let Holds::Typed(own) = &variant.holds {
                own.require_unambiguous("rename", faults);
            }
        }
        variants.iter().filter_map(refuse_nesting).collect()
    } else {
        check(item.editions, name, &spelling, &mut variants, faults)
    };

    let members: Vec<_> = variants.iter().map(Variant::member).collect();
    let codecs: Vec<_> = variants.iter().map(|variant| impls::codec_of(variant.ty)).collect();
    let names: Vec<_> = variants.iter().map(|variant| variant.name).collect();
    let positions = 0..variants.len();
    let encoders = variants.iter().zip(&codecs).map(|(Variant { name, holds, .. }, codec)| {
        let Holds::Typed(typed) = holds else {
            return quote!(Self::#name(it) => #codec::encode(it));
        };
        let typed = typed.text.to_ascii_uppercase();
        quote!(Self::#name(it) => ::step_runtime::Parameter::typed(#typed, #codec::encode(it)))
    });
    let express = &spelling.text;
    let decode = quote! {
        match <Self as ::step_runtime::__generated::derive::Described>::SHAPE.variant(&value, model) {
            #(::core::option::Option::Some(#positions) => {
                #codecs::decode(value, model).map(Self::#names)
            })*
            _ => ::core::result::Result::Err(::step_runtime::Mismatch::new(#express, &value)),
        }
    };
    let codec = impls::codec(name, &decode, &quote!(match self { #(#encoders,)* }));
    let shape = quote!(::step_runtime::__generated::derive::Shape::Select(&[#(#members),*]));
    let described = impls::described(name, &shape);
    Ok(quote! {
        #checks
        #codec
        #described

        #[automatically_derived]
        impl ::step_runtime::traits::Select for #name {
            fn type_name(&self) -> &'static str {
                match self { #(Self::#names(_) => const { #members.name_or(#express) },)* }
            }
        }
    })
}

/// Refuses a variant that holds another select, or a reference under an alias. Without a schema, it
/// would be taken for a defined type and written as `NAME(value)`.
fn refuse_nesting(Variant { ty, holds, .. }: &Variant) -> Option<TokenStream> {
    let Holds::Typed(_) = holds else { return None };
    let shape = rust_type::shape(ty, &quote!(Any));
    Some(quote_spanned! {ty.span()=>
        const _: () = ::core::assert!(
            !#shape.is_select_like(),
            "give each member a variant of its own, and spell a reference as `Ref<T>`",
        );
    })
}

/// Gives the variants the schema's spellings, and checks their types and that none is missing. With
/// several editions, a variant need only be a member in one of them.
fn check(
    editions: Editions,
    name: &Ident,
    spelling: &Spelling,
    variants: &mut [Variant],
    faults: &mut Faults,
) -> TokenStream {
    let is_select = |tables: &Tables, id| {
        matches!(tables[Hierarchy::base(tables, id)].kind, TypeKind::Select(_))
    };
    let selects = editions.find_type(spelling, "select", is_select, faults);
    if selects.is_empty() {
        return TokenStream::new();
    }
    let (mut names, mut typed, mut wanted) = (Vec::new(), Vec::new(), Vec::new());
    for &(edition, select) in &selects {
        let tables = edition.loaded.tables();
        for id in Hierarchy::leaves(tables, select) {
            let member = &*tables[id].name;
            names.extend((!names.contains(&member)).then_some(member));
            typed.extend((!tables[id].is_entity()).then_some((member, (edition, id))));
        }
        wanted.push(fit::shape(edition, Wanted::Named(select), Presence::Required, 0));
    }
    let all = list(&names);

    let mut checks = TokenStream::new();
    for variant in variants {
        let (member, ty) = (variant.member(), variant.ty);
        match &mut variant.holds {
            Holds::Typed(own) => {
                let lacks = format!("`{}` has no defined type", spelling.text);
                let Some((first, id)) = faults.note(choose(own, &typed, &lacks)) else { continue };
                own.text = first.loaded.tables()[id].name.to_string();
                for &(_, (edition, id)) in
                    typed.iter().filter(|it| it.0.eq_ignore_ascii_case(&own.text))
                {
                    let check =
                        fit::check(edition, &own.text, ty, Wanted::Named(id), Presence::Required);
                    checks.extend(faults.note(check));
                }
            }
            Holds::Entity => {
                let message = format!("this is no member of `{}`, which has {all}", spelling.text);
                checks.extend(quote_spanned! {ty.span()=>
                    const _: () = ::core::assert!(#(#member.is_within(#wanted))||*, "{}", #message);
                });
            }
            Holds::Instance | Holds::Any => {}
        }
    }
    let message =
        format!("`{name}` needs a variant for each of {all}, or one that holds a `Parameter`");
    checks.extend(quote_spanned! {name.span()=>
        const _: () = ::core::assert!(
            #(<#name as ::step_runtime::__generated::derive::Described>::SHAPE.holds(#wanted))&&*,
            "{}",
            #message,
        );
    });
    checks
}
