//! The module `typed`: each function and constant of the schema, with Rust types.

use express_model::ir::{Declared, Level, Ty};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use step_schema::{AggregateKind, FunctionId, TypeId};

use super::{Emitter, Known};
use crate::plan::names::{Case, Scope};
use crate::plan::{RustType, Shape};

impl Emitter<'_> {
    pub(super) fn typed_function(&self, id: FunctionId) -> TokenStream {
        let (plan, paths) = (self.plan, self.paths);
        let Some(signature) = plan.typed_signature(id) else { return TokenStream::new() };
        let (function, name) =
            (&plan.schema.program.functions[id.index()], &plan.functions[id.index()]);
        let count = signature.parameters.len();
        let names = function.variables[..count].iter().map(|variable| &variable.name);
        let names = Scope::reserving(Case::Snake, &["model"]).claim_all(names);
        let types = signature.parameters.iter().map(|it| self.parameter_type(it));
        let declared = signature.parameters.iter().map(|it| self.declared(&it.levels, &it.element));

        let result = &signature.result;
        let holds_entities = matches!(result.element, Ty::Named(it) if plan.admits_entities(it));
        let (lifetime, run) = match holds_entities {
            true => (Some(quote!('m)), quote!(entities)),
            false => (None, quote!(value)),
        };
        let generics = lifetime.as_ref().map(|lifetime| quote!(<#lifetime>));
        let (result_type, declared_result) = (
            self.result_type(result, holds_entities),
            self.declared(&result.levels, &result.element),
        );
        let given = if count == 0 { quote!(_) } else { quote!(given) };
        let positions = (0..count).map(Literal::usize_unsuffixed);
        let [argument, call, error, model, fallible] =
            [Known::Argument, Known::Call, Known::Error, Known::Model, Known::Result]
                .map(|known| paths.known(known));
        let doc = self.function_doc(id);
        quote! {
            #doc
            #[inline]
            pub fn #name #generics(
                model: &#lifetime #model,
                #(#names: impl #argument<#types>),*
            ) -> #fallible<#result_type, #error> {
                #call::new(model, &TABLES)
                    #(.with(#names, #declared))*
                    .#run(#declared_result, |cx, #given| functions::#name(cx, #(&given[#positions]),*))
            }
        }
    }

    /// The `T` of `impl Argument<T>`. Every argument may be `?`, so an `OPTIONAL` does not show.
    fn parameter_type(&self, declared: &Declared) -> TokenStream {
        let element = match declared.element {
            Ty::Named(named) => RustType::Named(named),
            ref simple => RustType::of_simple(simple),
        };
        let ty = declared.levels.iter().fold(element, |inner, _| RustType::Vec(Box::new(inner)));
        self.paths.rust_type(&ty)
    }

    fn result_type(&self, declared: &Declared, holds_entities: bool) -> TokenStream {
        let element = match declared.element {
            Ty::Named(named) if holds_entities => RustType::Evaluated(named),
            Ty::Named(named) => RustType::Named(named),
            // The entity may be a built one, which has no id.
            Ty::AnyEntity => RustType::Parameter,
            ref simple => RustType::of_simple(simple),
        };
        let ty = declared.levels.iter().rev().fold(element, |inner, level| {
            RustType::Vec(Box::new(inner.optional_if(level.has_optional_members)))
        });
        self.paths.rust_type(&ty.optional_if(true))
    }

    /// The runtime's description of a type.
    fn declared(&self, levels: &[Level], element: &Ty) -> TokenStream {
        let (paths, declared) = (self.paths, self.paths.known(Known::Declared));
        let [level, within @ ..] = levels else {
            return match element {
                Ty::Named(named) => {
                    let named = paths.type_id(*named);
                    quote!(#declared::Named(#named))
                }
                Ty::Integer => quote!(#declared::Integer),
                Ty::Boolean => quote!(#declared::Boolean),
                Ty::Any | Ty::Labelled(_) | Ty::AnyEntity => quote!(#declared::Generic),
                _ => quote!(#declared::Simple),
            };
        };
        let inner = self.declared(within, element);
        let kind = match level.kind {
            None => return quote!(#declared::Aggregate(&#inner)),
            Some(AggregateKind::List) => quote!(List),
            Some(AggregateKind::Set) => quote!(Set),
            Some(AggregateKind::Bag) => quote!(Bag),
            Some(AggregateKind::Array) => quote!(Array),
        };
        let bounds = level.bounds.map(|bound| match bound.map(Literal::i64_unsuffixed) {
            Some(number) => {
                let some = paths.known(Known::Some);
                quote!(#some(#number))
            }
            None => paths.known(Known::None),
        });
        quote!(#declared::#kind([#(#bounds),*], &#inner))
    }

    /// The impls that let values be passed for a parameter of the type `id`, which is no entity.
    pub(super) fn argument_impls(&self, id: TypeId) -> TokenStream {
        let (plan, name) = (self.plan, &self.plan.types[id.index()]);
        let bare = match &plan.shapes[id.index()] {
            Shape::Defined(RustType::String) => Some(quote!(text)),
            // The module `writing` admits references, to the entity and to its subtypes.
            Shape::Defined(RustType::Ref(_)) => None,
            Shape::Defined(underlying) => Some(self.paths.rust_type(underlying)),
            _ => None,
        };
        let bare = bare.iter();
        quote!(_runtime::argument!(#name #(, #bare)*);)
    }
}
