//! The lines and columns of offsets.

use crate::Position;

/// Finds the positions of offsets that only grow, in time linear in the file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Locator {
    offset: usize,
    position: Position,
}

impl Locator {
    /// One that counts as if the file began at `offset`.
    pub fn starting_at(offset: usize) -> Self {
        Self::at(offset, Position::START)
    }

    pub fn at(offset: usize, position: Position) -> Self {
        Self { offset, position }
    }

    /// This one, once it is known that it started at `origin`.
    pub fn counted_from(self, origin: Position) -> Self {
        Self { position: self.position.counted_from(origin), ..self }
    }

    /// A line ends with LF, CR LF or CR, and one file may mix them.
    #[inline]
    pub fn locate(&mut self, input: &[u8], offset: usize) -> Position {
        let offset = offset.clamp(self.offset, input.len());
        let passed = &input[self.offset..offset];
        // Mostly, just one line has been passed.
        if let Some(line) = passed.strip_suffix(b"\n")
            && memchr::memchr2(b'\n', b'\r', line.strip_suffix(b"\r").unwrap_or(line)).is_none()
        {
            let position = Position { line: self.position.line.saturating_add(1), column: 1 };
            *self = Self { offset, position };
            return position;
        }
        self.locate_far(input, offset)
    }

    fn locate_far(&mut self, input: &[u8], offset: usize) -> Position {
        let mut line_start = self.offset;
        for end in memchr::memchr2_iter(b'\n', b'\r', &input[self.offset..offset]) {
            let end = self.offset + end;
            if !input[end..].starts_with(b"\r\n") {
                self.position = Position { line: self.position.line.saturating_add(1), column: 1 };
                line_start = end + 1;
            }
        }
        if line_start < offset {
            let passed = characters(&input[line_start..offset]) as u32;
            self.position.column = self.position.column.saturating_add(passed);
        }
        self.offset = offset;
        self.position
    }
}

/// A byte that is no UTF-8 is one character of Latin-1.
#[inline]
fn characters(text: &[u8]) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    text.utf8_chunks().map(|chunk| chunk.valid().chars().count() + chunk.invalid().len()).sum()
}
