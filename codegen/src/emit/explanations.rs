//! The module `explanations`: the schema's text, from which `step-explain` says why a rule is broken.

use express_model::FileRole;
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;

impl Emitter<'_> {
    pub(super) fn explanations(&self) -> TokenStream {
        let sources = self.sources.iter().zip(self.roles).map(|((_, file), role)| {
            let role = match role {
                FileRole::Main => quote!(Main),
                FileRole::Library => quote!(Library),
                FileRole::Errata => quote!(Errata),
                FileRole::Rules => quote!(Rules),
            };
            // The folder would make the code differ between machines.
            let name = file.path().file_name().unwrap_or_default().to_string_lossy();
            let lines = file.text().split('\n');
            quote!(Source::#role(#name, &[#(#lines),*]))
        });
        quote! {
            /// Add `step-explain` to the `[dependencies]` of the crate that holds this code.
            use ::step_explain::__generated::{Embedded, Finding, Model, Options, Source};

            pub(super) fn explain(findings: &mut [Finding], model: &Model, options: &Options) {
                static EMBEDDED: Embedded = Embedded::new(SOURCES);
                EMBEDDED.explain(findings, model, options);
            }

            static SOURCES: &[Source] = &[#(#sources),*];
        }
    }
}
