//! Constructors and standard traits. They are generated on request, since a program may have
//! written impls of its own that they would conflict with.

use proc_macro2::TokenStream;
use quote::quote;
use step_schema::TypeId;

use super::{Emitter, Known};
use crate::plan::{Field, RustType, Shape};

impl Emitter<'_> {
    pub(super) fn conveniences(&self, id: TypeId) -> TokenStream {
        let (plan, name) = (self.plan, &self.plan.types[id.index()]);
        let express = &*plan.tables[id].name;
        let impls = match &plan.shapes[id.index()] {
            Shape::Entity { fields, .. } if !plan.tables[id].is_abstract() => {
                let item = || {
                    let constructor = self.constructor(id, fields, Self::argument);
                    quote!(impl #name { #constructor })
                };
                return self.unless_full_api(item).unwrap_or_default();
            }
            Shape::Defined(RustType::String) => quote!(text #name),
            Shape::Defined(RustType::Integer | RustType::Real | RustType::Number) => {
                quote!(number #name, #express)
            }
            Shape::Enumeration(_) => quote!(enumeration #name),
            Shape::Select(members) => {
                let names = |are_entities| {
                    let chosen = members
                        .iter()
                        .filter(move |&&id| plan.tables[id].is_entity() == are_entities);
                    chosen.map(|member| &plan.types[member.index()])
                };
                let (entities, types) = (names(true), names(false));
                quote!(select #name, entities(#(#entities),*), types(#(#types),*))
            }
            Shape::Entity { .. } | Shape::Defined(_) | Shape::Omitted => return TokenStream::new(),
        };
        quote!(conveniences!(#impls);)
    }

    /// The function `new`. `argument` gives the type of a field's parameter, and the field's value.
    pub(super) fn constructor(
        &self,
        id: TypeId,
        fields: &[Field],
        argument: fn(&Self, &TokenStream, &RustType) -> (TokenStream, TokenStream),
    ) -> TokenStream {
        let (new, paths) = (self.plan.functions_of(id).claim("new"), self.paths);
        let (mut parameters, mut initialisers) = (Vec::new(), Vec::new());
        for Field { name, ty, .. } in fields {
            let mut value = paths.known(Known::None);
            if !ty.is_optional() {
                let parameter;
                (parameter, value) = argument(self, &quote!(#name), ty.given());
                parameters.push(quote!(#name: #parameter));
            }
            let value = self.as_field(ty, value);
            let is_shorthand = value.to_string() == name.to_string();
            initialisers.push(if is_shorthand { value } else { quote!(#name: #value) });
        }
        quote! {
            /// A value with the required attributes, and `None` for each optional one.
            #[inline]
            pub fn #new(#(#parameters),*) -> Self { Self { #(#initialisers),* } }
        }
    }

    /// `value`, which is of the type `ty.given()`, as one of `ty`.
    pub(super) fn as_field(&self, ty: &RustType, value: TokenStream) -> TokenStream {
        let derivable = self.paths.known(Known::Derivable);
        if matches!(ty, RustType::Derivable(_)) { quote!(#derivable::Given(#value)) } else { value }
    }

    fn argument(&self, name: &TokenStream, ty: &RustType) -> (TokenStream, TokenStream) {
        let paths = self.paths;
        match ty {
            RustType::Ref(entity) if !self.plan.hierarchy.subtypes(*entity).is_empty() => {
                let (reference, is) = (paths.known(Known::Ref), paths.known(Known::Is));
                let entity = &self.plan.types[entity.index()];
                (quote!(#reference<impl #is<#entity>>), quote!(#name.upcast()))
            }
            RustType::Named(id)
                if matches!(self.plan.shapes[id.index()], Shape::Enumeration(_)) =>
            {
                (paths.rust_type(ty), name.clone())
            }
            RustType::Named(_) | RustType::String | RustType::Number => {
                let (into, ty) = (paths.known(Known::Into), paths.rust_type(ty));
                (quote!(impl #into<#ty>), quote!(#name.into()))
            }
            _ => (paths.rust_type(ty), name.clone()),
        }
    }
}
