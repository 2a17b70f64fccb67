//! The text of a file, for a report to quote once validation is over.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use encoding_rs::Encoding;

use crate::{Id, Input, Position, ReadError, part21};

/// A larger file is read again if it is quoted, so that it takes no memory during validation.
const MOST_BYTES_KEPT: usize = 8 << 20;

pub(super) enum Source<'a> {
    Kept(&'a Input<'a>),
    OnDisk(&'a Path, Option<&'static Encoding>),
}

pub(super) fn open(
    path: &Path,
    encoding: Option<&'static Encoding>,
) -> Result<Input<'static>, ReadError> {
    encoding.into_iter().try_fold(Input::open(path)?, Input::encoding)
}

pub(super) fn is_worth_reading_again(input: &Input, path: &Path) -> bool {
    // A pipe cannot be read twice.
    input.bytes().len() > MOST_BYTES_KEPT && path.is_file()
}

impl Source<'_> {
    /// `None` if the file can no longer be read.
    pub fn input(&self) -> Option<Input<'_>> {
        match self {
            Self::Kept(input) => Some(input.borrowed()),
            Self::OnDisk(path, encoding) => open(path, *encoding).ok(),
        }
    }

    /// The text of those of `records` that are still in the file.
    pub fn excerpts(&self, records: &BTreeSet<(Position, Id)>) -> BTreeMap<Position, String> {
        let input = if records.is_empty() { None } else { self.input() };
        input.map(|input| part21::excerpts(&input, records)).unwrap_or_default()
    }
}
