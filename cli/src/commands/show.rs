//! `expressc show`: a declaration of a schema, or an instance of a file.

use std::borrow::Cow;
use std::fmt::Display;
use std::path::PathBuf;

use clap::builder::Resettable;
use serde::Serialize;
use step_check::explain::Explain;
use step_check::show::{Declarations, Instance};
use step_check::{Checked, Checker, Source};
use step_runtime::console::Status;
use step_runtime::{Id, Options, ReadError};

use crate::error::{Error, Result};
use crate::jobs;
use crate::output::{self, Format, Output, Summary};
use crate::reading::Reading;
use crate::schemas::Assembly;

const EXAMPLES: &str = "\
Examples:
  expressc show ifc4 IfcWall                  Its slots, supertypes, subtypes, inverses and rules
  expressc show ap242 measure_with_unit.wr1   A rule, by the name that a finding gives it
  expressc show house.ifc 11                  The values of #11, what it uses, and what uses it
  expressc show part.stp valid_units          A function of the schema that the file declares
  expressc show ifc4 --all --format json      Every declaration, one on each line";

/// Show an entity, type, rule or function of a schema, or an instance of a file
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
// Here the schema may be given without --schema.
#[command(mut_arg("root", |root| root.requires(Resettable::<clap::Id>::Reset)))]
pub struct Show {
    /// An exchange file; or a schema's file, or the name of a bundled or fetched one
    #[arg(value_name = "FILE|SCHEMA")]
    source: PathBuf,

    /// A name in any letter case, or an instance as 12 or '#12'
    #[arg(required_unless_present = "all", value_name = "NAME|ID")]
    subjects: Vec<String>,

    /// Show every declaration. With --format json that is the whole resolved schema
    #[arg(long, conflicts_with = "subjects")]
    all: bool,

    /// The schema of the exchange file [default: its FILE_SCHEMA]
    #[arg(long)]
    schema: Option<PathBuf>,

    #[command(flatten)]
    assembly: Assembly,

    /// Show a published schema without the corrections of its known slips
    #[arg(long)]
    as_written: bool,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct Totals<'a> {
    file: Cow<'a, str>,
    schema: &'a str,
    declarations: usize,
}

/// No name of EXPRESS starts with a digit.
fn instance_id(subject: &str) -> Option<Id> {
    subject.parse().ok()
}

impl Show {
    pub fn run(&self, output: Output) -> Result<Status> {
        let file = self.read_file()?;
        if let Some(note) = file.as_ref().and_then(|file| file.note.as_ref()) {
            output::remark(&output::printable_lines(&format!("note: {note}")));
        }
        let declarations =
            self.has_names().then(|| self.declarations(file.as_ref())).transpose()?;
        declarations.iter().for_each(|it| output::show_errors(it.compilation()));
        if let Some(declarations) = declarations.as_ref().filter(|_| self.all) {
            return self.show_all(declarations, output).map(|()| Status::Clean);
        }
        let (mut status, mut separator) = (Status::Clean, "");
        for subject in &self.subjects {
            let shown = match (instance_id(subject), &declarations) {
                (None, Some(declarations)) => {
                    declarations.find(subject).map(|it| render(&it, output)).map_err(Error::from)
                }
                (id, _) => (id.zip(file.as_ref()))
                    .and_then(|(id, file)| match output.format {
                        Format::Text => Instance::to_display(&file.model, id),
                        Format::Json => Instance::to_serialise(&file.model, id),
                    })
                    .map(|instance| render(&instance, output))
                    .ok_or_else(|| Error::NoInstance {
                        path: self.source.clone(),
                        id: subject.trim_start_matches('#').to_owned(),
                    }),
            };
            match shown {
                Ok(text) => {
                    output.write(separator)?;
                    output.write(&text)?;
                    separator = if output.format == Format::Text { "\n" } else { "" };
                }
                Err(error) => status = output.fail(&error),
            }
        }
        Ok(status)
    }

    fn show_all(&self, declarations: &Declarations, output: Output) -> Result<()> {
        let all = declarations.described();
        let shown: Vec<_> = all.all().map(|declaration| render(&declaration, output)).collect();
        if output.format == Format::Text {
            return output.write(&shown.join("\n"));
        }
        let (file, schema) = (self.source.to_string_lossy(), all.schema_name());
        let summary = Summary { summary: Totals { file, schema, declarations: shown.len() } };
        output.write(&(shown.concat() + &output::json_line(&summary)))
    }

    fn has_names(&self) -> bool {
        self.all || self.subjects.iter().any(|subject| instance_id(subject).is_none())
    }

    /// The exchange file, under the edition that `validate` would choose. `None` if it is a schema.
    fn read_file(&self) -> Result<Option<Checked>> {
        let is_needed =
            self.schema.is_some() || self.subjects.iter().any(|it| instance_id(it).is_some());
        if !is_needed && !self.source.is_file() {
            return Ok(None);
        }
        let input = match jobs::read(&self.source, self.reading.encoding) {
            Ok(input) => input,
            Err(Error::Read { cause: ReadError::NotPart21(_), .. }) if !is_needed => {
                return Ok(None);
            }
            Err(error) => return Err(error),
        };
        let mut checker = Checker::new().loader(self.assembly.loader()?);
        checker = checker.as_written(self.as_written).explain(Explain::First(0));
        if let Some(schema) = &self.schema {
            checker = checker.schema(Source::find(schema)?);
        }
        let checked = checker.check_input(input, &Options::new().form_only(true))?;
        if !self.has_names() {
            checker.faulty_schemas().iter().for_each(|schema| output::show_errors(schema));
        }
        Ok(Some(checked))
    }

    fn declarations(&self, file: Option<&Checked>) -> Result<Declarations> {
        let edition = file.and_then(|file| file.edition).filter(|_| self.schema.is_none());
        let source = match edition.and_then(Source::named) {
            Some(source) => source,
            None => Source::find(self.schema.as_ref().unwrap_or(&self.source))?,
        };
        Ok(Declarations::load(&source, self.assembly.loader()?, self.as_written)?)
    }
}

fn render(shown: &(impl Display + Serialize), output: Output) -> String {
    match output.format {
        Format::Text => shown.to_string(),
        Format::Json => output::json_line(shown),
    }
}
