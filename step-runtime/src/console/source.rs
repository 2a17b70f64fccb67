//! The text of a file, for a report to quote once validation is over.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use encoding_rs::Encoding;

use crate::{Id, Input, Position, ReadError, part21};

/// A larger file is read again if it is quoted, so that it takes no memory during validation.
const MOST_BYTES_KEPT: usize = 8 << 20;

pub(super) enum Source<'a> {
    Kept(Input<'static>),
    OnDisk(&'a Path, Option<&'static Encoding>),
}

pub(super) fn open(
    path: &Path,
    encoding: Option<&'static Encoding>,
) -> Result<Input<'static>, ReadError> {
    encoding.into_iter().try_fold(Input::open(path)?, Input::encoding)
}

impl<'a> Source<'a> {
    /// `input` is what [`open`] gave for `path` and `encoding`.
    pub fn new(input: Input<'static>, path: &'a Path, encoding: Option<&'static Encoding>) -> Self {
        // A pipe cannot be read twice.
        if input.bytes().len() > MOST_BYTES_KEPT && path.is_file() {
            Self::OnDisk(path, encoding)
        } else {
            Self::Kept(input)
        }
    }

    /// The text of those of `records` that are still in the file.
    pub fn excerpts(&self, records: &BTreeSet<(Position, Id)>) -> BTreeMap<Position, String> {
        match self {
            _ if records.is_empty() => BTreeMap::new(),
            Self::Kept(input) => part21::excerpts(input, records),
            Self::OnDisk(path, encoding) => open(path, *encoding)
                .map(|input| part21::excerpts(&input, records))
                .unwrap_or_default(),
        }
    }
}
