//! Parses `#[step(…)]`.

use heck::ToSnakeCase;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Error, Expr, Ident, LitStr};

use crate::faults::{Faults, suggestion};
use crate::schema::Source;

pub(crate) const GIVEN_TWICE: &str = "this is given twice";

/// The message for a `key` that is none of `keys`.
pub(crate) fn unknown_option(key: &str, keys: &[&str]) -> String {
    format!("`{key}` is no option here{}", suggestion(key, keys))
}

/// The options of a struct or an enum.
#[derive(Default)]
pub(crate) struct Options {
    pub name: Option<LitStr>,
    /// One for each `schema`.
    pub sources: Vec<Source>,
    pub rules: Vec<(Ident, RuleBody)>,
}

pub(crate) enum RuleBody {
    Express(LitStr),
    Rust(Box<Expr>),
}

/// The options of a field or a variant.
#[derive(Default)]
pub(crate) struct MemberOptions {
    pub name: Option<LitStr>,
    pub is_skipped: bool,
}

/// The EXPRESS name of a type, a field or a variant. Errors about it point at the tokens it came from.
pub(crate) struct Spelling {
    pub text: String,
    place: TokenStream,
    /// Whether it was guessed from a Rust name with a digit: `Axis2Placement3d` could stand for
    /// `axis2_placement_3d` or for `axis_2_placement3d`.
    is_ambiguous: bool,
}

impl Spelling {
    /// The `given` name, or else `ident` in snake case. A name like `IfcWall` stays as it is, since
    /// IFC's names have no underscores.
    pub fn new(given: Option<&LitStr>, ident: &Ident) -> Self {
        if let Some(given) = given {
            return Self {
                text: given.value(),
                place: given.to_token_stream(),
                is_ambiguous: false,
            };
        }
        let rust = ident.unraw().to_string();
        let is_ifc = rust.strip_prefix("Ifc").is_some_and(|it| it.starts_with(char::is_uppercase));
        Self {
            is_ambiguous: !is_ifc && rust.contains(|c: char| c.is_ascii_digit()),
            text: if is_ifc { rust } else { rust.to_snake_case() },
            place: ident.to_token_stream(),
        }
    }

    /// Reports an ambiguous name, and advises setting it with `option`. This is for a name that is
    /// written to files, when there is no schema to look it up in.
    pub fn require_unambiguous(&self, option: &str, faults: &mut Faults) {
        if self.is_ambiguous {
            faults.add(
                self,
                format!(
                    "a Rust name does not show where underscores stand beside its digits: \
                 give the EXPRESS name with `#[step({option} = \"…\")]`"
                ),
            );
        }
    }
}

impl ToTokens for Spelling {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.place.to_tokens(tokens);
    }
}

pub(crate) fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Calls `take` with each option in `attributes`. One that is not among `keys` is an error.
fn each_option(
    attributes: &[Attribute],
    keys: &[&str],
    mut take: impl FnMut(&str, ParseNestedMeta) -> syn::Result<()>,
) -> syn::Result<()> {
    let mut own = attributes.iter().filter(|attribute| attribute.path().is_ident("step"));
    own.try_for_each(|attribute| {
        attribute.parse_nested_meta(|meta| {
            let key = meta.path.to_token_stream().to_string();
            if keys.contains(&&*key) {
                take(&key, meta)
            } else {
                Err(meta.error(unknown_option(&key, keys)))
            }
        })
    })
}

fn set_once(slot: &mut Option<LitStr>, meta: &ParseNestedMeta) -> syn::Result<()> {
    match slot.replace(meta.value()?.parse()?) {
        Some(_) => Err(meta.error(GIVEN_TWICE)),
        None => Ok(()),
    }
}

fn set_name(slot: &mut Option<LitStr>, meta: &ParseNestedMeta) -> syn::Result<()> {
    set_once(slot, meta)?;
    match slot {
        Some(name) if !is_identifier(&name.value()) => {
            Err(Error::new(name.span(), "a name is a letter, then letters, digits or `_`"))
        }
        _ => Ok(()),
    }
}

impl Options {
    pub fn parse(attributes: &[Attribute], is_entity: bool) -> syn::Result<Self> {
        let keys: &[&str] = match is_entity {
            true => &["entity", "rule", "rename", "schema", "include", "root"],
            false => &["rename", "schema", "include", "root"],
        };
        let mut options = Self::default();
        let (mut files, mut root, mut includes) =
            (Vec::<LitStr>::new(), None, Vec::<LitStr>::new());
        each_option(attributes, keys, |key, meta| match key {
            "schema" => meta.value()?.parse().map(|file| files.push(file)),
            "root" => set_once(&mut root, &meta),
            "include" => meta.value()?.parse().map(|folder| includes.push(folder)),
            "rule" => meta.parse_nested_meta(|rule| options.add_rule(&rule)),
            _ => set_name(&mut options.name, &meta),
        })?;
        let needs_schema: Option<Span> = root.iter().chain(&includes).next().map(LitStr::span);
        match (files.len(), needs_schema, &root) {
            (0, Some(span), _) => return Err(Error::new(span, "this needs `schema = \"…\"`")),
            (2.., _, Some(root)) => {
                return Err(Error::new(root.span(), "`root` goes with one `schema`, not several"));
            }
            _ => {}
        }
        let source = |file| Source { file, includes: includes.clone(), root: root.clone() };
        options.sources = files.into_iter().map(source).collect();
        Ok(options)
    }

    fn add_rule(&mut self, meta: &ParseNestedMeta) -> syn::Result<()> {
        let label = meta.path.require_ident()?;
        if self.rules.iter().any(|(other, _)| other == label) {
            return Err(meta.error(format!("there are two rules called `{label}`")));
        }
        let value = meta.value()?;
        let body = if value.peek(LitStr) {
            RuleBody::Express(value.parse()?)
        } else {
            RuleBody::Rust(value.parse()?)
        };
        self.rules.push((label.clone(), body));
        Ok(())
    }
}

impl MemberOptions {
    pub fn of_field(attributes: &[Attribute]) -> syn::Result<Self> {
        Self::parse(attributes, &["rename", "skip"])
    }

    pub fn of_variant(attributes: &[Attribute]) -> syn::Result<Self> {
        Self::parse(attributes, &["rename"])
    }

    /// Fails if the field of a tuple struct or of a variant has options: it has no name to change,
    /// and can't be skipped.
    pub fn require_none(field: &syn::Field) -> syn::Result<()> {
        match field.attrs.iter().find(|attribute| attribute.path().is_ident("step")) {
            Some(attribute) => {
                Err(Error::new_spanned(attribute, "a field without a name takes no options"))
            }
            None => Ok(()),
        }
    }

    fn parse(attributes: &[Attribute], keys: &[&str]) -> syn::Result<Self> {
        let mut options = Self::default();
        each_option(attributes, keys, |key, meta| {
            options.is_skipped |= key == "skip";
            if key == "rename" { set_name(&mut options.name, &meta) } else { Ok(()) }
        })?;
        Ok(options)
    }
}
