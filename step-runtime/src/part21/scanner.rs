//! A cursor over the bytes of a file, and the lines and columns of its offsets.

use crate::finding::excerpt;
use crate::{Id, Position};

/// Why a record could not be read.
#[derive(Debug)]
pub(super) struct Fault {
    pub at: usize,
    pub message: String,
}

/// Boxed, so that the results of the hot parsing functions fit in registers.
pub(super) type Scanned<T> = Result<T, Box<Fault>>;

#[derive(Debug, Clone)]
pub(super) struct Scanner<'a> {
    pub input: &'a [u8],
    pub at: usize,
    /// Set once a comment has no end, so that later ones don't search the file again.
    comments_never_end: bool,
}

static IS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// Whether `name` can be written as the name of an entity, a type or an item.
pub(crate) fn is_keyword(name: &str) -> bool {
    let name = name.strip_prefix('!').unwrap_or(name);
    !name.is_empty() && name.bytes().all(|byte| IS_WORD[usize::from(byte)])
}

impl<'a> Scanner<'a> {
    pub fn new(input: &'a [u8]) -> Self {
        Self { input, at: 0, comments_never_end: false }
    }

    /// The next byte, or 0 at the end.
    #[inline(always)]
    pub fn peek(&self) -> u8 {
        self.input.get(self.at).copied().unwrap_or(0)
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.input[self.at..]
    }

    pub fn is_at_end(&self) -> bool {
        self.at >= self.input.len()
    }

    /// Skips spaces and comments, and gives the byte after them.
    #[inline(always)]
    pub fn next_token(&mut self) -> u8 {
        let byte = self.peek();
        if byte > b' ' && byte != b'/' { byte } else { self.skip_space() }
    }

    fn skip_space(&mut self) -> u8 {
        loop {
            match self.peek() {
                b' ' | b'\t'..=b'\r' => self.at += 1,
                b'/' if self.skip_comment() => {}
                byte => return byte,
            }
        }
    }

    pub fn skip_comment(&mut self) -> bool {
        let Some(body) = self.rest().strip_prefix(b"/*").filter(|_| !self.comments_never_end)
        else {
            return false;
        };
        match memchr::memmem::find(body, b"*/") {
            Some(len) => self.at += len + 4,
            None => self.comments_never_end = true,
        }
        !self.comments_never_end
    }

    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.next_token() == byte;
        self.at += usize::from(is_next);
        is_next
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8, what: &str) -> Scanned<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Letters, digits and underscores, and whether any is in lower case.
    #[inline]
    pub fn word(&mut self) -> (&'a [u8], bool) {
        let rest = self.rest();
        let mut len = usize::from(rest.first() == Some(&b'!'));
        let mut has_lower_case = false;
        while let Some(&byte) = rest.get(len).filter(|&&byte| IS_WORD[usize::from(byte)]) {
            has_lower_case |= byte >= b'a';
            len += 1;
        }
        self.at += len;
        (&rest[..len], has_lower_case)
    }

    /// Takes `keyword`, in any letter case, if it is the next whole word.
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.next_token();
        let is_next = self.rest().split_at_checked(keyword.len()).is_some_and(|(word, after)| {
            word.eq_ignore_ascii_case(keyword.as_bytes())
                && !after.first().is_some_and(|&byte| IS_WORD[usize::from(byte)])
        });
        self.at += if is_next { keyword.len() } else { 0 };
        is_next
    }

    /// An instance name, at its `#`.
    #[inline]
    pub fn name(&mut self) -> Scanned<Id> {
        self.at += 1;
        let (start, mut name) = (self.at, 0u64);
        while let digit @ 0..=9 = self.peek().wrapping_sub(b'0') {
            name = match name.checked_mul(10).and_then(|name| name.checked_add(digit.into())) {
                Some(name) => name,
                None => return Err(self.fault(start - 1, "the instance name is past 64 bits")),
            };
            self.at += 1;
        }
        if self.at == start { Err(self.expected("digits after `#`")) } else { Ok(Id(name)) }
    }

    #[cold]
    pub fn fault(&self, at: usize, message: &str) -> Box<Fault> {
        Box::new(Fault { at, message: message.to_owned() })
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Box<Fault> {
        let rest = self.rest();
        let found = if rest.is_empty() {
            "the end of the file".to_owned()
        } else if rest.starts_with(b"/*") {
            "a comment that is never closed".to_owned()
        } else {
            let is_delimiter = |byte: &u8| b"(),;=\r\n ".contains(byte);
            let len = rest.iter().take(40).take_while(|byte| !is_delimiter(byte)).count();
            format!("`{}`", excerpt(&String::from_utf8_lossy(&rest[..len.max(1)])))
        };
        self.fault(self.at, &format!("expected {what}, found {found}"))
    }
}

/// Finds the positions of offsets that only grow, in time linear in the file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Locator {
    line_end: u8,
    offset: usize,
    position: Position,
}

impl Locator {
    pub fn new(input: &[u8]) -> Self {
        let line_end = if memchr::memchr(b'\n', input).is_some() { b'\n' } else { b'\r' };
        Self { line_end, offset: 0, position: Position::START }
    }

    #[inline]
    pub fn locate(&mut self, input: &[u8], offset: usize) -> Position {
        let offset = offset.clamp(self.offset, input.len());
        let mut passed = &input[self.offset..offset];
        let lines = memchr::memchr_iter(self.line_end, passed).count();
        if lines > 0 {
            self.position = Position { line: self.position.line + lines as u32, column: 1 };
            passed = passed.rsplit(|&byte| byte == self.line_end).next().unwrap_or_default();
        }
        let is_first_of_character = |&&byte: &&u8| byte & 0xC0 != 0x80;
        self.position.column += passed.iter().filter(is_first_of_character).count() as u32;
        self.offset = offset;
        self.position
    }
}
