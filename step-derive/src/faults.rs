//! The errors of one derive, which are all reported together.

use std::fmt::Display;

use expressc_support::spelling::nearest_of_few;
use expressc_support::text::first_few;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Error;

/// The most names that a message lists.
const SHOWN: usize = 12;

#[derive(Default)]
pub(crate) struct Faults(Vec<Error>);

impl Faults {
    pub fn add(&mut self, place: impl ToTokens, message: impl Display) {
        self.0.push(Error::new_spanned(place, message));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The value of `result`. An error is recorded, and gives `None`.
    pub fn note<T>(&mut self, result: syn::Result<T>) -> Option<T> {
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
    match nearest_of_few(name, candidates.iter().copied()) {
        Some(likely) => format!("; did you mean `{likely}`?"),
        None if (1..=SHOWN).contains(&candidates.len()) => {
            format!("; expected one of {}", list(candidates))
        }
        None => String::new(),
    }
}

/// The first few of `names`, each in backticks.
pub(crate) fn list(names: &[&str]) -> String {
    first_few(names.iter().map(|name| format!("`{name}`")), SHOWN, ", ")
}
