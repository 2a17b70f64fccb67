//! The findings and the summary of one argument of `check`, as text or as JSON.

use std::borrow::Cow;
use std::path::Path;

use anstyle::AnsiColor;
use express_model::{Counts, Diagnostic, Severity};
use express_parser::Sources;
use expressc_support::text::{counted, printable};
use serde::Serialize;

use crate::findings;
use crate::output::{Format, Output, Summary, json_line};

#[derive(Serialize)]
pub struct Totals<'a> {
    file: Cow<'a, str>,
    /// The first that the file declares. A folder has none.
    schema: Option<String>,
    pub errors: usize,
    pub warnings: usize,
    entities: usize,
    types: usize,
    global_rules: usize,
}

impl<'a> Totals<'a> {
    pub fn new(
        argument: &'a Path,
        schema: Option<String>,
        declared: Counts,
        found: &[&Diagnostic],
    ) -> Self {
        let errors = found.iter().filter(|found| found.severity == Severity::Error).count();
        let Counts { entities, types, global_rules, .. } = declared;
        let (file, warnings) = (argument.to_string_lossy(), found.len() - errors);
        Self { file, schema, errors, warnings, entities, types, global_rules }
    }

    fn text(&self, output: Output) -> String {
        let tone = output.style(if self.errors == 0 { AnsiColor::Green } else { AnsiColor::Red });
        format!(
            "{}: {tone}{}{tone:#}, {} in {}, {} and {}\n",
            printable(&self.file),
            counted(self.errors, "error"),
            counted(self.warnings, "warning"),
            counted(self.entities, "entity"),
            counted(self.types, "type"),
            counted(self.global_rules, "global rule"),
        )
    }
}

pub fn render(output: Output, sources: &Sources, found: &[&Diagnostic], totals: &Totals) -> String {
    let summary = match output.format {
        Format::Text => totals.text(output),
        Format::Json => json_line(&Summary { summary: totals }),
    };
    found.iter().map(|it| findings::render(output, sources, it)).chain([summary]).collect()
}
