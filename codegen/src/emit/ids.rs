//! The module `ids`: a constant for each row of the tables that code or another row refers to.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use step_schema::{CombinationId, DomainId, FormulaId, SchemaId};

use super::Emitter;
use crate::plan::RowNames;
use crate::plan::names::Name;

fn numbers() -> impl Iterator<Item = Literal> {
    (0..).map(Literal::u32_unsuffixed)
}

fn typed_constants(id_type: TokenStream, names: &[Name]) -> TokenStream {
    let numbers = numbers();
    quote! {
        use ::step_runtime::__generated::#id_type;
        #(pub const #names: #id_type = #id_type(#numbers);)*
    }
}

/// For the rows that the constructors of the tables take as `u32`.
fn plain_constants(names: &[Name]) -> TokenStream {
    let numbers = numbers();
    quote!(#(pub const #names: u32 = #numbers;)*)
}

impl Emitter<'_> {
    pub(super) fn ids(&self) -> TokenStream {
        let plan = self.plan;
        let types = typed_constants(quote!(TypeId), &plan.type_constants);
        let attributes = typed_constants(quote!(AttributeId), &plan.attribute_constants);
        let items = typed_constants(quote!(ItemId), &plan.item_constants);
        let candidates = plan.candidate_constants.iter().map(|(ids, name)| {
            let ids = ids.iter().map(|id| &plan.attribute_constants[id.index()]);
            quote!(pub(in super::super) const #name: &[AttributeId] = &[#(#ids),*];)
        });
        let private = self.row_ids();
        quote! {
            /// Entities and defined types.
            pub mod ty { #types }

            /// Attributes, after the entity that declares them.
            pub mod attr { #attributes #(#candidates)* }

            /// Enumeration items.
            pub mod item { #items }

            #private
        }
    }

    /// The private constants, which only the tables use.
    fn row_ids(&self) -> TokenStream {
        let names = self.row_names();
        let [schemas, domains, formulas] =
            [&names.schemas, &names.domains, &names.formulas].map(|names| plain_constants(names));
        let combinations = typed_constants(quote!(CombinationId), &names.combinations);
        quote! {
            /// The rows of `SCHEMAS`.
            pub(super) mod schemas { #schemas }

            /// The rows of `DOMAINS`: the types of attributes, and what defined types wrap.
            pub(super) mod domain { #domains }

            /// The rows of `FORMULAS`: derived attributes, and bounds that depend on an instance.
            pub(super) mod formula { #formulas }

            /// The rows of `COMBINATIONS`: the nodes of supertype expressions.
            pub(super) mod combination { #combinations }
        }
    }

    fn row_names(&self) -> &RowNames {
        self.row_names.get_or_init(|| RowNames::new(self.plan))
    }

    pub(super) fn schema_id(&self, id: SchemaId) -> TokenStream {
        let name = &self.row_names().schemas[id.index()];
        quote!(schemas::#name)
    }

    pub(super) fn domain_id(&self, id: DomainId) -> TokenStream {
        let name = &self.row_names().domains[id.index()];
        quote!(domain::#name)
    }

    pub(super) fn formula_id(&self, id: FormulaId) -> TokenStream {
        let name = &self.row_names().formulas[id.index()];
        quote!(formula::#name)
    }

    pub(super) fn combination_id(&self, id: CombinationId) -> TokenStream {
        let name = &self.row_names().combinations[id.index()];
        quote!(combination::#name)
    }
}
