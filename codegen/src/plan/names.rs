//! Rust names for EXPRESS names.

use std::collections::HashSet;

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt};

/// A Rust identifier. Unlike [`Ident`], it can be shared between threads.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Name(String);

impl Name {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// With the underscore that marks a variable as unused.
    pub fn unused(&self) -> Self {
        Self(format!("_{}", self.0))
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if is_keyword(&self.0) { write!(f, "r#{}", self.0) } else { f.write_str(&self.0) }
    }
}

impl ToTokens for Name {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let new = if is_keyword(&self.0) { Ident::new_raw } else { Ident::new };
        tokens.append(new(&self.0, Span::call_site()));
    }
}

pub(crate) fn is_keyword(name: &str) -> bool {
    matches!(
        name,
        "abstract"
            | "as"
            | "async"
            | "await"
            | "become"
            | "box"
            | "break"
            | "const"
            | "continue"
            | "crate"
            | "do"
            | "dyn"
            | "else"
            | "enum"
            | "extern"
            | "false"
            | "final"
            | "fn"
            | "for"
            | "gen"
            | "if"
            | "impl"
            | "in"
            | "let"
            | "loop"
            | "macro"
            | "match"
            | "mod"
            | "move"
            | "mut"
            | "override"
            | "priv"
            | "pub"
            | "ref"
            | "return"
            | "self"
            | "Self"
            | "static"
            | "struct"
            | "super"
            | "trait"
            | "true"
            | "try"
            | "type"
            | "typeof"
            | "unsafe"
            | "unsized"
            | "use"
            | "virtual"
            | "where"
            | "while"
            | "yield"
    )
}

/// `UpperCamelCase`, `snake_case` or `SHOUTY_SNAKE_CASE`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Case {
    Camel,
    Snake,
    Shouty,
}

/// A set of names that must differ, such as the fields of one struct.
#[derive(Debug, Clone)]
pub(crate) struct Scope {
    case: Case,
    taken: HashSet<String>,
}

impl Scope {
    pub fn new(case: Case) -> Self {
        Self { case, taken: HashSet::new() }
    }

    /// A scope in which `names` are taken.
    pub fn reserving(case: Case, names: &[&str]) -> Self {
        Self { case, taken: names.iter().map(|&name| name.to_owned()).collect() }
    }

    pub fn holds(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    fn convert(&self, express: &str) -> String {
        match self.case {
            Case::Camel => express.to_upper_camel_case(),
            Case::Snake => express.to_snake_case(),
            Case::Shouty => express.to_shouty_snake_case(),
        }
    }

    /// Takes a Rust name for `express`: the usual one if it is free, or else with `_`, `_2`, `_3`….
    pub fn claim(&mut self, express: &str) -> Name {
        self.claim_unless(express, |_| false)
    }

    /// As [`claim`](Self::claim), but it also avoids the names of another scope.
    pub fn claim_unless(&mut self, express: &str, is_taken: impl Fn(&str) -> bool) -> Name {
        self.claim_first(express, &["", "_"], is_taken)
    }

    /// For names that the generator makes up, which often repeat: `count`, `count_2`, `count_3`….
    pub fn claim_numbered(&mut self, name: &str, is_taken: impl Fn(&str) -> bool) -> Name {
        self.claim_first(name, &[""], is_taken)
    }

    /// Tries the usual name with each of `suffixes`, and then with `_2`, `_3`….
    fn claim_first(
        &mut self,
        express: &str,
        suffixes: &[&str],
        is_taken: impl Fn(&str) -> bool,
    ) -> Name {
        let mut usual = self.convert(express);
        if !usual.starts_with(|first: char| first.is_ascii_alphabetic()) {
            usual = self.convert(&format!("x_{express}"));
        }
        let mut attempt = 0;
        loop {
            let name = match suffixes.get(attempt) {
                Some(suffix) => format!("{usual}{suffix}"),
                None => format!("{usual}_{}", attempt + 2 - suffixes.len()),
            };
            let cannot_be_raw = matches!(&*name, "crate" | "self" | "Self" | "super");
            if !cannot_be_raw && !is_taken(&name) && self.taken.insert(name.clone()) {
                return Name(name);
            }
            attempt += 1;
        }
    }

    /// Names for all of `express`, in order. Of `axis2` and `axis_2`, the shorter gets the usual
    /// name, whichever is declared first.
    pub fn claim_all<S: AsRef<str>>(&mut self, express: impl IntoIterator<Item = S>) -> Vec<Name> {
        let mut by_length: Vec<_> = express.into_iter().enumerate().collect();
        by_length.sort_by_cached_key(|(_, name)| {
            (name.as_ref().len(), name.as_ref().to_ascii_lowercase())
        });
        let mut names: Vec<_> =
            by_length.iter().map(|(at, name)| (*at, self.claim(name.as_ref()))).collect();
        names.sort_unstable_by_key(|(position, _)| *position);
        names.into_iter().map(|(_, name)| name).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn claimed(case: Case, express: &[&str]) -> Vec<String> {
        Scope::new(case).claim_all(express).iter().map(Name::to_string).collect()
    }

    #[test]
    fn names_that_would_clash_differ_whatever_their_order() {
        assert_eq!(
            claimed(Case::Camel, &["axis_2", "axis2", "axis__2"]),
            ["Axis2_", "Axis2", "Axis2_2"]
        );
        assert_eq!(claimed(Case::Camel, &["axis2", "axis_2"]), ["Axis2", "Axis2_"]);
    }

    #[test]
    fn keywords_are_raw_or_get_an_underscore() {
        assert_eq!(
            claimed(Case::Snake, &["match", "crate", "self_"]),
            ["r#match", "crate_", "self_"]
        );
        assert_eq!(claimed(Case::Camel, &["self_"]), ["Self_"]);
    }
}
