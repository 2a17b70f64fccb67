//! `expressc check`: the faults in schemas.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use anstyle::AnsiColor;
use express_model::{Compilation, Counts, Diagnostic};
use express_parser::{Sources, Span};
use expressc_support::text::{counted, printable};
use serde::Serialize;
use step_check::Source;
use step_runtime::console::Status;

use crate::error::Result;
use crate::output::{Format, Output, Summary, json_line};
use crate::schemas::{Includes, Rules};

const EXAMPLES: &str = "\
Examples:
  expressc check shop.exp
  expressc check 10303-520.exp -I resources
  expressc check step_draughting --rules house_rules.exp
  expressc check modules/*.exp --strict --format json";

/// Find the faults in EXPRESS schemas
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Files, or names of bundled or fetched schemas. They may interface each other
    #[arg(required = true, value_name = "SCHEMA")]
    schemas: Vec<PathBuf>,

    #[command(flatten)]
    includes: Includes,

    #[command(flatten)]
    rules: Rules,

    /// Exit with 1 on warnings too
    #[arg(long)]
    strict: bool,
}

/// A given schema, read once for all the jobs that may interface it.
struct Input<'a> {
    argument: &'a Path,
    source: Source,
    path: PathBuf,
    text: String,
}

impl Check {
    pub fn run(&self, output: Output) -> Result<Status> {
        let mut status = Status::Clean;
        let mut inputs = Vec::new();
        for argument in &self.schemas {
            match Input::read(argument) {
                Ok(input) => inputs.push(input),
                Err(error) => status = output.fail(&error),
            }
        }
        for (position, input) in inputs.iter().enumerate() {
            let others = inputs[..position].iter().chain(&inputs[position + 1..]);
            let loader = others
                .fold(self.rules.add_to(self.includes.loader())?, |loader, other| {
                    loader.include_text(&other.path, &other.text)
                });
            let loader = input.source.add_library_to(loader.text(&input.path, &input.text));
            match loader.and_then(|loader| Ok(loader.check()?)) {
                Ok(compilation) => {
                    let totals = Totals::of(input, &compilation);
                    output.write(&render(output, &compilation, &totals))?;
                    if totals.errors > 0 || (self.strict && totals.warnings > 0) {
                        status = status.max(Status::Faulty);
                    }
                    if position + 1 == inputs.len() {
                        // The process is about to end, which frees a large schema sooner.
                        std::mem::forget(compilation);
                    }
                }
                Err(error) => status = output.fail(&error.into()),
            }
        }
        Ok(status)
    }
}

impl<'a> Input<'a> {
    fn read(argument: &'a Path) -> Result<Self> {
        let source = Source::find(argument)?;
        let (path, text) = source.read()?;
        Ok(Self { argument, source, path, text })
    }
}

#[derive(Serialize)]
struct Totals<'a> {
    file: Cow<'a, str>,
    /// The first that the file declares.
    schema: Option<String>,
    errors: usize,
    warnings: usize,
    entities: usize,
    types: usize,
    global_rules: usize,
}

impl<'a> Totals<'a> {
    fn of(input: &Input<'a>, compilation: &Compilation) -> Self {
        let errors = compilation.errors().count();
        let Counts { entities, types, global_rules, .. } = compilation.declared;
        Self {
            file: input.argument.to_string_lossy(),
            schema: compilation.schema_names.first().cloned(),
            errors,
            warnings: compilation.diagnostics.len() - errors,
            entities,
            types,
            global_rules,
        }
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

fn render(output: Output, compilation: &Compilation, totals: &Totals) -> String {
    let (sources, diagnostics) = (&compilation.sources, compilation.diagnostics.iter());
    match output.format {
        Format::Text => diagnostics
            .map(|diagnostic| diagnostic.render(sources, output.is_coloured) + "\n\n")
            .chain([totals.text(output)])
            .collect(),
        Format::Json => diagnostics
            .map(|diagnostic| json_line(&Finding::of(diagnostic, sources)))
            .chain([json_line(&Summary { summary: totals })])
            .collect(),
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
