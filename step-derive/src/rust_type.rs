//! What can be told from how a Rust type is written, since a macro cannot resolve it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, GenericArgument, PathArguments, PathSegment, Type};

/// The outermost layer of a type.
pub(crate) enum Layer<'a> {
    Option(&'a Type),
    /// A `Vec` or an array.
    List(&'a Type),
    Derivable(&'a Type),
    /// Anything else, by the last name of its path.
    Leaf(String),
}

impl<'a> Layer<'a> {
    pub fn of(ty: &'a Type) -> Self {
        if let Type::Array(array) = bare(ty) {
            return Self::List(&array.elem);
        }
        match (&*Self::name_of(ty), last_segment(ty).and_then(argument)) {
            ("Option", Some(inner)) => Self::Option(inner),
            ("Vec", Some(inner)) => Self::List(inner),
            ("Derivable", Some(inner)) => Self::Derivable(inner),
            (name, _) => Self::Leaf(name.to_owned()),
        }
    }

    /// The last name of the type's path; empty if it is no path.
    pub fn name_of(ty: &Type) -> String {
        last_segment(ty).map(|last| last.ident.to_string()).unwrap_or_default()
    }
}

/// `ty` without parentheses, or the invisible ones that a macro adds.
fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    if let Type::Path(path) = bare(ty) { path.path.segments.last() } else { None }
}

fn argument(segment: &PathSegment) -> Option<&Type> {
    let PathArguments::AngleBracketed(list) = &segment.arguments else { return None };
    if let GenericArgument::Type(inner) = list.args.first()? { Some(inner) } else { None }
}

/// A constant expression for the `Shape` of `ty`. Its innermost type has the shape `fallback` unless
/// it implements `Described`.
pub(crate) fn shape(ty: &Type, fallback: &TokenStream) -> TokenStream {
    let path = quote!(::step_runtime::__generated::derive);
    match Layer::of(ty) {
        Layer::Option(inner) => {
            let inner = shape(inner, fallback);
            quote!(#path::Shape::Optional(&const { #inner }))
        }
        Layer::List(inner) => {
            let inner = shape(inner, fallback);
            quote!(#path::Shape::List(&const { #inner }))
        }
        Layer::Derivable(inner) => shape(inner, fallback),
        Layer::Leaf(_) => quote!(#path::Shape::#fallback.unless({
            #[allow(unused_imports)]
            use #path::Undescribed as _;
            #path::Probe::<#ty>::SHAPE
        })),
    }
}

/// The EXPRESS type that rules without a schema give a field. `None` if its spelling does not tell.
pub(crate) fn express(ty: &Type) -> Option<String> {
    match Layer::of(ty) {
        Layer::Option(inner) => express(inner),
        Layer::List(inner) => express(inner).map(|inner| format!("LIST OF {inner}")),
        Layer::Derivable(_) => None,
        Layer::Leaf(name) if name == "Ref" || name == "Id" => Some("GENERIC_ENTITY".to_owned()),
        Layer::Leaf(name) => simple(&name).map(str::to_owned),
    }
}

/// The simple EXPRESS type of the Rust type called `name`, if it has one.
pub(crate) fn simple(name: &str) -> Option<&'static str> {
    Some(match name {
        "i8" | "i16" | "i32" | "i64" | "i128" | "isize" => "INTEGER",
        "u8" | "u16" | "u32" | "u64" | "u128" | "usize" => "INTEGER",
        "f32" | "f64" => "REAL",
        "Number" => "NUMBER",
        "bool" => "BOOLEAN",
        "Logical" => "LOGICAL",
        "String" => "STRING",
        "Binary" => "BINARY",
        _ => return None,
    })
}

/// The `T` of a type that is spelt `Ref<T>`.
pub(crate) fn target(ty: &Type) -> Option<&Type> {
    last_segment(ty).filter(|last| last.ident == "Ref").and_then(argument)
}

/// The `N` of a type that is spelt `[T; N]`.
pub(crate) fn array_length(ty: &Type) -> Option<&Expr> {
    if let Type::Array(array) = bare(ty) { Some(&array.len) } else { None }
}

/// Whether it is spelt as a list, which may be optional.
pub(crate) fn is_list(ty: &Type) -> bool {
    match Layer::of(ty) {
        Layer::Option(inner) => is_list(inner),
        layer => matches!(layer, Layer::List(_)),
    }
}
