//! Text to tokens and remarks.
//!
//! The lexer reports no errors. Bad input becomes a token that the grammar does not accept, so the
//! parser reports it in order with the others, and not at all in text that recovery skips.

mod edition;
pub(crate) mod literal;
mod token;

use logos::Logos;
use memchr::{memchr, memchr2, memchr3};

use crate::{FileId, Remark, RemarkKind, Span};
pub use token::Tok;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Tok,
    pub start: u32,
    pub end: u32,
}

/// A file's tokens, of which the last is [`Tok::Eof`].
pub(crate) struct Tokens<'a> {
    pub file: FileId,
    pub text: &'a str,
    pub list: Vec<Token>,
    /// Opening quotes that were written twice, and dropped.
    pub doubled_quotes: Vec<Span>,
}

impl<'a> Tokens<'a> {
    /// The kind of the token at an index, which may be past the end.
    pub fn kind(&self, at: usize) -> Tok {
        self.list.get(at).map_or(Tok::Eof, |token| token.kind)
    }

    /// The kind of the token `distance` before `at`, or [`Tok::Eof`] if there is none.
    pub fn kind_before(&self, at: usize, distance: usize) -> Tok {
        at.checked_sub(distance).map_or(Tok::Eof, |at| self.kind(at))
    }

    pub fn span(&self, at: usize) -> Span {
        let token = self.list[at.min(self.list.len() - 1)];
        Span::new(self.file, token.start, token.end)
    }

    pub fn text(&self, at: usize) -> &'a str {
        &self.text[self.span(at).range()]
    }

    /// Whether a token is the first on its line.
    pub fn starts_line(&self, at: usize) -> bool {
        at == 0 || self.gap_before(at).contains(['\n', '\r'])
    }

    /// The space and remarks between a token and the one before.
    pub fn gap_before(&self, at: usize) -> &'a str {
        let start = at.checked_sub(1).map_or(0, |before| self.span(before).end);
        &self.text[start as usize..self.span(at).start as usize]
    }
}

/// Splits text whose offsets fit in a `u32`.
pub(crate) fn tokenize(file: FileId, text: &str) -> (Tokens<'_>, Vec<Remark>) {
    let bytes = text.as_bytes();
    let mut list = Vec::with_capacity(text.len() / 6);
    let mut remarks = Vec::new();
    let mut doubled_quotes = Vec::new();
    let mut lexer = Tok::lexer(text);
    while let Some(kind) = lexer.next() {
        let found = lexer.span();
        let rest = &bytes[found.end..];
        let (kind, more) = match kind {
            Ok(Tok::Name) => (Tok::of_word(&bytes[found.clone()]), 0),
            Ok(Tok::StringLiteral) if is_doubled_quote(rest) => {
                doubled_quotes.push(Span::new(file, found.start as u32, found.end as u32));
                continue;
            }
            Ok(Tok::StringLiteral) => simple_string(rest),
            Ok(Tok::EncodedLiteral) => encoded_string(rest),
            Ok(Tok::EmbeddedRemark) => embedded_remark(rest),
            Ok(Tok::TailRemark) => (Tok::TailRemark, line_length(rest)),
            Ok(kind) => (kind, 0),
            Err(()) if lexer.slice().chars().all(is_space) => continue,
            Err(()) => (Tok::Stray, 0),
        };
        if more > 0 {
            lexer.bump(more);
        }
        let (start, end) = (found.start as u32, (found.end + more) as u32);
        let mut remark = |kind| remarks.push(Remark::new(kind, Span::new(file, start, end), text));
        match kind {
            Tok::EmbeddedRemark => remark(RemarkKind::Embedded),
            Tok::TailRemark => remark(RemarkKind::Tail),
            _ => list.push(Token { kind, start, end }),
        }
    }
    let end = list.last().map_or(0, |token: &Token| token.end);
    list.push(Token { kind: Tok::Eof, start: end, end });
    let mut tokens = Tokens { file, text, list, doubled_quotes };
    edition::unreserve_names(&mut tokens);
    (tokens, remarks)
}

/// Whether `c` separates tokens. That includes the spaces that word processors insert, and a byte
/// order mark in the middle of concatenated files.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1A}' | '\u{200B}' | '\u{FEFF}')
}

pub(crate) fn line_length(rest: &[u8]) -> usize {
    memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
}

/// Whether this is `''SCHEMA.NAME'`, as in ISO/TS 10303-439. It has no legal reading, as a name
/// can't follow an empty string.
fn is_doubled_quote(rest: &[u8]) -> bool {
    let [b'\'', name @ ..] = rest else { return false };
    let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.');
    name.first().is_some_and(u8::is_ascii_alphabetic)
        && name.iter().find(|byte| !in_name(byte)) == Some(&b'\'')
        && !can_follow_string(name)
}

/// Finds the end of a string. Published schemas do have strings that span lines. But if one does,
/// and is followed by something that cannot follow a string, its closing quote is probably missing,
/// and it has run into the next string.
fn simple_string(rest: &[u8]) -> (Tok, usize) {
    let mut length = 0;
    while let Some(quote) = memchr(b'\'', &rest[length..]) {
        length += quote + 1;
        let (inside, after) = rest.split_at(length);
        if after.starts_with(b"'") {
            length += 1;
        } else if line_length(inside) == length || can_follow_string(after) {
            return (Tok::StringLiteral, length);
        } else {
            break;
        }
    }
    (Tok::UnterminatedString, line_length(rest))
}

fn can_follow_string(after: &[u8]) -> bool {
    use Tok::*;
    let after = after.trim_ascii_start();
    let word = after.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    match &after[..word.count()] {
        [] => !after.starts_with(b"."),
        word => matches!(
            Tok::of_word(word),
            In | Like | And | Or | Xor | Div | Mod | Then | Of | To | By | While | Until
        ),
    }
}

fn encoded_string(rest: &[u8]) -> (Tok, usize) {
    match memchr3(b'"', b'\n', b'\r', rest) {
        Some(at) if rest[at] == b'"' => (Tok::EncodedLiteral, at + 1),
        end => (Tok::UnterminatedString, end.unwrap_or(rest.len())),
    }
}

pub(crate) fn embedded_remark(rest: &[u8]) -> (Tok, usize) {
    let (mut depth, mut at) = (1_usize, 0);
    while let Some(next) = memchr2(b'(', b'*', &rest[at..]) {
        at += next;
        match rest[at..] {
            [b'(', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b')', ..] if depth == 1 => return (Tok::EmbeddedRemark, at + 2),
            [b'*', b')', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    (Tok::UnterminatedRemark, rest.len())
}
