//! Whether the type of a field holds the values of its attribute.

use heck::ToUpperCamelCase;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use step_schema::{Domain, DomainId, Hierarchy, Tables, TypeId, TypeKind};
use syn::spanned::Spanned;
use syn::{Error, Type};

use crate::rust_type::{self, Layer};
use crate::schema::{Edition, Loaded, are_alike};

/// Whether a value may be missing.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presence {
    Required,
    Optional,
    /// A computed value may be `?`, but mostly is not.
    Either,
}

impl Presence {
    fn of_elements(are_optional: bool) -> Self {
        if are_optional { Self::Optional } else { Self::Required }
    }
}

/// A type of the schema.
#[derive(Clone, Copy)]
pub(crate) enum Wanted {
    Domain(DomainId),
    Named(TypeId),
}

impl Wanted {
    fn domain(self, tables: &Tables) -> Domain {
        match self {
            Self::Domain(id) => tables[id],
            Self::Named(id) => Domain::Named(id),
        }
    }

    /// Through every defined type.
    fn underlying(self, tables: &Tables) -> Domain {
        Hierarchy::underlying(tables, self.domain(tables))
    }
}

/// A constant that fails to compile unless `ty` holds `wanted`, which is the type of `subject`.
pub(crate) fn check(
    edition: Edition,
    subject: &str,
    ty: &Type,
    wanted: Wanted,
    presence: Presence,
) -> syn::Result<TokenStream> {
    let tables = edition.loaded.tables();
    let optional = if presence == Presence::Optional { "OPTIONAL " } else { "" };
    let express = match wanted {
        Wanted::Domain(id) => tables.describe(id),
        Wanted::Named(id) => match tables[id].kind {
            TypeKind::Defined(underlying) => tables.describe(underlying),
            _ => tables[id].name.to_string(),
        },
    };
    let advice = advice(tables, wanted, presence, 0);
    let message = format!("`{subject}` is `{optional}{express}`{}: use {advice}", edition.suffix());

    let (mut rest, mut wanted, mut presence) = (ty, wanted, presence);
    let leaf = loop {
        match (Layer::of(rest), wanted.underlying(tables)) {
            (Layer::Derivable(inner), _) => rest = inner,
            // What one edition requires may be optional in another.
            (Layer::Option(inner), _)
                if presence != Presence::Required || edition.is_one_of_several =>
            {
                (rest, presence) = (inner, Presence::Required);
            }
            (Layer::List(inner), Domain::Aggregate(list)) if presence != Presence::Optional => {
                (rest, wanted) = (inner, Wanted::Domain(list.element));
                presence = Presence::of_elements(list.optional);
            }
            (Layer::Leaf(name), _) => break name,
            _ => return Err(Error::new_spanned(ty, message)),
        }
    };

    // Generated types have no shape, but their names tell which they are.
    let is_generated = |id: TypeId| are_alike(&tables[id].name, &leaf);
    let is_wanted = Hierarchy::chain(tables, wanted.domain(tables)).any(is_generated);
    let is_other = tables.type_ids().any(is_generated) && !is_wanted;
    let fallback =
        if is_other || presence == Presence::Optional { quote!(Other) } else { quote!(Any) };
    let own = rust_type::shape(rest, &fallback);
    let wanted = shape(edition, wanted, presence, 0);
    Ok(quote_spanned! {ty.span()=>
        const _: () = ::core::assert!(#own.holds(#wanted), "{}", #message);
    })
}

/// A type of lists of itself has no end.
const DEEPEST: usize = 16;

/// The names that a variant or a `Ref` may have to hold the values of `named`.
fn names(loaded: &Loaded, named: TypeId) -> TokenStream {
    let tables = loaded.tables();
    let ids: Vec<_> = if tables[named].is_entity() {
        loaded.schema.hierarchy.ancestry(tables, named).iter().rev().copied().collect()
    } else {
        Hierarchy::chain(tables, Domain::Named(named)).collect()
    };
    let names = ids.into_iter().map(|id| &*tables[id].name);
    quote!(&[#(#names),*])
}

/// A constant expression for the `Shape` of a type of the schema.
pub(crate) fn shape(
    edition: Edition,
    wanted: Wanted,
    presence: Presence,
    depth: usize,
) -> TokenStream {
    let loaded = edition.loaded;
    let (tables, path) = (loaded.tables(), quote!(::step_runtime::derive));
    let variant = match wanted.underlying(tables) {
        Domain::Integer => quote!(Integer),
        Domain::Real => quote!(Real),
        Domain::Number => quote!(Number),
        Domain::Boolean => quote!(Boolean),
        Domain::Logical => quote!(Logical),
        Domain::String(_) => quote!(String),
        Domain::Binary(_) => quote!(Binary),
        Domain::AnyEntity => quote!(Instance),
        Domain::Aggregate(list) if depth < DEEPEST => {
            let presence = Presence::of_elements(list.optional);
            let element = shape(edition, Wanted::Domain(list.element), presence, depth + 1);
            quote!(List(&#element))
        }
        Domain::Any | Domain::Aggregate(_) => quote!(Any),
        Domain::Named(named) => match &tables[named].kind {
            TypeKind::Enumeration(items) => {
                let items = items.iter().map(|&item| &*tables[item]);
                let kind =
                    if edition.is_one_of_several { quote!(SomeItems) } else { quote!(Enumeration) };
                quote!(#kind(&[#(#items),*]))
            }
            TypeKind::Select(_) => {
                let members = Hierarchy::leaves(tables, named).into_iter().map(|member| {
                    let kind =
                        if tables[member].is_entity() { quote!(Entity) } else { quote!(Typed) };
                    let names = names(loaded, member);
                    quote!(#path::Member::#kind(#names))
                });
                quote!(Select(&[#(#members),*]))
            }
            _ => {
                let names = names(loaded, named);
                quote!(Entity(#names))
            }
        },
    };
    match presence {
        Presence::Optional => quote!(#path::Shape::Optional(&#path::Shape::#variant)),
        _ => quote!(#path::Shape::#variant),
    }
}

/// A Rust type that would do, in backticks, with what it must be like.
fn advice(tables: &Tables, wanted: Wanted, presence: Presence, depth: usize) -> String {
    let (mut ty, mut note) = (String::new(), String::new());
    spell(tables, wanted, presence, depth, &mut ty, &mut note);
    format!("`{ty}`{note}")
}

fn spell(
    tables: &Tables,
    wanted: Wanted,
    presence: Presence,
    depth: usize,
    ty: &mut String,
    note: &mut String,
) {
    if presence == Presence::Optional {
        *ty += "Option<";
        spell(tables, wanted, Presence::Required, depth, ty, note);
        return ty.push('>');
    }
    match wanted.underlying(tables) {
        Domain::Integer => *ty += "i64",
        Domain::Real => *ty += "f64",
        Domain::Number => *ty += "Number",
        Domain::Boolean => *ty += "bool",
        Domain::Logical => *ty += "Logical",
        Domain::String(_) => *ty += "String",
        Domain::Binary(_) => *ty += "Binary",
        Domain::AnyEntity => *ty += "Id",
        Domain::Aggregate(list) if depth < DEEPEST => {
            *ty += "Vec<";
            let presence = Presence::of_elements(list.optional);
            spell(tables, Wanted::Domain(list.element), presence, depth + 1, ty, note);
            ty.push('>');
        }
        Domain::Any | Domain::Aggregate(_) => *ty += "Parameter",
        Domain::Named(named) => {
            let name = tables[named].name.to_upper_camel_case();
            let variants: Vec<_> = match &tables[named].kind {
                TypeKind::Enumeration(items) => items.iter().map(|&item| &*tables[item]).collect(),
                TypeKind::Select(_) => Hierarchy::leaves(tables, named)
                    .into_iter()
                    .map(|id| &*tables[id].name)
                    .collect(),
                _ => return *ty += &format!("Ref<{name}>"),
            };
            *ty += &name;
            *note = format!(", an enum with variants for {}", crate::faults::list(&variants));
        }
    }
}
