//! `#[derive(StepEntity)]`, `schema!` and `embed_schema!`. Use them through the feature `derive` of
//! `step-runtime`.
//!
//! | Module | Job |
//! |---|---|
//! | `options` | Parses `#[step(…)]` |
//! | `schema` | Loads a schema once, and finds Rust names in it |
//! | `entity`, `enumeration`, `select`, `defined` | One kind of item each |
//! | `subtype` | `subtype_of` and `flatten` |
//! | `declare` | `schema!` |
//! | `embed` | `embed_schema!` |
//! | `impls` | The impls that several kinds of item share |
//! | `faults` | Collects the errors, so that all are reported at once |
//! | `rust_type`, `fit` | What a field's type looks like, and whether it holds its attribute |
//! | `rules` | Checks and emits `rule(…)` |

mod declare;
mod defined;
mod embed;
mod entity;
mod enumeration;
mod faults;
mod fit;
mod impls;
mod options;
mod rules;
mod rust_type;
mod schema;
mod select;
mod subtype;

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::Parser;
use syn::{Data, DeriveInput, Error, Fields};

use faults::Faults;
use options::Options;
use schema::{Editions, Source};

/// Reads and writes a type of your own as an EXPRESS entity or type.
///
/// | Rust | EXPRESS |
/// |---|---|
/// | A struct with named fields, or none | An entity |
/// | A tuple struct with one field | A defined type |
/// | An enum without fields | An enumeration |
/// | An enum whose variants have one field each | A select |
///
/// | In `#[step(…)]` | On | Meaning |
/// |---|---|---|
/// | `entity = "order"` | an entity | Its name; by default the struct's in snake case |
/// | `rename = "name"` | a type, named field or variant | Its EXPRESS name |
/// | `schema = "shop.exp"` | a type | Match by name and check types, against this file beside `Cargo.toml`; may be repeated, for several editions |
/// | `include = "folder"` | a type | Where interfaced schemas are; may be repeated |
/// | `root = "name"` | a type | The main schema, if the file has several |
/// | `rule(small = "quantity < 100")` | an entity | A rule in EXPRESS, which becomes the function `small` |
/// | `rule(even = is_even)` | an entity | A rule that is a `fn(&Self)` or a `fn(&Self, &Model)` |
/// | `skip` | a field | No attribute; it is read as its `Default` |
/// | `subtype_of = Item` | an entity | The struct of its supertype, so that `upcast` compiles |
/// | `flatten` | the first field | It is the struct of the supertype, and holds the inherited attributes |
///
/// [`schema!`] has further options.
///
/// With `schema` the fields may be any of the entity's attributes, in any order. Without it they
/// are its explicit attributes in order. An entity, an enumeration item or a defined type whose Rust
/// name has a digit then needs `entity` or `rename`, unless it is spelt like `IfcWall`.
#[proc_macro_derive(StepEntity, attributes(step))]
pub fn step_entity(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut faults = Faults::default();
    let code = syn::parse(input).and_then(|input| expand(&input, &mut faults));
    let code = faults.note(code);
    quote!(#faults #code).into()
}

/// Gives the `&'static Schema` of an EXPRESS file, for derived structs in a crate with no build script.
///
/// A model that is read with it finds a struct's subtypes and complex instances, computes derived
/// and inverse attributes, and checks edits. It has no `WHERE` or global rules, which validation
/// counts as unchecked.
///
/// ```text
/// let model = Model::open(&[embed_schema!("shop.exp")], "orders.stp")?;
/// ```
///
/// The path is relative to `Cargo.toml`. `include = "folder"` and `root = "name"` may follow it, as in
/// `#[step(…)]`. Each use compiles its own copy of the tables, so put it in one function.
#[proc_macro]
pub fn embed_schema(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let code = embed::parse.parse(input).and_then(|source| embed::expand(&source));
    code.unwrap_or_else(Error::into_compile_error).into()
}

/// Makes a schema of types that derive [`StepEntity`] without `schema = "…"`, and gives it as a
/// `&'static DeclaredSchema`.
///
/// ```text
/// let schema = step_runtime::schema!(shop: Item, Part, Finish);
/// println!("{}", schema.to_express());
/// let model = Model::new(schema);
/// ```
///
/// The types must be of this crate. Name one from another module by its path, as `parts::Part`. The
/// schema is compiled with the program, and a fault in it is a compile error at the type or rule.
///
/// | In `#[step(…)]` | On | Meaning |
/// |---|---|---|
/// | `abstract` | an entity | Every instance is of a subtype |
/// | `unique` | a field | No two instances have the same value |
/// | `unique(label = [a, b])` | an entity | No two have the same values of these attributes |
/// | `bounds = 1..`, `bounds = 2..=3` | a field or a defined type that is a list | Its size |
/// | `set` | the same | It has no order and no repeats |
/// | `rule(label = "SELF > 0")` | a defined type, an enumeration or a select | A rule of its values |
/// | `in_schema` | an entity | Its rules may use the whole schema, and not only its own fields; `flatten` implies it |
#[proc_macro]
pub fn schema(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let code = syn::parse(input).and_then(|request| declare::Request::expand(&request));
    code.unwrap_or_else(Error::into_compile_error).into()
}

/// The last step of [`schema!`].
#[doc(hidden)]
#[proc_macro]
pub fn declared_schema(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut faults = Faults::default();
    let gathered: Option<declare::Gathered> = faults.note(syn::parse(input));
    let code = gathered.and_then(|gathered| gathered.expand(&mut faults));
    // After an error the expression still has its type, so that its uses get no errors of their own.
    let code = code.unwrap_or(quote!(
        ::core::option::Option::<&::step_runtime::DeclaredSchema>::None.unwrap()
    ));
    quote!({ #faults #code }).into()
}

fn is_entity(input: &DeriveInput) -> bool {
    matches!(&input.data, Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)))
}

/// The struct or enum that has the `#[derive]`, with its options and its loaded schemas.
struct Item<'a> {
    name: &'a syn::Ident,
    visibility: &'a syn::Visibility,
    options: &'a Options,
    editions: Editions<'a>,
}

fn expand(input: &DeriveInput, faults: &mut Faults) -> syn::Result<TokenStream> {
    if !input.generics.params.is_empty() {
        return Err(Error::new_spanned(&input.generics, "a `StepEntity` cannot be generic"));
    }
    let is_entity = is_entity(input);
    let options = Options::parse(&input.attrs, is_entity)?;
    let loaded = options.sources.iter().map(Source::load).collect::<syn::Result<Vec<_>>>()?;
    let item = Item {
        name: &input.ident,
        visibility: &input.vis,
        options: &options,
        editions: Editions(&loaded),
    };
    let code = match &input.data {
        Data::Struct(data) if is_entity => entity::expand(&item, &data.fields, faults),
        Data::Struct(data) => defined::expand(&item, &data.fields, faults),
        Data::Enum(data) if data.variants.iter().all(|variant| variant.fields.is_empty()) => {
            enumeration::expand(&item, data, faults)
        }
        Data::Enum(data) => select::expand(&item, data, faults),
        Data::Union(data) => {
            Err(Error::new_spanned(data.union_token, "a `StepEntity` is a struct or an enum"))
        }
    };
    let (code, triggers) = (faults.note(code), loaded.iter().map(|it| it.rebuild_triggers()));
    let carrier = loaded.is_empty().then(|| declare::carrier(input));
    Ok(quote!(#code #(#triggers)* #carrier))
}
