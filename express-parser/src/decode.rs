//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a file: UTF-8 or UTF-16, with or without a byte order mark, or else Windows-1252 (which
/// covers Latin-1). Never fails, drops the mark, and leaves line ends as they are.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let bytes = match &bytes[mark..] {
        // One byte of padding would be half a character.
        [text @ .., 0 | 0x1A] if !encoding.is_ascii_compatible() && text.len() % 2 == 0 => text,
        whole => whole,
    };
    encoding.decode_without_bom_handling(bytes).0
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
