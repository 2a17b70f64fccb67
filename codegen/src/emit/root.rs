//! The entry points of a generated module, and the names that its parts share.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use crate::plan::When;

/// The version of what generated code asks of `step-runtime`.
const VERSION: u32 = 3;

impl Emitter<'_> {
    pub(super) fn root(&self) -> TokenStream {
        let version = Literal::u32_unsuffixed(VERSION);
        quote! {
            #[rustfmt::skip]
            #[allow(unused_imports)]
            pub use self::{entities::*, global_rules::*, tables::{new_model, parse, read, schema}, types::*};

            const _: () = ::step_runtime::schema::require_version(#version);
        }
    }

    pub(super) fn entry_points(&self) -> TokenStream {
        let schema_doc =
            format!(" The schema `{}`, with its compiled rules.", self.plan.tables.name());
        let explainer = (self.plan.settings.has_explanations)
            .then(|| quote!(.with_explainer(super::explanations::explain)));
        quote! {
            #[doc = #schema_doc]
            pub fn schema() -> &'static Schema {
                static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
                    let functions = Compiled::new(RULE_FUNCTIONS, FORMULAS);
                    Schema::compiled(&TABLES, functions.with_constants(CONSTANT_FUNCTIONS)#explainer)
                });
                &SCHEMA
            }

            /// Reads the exchange file at `path`.
            pub fn read(path: impl AsRef<Path>) -> Result<Model, ReadError> {
                Model::read(schema(), path)
            }

            /// Reads the bytes of an exchange file.
            pub fn parse(bytes: impl AsRef<[u8]>) -> Result<Model, ReadError> {
                Model::parse(schema(), bytes)
            }

            /// A model with no instances.
            pub fn new_model() -> Model {
                Model::new(schema())
            }
        }
    }

    pub(super) fn support(&self) -> TokenStream {
        // `_runtime` hides nothing, since no generated name starts with `_`.
        let imports = self.paths.imports();
        // Doc comments link to it.
        let rules = (self.plan.settings.full_api == Some(When::Always)).then(|| quote!(rules,));
        quote! {
            pub(super) use super::ids::{attr, item, ty};
            pub(super) use super::tables::TABLES;
            pub(super) use super::{entities::*, functions, #rules types::*};
            pub(super) use ::step_runtime::__generated as _runtime;
            pub(super) use _runtime::{conveniences, defined_type, entity_select, subtype_of, try_get};
            #imports
        }
    }
}
