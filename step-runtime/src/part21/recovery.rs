//! The bounds of a faulty statement, so that it costs no other when it is read or written.

use super::scanner::Scanner;
use super::strings;
use crate::Id;

/// Whether `text` starts with `#12=`.
pub(super) fn starts_instance(text: &[u8]) -> bool {
    let Some(after_hash) = text.strip_prefix(b"#") else { return false };
    let digits = after_hash.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && after_hash[digits..].trim_ascii_start().starts_with(b"=")
}

/// Whether `text` starts with an instance, a header record or the edge of a section.
pub(super) fn starts_statement(text: &[u8]) -> bool {
    const KEYWORDS: [&str; 6] =
        ["DATA", "END-ISO-10303-21", "ENDSCOPE", "ENDSEC", "HEADER", "REFERENCE"];
    let is_next = |it: &&str| text.starts_with(it.as_bytes()) && Scanner::new(text).eat_keyword(it);
    starts_instance(text) || text.starts_with(b"FILE_") || KEYWORDS.iter().any(is_next)
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Nothing,
    String,
    Comment,
}

impl Within {
    /// Passes the first character or delimiter of `rest`, and gives its length.
    fn step(&mut self, rest: &[u8]) -> usize {
        let len;
        (*self, len) = match (*self, rest) {
            (Self::Nothing, [b'\'', ..]) => (Self::String, 1),
            (Self::Nothing, [b'/', b'*', ..]) => (Self::Comment, 2),
            (Self::Comment, [b'*', b'/', ..]) => (Self::Nothing, 2),
            (Self::String, _) => strings::unit(rest).map_or((Self::Nothing, 1), |len| (*self, len)),
            _ => (*self, 1),
        };
        len
    }
}

/// The length of the faulty statement that `text` starts with.
///
/// A stray apostrophe or `/*` would turn the rest of the file inside out, so the start of another
/// statement ends this one even within a string or a comment, unless that is plainly closed.
pub(super) fn statement_length(text: &[u8]) -> usize {
    let (mut at, mut within) = (0, Within::Nothing);
    let (mut at_break, mut is_wrapped, mut comment_end) = (false, false, 0);
    while let rest @ [byte, after @ ..] = &text[at..] {
        let may_start = at_break || (*byte == b'#' && within != Within::String);
        if at > comment_end && may_start && starts_statement(rest) {
            let is_quoted = within == Within::String && !is_wrapped && string_ends_soon(rest);
            if !is_quoted {
                break;
            }
        }
        match (within, rest) {
            (Within::Nothing, [b';', ..]) if ends_line(after) => return at + 1,
            (Within::Nothing, [b'/', b'*', body @ ..]) => {
                comment_end = plain_comment_length(body).map_or(comment_end, |len| at + 2 + len);
            }
            _ => {}
        }
        let is_line_end = matches!(byte, b'\n' | b'\r');
        at_break = is_line_end || *byte == b';' || (at_break && matches!(byte, b' ' | b'\t'));
        is_wrapped = within == Within::String && (is_wrapped || is_line_end);
        at += within.step(rest);
    }
    at
}

fn ends_line(rest: &[u8]) -> bool {
    let blanks = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    matches!(rest[blanks..], [] | [b'\n' | b'\r', ..] | [b'/', b'*', ..])
}

/// Whether the open string is closed on this line, as a value is.
fn string_ends_soon(rest: &[u8]) -> bool {
    let near = &rest[..rest.len().min(256)];
    let line = &near[..memchr::memchr2(b'\n', b'\r', near).unwrap_or(near.len())];
    strings::body_length(line).is_some_and(|len| matches!(line.get(len + 1), Some(b',' | b')')))
}

/// The offset of `*/`, if that comes before any `/*`.
pub(super) fn plain_comment_length(body: &[u8]) -> Option<usize> {
    let closes = |&star: &usize| body.get(star + 1) == Some(&b'/');
    let mut stars = memchr::memchr_iter(b'*', body);
    stars.find(|star| closes(star) || body[..*star].ends_with(b"/")).filter(closes)
}

/// What must follow a faulty statement, so that no reader takes later ones for a part of it.
pub(super) fn closing(text: &[u8]) -> &'static str {
    let (mut at, mut within) = (0, Within::Nothing);
    while at < text.len() {
        at += within.step(&text[at..]);
    }
    match within {
        Within::Nothing if text.ends_with(b";") => "",
        Within::Nothing => ";",
        Within::String => " ';",
        Within::Comment => " */;",
    }
}

/// The words of a faulty statement that may name its entities: the first, and any before a `(`.
pub(crate) fn keywords(text: &[u8]) -> Vec<&str> {
    let (mut at, mut within, mut found) = (0, Within::Nothing, Vec::new());
    while let rest @ [first, ..] = &text[at..] {
        if within != Within::Nothing || !first.is_ascii_alphabetic() {
            at += within.step(rest);
            continue;
        }
        let mut scanner = Scanner::new(rest);
        let (word, _) = scanner.word();
        if found.is_empty() || scanner.rest().trim_ascii_start().starts_with(b"(") {
            found.extend(str::from_utf8(word));
        }
        at += word.len();
    }
    found
}

/// All that may be a name in a faulty statement, whose strings cannot be trusted.
pub(super) fn names(text: &[u8]) -> impl Iterator<Item = Id> {
    memchr::memchr_iter(b'#', text).filter_map(|at| Scanner::new(&text[at..]).name().ok())
}
