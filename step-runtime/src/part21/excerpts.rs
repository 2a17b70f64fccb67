//! Records as the file spells them, for a report to quote.

use std::collections::{BTreeMap, BTreeSet};

use encoding_rs::WINDOWS_1252;

use super::scanner::Scanner;
use super::{Input, recovery};
use crate::{Id, Position};

/// More of a record than a report shows, even if every character takes four bytes.
const MOST_BYTES: usize = 4096;

/// The text of each record that starts at the position given for it, with LF for its line ends.
///
/// A record that is not at its position is left out, as the file may have changed since it was read.
pub(crate) fn excerpts(
    input: &Input,
    records: &BTreeSet<(Position, Id)>,
) -> BTreeMap<Position, String> {
    let mut found = BTreeMap::new();
    let records: Vec<_> = records.iter().copied().collect();
    let Some(file) = input.on_disk() else {
        find(input.bytes(), Position::START, &records, &mut found);
        return found;
    };
    for near in records.chunk_by(|a, b| file.stretch_at(a.0) == file.stretch_at(b.0)) {
        let (origin, stretch) = file.stretch_at(near[0].0);
        if let Ok(text) = file.read(stretch.start..stretch.end + MOST_BYTES) {
            find(&text, origin, near, &mut found);
        }
    }
    found
}

/// Looks for `records`, which are in order, in `text`, which starts at `origin`.
fn find(
    text: &[u8],
    origin: Position,
    records: &[(Position, Id)],
    found: &mut BTreeMap<Position, String>,
) {
    let (mut rest, mut here) = (text, origin);
    for &(position, id) in records {
        let Some(text) = advance(rest, here, position) else { break };
        (rest, here) = (text, position);
        let mut scanner = Scanner::new(&text[..text.len().min(MOST_BYTES)]);
        let record = scanner.rest();
        let is_there = match scanner.peek() {
            b'#' => scanner.name().is_ok_and(|name| name == id),
            _ => scanner.eat_keyword("ENDSCOPE"),
        };
        if is_there {
            let text = decoded(record[..recovery::statement_length(record)].trim_ascii_end());
            found.insert(position, text.replace("\r\n", "\n").replace('\r', "\n"));
        }
    }
}

/// What is left of `text`, which starts at `from`, at the position `to`.
fn advance(mut text: &[u8], from: Position, to: Position) -> Option<&[u8]> {
    for _ in from.line..to.line {
        let end = memchr::memchr2(b'\n', b'\r', text)?;
        text = &text[end + 1 + usize::from(text[end..].starts_with(b"\r\n"))..];
    }
    let first_column = if from.line == to.line { from.column } else { 1 };
    for _ in first_column..to.column {
        // As in the locator, a byte that is no UTF-8 is one character.
        let character = text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next();
        text = &text[character.map_or(1, char::len_utf8)..];
    }
    Some(text)
}

fn decoded(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}
