//! The errors of one derive, which are all reported together.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Error;

#[derive(Default)]
pub(crate) struct Faults(Vec<Error>);

impl Faults {
    pub fn add(&mut self, place: impl ToTokens, message: impl Display) {
        self.0.push(Error::new_spanned(place, message));
    }

    /// The value, or `None` once the error is noted.
    pub fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.0.push(error)).ok()
    }
}

impl ToTokens for Faults {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().map(Error::to_compile_error));
    }
}

/// The end of a message about `name`: its likely spelling, or else the choices if they are few.
pub(crate) fn suggestion(name: &str, candidates: &[&str]) -> String {
    let distance = |known: &str| strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase());
    match candidates.iter().map(|known| (distance(known), known)).min() {
        Some((distance, likely)) if distance <= 1 + name.len() / 4 => {
            format!("; did you mean `{likely}`?")
        }
        Some(_) if candidates.len() <= 12 => format!("; expected one of {}", list(candidates)),
        _ => String::new(),
    }
}

/// The first few of `names`, each in backticks.
pub(crate) fn list(names: &[&str]) -> String {
    const SHOWN: usize = 12;
    let shown = format!("`{}`", names[..names.len().min(SHOWN)].join("`, `"));
    match names.len().saturating_sub(SHOWN) {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}
