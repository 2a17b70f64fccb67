//! What `expressc validate` and a generated validator share, so that both print and exit alike.
//!
//! Everything here writes to the streams that it is given.

mod arguments;
mod encoding;
mod files;
mod json;
mod source;
mod text;
mod unchecked;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;

use expressc_support::text::printable;
use expressc_support::threads::cores;

pub use arguments::run;
pub use encoding::encoding_named;
pub use encoding_rs::Encoding;
use source::Source;

use crate::{Code, Finding, Header, Input, Model, Options, Position, ReadError, Report, Schema};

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

/// A file that has been validated.
#[derive(Debug)]
#[non_exhaustive]
pub struct Validated {
    /// Its instances.
    pub model: Model,
    /// What was found.
    pub report: Report,
    /// The name that the schema has among the editions of its standard.
    pub edition: Option<&'static str>,
    /// A remark on why this schema was chosen.
    pub note: Option<String>,
}

impl Validated {
    /// A result that needs no remark.
    pub fn new(model: Model, report: Report) -> Self {
        Self { model, report, edition: None, note: None }
    }
}

/// Adds the threads and the progress of one file to its options.
pub type Pacing<'a> = &'a dyn Fn(Options) -> Options;

/// Validates a file in whatever way it sees fit, or says why it cannot.
pub type Check<'a> = &'a (dyn Fn(Input, Pacing) -> Result<Validated, String> + Sync);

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

/// The validation of one file, ready to be written.
struct Outcome<'a> {
    file: &'a str,
    /// `None` for a file that is no exchange file.
    model: Option<&'a Model>,
    report: &'a Report,
    edition: Option<&'a str>,
    note: Option<&'a str>,
}

impl Validator {
    /// Validates each file, and each exchange file in each folder, and writes the reports in order.
    /// A file that cannot be validated is explained in `errors`, and the others still are. What the
    /// search of a folder passed over is noted there too.
    ///
    /// If the reader of `out` goes away, the run still ends with the status of every file.
    pub fn validate(
        &self,
        paths: &[PathBuf],
        choose: Chooser,
        out: &mut dyn Write,
        errors: &mut dyn Write,
    ) -> io::Result<Status> {
        let check = |input: Input, pace: Pacing| {
            let Choice { schema, options, note } = choose(&input.header())?;
            let model = Model::from_input(&schema, &input);
            drop(input);
            let report = model.validate_with(&pace(options)).map_err(|error| error.to_string())?;
            Ok(Validated { note, ..Validated::new(model, report) })
        };
        self.validate_by(paths, &check, out, errors)
    }

    /// As [`validate`](Self::validate), for a caller that needs more than the header to choose.
    pub fn validate_by(
        &self,
        paths: &[PathBuf],
        check: Check,
        out: &mut dyn Write,
        errors: &mut dyn Write,
    ) -> io::Result<Status> {
        let files::Found { files, notes } = files::find(paths);
        let status = self.validate_files(&files, check, out, errors)?;
        for note in notes {
            unless_closed(writeln!(errors, "note: {}", printable(&note)))?;
        }
        Ok(status)
    }

    fn validate_files(
        &self,
        files: &[Result<PathBuf, String>],
        check: Check,
        out: &mut dyn Write,
        errors: &mut dyn Write,
    ) -> io::Result<Status> {
        let jobs = self.jobs.unwrap_or_else(cores);
        if let [file] = files {
            let result = file.clone().and_then(|file| self.validate_file(&file, check, jobs, true));
            return emit(result, out, errors);
        }
        let threads = jobs.get().min(files.len());
        let jobs_each = NonZeroUsize::new(jobs.get() / threads.max(1)).unwrap_or(NonZeroUsize::MIN);
        let next = AtomicUsize::new(0);
        let (sender, results) = mpsc::channel();
        let work = |sender: mpsc::Sender<_>| {
            loop {
                let position = next.fetch_add(1, Relaxed);
                let Some(file) = files.get(position) else { return };
                let result = file
                    .clone()
                    .and_then(|file| self.validate_file(&file, check, jobs_each, false));
                if sender.send((position, result)).is_err() {
                    return;
                }
            }
        };
        thread::scope(|scope| {
            for _ in 0..threads {
                let sender = sender.clone();
                thread::Builder::new().spawn_scoped(scope, || work(sender))?;
            }
            drop(sender);
            let (mut status, mut written, mut waiting) = (Status::Clean, 0, BTreeMap::new());
            for (position, result) in results {
                waiting.insert(position, result);
                if let Some(progress) = &self.progress {
                    progress(written + waiting.len(), files.len());
                }
                while let Some(result) = waiting.remove(&written) {
                    written += 1;
                    status = status.max(emit(result, out, errors)?);
                }
            }
            Ok(status)
        })
    }

    fn validate_file(
        &self,
        path: &Path,
        check: Check,
        jobs: NonZeroUsize,
        is_alone: bool,
    ) -> Result<(Status, String), String> {
        let file = path.display().to_string();
        let input = match source::open(path, self.encoding) {
            Ok(input) => input.jobs(jobs),
            Err(error @ ReadError::NotPart21(_)) => {
                let findings =
                    vec![Finding::new(Code::Syntax, error.to_string()).at(Position::START)];
                let report = Report { findings, ..Report::default() };
                return Ok(self.render(
                    &Outcome {
                        file: &file,
                        model: None,
                        report: &report,
                        edition: None,
                        note: None,
                    },
                    None,
                ));
            }
            Err(error @ ReadError::Io { .. }) => return Err(error.to_string()),
            Err(error) => return Err(format!("{file}: {error}")),
        };
        let pace = |options: Options| match self.progress.clone().filter(|_| is_alone) {
            Some(progress) => options.jobs(jobs).progress(move |done, all| progress(done, all)),
            None => options.jobs(jobs),
        };
        let kept;
        let (source, input) = if source::is_worth_reading_again(&input, path) {
            (Source::OnDisk(path, self.encoding), input)
        } else {
            kept = input;
            (Source::Kept(&kept), kept.borrowed())
        };
        let Validated { model, mut report, edition, note } =
            check(input, &pace).map_err(|why| format!("{file}: {why}"))?;
        encoding::advise(&mut report.findings, &source);
        unchecked::add_other_files(&mut report.findings, &model);
        let note =
            note.into_iter().chain(unchecked::short_names(&model)).reduce(|a, b| a + "; " + &b);
        let (model, note) = (Some(&model), note.as_deref());
        Ok(self
            .render(&Outcome { file: &file, model, report: &report, edition, note }, Some(&source)))
    }

    fn render(&self, outcome: &Outcome, source: Option<&Source>) -> (Status, String) {
        let report = outcome.report;
        let is_clean = if self.is_strict { report.findings.is_empty() } else { report.is_valid() };
        let rendered = match self.format {
            Format::Json => json::Json(outcome).to_string(),
            format => text::Text { outcome, source, is_coloured: format == Format::ColouredText }
                .to_string(),
        };
        (if is_clean { Status::Clean } else { Status::Faulty }, rendered)
    }
}

/// The files that [`Validator::validate`] finds for `paths`, and why any part of the search failed.
pub fn exchange_files(paths: &[PathBuf]) -> Vec<Result<PathBuf, String>> {
    files::find(paths).files
}

fn emit(
    result: Result<(Status, String), String>,
    out: &mut dyn Write,
    errors: &mut dyn Write,
) -> io::Result<Status> {
    let (status, written) = match result {
        Ok((status, report)) => {
            (status, out.write_all(report.as_bytes()).and_then(|()| out.flush()))
        }
        Err(why) => {
            let lines: Vec<_> = why.lines().map(printable).collect();
            (Status::Failed, errors.write_all(format!("error: {}\n", lines.join("\n")).as_bytes()))
        }
    };
    unless_closed(written).map(|()| status)
}

/// A reader that has gone away, as `head` does, is no failure.
fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(()),
    }
}
