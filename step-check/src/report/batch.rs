//! Checks files and folders, and writes a report on each.

use std::io::{self, Write};
use std::path::PathBuf;

use expressc_support::files::unless_closed;
use step_runtime::Options;
use step_runtime::console::pieces::{self, Job, Opened, Rendered};
use step_runtime::console::{Format, Status, Validator};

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
        let work = |job: &Job| {
            let mut kept = Kept::default();
            let rendered = self.check(job, &mut kept);
            if let (Err(why), true) = (&rendered, self.makes_html) {
                kept.html.add_unchecked(&job.name(), why);
            }
            (rendered, (job.name(), kept))
        };
        let (status, files) = pieces::for_each_file(&self.validator, paths, work, out, errors)?;
        let (mut html, mut bcf, mut rows) = (Html::new(), Bcf::new(), Vec::new());
        for (file, kept) in files {
            rows.push(Row { file, counts: kept.counts });
            html.append(kept.html);
            bcf.append(kept.bcf);
        }
        if self.is_text() && rows.len() > 1 {
            let table = overview::table(&rows, self.style().is_coloured);
            unless_closed(out.write_all(table.as_bytes()).and_then(|()| out.flush()))?;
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

    fn check(&self, job: &Job, kept: &mut Kept) -> Rendered {
        let file = &job.name();
        let mut source = match job.open()? {
            Opened::Exchange(source) => source,
            Opened::OtherKind(report) => {
                return Ok(self.render(job, &FileReport::of_other_kind(file, &report), kept));
            }
        };
        let checked = (self.checker)
            .check_input(source.for_parsing()?, &job.pace(self.options.clone()))
            .map_err(|error| format!("{file}: {}", (self.describe_failure)(error)))?;
        let input = self.is_text().then(|| source.for_quoting(&checked.report)).flatten();
        let report = input.iter().fold(FileReport::new(file, &checked), FileReport::quoting);
        Ok(self.render(job, &report, kept))
    }

    fn render(&self, job: &Job, report: &FileReport, kept: &mut Kept) -> (Status, String) {
        kept.counts = self.is_text().then(|| Counts::of(report));
        if self.makes_html {
            kept.html.add(report);
        }
        if self.makes_bcf {
            kept.bcf.add(report);
        }
        let text = if !self.is_text() {
            report.to_json()
        } else if job.is_alone() || report.report.findings.is_empty() {
            report.to_text(self.style())
        } else {
            // The blank line separates the first heading from the summary of the previous file.
            format!("\n{}", report.to_text(self.style()))
        };
        (self.validator.status_of(report.report), text)
    }
}

/// The files that [`Batch::run`] finds for `paths`, and why any part of the search failed.
pub fn exchange_files(paths: &[PathBuf]) -> Vec<Result<PathBuf, String>> {
    pieces::exchange_files(paths)
}
