//! Lays the old and the new text of a change out in lines, and folds those far from a difference.

use std::ops::Range;

use expressc_support::text::printable;
use serde::Serialize;

use super::marks;
use crate::{Change, Diff};

/// A line that is longer than this is broken after a comma.
const WIDTH: usize = 100;
/// A text of up to this many lines is shown whole.
const SHORT: usize = 10;
/// The lines shown on each side of a difference in a longer one.
const CONTEXT: usize = 1;

/// A line of printable text.
#[derive(Debug, Default, Serialize)]
pub(super) struct Line {
    /// These alternate: unmarked, marked, unmarked and so on.
    pieces: Vec<String>,
    /// Whether a report may leave it out.
    #[serde(rename = "folded", skip_serializing_if = "std::ops::Not::not")]
    pub is_folded: bool,
    /// Whether it has a mark, or the place where the other text has words that this one lacks.
    #[serde(skip)]
    differs: bool,
}

impl Line {
    pub fn is_marked(&self) -> bool {
        self.pieces.len() > 1
    }

    /// Each piece, and whether it is marked.
    pub fn pieces(&self) -> impl Iterator<Item = (&str, bool)> {
        self.pieces.iter().map(String::as_str).zip([false, true].into_iter().cycle())
    }

    fn push(&mut self, text: &str, is_marked: bool) {
        while self.pieces.is_empty() || self.pieces.len().is_multiple_of(2) != is_marked {
            self.pieces.push(String::new());
        }
        self.pieces.last_mut().into_iter().for_each(|last| last.push_str(text));
    }
}

/// The old and the new text of a change. Nothing is marked or folded unless it has both.
pub(super) fn of(diff: &Diff<'_>, change: &Change) -> [Vec<Line>; 2] {
    let [old_marks, new_marks] = marks::of(diff, change);
    [(&change.old_text, old_marks), (&change.new_text, new_marks)].map(|(text, marks)| {
        let mut lines = text.as_ref().map_or(Vec::new(), |text| split(text, &marks));
        // With no difference to point at, any line may be the one that matters.
        if lines.len() > SHORT && lines.iter().any(|line| line.differs) {
            fold(&mut lines);
        }
        lines
    })
}

fn fold(lines: &mut [Line]) {
    for at in 0..lines.len() {
        let near = &lines[at.saturating_sub(CONTEXT)..lines.len().min(at + CONTEXT + 1)];
        lines[at].is_folded = !near.iter().any(|line| line.differs);
    }
    // A sign in the place of one line saves nothing.
    for run in lines.chunk_by_mut(|a, b| a.is_folded == b.is_folded) {
        if let [only] = run {
            only.is_folded = false;
        }
    }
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
        while let Some(passed) = marks.next_if(|mark| mark.end <= at) {
            line.differs |= passed.is_empty();
        }
        is_indent &= c == ' ';
        let is_marked = !is_indent && marks.peek().is_some_and(|mark| mark.contains(&at));
        line.push(c.encode_utf8(&mut [0; 4]), is_marked);
        line.differs |= is_marked;
        column += 1;
    }
    line.differs |= marks.any(|mark| mark.is_empty());
    lines.push(line);
    for piece in lines.iter_mut().flat_map(|line| &mut line.pieces) {
        *piece = printable(piece);
    }
    lines
}

/// Whether the line that has reached `column` at the byte `at` runs past [`WIDTH`].
fn is_long(text: &str, at: usize, column: usize) -> bool {
    let room = WIDTH.saturating_sub(column);
    text[at..].chars().take_while(|&c| c != '\n').nth(room).is_some()
}
