//! How generated code names what it uses.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use step_schema::{AttributeId, ItemId, TypeId};

use crate::plan::{Plan, RustType};

macro_rules! known {
    ($($module:literal: $($name:ident)*;)*) => {
        /// A name from `std` or the runtime, which a type of the schema could hide.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Known { $($($name,)*)* }

        impl Known {
            const ALL: &[Self] = &[$($(Self::$name,)*)*];

            /// The path of its module, and its own name.
            fn path(self) -> (&'static str, &'static str) {
                match self { $($(Self::$name => ($module, stringify!($name)),)*)* }
            }
        }
    };
}

known! {
    "core::convert": Into;
    "core::option": Option;
    "core::result": Result;
    "core::result::Result": Ok Err;
    "core::option::Option": Some None;
    "std::string": String;
    "std::vec": Vec;
    "step_runtime::__generated": AccessError Argument Binary CacheId Call Codec Computed Cx
        Declared Derivable Entity Enumeration Error Evaluated Fields FieldsMut FunctionId Id Instance IntoValue Is Key
        Logical Mismatch Model Number Order Parameter Part Range Ref Role Step TypeId Value Visit;
}

fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// Writes the paths of types and constants.
#[derive(Clone, Copy)]
pub(crate) struct Paths<'a> {
    plan: &'a Plan<'a>,
}

impl<'a> Paths<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Self { plan }
    }

    /// The short name, or the full path if the schema has a type of that name.
    pub fn known(self, known: Known) -> TokenStream {
        let (module, name) = known.path();
        if !self.plan.type_scope.holds(name) {
            return ident(name).into_token_stream();
        }
        let (module, name) = (module.split("::").map(ident), ident(name));
        quote!(#(::#module)*::#name)
    }

    /// Imports every short name that the prelude lacks, and defines the function `predicate`.
    pub fn imports(self) -> TokenStream {
        let groups = Known::ALL.chunk_by(|a, b| a.path().0 == b.path().0);
        let imports =
            groups.filter(|group| group[0].path().0.starts_with("step_runtime")).map(|group| {
                let module = group[0].path().0.split("::").map(ident);
                let names = group.iter().map(|known| known.path().1);
                let names = names.filter(|name| !self.plan.type_scope.holds(name)).map(ident);
                quote!(pub(super) use #(::#module)*::{#(#names),*};)
            });
        let value = self.known(Known::Value);
        quote! {
            #(#imports)*

            /// Tells the compiler the type of a closure that is the test of a query.
            #[inline(always)]
            pub(super) fn predicate<'m, F: ::core::ops::Fn(&#value<'m>) -> bool>(test: F) -> F { test }
        }
    }

    pub fn type_id(self, id: TypeId) -> TokenStream {
        match id.built_in_name() {
            Some(name) => {
                let (type_id, name) = (self.known(Known::TypeId), ident(name));
                quote!(#type_id::#name)
            }
            None => {
                let name = &self.plan.type_constants[id.index()];
                quote!(ty::#name)
            }
        }
    }

    pub fn optional_type_id(self, id: Option<TypeId>) -> TokenStream {
        let Some(id) = id else { return self.known(Known::None) };
        let (some, id) = (self.known(Known::Some), self.type_id(id));
        quote!(#some(#id))
    }

    pub fn type_ids(self, ids: &[TypeId]) -> TokenStream {
        let ids = ids.iter().map(|&id| self.type_id(id));
        quote!(&[#(#ids),*])
    }

    pub fn attribute(self, id: AttributeId) -> TokenStream {
        let name = &self.plan.attribute_constants[id.index()];
        quote!(attr::#name)
    }

    pub fn attributes(self, ids: &[AttributeId]) -> TokenStream {
        if let Some(name) = self.plan.candidate_constants.get(ids) {
            return quote!(attr::#name);
        }
        let ids = ids.iter().map(|&id| self.attribute(id));
        quote!(&[#(#ids),*])
    }

    pub fn item(self, id: ItemId) -> TokenStream {
        let name = &self.plan.item_constants[id.index()];
        quote!(item::#name)
    }

    pub fn rust_type(self, ty: &RustType) -> TokenStream {
        let named = |id: &TypeId| {
            let name = &self.plan.types[id.index()];
            quote!(#name)
        };
        let (outer, inner) = match ty {
            RustType::Integer => return quote!(i64),
            RustType::Real => return quote!(f64),
            RustType::Boolean => return quote!(bool),
            RustType::Number => return self.known(Known::Number),
            RustType::Logical => return self.known(Known::Logical),
            RustType::String => return self.known(Known::String),
            RustType::Binary => return self.known(Known::Binary),
            RustType::Id => return self.known(Known::Id),
            RustType::Parameter => return self.known(Known::Parameter),
            RustType::Named(id) => return named(id),
            RustType::Ref(entity) => (Known::Ref, named(entity)),
            RustType::Computed(entity) => (Known::Computed, named(entity)),
            RustType::Evaluated(id) => {
                let name = named(id);
                (Known::Evaluated, quote!('m, #name))
            }
            RustType::Vec(inner) => (Known::Vec, self.rust_type(inner)),
            RustType::Option(inner) => (Known::Option, self.rust_type(inner)),
            RustType::Derivable(inner) => (Known::Derivable, self.rust_type(inner)),
        };
        let outer = self.known(outer);
        quote!(#outer<#inner>)
    }
}
