//! The command line of a generated validator. It finds files, and exits, as `expressc validate` does.
//!
//! Everything here writes to the streams that it is given.

mod arguments;
mod json;
mod text;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use expressc_support::batch::Streams;
use expressc_support::threads;

use crate::files::{self, Notices, Opened};
pub use crate::files::{Encoding, encoding_named};
use crate::{Header, Model, Options, Report, Schema};
pub use arguments::run;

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
    /// The schema to read and validate the file with.
    pub schema: Schema,
    /// The options to validate the file with.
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
        let (found, mut streams) = (files::find(paths), Streams { out, errors });
        let is_alone = found.files.len() == 1;
        let work = |file: &Result<PathBuf, String>| match file
            .clone()
            .and_then(|path| self.validate_file(&path, is_alone, choose))
        {
            Ok((text, status)) => (Ok(text), status),
            Err(why) => (Err(why), Status::Failed),
        };
        let all = || streams.write_each(&found.files, self.progress.as_deref(), work);
        let statuses = threads::with_jobs(self.jobs, all)?;
        streams.write_notes(&found.notes)?;
        Ok(statuses.into_iter().fold(Status::Clean, Status::max))
    }

    /// How a run ends if `report` is its only one.
    pub fn status_of(&self, report: &Report) -> Status {
        let is_clean = if self.is_strict { report.findings.is_empty() } else { report.is_valid() };
        if is_clean { Status::Clean } else { Status::Faulty }
    }

    fn validate_file(
        &self,
        path: &Path,
        is_alone: bool,
        choose: Chooser,
    ) -> Result<(String, Status), String> {
        let file = &path.display().to_string();
        let (report, model, note, source) = match files::open(path, self.encoding)
            .map_err(|error| error.naming(path))?
        {
            Opened::OtherFormat(report) => (report, None, None, None),
            Opened::Exchange(mut source) => {
                let input = source.for_parsing().map_err(|error| error.naming(path))?;
                let Choice { schema, mut options, mut note } =
                    choose(&input.header()).map_err(|why| format!("{file}: {why}"))?;
                // Of several files, progress is counted in whole files instead.
                if let Some(progress) = self.progress.clone().filter(|_| is_alone) {
                    options = options.progress(move |done, all| progress(done, all));
                }
                let (notices, model) = (Notices::of(&input), Model::from_input(&schema, &input));
                drop(input);
                let validated = model.validate_with(&options);
                let mut report = validated.map_err(|error| format!("{file}: {error}"))?;
                notices.add_to(&mut report, &mut note, &model);
                (report, Some(model), note, Some(source))
            }
        };
        let outcome =
            Outcome { file, model: model.as_ref(), report: &report, note: note.as_deref() };
        let rendered = if self.format == Format::Json {
            json::render(&outcome)
        } else {
            let input = source.as_ref().and_then(|source| source.for_quoting(&report));
            text::render(&outcome, input.as_ref(), self.format == Format::ColouredText)
        };
        Ok((rendered, self.status_of(&report)))
    }
}

/// What was found in one file.
struct Outcome<'a> {
    file: &'a str,
    /// `None` for a file that is no exchange file.
    model: Option<&'a Model>,
    report: &'a Report,
    note: Option<&'a str>,
}
