//! A fault in a schema, as text or as JSON.

use std::borrow::Cow;

use express_model::Diagnostic;
use express_parser::{Sources, Span};
use serde::Serialize;

use crate::output::{Format, Output, json_line};

pub fn render(output: Output, sources: &Sources, diagnostic: &Diagnostic) -> String {
    match output.format {
        Format::Text => diagnostic.render(sources, output.is_coloured) + "\n\n",
        Format::Json => json_line(&Finding::of(diagnostic, sources)),
    }
}

#[derive(Serialize)]
struct Finding<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    severity: &'static str,
    code: &'static str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'a str>,
}

#[derive(Serialize)]
struct Place<'a> {
    file: Cow<'a, str>,
    line: usize,
    column: usize,
}

impl<'a> Finding<'a> {
    fn of(diagnostic: &'a Diagnostic, sources: &'a Sources) -> Self {
        Self {
            place: Place::of(diagnostic.span, sources),
            severity: diagnostic.severity.as_str(),
            code: diagnostic.code.as_str(),
            message: &diagnostic.message,
            help: diagnostic.help.as_deref(),
        }
    }
}

impl<'a> Place<'a> {
    fn of(span: Span, sources: &'a Sources) -> Self {
        let at = sources.location(span);
        Self { file: sources[span.file].path().to_string_lossy(), line: at.line, column: at.column }
    }
}
