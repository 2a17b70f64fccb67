//! Whether the type of a field holds the values of its attribute.

use heck::ToUpperCamelCase;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use step_schema::{Domain, DomainId, Hierarchy, Tables, TypeId, TypeKind};
use syn::spanned::Spanned;
use syn::{Error, Type};

use crate::faults::list;
use crate::rust_type::{self, Layer};
use crate::schema::{Edition, Loaded, are_alike};

/// Whether a value may be missing.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presence {
    Required,
    Optional,
    /// A derived or inverse attribute, which the field may hold with or without `Option`.
    Either,
}

impl Presence {
    fn of_elements(are_optional: bool) -> Self {
        if are_optional { Self::Optional } else { Self::Required }
    }
}

/// The EXPRESS type that a Rust type must be able to hold.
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

    /// What remains once every defined type is replaced by its definition.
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
    let advice = advice(tables, wanted, presence);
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

    // A generated type does not implement `Described`, so it is recognised by its name. One that is
    // named like another type of the schema is refused, and any other type is trusted.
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

/// How deeply nested lists are followed, since `TYPE t = LIST OF t` never ends.
const MAX_LIST_DEPTH: usize = 16;

/// The names that a variant or a `Ref` may have to hold the values of `named`.
fn accepted_names(loaded: &Loaded, named: TypeId) -> TokenStream {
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
    let (tables, path) = (loaded.tables(), quote!(::step_runtime::__generated::derive));
    let variant = match wanted.underlying(tables) {
        Domain::Integer => quote!(Integer),
        Domain::Real => quote!(Real),
        Domain::Number => quote!(Number),
        Domain::Boolean => quote!(Boolean),
        Domain::Logical => quote!(Logical),
        Domain::String(_) => quote!(String),
        Domain::Binary(_) => quote!(Binary),
        Domain::AnyEntity => quote!(Instance),
        Domain::Aggregate(list) if depth < MAX_LIST_DEPTH => {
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
                    let names = accepted_names(loaded, member);
                    quote!(#path::Member::#kind(#names))
                });
                quote!(Select(&[#(#members),*]))
            }
            _ => {
                let names = accepted_names(loaded, named);
                quote!(Entity(#names))
            }
        },
    };
    match presence {
        Presence::Optional => quote!(#path::Shape::Optional(&#path::Shape::#variant)),
        _ => quote!(#path::Shape::#variant),
    }
}

/// The end of an error message: a Rust type that would fit, and its variants if it is an enum.
fn advice(tables: &Tables, wanted: Wanted, presence: Presence) -> String {
    match fitting_type(tables, wanted, presence, 0) {
        (ty, Some(variants)) => format!("`{ty}`, an enum with variants for {}", list(&variants)),
        (ty, None) => format!("`{ty}`"),
    }
}

/// A Rust type that holds `wanted`, with the variants of the enum within it, if there is one.
fn fitting_type(
    tables: &Tables,
    wanted: Wanted,
    presence: Presence,
    depth: usize,
) -> (String, Option<Vec<&str>>) {
    let plain = |ty: &str| (ty.to_owned(), None);
    let (ty, variants) = match wanted.underlying(tables) {
        Domain::Integer => plain("i64"),
        Domain::Real => plain("f64"),
        Domain::Number => plain("Number"),
        Domain::Boolean => plain("bool"),
        Domain::Logical => plain("Logical"),
        Domain::String(_) => plain("String"),
        Domain::Binary(_) => plain("Binary"),
        Domain::AnyEntity => plain("Id"),
        Domain::Aggregate(list) if depth < MAX_LIST_DEPTH => {
            let presence = Presence::of_elements(list.optional);
            let (element, variants) =
                fitting_type(tables, Wanted::Domain(list.element), presence, depth + 1);
            (format!("Vec<{element}>"), variants)
        }
        Domain::Any | Domain::Aggregate(_) => plain("Parameter"),
        Domain::Named(named) => {
            let name = tables[named].name.to_upper_camel_case();
            match &tables[named].kind {
                TypeKind::Enumeration(items) => {
                    (name, Some(items.iter().map(|&item| &*tables[item]).collect()))
                }
                TypeKind::Select(_) => {
                    let members = Hierarchy::leaves(tables, named).into_iter();
                    (name, Some(members.map(|id| &*tables[id].name).collect()))
                }
                _ => (format!("Ref<{name}>"), None),
            }
        }
    };
    (if presence == Presence::Optional { format!("Option<{ty}>") } else { ty }, variants)
}
