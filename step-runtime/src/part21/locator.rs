//! The lines and columns of offsets.

use crate::Position;

/// Finds the positions of offsets that only grow, in time linear in the file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Locator {
    offset: usize,
    position: Position,
}

impl Locator {
    pub fn new() -> Self {
        Self { offset: 0, position: Position::START }
    }

    /// A line ends with LF, CR LF or CR, and one file may mix them.
    #[inline]
    pub fn locate(&mut self, input: &[u8], offset: usize) -> Position {
        let offset = offset.clamp(self.offset, input.len());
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
