//! The space and the remarks between two tokens.
//!
//! A remark that starts its line still does, and one that follows a token stays on that token's
//! line. So each still documents the same thing.

use super::layout::{Doc, Layout};
use crate::lexer::{Tok, is_space};
use crate::{Remark, RemarkKind};

/// What the style wants before a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    Space,
    /// Nothing, or a new line if its group does not fit.
    Soft,
    /// A space, or a new line if its group does not fit.
    Line,
    /// A new line, before the first item of a block or a clause of a heading.
    First,
    /// A new line, and a blank one if the original has any.
    Item,
    /// A blank line.
    Paragraph,
    /// A new line, before a keyword that ends a block. Remarks are indented as part of the block.
    Closer,
}

impl Gap {
    fn starts_line(self) -> bool {
        matches!(self, Self::First | Self::Item | Self::Paragraph | Self::Closer)
    }
}

/// What lies between two things in the original: no line end, one, or a blank line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    None,
    LineEnd,
    Blank,
}

impl Distance {
    fn of(space: &str) -> Self {
        let count = |end| space.bytes().filter(|&byte| byte == end).count();
        match count(b'\n').max(count(b'\r')) {
            0 => Self::None,
            1 => Self::LineEnd,
            _ => Self::Blank,
        }
    }
}

impl<'a> Layout<'a> {
    /// Where the gap before the token `at` starts and ends.
    fn bounds(&self, at: usize) -> (u32, u32) {
        let tokens = &self.source.tokens;
        let start = at.checked_sub(1).map_or(0, |before| tokens.span(before).end);
        let is_last = tokens.kind(at) == Tok::Eof;
        (start, if is_last { tokens.text.len() as u32 } else { tokens.span(at).start })
    }

    fn between(&self, start: u32, end: u32) -> &'a str {
        &self.source.tokens.text[start as usize..end as usize]
    }

    fn remarks_before(&self, at: usize) -> &'a [Remark] {
        let ((start, end), all) = (self.bounds(at), &self.source.remarks);
        if self.between(start, end).bytes().all(|byte| byte.is_ascii_whitespace()) {
            return &[];
        }
        let later = &all[all.partition_point(|remark| remark.span.start < start)..];
        &later[..later.partition_point(|remark| remark.span.start < end)]
    }

    /// The text of the remark that follows the token `at` on its line, if one does.
    pub fn remark_after(&self, at: usize) -> Option<&'a str> {
        let first = self.remarks_before(at + 1).first()?;
        let distance = Distance::of(self.between(self.bounds(at + 1).0, first.span.start));
        (distance == Distance::None).then(|| self.between(first.body.start, first.body.end))
    }

    /// Whether a remark ends the line before the next token, whatever the style wants.
    pub fn is_after_remark_line(&self) -> bool {
        let (start, end) = self.bounds(self.at);
        !self.remarks_before(self.at).is_empty()
            && Distance::of(self.between(start, end)) > Distance::None
    }

    /// All that goes before the next token.
    pub fn gap(&self, mut gap: Gap) -> Doc<'a> {
        if self.at < self.one_line_until {
            gap = if matches!(gap, Gap::None | Gap::Soft) { Gap::None } else { Gap::Space };
        }
        let remarks = self.remarks_before(self.at);
        if !remarks.is_empty() {
            return self.gap_with(gap, remarks);
        }
        match gap {
            _ if self.at == 0 => self.nothing,
            Gap::None => self.nothing,
            Gap::Space => self.space,
            Gap::Soft => self.nothing_or_line,
            Gap::Line => self.space_or_line,
            Gap::First | Gap::Closer => self.new_line,
            _ if self.is_at_end() => self.new_line,
            Gap::Paragraph => self.lines(Distance::Blank),
            Gap::Item => {
                let (start, end) = self.bounds(self.at);
                self.lines(Distance::of(self.between(start, end)))
            }
        }
    }

    /// A new line, after a blank one if `distance` has that.
    fn lines(&self, distance: Distance) -> Doc<'a> {
        match distance {
            // A second `new_line` would leave the indentation on the blank line.
            Distance::Blank => self.join(&[self.uncounted("\n"), self.new_line]),
            _ => self.new_line,
        }
    }

    fn gap_with(&self, gap: Gap, remarks: &[Remark]) -> Doc<'a> {
        let (start, end) = self.bounds(self.at);
        let ends = [start].into_iter().chain(remarks.iter().map(|remark| remark.span.end));
        let starts = remarks.iter().map(|remark| remark.span.start).chain([end]);
        // One before each remark, and one before the token.
        let mut distances: Vec<_> =
            ends.zip(starts).map(|(from, to)| Distance::of(self.between(from, to))).collect();
        self.adjust(gap, &mut distances);

        let mut parts = Vec::new();
        for (position, (remark, &distance)) in remarks.iter().zip(&distances).enumerate() {
            parts.push(match distance {
                _ if self.at == 0 && position == 0 => self.nothing,
                Distance::None => self.uncounted(" "),
                _ => self.lines(distance),
            });
            // Code is not broken up to make room for a remark at the end of its line.
            let text = self.between(remark.span.start, remark.span.end).trim_end_matches(is_space);
            let is_last_on_line = remark.kind == RemarkKind::Tail || gap.starts_line();
            parts.push(if is_last_on_line { self.uncounted(text) } else { self.text(text) });
        }
        let is_punctuation = matches!(self.peek(), Tok::Comma | Tok::Semicolon | Tok::CloseParen);
        let last = match (distances[remarks.len()], gap) {
            (Distance::None, Gap::None) if is_punctuation => self.nothing,
            (Distance::None, Gap::Soft | Gap::Line) => self.space_or_line,
            (Distance::None, _) => self.space,
            (distance, _) => self.lines(distance),
        };
        match gap {
            Gap::Closer => self.join(&[self.indented(&parts), last]),
            // The style has no new line here, so it has not indented one.
            Gap::None | Gap::Space if self.peek() != Tok::Comma => {
                self.indented(&[self.join(&parts), last])
            }
            _ => self.join(&[self.join(&parts), last]),
        }
    }

    /// Changes the `distances` of the original to those that the style wants.
    fn adjust(&self, gap: Gap, distances: &mut [Distance]) {
        let last = distances.len() - 1;
        if self.is_at_end() {
            distances[last] = Distance::LineEnd;
        } else if gap.starts_line() {
            distances[last] = distances[last].max(Distance::LineEnd);
        }
        let has_blank = distances.contains(&Distance::Blank);
        let first_break = distances.iter().position(|&it| it > Distance::None).unwrap_or(last);
        match gap {
            Gap::Paragraph if self.at > 0 && !has_blank => distances[first_break] = Distance::Blank,
            Gap::First => distances[first_break] = Distance::LineEnd,
            Gap::Closer => distances[last] = Distance::LineEnd,
            _ => {}
        }
    }
}
