//! `embed_schema!`: the tables of a schema, without a build script.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::ParseStream;
use syn::{Error, Ident, LitStr, Token};

use crate::options::{GIVEN_TWICE, unknown_option};
use crate::schema::Source;

/// Parses the arguments of the macro: `"file", include = "folder", root = "name"`.
pub(crate) fn parse(input: ParseStream) -> syn::Result<Source> {
    let mut source = Source { file: input.parse()?, includes: Vec::new(), root: None };
    while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
        let key: Ident = input.parse()?;
        input.parse::<Token![=]>()?;
        let value: LitStr = input.parse()?;
        match &*key.to_string() {
            "include" => source.includes.push(value),
            "root" if source.root.is_none() => source.root = Some(value),
            "root" => return Err(Error::new(key.span(), GIVEN_TWICE)),
            other => {
                return Err(Error::new(key.span(), unknown_option(other, &["include", "root"])));
            }
        }
    }
    Ok(source)
}

pub(crate) fn expand(source: &Source) -> syn::Result<TokenStream> {
    let loaded = source.load()?;
    let modules = express_codegen::derive::tables(&loaded.schema, &loaded.sources)
        .map_err(|error| Error::new(source.file.span(), error))?;
    let triggers = loaded.rebuild_triggers();
    Ok(quote! {{
        #triggers
        #[allow(unused, unreachable_pub, clippy::all, clippy::pedantic)]
        mod embedded { #modules }
        embedded::schema()
    }})
}
