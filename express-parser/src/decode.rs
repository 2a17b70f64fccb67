//! Bytes to text.

use std::borrow::Cow;

/// Decodes a file: UTF-8 or UTF-16, with or without a byte order mark, or else Windows-1252 (which
/// covers Latin-1). Never fails, drops the mark, and leaves line ends as they are.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes).into(),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes).into(),
        _ if is_utf16(bytes, u16::from_le_bytes) => utf16(bytes, u16::from_le_bytes).into(),
        _ if is_utf16(bytes, u16::from_be_bytes) => utf16(bytes, u16::from_be_bytes).into(),
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) => bytes.iter().copied().map(windows_1252).collect(),
        },
    }
}

/// Whether the start reads as mostly ASCII in this byte order. Text in 8 bits has no zero bytes,
/// so none of it does.
fn is_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, _) = bytes[..bytes.len().min(4096)].as_chunks();
    let ascii = pairs.iter().filter(|&&pair| (0x09..0x7F).contains(&unit(pair)));
    ascii.count() * 3 > pairs.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .chain(odd.iter().map(|&byte| windows_1252(byte)))
        .collect()
}

fn windows_1252(byte: u8) -> char {
    #[rustfmt::skip]
    const UNLIKE_LATIN_1: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}',
        '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
    ];
    match byte {
        0x80..0xA0 => UNLIKE_LATIN_1[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}
