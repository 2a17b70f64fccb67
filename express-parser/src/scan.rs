//! What can be told of a text without parsing it.

use std::ops::Range;

use memchr::memchr;

use crate::FileId;
pub use crate::format::{BUILT_INS, built_in};
pub use crate::lexer::Tok;
use crate::lexer::{embedded_remark, is_space, line_length, tokenize};

/// The byte range of each token in `text`, without the remarks. Text of 4 GiB or more gives no
/// tokens.
pub fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> + use<> {
    lexemes(text).map(|(_, range)| range)
}

/// As [`tokens`], each with its kind.
pub fn lexemes(text: &str) -> impl Iterator<Item = (Tok, Range<usize>)> + use<> {
    let text = if u32::try_from(text.len()).is_ok() { text } else { "" };
    let all = tokenize(FileId(0), text).0.list.into_iter().filter(|token| token.kind != Tok::Eof);
    all.map(|token| (token.kind, token.start as usize..token.end as usize))
}

/// The broad kinds of text that are shown in colours of their own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Keyword,
    /// The name of a built-in function or procedure, unless the schema has its own of that name.
    BuiltIn,
    Name,
    Number,
    String,
    Remark,
    Punctuation,
}

/// Every token and remark of `text`, in order.
pub fn classified(text: &str) -> Vec<(Class, Range<usize>)> {
    use Tok::*;
    let (tokens, remarks) =
        tokenize(FileId(0), if u32::try_from(text.len()).is_ok() { text } else { "" });
    let class = |at| match tokens.kind(at) {
        Name if tokens.kind(at + 1) == OpenParen && built_in(tokens.text(at)).is_some() => {
            Class::BuiltIn
        }
        Name => Class::Name,
        IntegerLiteral | RealLiteral | BinaryLiteral => Class::Number,
        StringLiteral | EncodedLiteral | UnterminatedString => Class::String,
        UnterminatedRemark => Class::Remark,
        kind if kind.is_keyword() => Class::Keyword,
        _ => Class::Punctuation,
    };
    let mut all: Vec<_> =
        (0..tokens.list.len() - 1).map(|at| (class(at), tokens.span(at).range())).collect();
    all.extend(remarks.iter().map(|remark| (Class::Remark, remark.span.range())));
    all.sort_by_key(|(_, range)| range.start);
    all
}

/// `text` without the NUL and Ctrl-Z characters with which old tools pad the end of a file.
pub fn without_padding(text: &str) -> &str {
    let is_padding = |character| matches!(character, '\0' | '\x1A');
    let end = text.trim_end_matches(|it: char| is_padding(it) || is_space(it)).len();
    &text[..text[end..].find(is_padding).map_or(text.len(), |offset| end + offset)]
}

/// The word after each `SCHEMA` that is outside remarks and strings.
pub fn schema_names(text: &str) -> impl Iterator<Item = &str> {
    let mut words = Words { text, at: 0 };
    std::iter::from_fn(move || {
        words.find(|word| word.eq_ignore_ascii_case("schema"))?;
        words.next()
    })
}

/// Whether the first word of `text` is `SCHEMA`.
pub fn opens_with_schema(text: &str) -> bool {
    Words { text, at: 0 }.next().is_some_and(|word| word.eq_ignore_ascii_case("schema"))
}

struct Words<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            let length = match rest {
                [] => return None,
                [b'(', b'*', body @ ..] => 2 + embedded_remark(body).1,
                [b'-', b'-', ..] => line_length(rest),
                [b'\'', string @ ..] => memchr(b'\'', string).map_or(1, |end| end + 2),
                [first, ..] if in_word(first) => {
                    let start = self.at;
                    self.at += rest.iter().take_while(|byte| in_word(byte)).count();
                    return Some(&self.text[start..self.at]);
                }
                _ => 1,
            };
            self.at += length;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tokens_are_whole_and_remarks_are_none() {
        let text = "a (* it's *) :<>: 'b''é' + 1.e5 -- c";
        let all: Vec<_> = tokens(text).map(|range| &text[range]).collect();
        assert_eq!(all, ["a", ":<>:", "'b''é'", "+", "1.e5"]);
    }

    #[test]
    fn remarks_and_strings_declare_nothing() {
        let text = "(* SCHEMA a; (* é *) SCHEMA b; *) -- SCHEMA c;\n\
                    schema (**) d 'SCHEMA e'; USE FROM my_schema (f); END_SCHEMA; SCHEMA g;";
        assert_eq!(schema_names(text).collect::<Vec<_>>(), ["d", "g"]);
        assert!(opens_with_schema(text));
    }
}
