//! EXPRESS that is put together from Rust source, and compiled. Each error is reported on the rule, the
//! field or the type that it comes from.

use std::ops::Range;

use express_model::{Diagnostic, Loader, Schema, Severity};
use express_parser::{FileId, Sources};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::LitStr;

use crate::faults::Faults;

/// The file name that diagnostics give for the text.
pub(crate) const FILE: &str = "#[step(rule)]";

pub(crate) struct Text {
    pub express: String,
    /// Where each piece of the text comes from.
    places: Vec<(TokenStream, Range<usize>)>,
}

impl Text {
    pub fn new(opening: impl Into<String>) -> Self {
        Self { express: opening.into(), places: Vec::new() }
    }

    /// Adds the `expression` of a rule between two pieces of text. If it does not parse, that is
    /// reported, nothing is added, and the result is `false`.
    pub fn add(
        &mut self,
        rule: &LitStr,
        [before, expression, after]: [&str; 3],
        faults: &mut Faults,
    ) -> bool {
        if let Err(error) = express_parser::parse_expression(FileId(0), expression) {
            faults.add(rule, sentence(&error.message, error.help.as_deref()));
            return false;
        }
        // A line break ends any `--` comment at the end of the rule.
        let end = if expression.contains("--") { "\n" } else { "" };
        self.push(rule, &[before, expression, end, after, "\n"].concat());
        true
    }

    /// Adds `piece`, whose errors are reported on `place`.
    pub fn push(&mut self, place: impl ToTokens, piece: &str) {
        let start = self.express.len();
        self.express += piece;
        self.places.push((place.to_token_stream(), start..self.express.len()));
    }

    /// Compiles what `loader` has, which includes this text. A warning in a rule is an error: it
    /// marks a test that can never hold. `advise` gives the help that follows each message.
    pub fn compile(
        &self,
        loader: Loader,
        advise: impl Fn(&Diagnostic) -> Option<String>,
        faults: &mut Faults,
    ) -> Option<(Schema, Sources)> {
        let (first, _) = self.places.first()?;
        let compilation =
            loader.lints(true).load().map_err(|error| faults.add(first, error)).ok()?;
        let mut is_sound = true;
        for fault in &compilation.diagnostics {
            let is_own = compilation.sources[fault.span.file].path().as_os_str() == FILE;
            let start = fault.span.start as usize;
            let rule = self.places.iter().find(|(_, range)| is_own && range.contains(&start));
            if rule.is_some() || fault.severity == Severity::Error {
                let help = advise(fault);
                let rule = rule.map_or(first, |(rule, _)| rule);
                faults.add(rule, sentence(&fault.message, help.as_deref()));
                is_sound = false;
            }
        }
        Some((compilation.schema.filter(|_| is_sound)?, compilation.sources))
    }
}

fn sentence(message: &str, help: Option<&str>) -> String {
    help.map_or_else(|| message.to_owned(), |help| format!("{message}; {help}"))
}
