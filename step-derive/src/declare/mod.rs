//! `schema!`: a schema from types that derive `StepEntity`.
//!
//! A macro sees only its own input, and this one is given only the names of the types. So each derive
//! leaves a hidden `macro_rules!` beside its type, which holds the type's tokens. `schema!` calls the
//! first of these, each adds its type and calls the next, and the last calls `declared_schema!`. That
//! writes the EXPRESS, compiles it, and expands to the generated code.

mod declarations;
mod types;

use express_model::{Code, Diagnostic, Loader};
use express_parser::{Excerpt, Formatter};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{DeriveInput, Error, Ident, Path, Token, braced, parenthesized};

use crate::faults::Faults;
use crate::rules::{FILE, Text};
use declarations::Declarations;

fn carrier_name(item: &Ident) -> Ident {
    format_ident!("__step_entity_{}", item.unraw(), span = item.span())
}

/// The macro that hands the tokens of `item` on to the next macro in a list.
pub(crate) fn carrier(item: &DeriveInput) -> TokenStream {
    let name = carrier_name(&item.ident);
    quote! {
        #[allow(unused_macros)]
        macro_rules! #name {
            ({ [$($next:tt)*] $($later:tt)* } $($gathered:tt)*) => {
                $($next)*! { { $($later)* } $($gathered)* { #item } }
            };
        }
        #[allow(unused_imports)]
        pub(crate) use #name;
    }
}

/// The arguments of `schema!`: `shop: Item, Part`.
pub(crate) struct Request {
    name: Ident,
    types: Punctuated<Path, Token![,]>,
}

impl Parse for Request {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        Ok(Self { name, types: Punctuated::parse_terminated(input)? })
    }
}

impl Request {
    /// The call of the first type's carrier.
    pub fn expand(&self) -> syn::Result<TokenStream> {
        let Self { name, types } = self;
        let mut carriers = types.iter().cloned().map(|mut path| {
            if let Some(last) = path.segments.last_mut() {
                last.ident = carrier_name(&last.ident);
            }
            path
        });
        let first =
            carriers.next().ok_or(Error::new(name.span(), "a schema needs at least one type"))?;
        let last = quote!(::step_runtime::__generated::derive::declared_schema);
        Ok(quote!(#first! { { #([#carriers])* [#last] } (#name: #types) }))
    }
}

/// What the last carrier passes on: the request, and the declaration of each of its types.
pub(crate) struct Gathered {
    request: Request,
    items: Vec<DeriveInput>,
}

impl Parse for Gathered {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let (_no_more_carriers, request);
        braced!(_no_more_carriers in input);
        parenthesized!(request in input);
        let mut items = Vec::new();
        while !input.is_empty() {
            let item;
            braced!(item in input);
            items.push(item.parse()?);
        }
        Ok(Self { request: request.parse()?, items })
    }
}

impl Gathered {
    /// An expression for the schema; `None` if `faults` has the reason why there is none.
    pub fn expand(&self, faults: &mut Faults) -> Option<TokenStream> {
        let Request { name, types } = &self.request;
        let declarations = faults.note(Declarations::new(&self.items))?;
        let mut text = Text::new("");
        text.push(name, &format!("SCHEMA {};\n", name.unraw()));
        declarations.write(&mut text, faults);
        text.express += "\nEND_SCHEMA;\n";
        faults.is_empty().then_some(())?;

        let loader = Loader::new().text(FILE, &text.express);
        let (schema, sources) = text.compile(loader, advise, faults)?;
        let modules = express_codegen::derive::module(&schema, &sources);
        let modules = modules.map_err(|error| faults.add(name, error)).ok()?;
        let express = Formatter::new().excerpt(Excerpt::Declarations, &text.express) + "\n";
        let entities = types.iter().zip(&self.items).filter(|(_, item)| crate::is_entity(item));
        let entities = entities.map(|(path, _)| path);
        let add_rules = quote!(::step_runtime::__generated::derive::with_rust_rules);
        Some(quote! {
            #[allow(unused, unreachable_pub, nonstandard_style, clippy::all, clippy::pedantic)]
            mod __declared { #modules }
            static SCHEMA: ::std::sync::LazyLock<::step_runtime::DeclaredSchema> =
                ::std::sync::LazyLock::new(|| {
                    ::step_runtime::DeclaredSchema::new(__declared::schema(), #express, |options| {
                        #(let options = #add_rules::<#entities>(options);)*
                        options
                    })
                });
            &*SCHEMA
        })
    }
}

/// Rules are parsed before this, so a syntax error comes from a name.
fn advise(fault: &Diagnostic) -> Option<String> {
    match fault.code {
        Code::Syntax => Some("give it another with `#[step(rename = \"…\")]`".to_owned()),
        _ => fault.help.clone(),
    }
}
