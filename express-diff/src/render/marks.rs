//! Marks the words in which two pieces of EXPRESS differ.

use std::ops::Range;

use express_parser::scan;
use expressc_support::text::printable;
use serde::Serialize;
use similar::{Algorithm, DiffTag};
use step_schema::Tables;

use crate::{Change, Diff};

/// Finding the smallest difference takes quadratic time. Past this many words, all between the
/// first difference and the last are marked.
const MOST_WORDS: usize = 12_000;
/// A line that is longer than this is broken after a comma.
const WIDTH: usize = 100;

/// A line of printable text, in pieces that alternate: unmarked, marked, unmarked and so on.
#[derive(Debug, Default, Serialize)]
pub(super) struct Line(pub Vec<String>);

impl Line {
    pub fn is_marked(&self) -> bool {
        self.0.len() > 1
    }

    /// Each piece, and whether it is marked.
    pub fn pieces(&self) -> impl Iterator<Item = (&str, bool)> {
        self.0.iter().map(String::as_str).zip([false, true].into_iter().cycle())
    }

    fn push(&mut self, text: &str, is_marked: bool) {
        while self.0.is_empty() || self.0.len().is_multiple_of(2) != is_marked {
            self.0.push(String::new());
        }
        self.0.last_mut().into_iter().for_each(|last| last.push_str(text));
    }
}

/// The old and the new text of a change. Nothing is marked unless it has both.
pub(super) fn lines(diff: &Diff<'_>, change: &Change) -> [Vec<Line>; 2] {
    let (old, new) = (change.old_text.as_deref(), change.new_text.as_deref());
    let [old_marks, new_marks] = match (old, new) {
        (Some(old), Some(new)) => {
            differences(words(old, &diff.old.tables), words(new, &diff.new.tables))
        }
        _ => Default::default(),
    };
    [(old, old_marks), (new, new_marks)]
        .map(|(text, marks)| text.map_or(Vec::new(), |it| split(it, &marks)))
}

#[derive(Default)]
struct Words {
    /// What is compared: letter case, split strings and schema names are gone from it.
    keys: Vec<String>,
    ranges: Vec<Range<usize>>,
}

fn words(text: &str, tables: &Tables) -> Words {
    let tokens: Vec<_> = scan::tokens(text).collect();
    let word = |at: usize| tokens.get(at).map(|range| &text[range.clone()]);
    let string = |at| word(at)?.strip_prefix('\'')?.strip_suffix('\'');
    let (mut words, mut at) = (Words::default(), 0);
    while let Some(first) = tokens.get(at) {
        words.keys.push(match string(at).map(str::to_owned) {
            Some(mut joined) => {
                while let (Some("+"), Some(piece)) = (word(at + 1), string(at + 2)) {
                    joined += piece;
                    at += 2;
                }
                string_key(&joined, tables)
            }
            None => text[first.clone()].to_ascii_lowercase(),
        });
        words.ranges.push(first.start..tokens[at].end);
        at += 1;
    }
    words
}

/// The form in which a string is compared. If it names a type, the schema and letter case are
/// dropped.
fn string_key(value: &str, tables: &Tables) -> String {
    let is_loaded = |schema| tables.schemas.iter().any(|it| it.eq_ignore_ascii_case(schema));
    let Some((_, rest)) = value.split_once('.').filter(|(schema, _)| is_loaded(*schema)) else {
        return format!("'{value}");
    };
    let (name, folded) = (rest.split('.').next().unwrap_or(rest), rest.to_ascii_uppercase());
    let is_type = || tables.types.iter().any(|it| it.name.eq_ignore_ascii_case(name));
    format!("'.{}", if folded == rest || is_type() { &folded } else { rest })
}

/// The byte ranges to mark in the old text and in the new.
fn differences(old: Words, new: Words) -> [Vec<Range<usize>>; 2] {
    let (a, b) = (&old.keys, &new.keys);
    let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let end =
        a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let middle = [start..a.len() - end, start..b.len() - end];
    let mut edits: Vec<[Range<usize>; 2]> = Vec::new();
    if middle[0].len() + middle[1].len() > MOST_WORDS {
        edits.push(middle);
    } else {
        let all = similar::capture_diff_slices(Algorithm::Myers, a, b);
        let mut at = [0, 0];
        for edit in all {
            let from = at;
            at = [at[0] + edit.old_range().len(), at[1] + edit.new_range().len()];
            match edits.last_mut() {
                _ if edit.tag() == DiffTag::Equal => {}
                // Punctuation that happens to match within a rewritten passage is only noise.
                Some(last)
                    if a[last[0].end..from[0]].iter().map(String::len).sum::<usize>() < 2 =>
                {
                    (last[0].end, last[1].end) = (at[0], at[1]);
                }
                _ => edits.push([from[0]..at[0], from[1]..at[1]]),
            }
        }
    }
    [(0, &old.ranges), (1, &new.ranges)].map(|(side, ranges)| {
        let spans = edits.iter().map(|edit| &edit[side]).filter(|words| !words.is_empty());
        spans.map(|words| ranges[words.start].start..ranges[words.end - 1].end).collect()
    })
}

/// Splits `text` into lines, and each line at the edges of `marks`.
fn split(text: &str, marks: &[Range<usize>]) -> Vec<Line> {
    let (mut lines, mut line, mut marks) = (Vec::new(), Line::default(), marks.iter().peekable());
    let (mut column, mut is_indent) = (0, true);
    for (at, c) in text.char_indices() {
        let breaks = c == ' '
            && column >= WIDTH - 20
            && text[..at].ends_with(',')
            && is_long(text, at, column);
        if c == '\n' || breaks {
            lines.push(std::mem::take(&mut line));
            (column, is_indent) = (0, true);
            line.push(if breaks { "  " } else { "" }, false);
            continue;
        }
        while marks.next_if(|mark| mark.end <= at).is_some() {}
        is_indent &= c == ' ';
        let is_marked = !is_indent && marks.peek().is_some_and(|mark| mark.contains(&at));
        line.push(c.encode_utf8(&mut [0; 4]), is_marked);
        column += 1;
    }
    lines.push(line);
    for piece in lines.iter_mut().flat_map(|line| &mut line.0) {
        *piece = printable(piece);
    }
    lines
}

/// Whether the line that has reached `column` at the byte `at` runs past [`WIDTH`].
fn is_long(text: &str, at: usize, column: usize) -> bool {
    let room = WIDTH.saturating_sub(column);
    text[at..].chars().take_while(|&c| c != '\n').nth(room).is_some()
}
