//! `expressc longform`: a schema and all that it interfaces, as one schema.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use express_model::{Counts, Loader, LongForm, LongFormError};
use expressc_support::files::is_stream;
use expressc_support::text::counted;
use serde::Serialize;
use step_check::{Content, Outputs, SchemaError, Source};
use step_runtime::console::Status;

use crate::error::{Error, Result};
use crate::output::{Format, Output, STANDARD_STREAM, Summary, show_errors};
use crate::schemas::Includes;

const EXAMPLES: &str = "\
Examples:
  expressc longform modules/ap203/mim.exp -I modules -I resources -o ap203_mim_lf.exp
  expressc longform aic-520 --name draughting -o draughting.exp";

/// Write a schema and all that it interfaces as one schema
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Longform {
    /// A file, or the name of a bundled or fetched schema
    schema: PathBuf,

    /// The file to write; `-` is standard output. It replaces no schema but an earlier long form
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    includes: Includes,

    /// The main schema, where the file holds several
    #[arg(long, value_name = "NAME")]
    root: Option<String>,

    /// The name of the new schema [default: that of the main one, with _lf]
    #[arg(long, value_name = "NAME")]
    name: Option<String>,
}

#[derive(Serialize)]
struct Totals<'a> {
    file: Cow<'a, str>,
    schema: &'a str,
    output: Cow<'a, str>,
    entities: usize,
    types: usize,
    global_rules: usize,
    /// For `-o -`, so that standard output is still JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
}

impl Longform {
    pub fn run(&self, output: Output) -> Result<Status> {
        let loader = self.root.iter().fold(self.includes.loader(), Loader::root);
        let loader = Source::find(&self.schema)?.add_to(loader)?;
        let long_form = loader.long_form(self.name.as_deref()).map_err(explained)?;
        let is_printed = self.output == Path::new(STANDARD_STREAM);
        if is_printed && output.format == Format::Text {
            return output.write_bytes(long_form.text.as_bytes()).map(|()| Status::Clean);
        }
        if !is_printed {
            let mut outputs = Outputs::new();
            let used = long_form.short_form.sources.iter().map(|(_, file)| file.path());
            outputs.protect(used);
            let content =
                if is_replaceable(&self.output) { Content::Schema } else { Content::Report };
            let claimed = outputs.claim("--output", &self.output, content)?;
            outputs.write(&claimed, &long_form.text)?;
        }
        let Counts { entities, types, global_rules, .. } = long_form.declared;
        let totals = Totals {
            file: self.schema.to_string_lossy(),
            schema: &long_form.name,
            output: self.output.to_string_lossy(),
            entities,
            types,
            global_rules,
            text: is_printed.then_some(&long_form.text),
        };
        let text = format!(
            "{}: {}, {} and {} in {}",
            totals.output,
            counted(entities, "entity"),
            counted(types, "type"),
            counted(global_rules, "global rule"),
            totals.schema,
        );
        output.line(&text, &Summary { summary: totals })?;
        Ok(Status::Clean)
    }
}

/// Whether the file at `path` is empty, or is a long form that was written before.
fn is_replaceable(path: &Path) -> bool {
    let (heading, mut start) = (LongForm::HEADING.as_bytes(), Vec::new());
    let mut read = || File::open(path)?.take(heading.len() as u64).read_to_end(&mut start);
    !is_stream(path) && read().is_ok() && (start.is_empty() || start == heading)
}

fn explained(error: LongFormError) -> Error {
    match error {
        LongFormError::Load(cause) => cause.into(),
        LongFormError::Faulty(compilation) => {
            SchemaError::Faulty { compilation, could_keep_going: false }.into()
        }
        LongFormError::Inexpressible(ref compilation) => {
            show_errors(compilation);
            Error::LongForm(error)
        }
        other => Error::LongForm(other),
    }
}
