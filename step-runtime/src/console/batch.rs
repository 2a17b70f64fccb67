//! Works through many files on several threads, and writes their reports in order.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

use expressc_support::files::unless_closed;
use expressc_support::text::printable;
use expressc_support::threads::cores;

use super::source::Source;
use super::{Status, Validator, files};
use crate::{Code, Finding, Options, Position, ReadError, Report};

/// The status and the report of one file, or why it could not be validated.
pub type Rendered = Result<(Status, String), String>;

/// One file to validate, with its share of the threads.
pub struct Job<'a> {
    validator: &'a Validator,
    path: &'a Path,
    threads: NonZeroUsize,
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
        match Source::open(self.path, self.validator.encoding, self.threads) {
            Ok(source) => Ok(Opened::Exchange(source)),
            Err(error @ ReadError::NotPart21(_)) => {
                let finding = Finding::new(Code::Syntax, error.to_string()).at(Position::START);
                Ok(Opened::OtherKind(Report { findings: vec![finding], ..Report::default() }))
            }
            Err(error @ ReadError::Io { .. }) => Err(error.to_string()),
            Err(error) => Err(format!("{}: {error}", self.name())),
        }
    }

    /// Adds this file's threads and progress to `options`. Of several files, progress is counted in
    /// whole files instead.
    pub fn pace(&self, options: Options) -> Options {
        let options = options.jobs(self.threads);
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
    let all_threads = validator.jobs.unwrap_or_else(cores).get();
    let workers = all_threads.min(files.len());
    let threads = NonZeroUsize::new(all_threads / workers.max(1)).unwrap_or(NonZeroUsize::MIN);
    let run = |file: &Result<PathBuf, String>| match file {
        Ok(path) => {
            let (rendered, kept) =
                work(&Job { validator, path, threads, is_alone: files.len() == 1 });
            (rendered, Some(kept))
        }
        Err(why) => (Err(why.clone()), None),
    };
    let (mut status, mut all_kept) = (Status::Clean, Vec::new());
    let mut finish = |(rendered, kept): (Rendered, Option<T>)| {
        all_kept.extend(kept);
        emit(rendered, out, errors).map(|own| status = status.max(own))
    };
    match &files[..] {
        [file] => finish(run(file))?,
        _ => in_order(validator, &files, workers, run, finish)?,
    }
    for note in notes {
        unless_closed(writeln!(errors, "note: {}", printable(&note)))?;
    }
    Ok((status, all_kept))
}

/// Runs `run` on `workers` threads, and hands `finish` each result once those before it are done.
fn in_order<I: Sync, T: Send>(
    validator: &Validator,
    items: &[I],
    workers: usize,
    run: impl Fn(&I) -> T + Sync,
    mut finish: impl FnMut(T) -> io::Result<()>,
) -> io::Result<()> {
    let next = AtomicUsize::new(0);
    let (sender, results) = mpsc::channel();
    let work = |sender: mpsc::Sender<_>| {
        loop {
            let position = next.fetch_add(1, Relaxed);
            let Some(item) = items.get(position) else { return };
            if sender.send((position, run(item))).is_err() {
                return;
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..workers {
            let sender = sender.clone();
            thread::Builder::new().spawn_scoped(scope, || work(sender))?;
        }
        drop(sender);
        let (mut written, mut waiting) = (0, BTreeMap::new());
        for (position, result) in results {
            waiting.insert(position, result);
            if let Some(progress) = &validator.progress {
                progress(written + waiting.len(), items.len());
            }
            while let Some(result) = waiting.remove(&written) {
                written += 1;
                finish(result)?;
            }
        }
        Ok(())
    })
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
