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

/// As [`printable`], for text of several lines: ASCII white space stays as it is.
pub fn printable_lines(text: &str) -> String {
    text.chars().map(|c| if c.is_ascii_whitespace() { c } else { visible(c) }).collect()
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

/// `a`, `a or b`, `a, b or c`. Past `most` items the rest are counted: `a, b or 9 more`.
pub fn joined(
    items: impl IntoIterator<Item = impl Display>,
    conjunction: &str,
    most: usize,
) -> String {
    let mut items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    // "or 1 more" would take the room of the item itself.
    if items.len().saturating_sub(most) > 1 {
        let rest = items.drain(most..).count();
        items.push(format!("{rest} more"));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}

/// `a face`, `an edge`, `a unit`.
pub fn with_article(name: &str) -> String {
    format!("{} {name}", article(name))
}

/// `a` or `an`, whichever goes before `name`.
pub fn article(name: &str) -> &'static str {
    let is_vowel = name.starts_with(['a', 'e', 'i', 'o', 'u', 'A', 'E', 'I', 'O', 'U']);
    let sounds_like_you = name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("uni"));
    if is_vowel && !sounds_like_you { "an" } else { "a" }
}

/// The marker, such as `<<<<<<<`, if `text` starts with one of those that a merge leaves in a file.
pub fn conflict_marker(text: &[u8]) -> Option<&'static str> {
    let markers = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];
    markers.into_iter().find(|marker| {
        let rest = text.strip_prefix(marker.as_bytes());
        rest.is_some_and(|rest| rest.first().is_none_or(u8::is_ascii_whitespace))
    })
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
        let lists = [0, 1, 2, 3, 4].map(|last| joined(1..=last, "or", 2));
        assert_eq!(lists, ["", "1", "1 or 2", "1, 2 or 3", "1, 2 or 2 more"]);
    }
}
