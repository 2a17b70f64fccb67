//! The module `writing`: constructors and setters that convert their arguments, the impls that those
//! conversions need, and a constant for each attribute that refers to instances.

use proc_macro2::TokenStream;
use quote::quote;
use step_schema::TypeId;

use super::{Doc, Emitter, Known};
use crate::plan::names::{Case, Scope};
use crate::plan::{Field, RustType, Shape};

impl Emitter<'_> {
    pub(super) fn writing(&self, id: TypeId) -> TokenStream {
        let name = &self.plan.types[id.index()];
        let conversion = match &self.plan.shapes[id.index()] {
            Shape::Entity { fields, .. } => return self.writing_of_entity(id, fields),
            Shape::Omitted => return TokenStream::new(),
            Shape::Enumeration(_) => quote!(enumeration #name),
            Shape::Select(_) => quote!(select #name),
            Shape::Defined(underlying) => {
                let inner = self.paths.rust_type(underlying);
                quote!(defined #name, #inner)
            }
        };
        let groups = self.plan.admitted_entities(id).into_iter().map(|(member, entities)| {
            let named = |id: TypeId| &self.plan.types[id.index()];
            let (member, entities) = (named(member), entities.into_iter().map(named));
            quote!(#member(#(#entities),*))
        });
        let groups: Vec<_> = groups.collect();
        let admitted =
            (!groups.is_empty()).then(|| quote!(_runtime::admits!(#name, #(#groups),*);));
        quote! {
            _runtime::from_value!(#conversion);
            #admitted
        }
    }

    fn writing_of_entity(&self, id: TypeId, fields: &[Field]) -> TokenStream {
        let plan = self.plan;
        let mut items = self.roles(id, fields);
        if !plan.tables[id].is_abstract() {
            items.push(self.constructor(id, fields, Self::converted));
            let mut scope = plan.functions_of(id);
            items.extend(fields.iter().filter_map(|field| self.setter(field, &mut scope)));
        }
        items.extend(self.converting_part(id, fields));
        let name = &plan.types[id.index()];
        if items.is_empty() { TokenStream::new() } else { quote!(impl #name { #(#items)* }) }
    }

    /// The type of a parameter for a field of type `ty`, and the value that `name` then gives.
    fn converted(&self, name: &TokenStream, ty: &RustType) -> (TokenStream, TokenStream) {
        let paths = self.paths;
        match ty {
            RustType::Integer | RustType::Real | RustType::Boolean => {
                (paths.rust_type(ty), name.clone())
            }
            RustType::Named(id)
                if matches!(self.plan.shapes[id.index()], Shape::Enumeration(_)) =>
            {
                (paths.rust_type(ty), name.clone())
            }
            // An `Option` is iterable too, so `Some(list)` could be taken for a list of one list.
            RustType::Option(inner) if self.plan.is_list(inner) => {
                let ((parameter, value), some) =
                    (self.converted(name, inner), paths.known(Known::Some));
                (parameter, quote!(#some(#value)))
            }
            _ => self.by_into_value(name, ty),
        }
    }

    fn by_into_value(&self, name: &TokenStream, ty: &RustType) -> (TokenStream, TokenStream) {
        let (into, ty) = (self.paths.known(Known::IntoValue), self.paths.rust_type(ty));
        (quote!(impl #into<#ty>), quote!(#name.into_value()))
    }

    fn setter(
        &self,
        Field { name, effective, ty, .. }: &Field,
        scope: &mut Scope,
    ) -> Option<TokenStream> {
        ty.is_optional().then_some(())?;
        let setter = scope.claim(&format!("with_{}", name.as_str()));
        let (parameter, value) = self.converted(&quote!(value), ty.given());
        let value = self.as_field(ty, value);
        let doc = format!(" Sets the optional attribute `{}`.", self.plan.tables[*effective].name);
        Some(quote! {
            #[doc = #doc]
            #[inline]
            #[must_use]
            pub fn #setter(mut self, value: #parameter) -> Self {
                self.#name = #value;
                self
            }
        })
    }

    /// The function `part`, where it has arguments to convert. The others stay beside their structs.
    fn converting_part(&self, id: TypeId, fields: &[Field]) -> Option<TokenStream> {
        let own = self.plan.part(id, fields).filter(|own| !own.is_empty())?;
        // Unlike a setter, it cannot be left out, so it must take `Unset` even for a list.
        let arguments = own.iter().map(|Field { name, ty, .. }| match ty.is_optional() {
            true => self.by_into_value(&quote!(#name), ty.given()),
            false => self.converted(&quote!(#name), ty.given()),
        });
        Some(self.part(&own, arguments))
    }

    fn roles(&self, id: TypeId, fields: &[Field]) -> Vec<TokenStream> {
        let (plan, role) = (self.plan, self.paths.known(Known::Role));
        // `KEY` would hide the constant of the trait `Entity`.
        let mut scope = Scope::reserving(Case::Shouty, &["KEY"]);
        let roles = fields.iter().filter_map(|field| {
            let target = &plan.types[plan.target_of(&field.ty)?.index()];
            let (name, attribute) =
                (scope.claim(field.name.as_str()), self.paths.attribute(field.original));
            let express = format!("{}.{}", plan.tables[id].name, plan.tables[field.effective].name);
            let doc = Doc::default()
                .paragraph(format!("The attribute `{express}`, for `Model::used_in`."));
            Some(quote!(#doc pub const #name: #role<Self, #target> = #role::new(#attribute);))
        });
        roles.collect()
    }
}
