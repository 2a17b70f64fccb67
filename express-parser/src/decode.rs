//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a file: UTF-8 or UTF-16, with or without a byte order mark, or else Windows-1252 (which
/// covers Latin-1). Never fails, drops the mark, and leaves line ends as they are.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    Encoded::of(bytes).text
}

/// The text of a file, and how the file stores it.
pub(crate) struct Encoded<'b> {
    pub text: Cow<'b, str>,
    encoding: &'static Encoding,
    mark: &'b [u8],
    /// One byte at the end, which would be half a character.
    padding: &'b [u8],
    has_invalid_bytes: bool,
}

impl<'b> Encoded<'b> {
    pub fn of(bytes: &'b [u8]) -> Self {
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
        let (mark, rest) = bytes.split_at(mark);
        let is_padded = !encoding.is_ascii_compatible()
            && rest.len() % 2 == 1
            && matches!(rest, [.., 0 | 0x1A]);
        let (content, padding) = rest.split_at(rest.len() - usize::from(is_padded));
        let (text, has_invalid_bytes) = encoding.decode_without_bom_handling(content);
        Self { text, encoding, mark, padding, has_invalid_bytes }
    }

    pub fn encoding_name(&self) -> &'static str {
        self.encoding.name()
    }

    /// The bytes of a file that stores `text` in the same way. `None` if this one was not decoded
    /// whole, or if that one would not be decoded to `text`.
    pub fn with_text(&self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = self.mark.to_vec();
        // encoding_rs writes no UTF-16.
        match self.encoding {
            it if it == UTF_16LE => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            it if it == UTF_16BE => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            other => bytes.extend_from_slice(&other.encode(text).0),
        }
        bytes.extend_from_slice(self.padding);
        (!self.has_invalid_bytes && decode(&bytes) == text).then_some(bytes)
    }
}

fn unmarked(bytes: &[u8]) -> &'static Encoding {
    if is_utf16(bytes, u16::from_le_bytes) {
        UTF_16LE
    } else if is_utf16(bytes, u16::from_be_bytes) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Whether the start of `bytes` is mostly ASCII when read as UTF-16 in this byte order. Text in an
/// 8-bit encoding never is, as it has no zero bytes.
fn is_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let unpadded = bytes.iter().rposition(|byte| !matches!(byte, 0 | 0x1A)).map_or(0, |at| at + 2);
    let (pairs, _) = bytes[..bytes.len().min(unpadded).min(4096)].as_chunks();
    let ascii = pairs.iter().filter(|&&pair| (0x09..0x7F).contains(&unit(pair)));
    ascii.count() * 3 > pairs.len()
}
