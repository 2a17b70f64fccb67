//! Works through many files on several threads, and writes their reports in order.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use expressc_support::files::unless_closed;
use expressc_support::text::printable;
use expressc_support::threads;

use super::source::Source;
use super::{Status, Validator, files};
use crate::{Code, Finding, Options, Position, ReadError, Report};

/// The status and the report of one file, or why it could not be validated.
pub type Rendered = Result<(Status, String), String>;

/// One file to validate.
pub struct Job<'a> {
    validator: &'a Validator,
    path: &'a Path,
    is_alone: bool,
}

/// A file that could be read.
pub enum Opened<'a> {
    /// An exchange file.
    Exchange(Source<'a>),
    /// Anything else, with the one finding that says what it is.
    OtherKind(Report),
}

impl Job<'_> {
    /// What reports call the file.
    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// Whether it is the only file of the run.
    pub fn is_alone(&self) -> bool {
        self.is_alone
    }

    /// Reads the file, or says why it cannot be read.
    pub fn open(&self) -> Result<Opened<'_>, String> {
        match Source::open(self.path, self.validator.encoding) {
            Ok(source) => Ok(Opened::Exchange(source)),
            Err(error @ ReadError::NotPart21(_)) => {
                let finding = Finding::new(Code::Syntax, error.to_string()).at(Position::START);
                Ok(Opened::OtherKind(Report { findings: vec![finding], ..Report::default() }))
            }
            Err(error) => Err(error.naming(self.path)),
        }
    }

    /// Adds this file's progress to `options`. Of several files, progress is counted in
    /// whole files instead.
    pub fn pace(&self, options: Options) -> Options {
        match self.validator.progress.clone().filter(|_| self.is_alone) {
            Some(progress) => options.progress(move |done, all| progress(done, all)),
            None => options,
        }
    }
}

/// Runs `work` on each file that `paths` stand for, and writes what it renders in order. Returns
/// the worst status, and the second part of each result of `work`.
pub fn for_each_file<T: Send>(
    validator: &Validator,
    paths: &[PathBuf],
    work: impl Fn(&Job) -> (Rendered, T) + Sync,
    out: &mut dyn Write,
    errors: &mut dyn Write,
) -> io::Result<(Status, Vec<T>)> {
    let files::Found { files, notes } = files::find(paths);
    let run = |file: &Result<PathBuf, String>| match file {
        Ok(path) => {
            let (rendered, kept) = work(&Job { validator, path, is_alone: files.len() == 1 });
            (rendered, Some(kept))
        }
        Err(why) => (Err(why.clone()), None),
    };
    let (mut status, mut all_kept) = (Status::Clean, Vec::new());
    let mut finish = |(rendered, kept): (Rendered, Option<T>)| {
        all_kept.extend(kept);
        emit(rendered, out, errors).map(|own| status = status.max(own))
    };
    // Reports are written in order, each as soon as those before it are done.
    let (mut written, mut waiting) = (0, BTreeMap::new());
    let arrived = |position, result| {
        waiting.insert(position, result);
        if let Some(progress) = validator.progress.as_ref().filter(|_| files.len() > 1) {
            progress(written + waiting.len(), files.len());
        }
        while let Some(result) = waiting.remove(&written) {
            written += 1;
            finish(result)?;
        }
        io::Result::Ok(())
    };
    threads::with_jobs(validator.jobs, || threads::for_each_long(&files, run, arrived))?;
    for note in notes {
        unless_closed(writeln!(errors, "note: {}", printable(&note)))?;
    }
    Ok((status, all_kept))
}

fn emit(rendered: Rendered, out: &mut dyn Write, errors: &mut dyn Write) -> io::Result<Status> {
    let (status, written) = match rendered {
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
