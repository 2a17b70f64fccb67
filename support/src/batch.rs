//! Works through many files on several threads, and writes their reports in order.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::files::unless_closed;
use crate::text::printable;
use crate::threads;

/// The report on one file, or why there is none.
pub type Rendered = Result<String, String>;

/// Is told how many files are done, and how many there are.
pub type Progress = dyn Fn(usize, usize) + Send + Sync;

/// Where the text of a batch goes.
pub struct Streams<'a> {
    /// For the reports.
    pub out: &'a mut dyn Write,
    /// For failures and notes.
    pub errors: &'a mut dyn Write,
}

impl Streams<'_> {
    /// Runs `work` on each of `files`, and writes each report as soon as those before it are done.
    /// Returns the second part of each result of `work`.
    ///
    /// # Errors
    ///
    /// If a stream cannot be written, unless that is because its reader has gone away.
    pub fn write_each<F: Sync, T: Send>(
        &mut self,
        files: &[F],
        progress: Option<&Progress>,
        work: impl Fn(&F) -> (Rendered, T) + Sync,
    ) -> io::Result<Vec<T>> {
        let (mut results, mut waiting) = (Vec::new(), BTreeMap::new());
        let arrived = |position, result| {
            waiting.insert(position, result);
            if let Some(progress) = progress.filter(|_| files.len() > 1) {
                progress(results.len() + waiting.len(), files.len());
            }
            while let Some((rendered, result)) = waiting.remove(&results.len()) {
                results.push(result);
                self.write(rendered)?;
            }
            io::Result::Ok(())
        };
        threads::for_each_long(files, work, arrived)?;
        Ok(results)
    }

    /// Writes one report, or one failure.
    pub fn write(&mut self, rendered: Rendered) -> io::Result<()> {
        unless_closed(match rendered {
            Ok(report) => self.out.write_all(report.as_bytes()).and_then(|()| self.out.flush()),
            Err(why) => {
                let lines: Vec<_> = why.lines().map(printable).collect();
                self.errors.write_all(format!("error: {}\n", lines.join("\n")).as_bytes())
            }
        })
    }

    /// Writes each of `notes` on a line of its own.
    pub fn write_notes(&mut self, notes: &[String]) -> io::Result<()> {
        let write = |note: &String| writeln!(self.errors, "note: {}", printable(note));
        unless_closed(notes.iter().try_for_each(write))
    }
}
