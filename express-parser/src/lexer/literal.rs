//! The values of literals (clause 7.5).

use compact_str::CompactString;

use crate::error::quote;
use crate::{Span, SyntaxError};

type Result<T> = std::result::Result<T, SyntaxError>;

pub(crate) fn integer(text: &str, span: Span) -> Result<i64> {
    text.parse().map_err(|_| {
        SyntaxError::new(span, format!("the integer {} is out of range", quote(text)))
            .with_help(format!("the largest is {}; add a `.` to make it a real", i64::MAX))
    })
}

pub(crate) fn real(text: &str, span: Span) -> Result<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
        SyntaxError::new(span, format!("the real {} is out of range", quote(text)))
            .with_help("the largest is about 1.79E308")
    })
}

pub(crate) fn binary(text: &str, span: Span) -> Result<Vec<bool>> {
    let digits = &text[1..];
    if digits.is_empty() || digits.bytes().any(|digit| digit > b'1') {
        return Err(SyntaxError::new(span, format!("{} is not a binary literal", quote(text)))
            .with_help("write `%` and then only 0s and 1s; the remainder operator is `MOD`"));
    }
    Ok(digits.bytes().map(|digit| digit == b'1').collect())
}

pub(crate) fn simple_string(text: &str) -> CompactString {
    let inside = &text[1..text.len() - 1];
    if inside.contains('\'') { inside.replace("''", "'").into() } else { inside.into() }
}

pub(crate) fn encoded_string(text: &str, span: Span) -> Result<CompactString> {
    let inside = &text[1..text.len() - 1];
    if !inside.len().is_multiple_of(8) || !inside.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return Err(SyntaxError::new(span, format!("{} is not an encoded string", quote(text)))
            .with_help("double quotes hold 8 hexadecimal digits a character; put plain text in single quotes"));
    }
    let character = |at| {
        let digits = &inside[at..at + 8];
        u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).ok_or_else(|| {
            SyntaxError::new(
                span,
                format!("`{digits}` in this encoded string is not a Unicode character"),
            )
        })
    };
    (0..inside.len()).step_by(8).map(character).collect()
}
