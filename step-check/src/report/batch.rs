//! Checks files and folders, and writes a report on each.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use expressc_support::batch::{Rendered, Streams};
use expressc_support::threads;
use step_runtime::Options;
use step_runtime::console::{Format, Status, Validator};
use step_runtime::files::{self, Opened};

use super::overview::{self, Counts, Row};
use super::{Bcf, FileReport, Html, TextStyle};
use crate::{Checker, Error};

/// Checks many files and reports on each, as `expressc validate` does.
///
/// ```
/// use step_check::{Checker, report::Batch};
/// use step_runtime::console::Status;
///
/// let (mut out, mut errors) = (Vec::new(), Vec::new());
/// let paths = ["../schemas/samples".into()];
/// let finished = Batch::new(&Checker::new()).run(&paths, &mut out, &mut errors)?;
/// assert_eq!(finished.status, Status::Faulty);
/// # Ok::<(), std::io::Error>(())
/// ```
#[non_exhaustive]
pub struct Batch<'a> {
    checker: &'a Checker,
    /// The format, the strictness, the threads, the encoding and the progress.
    pub validator: Validator,
    /// The options that each file is validated with.
    pub options: Options,
    /// As [`TextStyle::prints_every_explanation`].
    pub prints_every_explanation: bool,
    /// Whether to fill [`Finished::html`].
    pub makes_html: bool,
    /// Whether to fill [`Finished::bcf`].
    pub makes_bcf: bool,
    /// Puts into words why a file could not be checked. By default that is the error's own message.
    pub describe_failure: &'a (dyn Fn(Error) -> String + Sync),
}

/// The result of [`Batch::run`], apart from the text that it wrote.
#[derive(Debug)]
#[non_exhaustive]
pub struct Finished {
    /// The status of the worst file.
    pub status: Status,
    /// A page on all the files, if it was [asked for](Batch::makes_html).
    pub html: Html,
    /// The topics of all the IFC files, if they were [asked for](Batch::makes_bcf).
    pub bcf: Bcf,
}

/// What is kept of a file once its model is gone.
#[derive(Default)]
struct Kept {
    /// `None` for a part of a search that failed.
    file: Option<String>,
    /// `None` if the file could not be checked.
    status: Option<Status>,
    counts: Option<Counts>,
    html: Html,
    bcf: Bcf,
}

impl<'a> Batch<'a> {
    /// Creates a batch that writes plain text, and makes no HTML or BCF.
    pub fn new(checker: &'a Checker) -> Self {
        Self {
            checker,
            validator: Validator::default(),
            options: Options::new(),
            prints_every_explanation: false,
            makes_html: false,
            makes_bcf: false,
            describe_failure: &|error| error.to_string(),
        }
    }

    /// Checks each file, and each exchange file in each folder, and writes the reports to `out` in
    /// order. Why a file could not be checked, and what a search passed over, goes to `errors`.
    ///
    /// # Errors
    ///
    /// If either stream cannot be written, unless that is because its reader has gone away.
    pub fn run(
        &self,
        paths: &[PathBuf],
        out: &mut dyn Write,
        errors: &mut dyn Write,
    ) -> io::Result<Finished> {
        let (found, mut streams) = (files::find(paths), Streams { out, errors });
        let is_alone = found.files.len() == 1;
        let work = |file: &Result<PathBuf, String>| {
            let mut kept = Kept::default();
            let rendered = file.clone().and_then(|path| self.check(&path, is_alone, &mut kept));
            if let (Err(why), Some(file), true) = (&rendered, &kept.file, self.makes_html) {
                kept.html.add_unchecked(file, why);
            }
            (rendered, kept)
        };
        let all = || streams.write_each(&found.files, self.validator.progress.as_deref(), work);
        let all = threads::with_jobs(self.validator.jobs, all)?;
        streams.write_notes(&found.notes)?;

        let (mut status, mut html, mut bcf) = (Status::Clean, Html::new(), Bcf::new());
        let mut rows = Vec::new();
        for kept in all {
            status = status.max(kept.status.unwrap_or(Status::Failed));
            rows.extend(kept.file.map(|file| Row { file, counts: kept.counts }));
            html.append(kept.html);
            bcf.append(kept.bcf);
        }
        if self.is_text() && rows.len() > 1 {
            streams.write(Ok(overview::table(&rows, self.style().is_coloured)))?;
        }
        Ok(Finished { status, html, bcf })
    }

    fn is_text(&self) -> bool {
        self.validator.format != Format::Json
    }

    fn style(&self) -> TextStyle {
        TextStyle {
            is_coloured: self.validator.format == Format::ColouredText,
            prints_every_explanation: self.prints_every_explanation,
        }
    }

    fn check(&self, path: &Path, is_alone: bool, kept: &mut Kept) -> Rendered {
        let file = &kept.file.insert(path.display().to_string()).clone();
        let opened = files::open(path, self.validator.encoding);
        let mut source = match opened.map_err(|error| error.naming(path))? {
            Opened::Exchange(source) => source,
            Opened::OtherFormat(report) => {
                let report = FileReport::of_other_kind(file, &report, self.checker.base_profile());
                return Ok(self.render(&report, is_alone, kept));
            }
        };
        let mut options = self.options.clone();
        // Of several files, progress is counted in whole files instead.
        if let Some(progress) = self.validator.progress.clone().filter(|_| is_alone) {
            options = options.progress(move |done, all| progress(done, all));
        }
        let checked = (self.checker)
            .check_input(source.for_parsing().map_err(|error| error.naming(path))?, &options)
            .map_err(|error| format!("{file}: {}", (self.describe_failure)(error)))?;
        let input = self.is_text().then(|| source.for_quoting(&checked.report)).flatten();
        let report = input.iter().fold(FileReport::new(file, &checked), FileReport::quoting);
        Ok(self.render(&report, is_alone, kept))
    }

    fn render(&self, report: &FileReport, is_alone: bool, kept: &mut Kept) -> String {
        kept.status = Some(self.validator.status_of(report.report));
        kept.counts = self.is_text().then(|| Counts::of(report));
        if self.makes_html {
            kept.html.add(report);
        }
        if self.makes_bcf {
            kept.bcf.add(report);
        }
        if !self.is_text() {
            report.to_json()
        } else if is_alone || report.report.findings.is_empty() {
            report.to_text(self.style())
        } else {
            // The blank line separates the first heading from the summary of the previous file.
            format!("\n{}", report.to_text(self.style()))
        }
    }
}

/// The files that [`Batch::run`] finds for `paths`, and why any part of the search failed.
pub fn exchange_files(paths: &[PathBuf]) -> Vec<Result<PathBuf, String>> {
    files::find(paths).files
}
