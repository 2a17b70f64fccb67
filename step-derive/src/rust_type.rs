//! What can be told from how a Rust type is written, since a macro cannot resolve it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, PathArguments, Type};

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
        let last = match ty {
            Type::Group(group) => return Self::of(&group.elem),
            Type::Paren(paren) => return Self::of(&paren.elem),
            Type::Array(array) => return Self::List(&array.elem),
            Type::Path(path) => path.path.segments.last(),
            _ => None,
        };
        let Some(last) = last else { return Self::Leaf(String::new()) };
        let argument = match &last.arguments {
            PathArguments::AngleBracketed(list) => list.args.first(),
            _ => None,
        };
        match (&*last.ident.to_string(), argument) {
            ("Option", Some(GenericArgument::Type(inner))) => Self::Option(inner),
            ("Vec", Some(GenericArgument::Type(inner))) => Self::List(inner),
            ("Derivable", Some(GenericArgument::Type(inner))) => Self::Derivable(inner),
            (name, _) => Self::Leaf(name.to_owned()),
        }
    }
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
    let simple = match Layer::of(ty) {
        Layer::Option(inner) => return express(inner),
        Layer::List(inner) => return express(inner).map(|inner| format!("LIST OF {inner}")),
        Layer::Derivable(_) => return None,
        Layer::Leaf(name) => match &*name {
            "i64" | "i32" | "u32" => "INTEGER",
            "f64" => "REAL",
            "Number" => "NUMBER",
            "bool" => "BOOLEAN",
            "Logical" => "LOGICAL",
            "String" => "STRING",
            "Binary" => "BINARY",
            "Ref" | "Id" => "GENERIC_ENTITY",
            _ => return None,
        },
    };
    Some(simple.to_owned())
}

/// Whether it is spelt as a list, which may be optional.
pub(crate) fn is_list(ty: &Type) -> bool {
    match Layer::of(ty) {
        Layer::Option(inner) => is_list(inner),
        layer => matches!(layer, Layer::List(_)),
    }
}
