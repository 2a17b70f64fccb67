//! Parses `#[step(…)]`.

use heck::ToSnakeCase;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Error, Expr, Ident, LitInt, LitStr, Token, Type, bracketed};

use crate::faults::{Faults, suggestion};
use crate::schema::Source;

pub(crate) const GIVEN_TWICE: &str = "this is given twice";

/// The message for a `key` that is none of `keys`.
pub(crate) fn unknown_option(key: &str, keys: &[&str]) -> String {
    format!("`{key}` is no option here{}", suggestion(key, keys))
}

/// The message for a `key` that declares something, on a type that is checked against a schema file.
pub(crate) fn declares(key: &str) -> String {
    format!("`{key}` here is for `schema!`, and does not go with `schema = \"…\"`")
}

/// The options of a struct or an enum.
#[derive(Default)]
pub(crate) struct Options {
    pub name: Option<LitStr>,
    /// One for each `schema`.
    pub sources: Vec<Source>,
    pub rules: Vec<(Ident, RuleBody)>,
    pub supertype: Option<Type>,
    /// Whether `schema!` compiles its rules.
    pub is_in_schema: bool,
    pub is_abstract: bool,
    /// Each `UNIQUE` rule, with its attributes.
    pub unique: Vec<(Ident, Vec<Ident>)>,
    pub aggregate: Aggregate,
}

/// What `schema!` declares of a list.
#[derive(Default, PartialEq)]
pub(crate) struct Aggregate {
    /// The fewest members, and the most if there is a limit.
    pub bounds: Option<(u64, Option<u64>)>,
    pub is_set: bool,
}

impl Aggregate {
    /// Takes the option `set` or `bounds`.
    fn take(&mut self, key: &str, meta: &ParseNestedMeta) -> syn::Result<()> {
        if key == "set" {
            self.is_set = true;
            return Ok(());
        }
        let input = meta.value()?;
        let number = || input.parse::<LitInt>()?.base10_parse::<u64>();
        let range = || {
            let least = if input.peek(LitInt) { number()? } else { 0 };
            match input.parse::<Option<Token![..=]>>()? {
                Some(_) => Ok((least, Some(number()?))),
                None => input.parse::<Token![..]>().map(|_| (least, None)),
            }
        };
        let bounds = range().ok().filter(|_| input.is_empty() || input.peek(Token![,]));
        let bounds = bounds.filter(|&(least, most)| most.is_none_or(|most| least <= most));
        let bounds =
            bounds.ok_or_else(|| meta.error("`bounds` are a range such as `1..` or `2..=3`"))?;
        self.bounds.replace(bounds).map_or(Ok(()), |_| Err(meta.error(GIVEN_TWICE)))
    }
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
    pub is_flattened: bool,
    pub is_unique: bool,
    pub aggregate: Aggregate,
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
            true => &[
                "entity",
                "rule",
                "rename",
                "schema",
                "include",
                "root",
                "subtype_of",
                "in_schema",
                "abstract",
                "unique",
            ],
            false => &["rename", "schema", "include", "root", "rule", "bounds", "set"],
        };
        let mut options = Self::default();
        let (mut files, mut root, mut includes) =
            (Vec::<LitStr>::new(), None, Vec::<LitStr>::new());
        // The first option that means something only to `schema!`.
        let mut declaring = None;
        each_option(attributes, keys, |key, meta| match key {
            "in_schema" | "abstract" | "unique" | "bounds" | "set" | "rule"
                if key != "rule" || !is_entity =>
            {
                declaring.get_or_insert(meta.error(declares(key)));
                options.declare(key, &meta)
            }
            "subtype_of" => match options.supertype.replace(meta.value()?.parse()?) {
                Some(_) => Err(meta.error("a derived struct has one supertype")),
                None => Ok(()),
            },
            "schema" => meta.value()?.parse().map(|file| files.push(file)),
            "root" => set_once(&mut root, &meta),
            "include" => meta.value()?.parse().map(|folder| includes.push(folder)),
            "rule" => meta.parse_nested_meta(|rule| options.add_rule(&rule)),
            _ => set_name(&mut options.name, &meta),
        })?;
        if let Some(error) = declaring.filter(|_| !files.is_empty()) {
            return Err(error);
        }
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

    /// Takes an option that is for `schema!`.
    fn declare(&mut self, key: &str, meta: &ParseNestedMeta) -> syn::Result<()> {
        self.is_in_schema |= key == "in_schema";
        self.is_abstract |= key == "abstract";
        match key {
            "unique" => meta.parse_nested_meta(|rule| {
                let (label, value) = (rule.path.require_ident()?, rule.value()?);
                let names;
                bracketed!(names in value);
                let names = names.parse_terminated(Ident::parse_any, Token![,])?;
                self.unique.push((label.clone(), names.into_iter().collect()));
                Ok(())
            }),
            "rule" => meta.parse_nested_meta(|rule| {
                self.add_rule(&rule)?;
                match self.rules.last() {
                    Some((_, RuleBody::Rust(body))) => {
                        Err(Error::new_spanned(body, "only an entity can have a rule in Rust"))
                    }
                    _ => Ok(()),
                }
            }),
            "bounds" | "set" => self.aggregate.take(key, meta),
            _ => Ok(()),
        }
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
        Self::parse(attributes, &["rename", "skip", "flatten", "unique", "bounds", "set"])
    }

    pub fn of_variant(attributes: &[Attribute]) -> syn::Result<Self> {
        Self::parse(attributes, &["rename"])
    }

    /// One of its options that a struct with `schema = "…"` cannot have, if it has any.
    pub fn declaring_key(&self) -> Option<&'static str> {
        let Self { is_flattened, is_unique, aggregate: Aggregate { bounds, is_set }, .. } = self;
        let keys = [
            (*is_flattened, "flatten"),
            (*is_unique, "unique"),
            (bounds.is_some(), "bounds"),
            (*is_set, "set"),
        ];
        keys.into_iter().find_map(|(is_given, key)| is_given.then_some(key))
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
            options.is_flattened |= key == "flatten";
            options.is_unique |= key == "unique";
            match key {
                "rename" => set_name(&mut options.name, &meta),
                "bounds" | "set" => options.aggregate.take(key, &meta),
                _ => Ok(()),
            }
        })?;
        Ok(options)
    }
}
