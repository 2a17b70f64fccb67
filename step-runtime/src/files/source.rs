//! The text of a file, for the parser and then for a report to quote.

use std::path::Path;

use encoding_rs::Encoding;

use crate::{Input, ReadError, Report};

/// A larger file is read again if it is quoted, so that it takes no memory during validation.
const MOST_BYTES_KEPT: usize = 8 << 20;

/// An exchange file that has been opened.
pub struct Source<'a> {
    path: &'a Path,
    encoding: Option<&'static Encoding>,
    /// `None` once the text of a large file has been handed to the parser.
    kept: Option<Input<'static>>,
}

fn open(path: &Path, encoding: Option<&'static Encoding>) -> Result<Input<'static>, ReadError> {
    encoding.into_iter().try_fold(Input::open_in_pieces(path)?, Input::encoding)
}

impl<'a> Source<'a> {
    pub(super) fn open(
        path: &'a Path,
        encoding: Option<&'static Encoding>,
    ) -> Result<Self, ReadError> {
        Ok(Self { path, encoding, kept: Some(open(path, encoding)?) })
    }

    /// The text. That of a large file is freed when the result is dropped.
    pub fn for_parsing(&mut self) -> Result<Input<'_>, String> {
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
            None => self.input().map_err(|error| error.to_string()),
        }
    }

    /// The text, if `report` has anything to quote and the file can still be read.
    pub fn for_quoting(&self, report: &Report) -> Option<Input<'_>> {
        if report.findings.is_empty() { None } else { self.input().ok() }
    }

    fn input(&self) -> Result<Input<'_>, ReadError> {
        match &self.kept {
            Some(input) => Ok(input.borrowed()),
            None => open(self.path, self.encoding),
        }
    }
}
