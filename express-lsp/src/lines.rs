//! Between byte offsets and the protocol's lines and characters.

use std::ops;

use lsp_types::{Position, Range};

/// What the protocol counts as one character.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|it| it.name() == name)
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// The lines of one text. Each ends with LF, CR LF or CR.
#[derive(Debug)]
pub struct Lines {
    starts: Vec<usize>,
    /// For each character that has more bytes than units: where it ends, and how many extra bytes
    /// the text has up to there. Counting along a line would be slow, as a whole file may be one.
    wide: Vec<(usize, usize)>,
    encoding: Encoding,
}

impl Lines {
    pub fn new(text: &str, encoding: Encoding) -> Self {
        const CHUNK: usize = 256;
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let starts = std::iter::once(0).chain(ends.map(|at| at + 1)).collect();
        let (mut wide, mut surplus) = (Vec::new(), 0);
        let mixed = bytes.chunks(CHUNK).enumerate().filter(|(_, chunk)| !chunk.is_ascii());
        for at in mixed.flat_map(|(number, chunk)| number * CHUNK..number * CHUNK + chunk.len()) {
            if let Some(character) = text.get(at..).and_then(|rest| rest.chars().next())
                && character.len_utf8() > encoding.width(character)
            {
                surplus += character.len_utf8() - encoding.width(character);
                wide.push((at + character.len_utf8(), surplus));
            }
        }
        Self { starts, wide, encoding }
    }

    pub fn position(&self, offset: usize) -> Position {
        self.position_from(0, offset)
    }

    /// As [`Self::position`], and quicker if `offset` is on `line` or soon after it.
    pub fn position_from(&self, line: u32, offset: usize) -> Position {
        let is_passed = |&start: &usize| start <= offset;
        let near = self
            .starts
            .get(line as usize..)
            .and_then(|rest| rest.iter().take(4).position(|it| !is_passed(it)));
        let next = near
            .filter(|&it| it > 0)
            .map_or_else(|| self.starts.partition_point(is_passed), |it| line as usize + it);
        let units = |offset: usize| {
            let before = self.wide.partition_point(|&(end, _)| end <= offset);
            offset - before.checked_sub(1).map_or(0, |last| self.wide[last].1)
        };
        Position::new(next as u32 - 1, (units(offset) - units(self.starts[next - 1])) as u32)
    }

    pub fn range(&self, range: ops::Range<usize>) -> Range {
        let start = self.position(range.start);
        Range::new(start, self.position_from(start.line, range.end))
    }

    /// The offset of `position` in `text`. One that is past the end of its line is at that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        self.offset_in(self.encoding, text, position)
    }

    /// As [`Self::offset`], for a position that is counted in another encoding.
    pub fn offset_in(
        &self,
        encoding: Encoding,
        text: &str,
        Position { line, character }: Position,
    ) -> usize {
        let Some(&start) = self.starts.get(line as usize) else { return text.len() };
        let mut units = 0;
        let mut characters = text[start..].char_indices();
        let end = characters.find(|&(_, it)| {
            units += encoding.width(it);
            units > character as usize || matches!(it, '\n' | '\r')
        });
        end.map_or(text.len(), |(at, _)| start + at)
    }

    pub fn offsets(&self, text: &str, range: Range) -> ops::Range<usize> {
        let [start, end] = [range.start, range.end].map(|position| self.offset(text, position));
        start.min(end)..start.max(end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_are_counted_in_the_units_of_the_editor() {
        let text = "a\r\né𝄞孔x\ry\n";
        for (encoding, column) in [(Encoding::Utf8, 9), (Encoding::Utf16, 4), (Encoding::Utf32, 3)]
        {
            let lines = Lines::new(text, encoding);
            assert_eq!(lines.position(text.find('x').unwrap()), Position::new(1, column));
            for (offset, _) in text.char_indices().filter(|&(at, _)| at != 2) {
                assert_eq!(lines.offset(text, lines.position(offset)), offset);
                assert_eq!(lines.position_from(2, offset), lines.position(offset));
            }
        }
    }

    #[test]
    fn a_position_that_the_text_lacks_is_moved_to_one_that_it_has() {
        let (text, offset) = ("𝄞\nb", |line, column| Position::new(line, column));
        let lines = Lines::new(text, Encoding::Utf16);
        assert_eq!(
            [offset(0, 1), offset(0, 99), offset(7, 0)].map(|it| lines.offset(text, it)),
            [0, 4, 6]
        );
    }
}
