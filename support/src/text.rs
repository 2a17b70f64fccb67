//! Pieces of messages.

use std::fmt::{Display, Write};

/// Whether `character` is unsafe to print: a control character, which could drive a terminal, or a
/// bidirectional control, which reorders the text around it.
pub fn steers(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Replaces a character that is [unsafe to print](steers) with U+FFFD.
pub fn visible(character: char) -> char {
    if steers(character) { char::REPLACEMENT_CHARACTER } else { character }
}

/// Makes `text` safe to print on one line: line breaks and tabs become spaces, and other control
/// characters U+FFFD.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if matches!(c, '\n' | '\r' | '\t') { ' ' } else { visible(c) }).collect()
}

/// The first `most` characters of `text`, and `…` if it has more.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Writes each character of `json` that is [unsafe to print](steers), or is in `special`, as a `\u`
/// escape.
///
/// `json` must be on one line, and the `special` characters must occur only within its strings.
pub fn inert_json(json: &str, special: &[char]) -> String {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if steers(character) || special.contains(&character) {
            for unit in character.encode_utf16(&mut [0; 2]) {
                let _ = write!(escaped, "\\u{unit:04x}");
            }
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Breaks `text` at spaces, into a line of up to `first` characters and then lines of up to `rest`.
///
/// A word is never split. The first line is empty if its word would have more room on the next.
///
/// Unlike the module `layout`, it counts characters and not columns, and needs no other crate. That
/// keeps `step-runtime`, which every user compiles, small.
pub fn wrapped(text: &str, first: usize, rest: usize) -> Vec<&str> {
    let (mut lines, mut room) = (Vec::new(), first);
    let (mut start, mut at, mut used) = (0, 0, 0);
    for word in text.split(' ') {
        let length = word.chars().count();
        if used + length > room && (used > 0 || room < rest) {
            lines.push(text[start..at].trim_end_matches(' '));
            (start, used, room) = (at, 0, rest);
        }
        (at, used) = (at + word.len() + 1, used + length + 1);
    }
    lines.push(&text[start..]);
    lines
}

/// `a, b and 3 more`: the first `shown` of `items`, and a count of any others.
pub fn first_few(
    items: impl ExactSizeIterator<Item = impl Display>,
    shown: usize,
    separator: &str,
) -> String {
    let rest = items.len().saturating_sub(shown);
    let first = items.take(shown).map(|item| item.to_string()).collect::<Vec<_>>().join(separator);
    if rest > 0 { format!("{first} and {rest} more") } else { first }
}

/// `1 rule`, `2 rules`, `2 entities`.
pub fn counted(count: usize, noun: &str) -> String {
    match noun.strip_suffix("ty") {
        _ if count == 1 => format!("1 {noun}"),
        Some(stem) => format!("{count} {stem}ties"),
        None => format!("{count} {noun}s"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_keeps_only_what_cannot_steer() {
        let escaped = inert_json("\"é\u{7f}\u{9b}\u{202e}<\"", &['<']);
        assert_eq!(escaped, r#""é\u007f\u009b\u202e\u003c""#);
    }

    #[test]
    fn lines_are_measured_in_characters() {
        assert_eq!(wrapped("éé éé éé", 5, 5), ["éé éé", "éé"]);
        assert_eq!(wrapped("abc d", 2, 5), ["", "abc d"]);
        assert_eq!(wrapped("abcdef g", 5, 5), ["abcdef", "g"]);
        assert_eq!(wrapped("", 0, 5), [""]);
    }

    #[test]
    fn the_rest_of_a_list_is_counted() {
        assert_eq!(first_few(1..3, 2, ", "), "1, 2");
        assert_eq!(first_few(1..6, 2, ", "), "1, 2 and 3 more");
    }
}
