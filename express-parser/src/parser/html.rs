//! Operators that were copied from the source of a web page, such as `&lt;&gt;` for `<>`.

use crate::lexer::{Tok, Tokens};
use crate::{Span, SyntaxError};

/// Two numeric escapes, as in `&#x3C;&#x3E;`, are eight tokens.
const MOST_TOKENS: usize = 12;

/// The error for the `&` at `at`, if it starts an HTML escape.
pub fn escaped_symbol(tokens: &Tokens<'_>, at: usize) -> Option<SyntaxError> {
    let touching = (at + 1..at + MOST_TOKENS)
        .take_while(|&next| tokens.kind(next) != Tok::Eof)
        .take_while(|&next| tokens.gap_before(next).is_empty());
    let text: String = [at].into_iter().chain(touching).map(|at| tokens.text(at)).collect();
    let (first, mut rest) = unescape(&text)?;
    let mut meant = String::from(first);
    // The second half of `<>`, `<=`, `>=` or `<*` may be escaped too, or not.
    let second = unescape(rest).or_else(|| Some((rest.chars().next()?, rest.get(1..)?)));
    if let Some((second, after)) = second
        && matches!((first, second), ('<', '>' | '=' | '*') | ('>', '='))
    {
        meant.push(second);
        rest = after;
    }
    let written = &text[..text.len() - rest.len()];
    let span = tokens.span(at);
    let span = Span { end: span.start + written.len() as u32, ..span };
    let meant = if first == ' ' { "a space".to_owned() } else { format!("`{meant}`") };
    let help = format!("write {meant}; the text may have been copied from a web page's source");
    Some(SyntaxError::new(span, format!("`{written}` is HTML, not EXPRESS")).with_help(help))
}

/// The character that the escape at the start of `text` stands for, and what follows it.
fn unescape(text: &str) -> Option<(char, &str)> {
    let body = text.strip_prefix('&')?;
    // A page that was escaped twice has `&amp;lt;`.
    let (name, rest) = body.strip_prefix("amp;").unwrap_or(body).split_once(';')?;
    let character = match name.to_ascii_lowercase().as_str() {
        "lt" | "#60" | "#060" | "#x3c" => '<',
        "gt" | "#62" | "#062" | "#x3e" => '>',
        "apos" | "#39" | "#039" | "#x27" => '\'',
        "quot" | "#34" | "#034" | "#x22" => '"',
        "nbsp" | "#160" | "#xa0" => ' ',
        _ => return None,
    };
    Some((character, rest))
}
