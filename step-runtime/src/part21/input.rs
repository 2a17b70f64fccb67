//! From the bytes of a file, however it was saved, to the text of an exchange structure.

use std::borrow::Cow;
use std::fs::File;
use std::io::{Read, Seek};
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use expressc_support::text::conflict_marker;
use memchr::memmem;

use super::buffer::Buffer;
use super::code_page::{self, Conversion};
use super::on_disk::OnDisk;
use super::reader::pieces;
use super::scanner::Scanner;
use super::{Header, reader, recovery};
use crate::{Fault, ReadError, limits};

/// The text of an exchange file, unpacked and decoded but not yet parsed.
///
/// Use it to see the [`header`](Self::header) before choosing a schema.
///
/// ```
/// use step_runtime::{Input, Model, Schema};
///
/// let input = Input::new(&b"HEADER; FILE_SCHEMA(('IFC4')); ENDSEC; DATA; #1=A(); ENDSEC;"[..])?;
/// assert_eq!(input.header().schemas(), ["IFC4"]);
/// assert_eq!(Model::from_input(&Schema::empty(), &input).len(), 1);
/// # Ok::<(), step_runtime::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Input<'a> {
    /// All of the file, or only its start if there is a `rest`.
    bytes: Buffer<'a>,
    rest: Option<Rest>,
    /// The length of the byte order marks.
    start: usize,
    /// How the encoding breaks the standard.
    pub(super) note: Option<Fault>,
    /// Whether the text was converted from UTF-16.
    pub(super) was_utf16: bool,
    /// How the text was converted from the encoding that the user named.
    pub(super) conversion: Option<Conversion>,
    pub(super) jobs: Option<NonZeroUsize>,
}

/// A file that has not been read to its end.
#[derive(Debug, Clone)]
struct Rest {
    file: Arc<OnDisk>,
    /// All of its text, once something has needed that, or else why it cannot be read. An
    /// `io::Error` here would keep `Input` from being `UnwindSafe`.
    whole: OnceLock<Arc<Result<Vec<u8>, String>>>,
}

impl Input<'static> {
    /// Reads the file at `path` into memory. With the feature `zip`, a compressed one is unpacked.
    ///
    /// # Errors
    ///
    /// [`ReadError::Io`] if the system refuses; otherwise as [`new`](Self::new).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::open_with(path.as_ref(), false)
    }

    /// As [`open`](Self::open), but a large file stays on disk, and is read while it is parsed. If
    /// that fails, the model has a finding that says so.
    #[doc(hidden)]
    pub fn open_in_pieces(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::open_with(path.as_ref(), true)
    }

    fn open_with(path: &Path, may_stay_on_disk: bool) -> Result<Self, ReadError> {
        let io = |cause| ReadError::Io { path: path.to_owned(), cause };
        let mut file = File::open(path).map_err(io)?;
        let size = file.metadata().map_err(io)?.len();
        if size > limits::FILE_SIZE {
            return Err(ReadError::TooLarge);
        }
        if may_stay_on_disk && size >= 2 * pieces::HEAD as u64 {
            let mut head = Vec::with_capacity(pieces::HEAD);
            file.by_ref().take(pieces::HEAD as u64).read_to_end(&mut head).map_err(io)?;
            if let Some(input) = Self::of_head(head) {
                let file = Arc::new(OnDisk::new(file, input.start..size as usize));
                return Ok(Self { rest: Some(Rest { file, whole: OnceLock::new() }), ..input });
            }
            file.rewind().map_err(io)?;
        }
        Self::decode(Buffer::read(file.take(limits::FILE_SIZE + 1), size as usize).map_err(io)?)
    }

    /// `None` unless `head` is the start of an exchange file that needs no unpacking or decoding.
    fn of_head(head: Vec<u8>) -> Option<Self> {
        let input =
            Some(head).filter(|head| !is_packed(head)).map(Buffer::from).map(Self::decode)?;
        input.ok().filter(|input| !input.was_utf16 && pieces::first_cut(input.head()).is_some())
    }
}

impl<'a> Input<'a> {
    /// Takes the bytes of a file, borrowed or owned.
    ///
    /// # Errors
    ///
    /// [`ReadError::NotPart21`] if they are something else, such as XML, [`ReadError::Archive`] if
    /// they cannot be unpacked, and [`ReadError::TooLarge`] past [`limits::FILE_SIZE`].
    pub fn new(bytes: impl Into<Cow<'a, [u8]>>) -> Result<Self, ReadError> {
        Self::decode(Buffer::Plain(bytes.into()))
    }

    /// The same input, without a copy of its text.
    #[cfg(feature = "files")]
    pub(crate) fn borrowed(&self) -> Input<'_> {
        let Self { ref bytes, ref rest, start, note, was_utf16, conversion, jobs } = *self;
        let bytes = Buffer::Plain(Cow::Borrowed(bytes));
        Input { bytes, rest: rest.clone(), start, note, was_utf16, conversion, jobs }
    }

    fn decode(mut bytes: Buffer<'a>) -> Result<Self, ReadError> {
        if is_packed(&bytes) {
            bytes = unpack(&bytes)?.into();
        }
        if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] = *bytes {
            return Err(ReadError::NotPart21("it is in UTF-32; save it as UTF-8"));
        }
        let utf16 = match *bytes {
            [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
            [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
            _ => None,
        };
        let input = if let Some(encoding) = utf16 {
            let (text, is_damaged) = encoding.decode_with_bom_removal(&bytes);
            let note = match is_damaged {
                true => Fault::DamagedUtf16,
                false => Fault::Utf16,
            };
            let bytes = text.trim_start_matches('\u{FEFF}').as_bytes().to_vec().into();
            Self {
                bytes,
                rest: None,
                start: 0,
                note: Some(note),
                was_utf16: true,
                conversion: None,
                jobs: None,
            }
        } else {
            // Tools that each add a mark leave several.
            let start = 3 * bytes.chunks(3).take_while(|it| it == b"\xEF\xBB\xBF").count();
            let note = (start > 0).then_some(Fault::ByteOrderMark);
            Self { bytes, rest: None, start, note, was_utf16: false, conversion: None, jobs: None }
        };
        if input.bytes.len() as u64 > limits::FILE_SIZE {
            return Err(ReadError::TooLarge);
        }
        other_kind(input.bytes()).map_or(Ok(input), |kind| Err(ReadError::NotPart21(kind)))
    }

    /// The most threads to parse it with. A large file otherwise takes one for each core.
    #[must_use]
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// Reads the unescaped bytes in strings as `encoding`, which is one of the crate `encoding_rs`.
    /// Otherwise a string is read as UTF-8 if it is valid, and as Windows-1252 if not.
    ///
    /// A file that states its own encoding keeps it: UTF-16, or valid UTF-8 with a byte order mark
    /// or a header of edition 3. So does an input that has been given one already. UTF-16 is
    /// recognised from the file alone, so naming it changes nothing.
    ///
    /// ```
    /// use step_runtime::{Id, Input, Model, Parameter, Schema};
    ///
    /// let input = Input::new(&b"DATA; #1=NOTE('\x95\x5C'); ENDSEC;"[..])?;
    /// let model = Model::from_input(&Schema::empty(), &input.encoding(encoding_rs::SHIFT_JIS)?);
    /// let (_, values) = model.record(Id(1)).unwrap().parts().next().unwrap();
    /// assert_eq!(values, [Parameter::String("表".into())]);
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ReadError::TooLarge`] if the text is past [`limits::FILE_SIZE`] once it is in UTF-8. Bytes
    /// that the encoding does not have are no error: they are read as U+FFFD, with a warning.
    pub fn encoding(self, encoding: &'static Encoding) -> Result<Self, ReadError> {
        // An input that could not be read keeps its failure, for the reader to report.
        if !self.needs_conversion_from(encoding) || self.failure().is_some() {
            return Ok(self);
        }
        let (text, conversion) = code_page::convert(self.bytes(), encoding);
        if text.len() as u64 > limits::FILE_SIZE {
            return Err(ReadError::TooLarge);
        }
        let (bytes, conversion) = (text.into_bytes().into(), Some(conversion));
        Ok(Self { bytes, rest: None, start: 0, conversion, ..self })
    }

    fn needs_conversion_from(&self, encoding: &'static Encoding) -> bool {
        // This leaves out UTF-16, and the "replacement" encoding, which has no characters.
        let is_code_page = encoding.output_encoding() == encoding;
        if !is_code_page || self.was_utf16 || self.conversion.is_some() {
            return false;
        }
        if self.bytes().is_ascii() {
            // ISO-2022-JP spells its characters in ASCII bytes.
            return !encoding.is_ascii_compatible();
        }
        let claims_utf8 = || encoding == UTF_8 || self.start > 0 || self.header().is_edition_3();
        !(str::from_utf8(self.bytes()).is_ok() && claims_utf8())
    }

    /// The text, in which lines are counted. Strings in it may still be in any 8-bit encoding,
    /// unless [`encoding`](Self::encoding) has converted them to UTF-8.
    pub fn bytes(&self) -> &[u8] {
        let Some(Rest { file, whole }) = &self.rest else { return self.head() };
        whole
            .get_or_init(|| Arc::new(file.read(0..file.len).map_err(|cause| cause.to_string())))
            .as_deref()
            .unwrap_or(self.head())
    }

    /// As much of the text as was read when the file was opened. It holds the header.
    pub(super) fn head(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// The file, if its text has not all been loaded.
    pub(super) fn on_disk(&self) -> Option<&OnDisk> {
        self.rest.as_ref().filter(|rest| rest.whole.get().is_none()).map(|rest| &*rest.file)
    }

    /// A second input for the same file, if that takes next to no memory.
    #[cfg(feature = "files")]
    pub(crate) fn reopened(&self) -> Option<Input<'static>> {
        let Self { start, note, was_utf16, conversion, jobs, .. } = *self;
        let rest = Some(Rest { file: self.rest.as_ref()?.file.clone(), whole: OnceLock::new() });
        let bytes = self.bytes.to_vec().into();
        Some(Input { bytes, rest, start, note, was_utf16, conversion, jobs })
    }

    /// Why [`bytes`](Self::bytes) gave only the start of the file.
    pub(super) fn failure(&self) -> Option<&String> {
        self.rest.as_ref()?.whole.get()?.as_ref().as_ref().err()
    }

    /// Parses just the header, which is quick however large the file is.
    pub fn header(&self) -> Header {
        reader::read_header(self)
    }
}

/// Whether it is a zip or a gzip file.
fn is_packed(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3 | 5, 4 | 6, ..] | [0x1F, 0x8B, ..])
}

#[cfg(feature = "zip")]
use super::archive::unpack;

#[cfg(not(feature = "zip"))]
fn unpack(_: &[u8]) -> Result<Vec<u8>, ReadError> {
    Err(ReadError::Archive("it is compressed, and step-runtime lacks its feature `zip`".to_owned()))
}

/// What the text is, if it is no exchange structure.
fn other_kind(text: &[u8]) -> Option<&'static str> {
    let mut scanner = Scanner::new(text);
    scanner.next_token();
    let rest = scanner.rest();
    let opens_section = |keyword| {
        let mut ahead = scanner.clone();
        ahead.eat_keyword(keyword) && matches!(ahead.next_token(), b';' | b'(' | b'#')
    };
    if scanner.clone().eat_keyword("ISO-10303-21")
        || ["HEADER", "DATA"].into_iter().any(opens_section)
    {
        return None;
    }
    let start = &rest[..rest.len().min(4096)];
    let holds = |needle: &str| memmem::find(start, needle.as_bytes()).is_some();
    Some(match rest {
        [] => "it is empty",
        _ if b"ISO-10303-21".starts_with(rest) => "it is cut off in its first line",
        _ if conflict_marker(rest).is_some() => "it starts with an unresolved merge conflict",
        [b'<', ..] if holds("<html") || holds("<!DOCTYPE html") => "it is a web page",
        [b'<', ..] => "it is XML, and ifcXML and STEP-XML are not supported",
        [b'{' | b'[', ..] => "it is JSON",
        _ if rest.starts_with(b"%PDF") => "it is a PDF",
        _ if rest.starts_with(b"version https://git-lfs") => "it is a Git LFS pointer",
        _ if rest.starts_with(b"AC10") => "it is a DWG drawing",
        _ if rest.starts_with(b"solid ") => "it is an STL mesh",
        _ if ARCHIVES.iter().any(|mark| rest.starts_with(mark)) => {
            "it is an archive, but not zip or gzip; unpack it first"
        }
        _ if start.contains(&0) => "it is binary data",
        _ if preamble_length(rest).is_some() || recovery::starts_instance(rest) => return None,
        _ if rest.starts_with(b"FILE_DESCRIPTION") => return None,
        _ if is_schema(rest) => "it is an EXPRESS schema",
        _ => "it does not start with ISO-10303-21;",
    })
}

/// How 7-Zip, RAR, xz, bzip2 and Zstandard files start.
const ARCHIVES: [&[u8]; 5] = [b"7z\xBC\xAF", b"Rar!", b"\xFD7zXZ", b"BZh", b"\x28\xB5\x2F\xFD"];

/// The length of the text, such as the head of a mail, that comes before `ISO-10303-21;`.
pub(super) fn preamble_length(text: &[u8]) -> Option<usize> {
    let len = memmem::find(&text[..text.len().min(4096)], b"ISO-10303-21;")?;
    let before = &text[..len];
    let has_instances = (0..len).any(|at| recovery::starts_instance(&before[at..]));
    (!before.ends_with(b"END-") && !has_instances).then_some(len)
}

fn is_schema(text: &[u8]) -> bool {
    ["END_SCHEMA", "end_schema"].iter().any(|end| memmem::rfind(text, end.as_bytes()).is_some())
}
