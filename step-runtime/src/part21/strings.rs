//! Strings and their escapes (ISO 10303-21, 6.4.3).

use std::borrow::Cow;
use std::fmt;

use encoding_rs::Encoding;

use super::quirk::Quirks;
use super::scanner::{Scanned, Scanner};
use crate::Fault;

/// Reads the string at the cursor onto the end of `out`.
#[inline]
pub(super) fn read(scanner: &mut Scanner, out: &mut String, quirks: &mut Quirks) -> Scanned<()> {
    let body = &scanner.rest()[1..];
    let is_plain = |&byte: &u8| (b' '..=b'~').contains(&byte) && byte != b'\'' && byte != b'\\';
    let len = body.iter().position(|byte| !is_plain(byte)).unwrap_or(body.len());
    if body.get(len) == Some(&b'\'') && body.get(len + 1) != Some(&b'\'') {
        out.push_str(std::str::from_utf8(&body[..len]).unwrap_or_default());
        scanner.at += len + 2;
        return Ok(());
    }
    let Some(len) = body_length(body) else {
        let start = std::mem::replace(&mut scanner.at, scanner.input.len());
        return Err(scanner.fault(start, Fault::UnclosedString));
    };
    scanner.at += len + 2;
    let text = characters(&body[..len], quirks);
    let start = out.len();
    if !unescape(&text, out, quirks, Directives::Obey) {
        out.truncate(start);
        unescape(&text, out, quirks, Directives::Doubt);
    }
    Ok(())
}

/// The offset of the closing apostrophe.
pub(super) fn body_length(body: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr2(b'\'', b'\\', body.get(at..)?)?;
        let Some(len) = unit(&body[at..]) else { return Some(at) };
        at += len;
    }
}

/// How many bytes of a string's body go together at the start of `rest`; `None` at its end.
pub(super) fn unit(rest: &[u8]) -> Option<usize> {
    Some(match rest {
        [b'\\', b'\\', ..] | [b'\'', b'\'', ..] => 2,
        [b'\\', b'S', b'\\', b'\'', ..] => 4 + usize::from(is_doubled(&rest[3..])),
        [b'\\', b'S', b'\\', b'\\', ..] => 4,
        // The backslash that ends an escape must not pair with one that starts the next.
        [b'\\', b'X' | b'P', b'0' | b'2' | b'4' | b'A'..=b'I', b'\\', ..] => 4,
        [b'\\', b'N' | b'F', b'\\', b'\\', b'S', b'\\', b'\'', ..] => 3,
        [b'\'', ..] => return None,
        _ => 1,
    })
}

/// Whether the apostrophe that `\S\` shifts was doubled, which the standard does not do.
fn is_doubled(from_apostrophe: &[u8]) -> bool {
    let run = from_apostrophe.iter().take_while(|&&byte| byte == b'\'').count();
    let closes = matches!(from_apostrophe[run..].trim_ascii_start().first(), Some(b',' | b')'));
    run > 1 && (run % 2 == 1) == closes
}

/// The characters of a string's body, without the line ends that wrap it.
fn characters<'a>(body: &'a [u8], quirks: &mut Quirks) -> Cow<'a, str> {
    if memchr::memchr2(b'\n', b'\r', body).is_some() {
        let joined: Vec<_> = body.iter().copied().filter(|byte| !b"\r\n".contains(byte)).collect();
        return characters(&joined, quirks).into_owned().into();
    }
    if body.iter().any(u8::is_ascii_control) {
        quirks.note(Fault::ControlCharacter);
    }
    match std::str::from_utf8(body) {
        Ok(text) if text.is_ascii() => text.into(),
        Ok(text) => {
            quirks.note(Fault::UnescapedUtf8);
            text.into()
        }
        Err(_) => {
            quirks.note(Fault::UnknownEncoding);
            encoding_rs::WINDOWS_1252.decode_without_bom_handling(body).0
        }
    }
}

/// `\N\`, `\F\` and `\PA\` stand for no character, but among lone backslashes they are more likely
/// folders of a path.
#[derive(Clone, Copy, PartialEq)]
enum Directives {
    Obey,
    Doubt,
}

/// Says whether every backslash began an escape.
fn unescape(mut text: &str, out: &mut String, quirks: &mut Quirks, mode: Directives) -> bool {
    let has_pages = mode == Directives::Obey || text.contains(r"\\S\");
    let mut page = b'A';
    let mut is_clean = true;
    while let Some(at) = memchr::memchr2(b'\'', b'\\', text.as_bytes()) {
        out.push_str(&text[..at]);
        text = &text[at..];
        let taken = match text.as_bytes() {
            [first @ (b'\\' | b'\''), second, ..] if first == second => {
                out.push(char::from(*first));
                Some(2)
            }
            [b'\\', b'P', letter @ b'A'..=b'I', b'\\', ..] if has_pages => {
                page = *letter;
                Some(4)
            }
            [b'\\', b'N' | b'F', b'\\', ..] if mode == Directives::Obey => Some(3),
            [b'\\', b'S', b'\\', low @ b' '..=b'~', rest @ ..] => shifted(page, *low).map(|high| {
                out.push(high);
                let run = rest.iter().take_while(|&&byte| byte == b'\'').count();
                let is_doubled = *low == b'\'' && run % 2 == 1;
                if is_doubled {
                    quirks.note(Fault::DoubledAfterEscape);
                }
                4 + usize::from(is_doubled)
            }),
            [b'\\', b'X', b'\\', rest @ ..] => hex(rest.get(..2), quirks).map(|code| {
                out.push(char::from(code as u8));
                5
            }),
            [b'\\', x @ (b'X' | b'x'), size @ (b'2' | b'4'), b'\\', rest @ ..] => {
                let taken = wide(rest, if *size == b'2' { 4 } else { 8 }, out, quirks);
                match (x, taken) {
                    (b'x', Some(_)) => quirks.note(Fault::LowerCaseHex),
                    (b'X', None) => quirks.note(Fault::BrokenEscape),
                    _ => {}
                }
                taken.map(|len| len + 4)
            }
            _ => None,
        };
        if taken.is_none() {
            is_clean = false;
            quirks.note(Fault::LoneBackslash);
            out.push_str(&text[..1]);
        }
        text = &text[taken.unwrap_or(1)..];
    }
    out.push_str(text);
    is_clean
}

/// The character at `low + 128` in the part of ISO 8859 that `page` names.
fn shifted(page: u8, low: u8) -> Option<char> {
    let encoding: &Encoding = match page {
        b'A' => return Some(char::from(low + 128)),
        b'B' => encoding_rs::ISO_8859_2,
        b'C' => encoding_rs::ISO_8859_3,
        b'D' => encoding_rs::ISO_8859_4,
        b'E' => encoding_rs::ISO_8859_5,
        b'F' => encoding_rs::ISO_8859_6,
        b'G' => encoding_rs::ISO_8859_7,
        b'H' => encoding_rs::ISO_8859_8,
        _ => encoding_rs::WINDOWS_1254,
    };
    encoding.decode_without_bom_handling_and_without_replacement(&[low + 128])?.chars().next()
}

fn hex(digits: Option<&[u8]>, quirks: &mut Quirks) -> Option<u32> {
    let digits = digits?;
    let code = digits
        .iter()
        .try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))?;
    if digits.iter().any(u8::is_ascii_lowercase) {
        quirks.note(Fault::LowerCaseHex);
    }
    Some(code)
}

/// Decodes groups of `width` digits up to `\X0\`, and gives the bytes taken.
fn wide(rest: &[u8], width: usize, out: &mut String, quirks: &mut Quirks) -> Option<usize> {
    let len = rest.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    let is_closed = matches!(rest[len..], [b'\\', b'X' | b'x', b'0', b'\\', ..]);
    if len % width != 0 || !(is_closed || (len > 0 && len == rest.len())) {
        return None;
    }
    let codes = rest[..len].chunks(width).filter_map(|digits| hex(Some(digits), quirks));
    let decoded: String = if width == 4 {
        char::decode_utf16(codes.map(|code| code as u16)).map(Result::ok).collect::<Option<_>>()?
    } else {
        codes.map(char::from_u32).collect::<Option<_>>()?
    };
    out.push_str(&decoded);
    if !is_closed {
        quirks.note(Fault::UnclosedEscape);
    } else if len == 0 {
        quirks.note(Fault::EmptyEscape);
    }
    Some(if is_closed { len + 4 } else { len })
}

/// Writes `text` as a string of printable ASCII.
pub(super) fn write(out: &mut impl fmt::Write, text: &str) -> fmt::Result {
    // The digits for each character; 0 for one that stands for itself.
    let width_of = |character| match character {
        ' '..='~' => 0,
        '\0'..='\u{FFFF}' => 4,
        _ => 8,
    };
    out.write_char('\'')?;
    let mut open = 0;
    for character in text.chars() {
        let width = width_of(character);
        if width != open {
            out.write_str(if open > 0 { r"\X0\" } else { "" })?;
            if width > 0 {
                write!(out, r"\X{}\", width / 2)?;
            }
            open = width;
        }
        match character {
            '\'' => out.write_str("''")?,
            '\\' => out.write_str(r"\\")?,
            _ if width == 0 => out.write_char(character)?,
            _ => write!(out, "{:0width$X}", u32::from(character))?,
        }
    }
    out.write_str(if open > 0 { r"\X0\'" } else { "'" })
}
