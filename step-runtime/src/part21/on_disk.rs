//! A large file that is read piece by piece as it is parsed, so that its text is never in memory
//! beside its model.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::buffer::has_shrunk;
use crate::Position;

#[derive(Debug)]
pub(super) struct OnDisk {
    file: Mutex<File>,
    /// Where its text starts, after any byte order marks. Offsets count from there.
    start: usize,
    pub len: usize,
    /// Offsets whose positions are known, in order. The reader leaves them, so that a report can
    /// quote a record without counting all the lines before it.
    landmarks: Mutex<Vec<(Position, usize)>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl OnDisk {
    pub fn new(file: File, text: Range<usize>) -> Self {
        Self {
            file: Mutex::new(file),
            start: text.start,
            len: text.len(),
            landmarks: Mutex::default(),
        }
    }

    /// Adds the bytes in `range`, or as many of them as are within the file, to `text`.
    pub fn read_into(&self, range: Range<usize>, text: &mut Vec<u8>) -> io::Result<()> {
        let wanted = range.end.min(self.len).saturating_sub(range.start);
        text.try_reserve(wanted)?;
        let mut file = locked(&self.file);
        file.seek(SeekFrom::Start((self.start + range.start) as u64))?;
        match file.by_ref().take(wanted as u64).read_to_end(text)? == wanted {
            true => Ok(()),
            false => Err(has_shrunk()),
        }
    }

    pub fn read(&self, range: Range<usize>) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        self.read_into(range, &mut text).map(|()| text)
    }

    pub fn add_landmark(&self, position: Position, offset: usize) {
        let mut landmarks = locked(&self.landmarks);
        // The file may be parsed more than once.
        if landmarks.last().is_none_or(|&(_, last)| last < offset) {
            landmarks.push((position, offset));
        }
    }

    /// The stretch between two landmarks that holds `position`, and the position of its start.
    #[cfg(feature = "files")]
    pub fn stretch_at(&self, position: Position) -> (Position, Range<usize>) {
        let landmarks = locked(&self.landmarks);
        let after = landmarks.partition_point(|&(known, _)| known <= position);
        let (origin, start) = landmarks[..after].last().copied().unwrap_or((Position::START, 0));
        (origin, start..landmarks.get(after).map_or(self.len, |&(_, end)| end))
    }
}
