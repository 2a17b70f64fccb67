//! The text of a file, for the parser and then for a report to quote.

use std::path::Path;

use encoding_rs::Encoding;

use crate::{Fault, Finding, Input, Position, ReadError, Report};

/// A larger file is read again if it is quoted, so that it takes no memory during validation.
const MOST_BYTES_KEPT: usize = 8 << 20;

/// An exchange file that has been [opened](open). It keeps as little of the text as it can.
#[derive(Debug)]
pub struct ExchangeFile<'a> {
    path: &'a Path,
    encoding: Option<&'static Encoding>,
    /// `None` once the text of a large file has been handed to the parser.
    kept: Option<Input<'static>>,
}

fn read(path: &Path, encoding: Option<&'static Encoding>) -> Result<Input<'static>, ReadError> {
    encoding.into_iter().try_fold(Input::open_in_pieces(path)?, Input::encoding)
}

/// A file that could be read.
#[derive(Debug)]
pub enum Opened<'a> {
    /// An exchange file.
    Exchange(ExchangeFile<'a>),
    /// Anything else, with the one finding that says what it is.
    OtherFormat(Report),
}

/// Opens a file to validate. `encoding` is as in [`Input::encoding`].
///
/// # Errors
///
/// As [`Input::open`], except that a file of another format is [`Opened::OtherFormat`].
pub fn open<'a>(
    path: &'a Path,
    encoding: Option<&'static Encoding>,
) -> Result<Opened<'a>, ReadError> {
    match read(path, encoding) {
        Ok(input) => Ok(Opened::Exchange(ExchangeFile { path, encoding, kept: Some(input) })),
        Err(ReadError::NotPart21(what)) => {
            let finding = Finding::of(Fault::OtherFormat).since(what).at(Position::START).worded();
            Ok(Opened::OtherFormat(Report { findings: vec![finding], ..Report::default() }))
        }
        Err(error) => Err(error),
    }
}

impl ExchangeFile<'_> {
    /// The text. That of a large file is freed when the result is dropped.
    ///
    /// # Errors
    ///
    /// If a large file is asked for a second time, and can no longer be read.
    pub fn for_parsing(&mut self) -> Result<Input<'_>, ReadError> {
        // Whatever of the file the parser loads then goes with its own input.
        let on_disk = self.kept.as_ref().and_then(Input::reopened);
        if let Some(input) = on_disk.and_then(|on_disk| self.kept.replace(on_disk)) {
            return Ok(input);
        }
        // A pipe cannot be read twice.
        let can_let_go =
            |input: &mut Input| input.bytes().len() > MOST_BYTES_KEPT && self.path.is_file();
        match self.kept.take_if(can_let_go) {
            Some(input) => Ok(input),
            None => self.input(),
        }
    }

    /// The text, if `report` has anything to quote and the file can still be read.
    pub fn for_quoting(&self, report: &Report) -> Option<Input<'_>> {
        if report.findings.is_empty() { None } else { self.input().ok() }
    }

    fn input(&self) -> Result<Input<'_>, ReadError> {
        match &self.kept {
            Some(input) => Ok(input.borrowed()),
            None => read(self.path, self.encoding),
        }
    }
}
