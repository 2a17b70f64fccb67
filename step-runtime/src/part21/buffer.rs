//! The bytes of a file while it is parsed.

use std::borrow::Cow;
use std::io::{self, Read};
use std::ops::Deref;
use std::sync::Arc;

use memmap2::{MmapMut, MmapOptions};

/// A file of at least this size is read into an anonymous memory map, which goes back to the system
/// as soon as the file is parsed. An allocator might keep a freed `Vec`, which would add the file's
/// size to the peak memory. Where mapping fails, as it does on WebAssembly, a `Vec` is used.
const LARGE: usize = 8 << 20;

#[derive(Debug, Clone)]
pub(super) enum Buffer<'a> {
    Plain(Cow<'a, [u8]>),
    Pages(Arc<MmapMut>),
}

impl Buffer<'_> {
    /// Reads all of `source`, which is thought to have `size` bytes.
    pub fn read(mut source: impl Read, size: usize) -> io::Result<Self> {
        let pages = (size >= LARGE).then(|| MmapOptions::new().len(size).populate().map_anon());
        let mut bytes = Vec::new();
        match pages {
            Some(Ok(mut pages)) => {
                source.read_exact(&mut pages).map_err(|error| match error.kind() {
                    io::ErrorKind::UnexpectedEof => has_shrunk(),
                    _ => error,
                })?;
                if source.read_to_end(&mut bytes)? == 0 {
                    return Ok(Self::Pages(Arc::new(pages)));
                }
                bytes = [&pages[..], &bytes].concat();
            }
            _ => {
                bytes.try_reserve(size + 1)?;
                source.read_to_end(&mut bytes)?;
            }
        }
        Ok(bytes.into())
    }
}

/// The error for a file that ends before the size that it had when it was opened.
pub(super) fn has_shrunk() -> io::Error {
    io::Error::other("it has become shorter since it was opened")
}

impl From<Vec<u8>> for Buffer<'_> {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Plain(bytes.into())
    }
}

impl Deref for Buffer<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Plain(bytes) => bytes,
            Self::Pages(pages) => pages,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_is_read_even_if_the_file_has_grown() {
        let bytes: Vec<u8> = (0..=255).cycle().take(LARGE + 3).collect();
        for size in [0, LARGE, LARGE + 3] {
            assert!(*Buffer::read(&bytes[..], size).unwrap() == bytes);
        }
    }

    #[test]
    fn a_file_that_has_shrunk_is_said_to_be_shorter() {
        let error = Buffer::read(&b"DATA;"[..], LARGE).unwrap_err();
        assert_eq!(error.to_string(), "it has become shorter since it was opened");
    }
}
