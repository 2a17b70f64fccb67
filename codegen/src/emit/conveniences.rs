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
                return self.constructor(id, fields);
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

    fn constructor(&self, id: TypeId, fields: &[Field]) -> TokenStream {
        let (plan, name) = (self.plan, &self.plan.types[id.index()]);
        let new = plan.function_of(id, "new");
        let (mut parameters, mut initialisers) = (Vec::new(), Vec::new());
        for Field { name, ty, .. } in fields {
            let (parameter, value) = self.argument(&quote!(#name), ty);
            parameters.extend(parameter.map(|ty| quote!(#name: #ty)));
            initialisers.push(value.map_or_else(|| quote!(#name), |value| quote!(#name: #value)));
        }
        quote! {
            impl #name {
                /// A value with the required attributes, and `None` for each optional one.
                #[inline]
                pub fn #new(#(#parameters),*) -> Self { Self { #(#initialisers),* } }
            }
        }
    }

    /// The type of the parameter for a field, unless the field is optional; and the field's value,
    /// unless it is the parameter as it is.
    fn argument(
        &self,
        name: &TokenStream,
        ty: &RustType,
    ) -> (Option<TokenStream>, Option<TokenStream>) {
        let paths = self.paths;
        match ty {
            RustType::Option(_) => (None, Some(paths.known(Known::None))),
            RustType::Derivable(inner) => {
                let (parameter, value) = self.argument(name, inner);
                let (derivable, value) =
                    (paths.known(Known::Derivable), value.unwrap_or(name.clone()));
                (parameter, Some(quote!(#derivable::Given(#value))))
            }
            RustType::Ref(entity) if !self.plan.hierarchy.subtypes(*entity).is_empty() => {
                let (reference, is) = (paths.known(Known::Ref), paths.known(Known::Is));
                let entity = &self.plan.types[entity.index()];
                (Some(quote!(#reference<impl #is<#entity>>)), Some(quote!(#name.upcast())))
            }
            RustType::Named(id)
                if matches!(self.plan.shapes[id.index()], Shape::Enumeration(_)) =>
            {
                (Some(paths.rust_type(ty)), None)
            }
            RustType::Named(_) | RustType::String | RustType::Number => {
                let (into, ty) = (paths.known(Known::Into), paths.rust_type(ty));
                (Some(quote!(impl #into<#ty>)), Some(quote!(#name.into())))
            }
            _ => (Some(paths.rust_type(ty)), None),
        }
    }
}
