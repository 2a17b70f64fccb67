//! The command line of a generated validator. It finds files, and exits, as `expressc validate` does.
//!
//! Everything here writes to the streams that it is given.

mod arguments;
mod batch;
mod encoding;
mod files;
mod json;
mod notices;
mod source;
mod text;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

pub use arguments::run;
use batch::{Job, Opened, Rendered};
pub use encoding::encoding_named;
pub use encoding_rs::Encoding;
use notices::Notices;

use crate::{Header, Model, Options, Report, Schema};

/// The pieces from which `step-check` builds its fuller reports. They may change in any release.
#[doc(hidden)]
pub mod pieces {
    pub use super::batch::{Job, Opened, Rendered, for_each_file};
    pub use super::files::{exchange_files, has_exchange_extension};
    pub use super::json::{Object, finding_object, summary_object};
    pub use super::notices::Notices;
    pub use super::text::{Printer, groups};
}

/// How a run ends, from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Exit code 0: done, with no errors.
    Clean,
    /// Exit code 1: errors were found.
    Faulty,
    /// Exit code 2: the job could not be done.
    Failed,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// How a report is written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people, with repeats of a fault grouped.
    #[default]
    Text,
    /// As [`Text`](Self::Text), in the colours of a terminal.
    ColouredText,
    /// One object a line for every finding, then a summary.
    Json,
}

/// What one file is to be validated against.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Choice {
    /// The schema.
    pub schema: Schema,
    /// The settings.
    pub options: Options,
    /// A remark on why this schema was chosen, for the report.
    pub note: Option<String>,
}

impl Choice {
    /// A choice that needs no remark.
    pub fn new(schema: Schema, options: Options) -> Self {
        Self { schema, options, note: None }
    }
}

/// Chooses the schema for a file by its header, or says why there is none.
pub type Chooser<'a> = &'a (dyn Fn(&Header) -> Result<Choice, String> + Sync);

/// Validates files and folders.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Validator {
    /// How reports are written.
    pub format: Format,
    /// Whether a warning makes the status [`Status::Faulty`].
    pub is_strict: bool,
    /// The most threads to use.
    pub jobs: Option<NonZeroUsize>,
    /// The encoding of unescaped bytes in strings: see [`Input::encoding`](crate::Input::encoding).
    pub encoding: Option<&'static Encoding>,
    /// Is told the work done and the work in all, from any thread.
    pub progress: Option<Arc<dyn Fn(usize, usize) + Send + Sync>>,
}

impl Validator {
    /// Validates each file, and each exchange file in each folder, and writes the reports in order.
    /// A file that cannot be validated is explained in `errors`, and the others still are. What the
    /// search of a folder passed over is noted there too.
    ///
    /// If the reader of `out` goes away, the run still ends with the status of every file.
    ///
    /// # Errors
    ///
    /// If `out` or `errors` cannot be written to for another reason.
    pub fn validate(
        &self,
        paths: &[PathBuf],
        choose: Chooser,
        out: &mut dyn Write,
        errors: &mut dyn Write,
    ) -> io::Result<Status> {
        batch::for_each_file(self, paths, |job| (self.validate_file(job, choose), ()), out, errors)
            .map(|(status, _)| status)
    }

    /// How a run ends if `report` is its only one.
    #[doc(hidden)]
    pub fn status_of(&self, report: &Report) -> Status {
        let is_clean = if self.is_strict { report.findings.is_empty() } else { report.is_valid() };
        if is_clean { Status::Clean } else { Status::Faulty }
    }

    fn validate_file(&self, job: &Job, choose: Chooser) -> Rendered {
        let file = &job.name();
        let (report, model, note, source) = match job.open()? {
            Opened::OtherKind(report) => (report, None, None, None),
            Opened::Exchange(mut source) => {
                let input = source.for_parsing()?;
                let Choice { schema, options, mut note } =
                    choose(&input.header()).map_err(|why| format!("{file}: {why}"))?;
                let (notices, model) = (Notices::of(&input), Model::from_input(&schema, &input));
                drop(input);
                let validated = model.validate_with(&job.pace(options));
                let mut report = validated.map_err(|error| format!("{file}: {error}"))?;
                notices.add_to(&mut report, &mut note, &model);
                (report, Some(model), note, Some(source))
            }
        };
        let (model, note) = (model.as_ref(), note.as_deref());
        let rendered = if self.format == Format::Json {
            json::lines(file, model, &report, note)
        } else {
            let input = source.as_ref().and_then(|source| source.for_quoting(&report));
            let printer = text::Printer::new(file, model, self.format == Format::ColouredText);
            printer.report(&report, note, input.as_ref())
        };
        Ok((self.status_of(&report), rendered))
    }
}
