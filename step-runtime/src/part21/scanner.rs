//! A cursor over the bytes of a file.

use expressc_support::text::conflict_marker;

use super::recovery::{plain_comment_length, starts_instance};
use crate::finding::excerpt;
use crate::{Fault, Finding, Id};

/// Why a record could not be read.
#[derive(Debug)]
pub(super) struct Failure {
    pub at: usize,
    pub finding: Finding,
}

/// Boxed, so that the results of the hot parsing functions fit in registers.
pub(super) type Scanned<T> = Result<T, Box<Failure>>;

#[derive(Debug, Clone)]
pub(super) struct Scanner<'a> {
    pub input: &'a [u8],
    pub at: usize,
    /// No comment from here on has an end, so that none searches the file again.
    unclosed_from: usize,
    /// A comment that was passed, and seems to have run on into another for want of its end.
    pub doubtful_comment: Option<usize>,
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

/// Whether `name` can be written before a parenthesis, where a digit would start a number.
pub(crate) fn is_type_name(name: &str) -> bool {
    is_keyword(name) && !name.starts_with(|first: char| first.is_ascii_digit())
}

/// Whether `text` is a value name or a constant of edition 3: `@12`, `@PI` or `#INCH`.
pub(crate) fn is_foreign(text: &str) -> bool {
    matches!(text.as_bytes(), [b'@', b'0'..=b'9', ..] | [b'@' | b'#', b'A'..=b'Z' | b'a'..=b'z', ..])
        && is_keyword(&text[1..])
}

impl<'a> Scanner<'a> {
    pub fn new(input: &'a [u8]) -> Self {
        Self { input, at: 0, unclosed_from: usize::MAX, doubtful_comment: None }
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

    #[inline]
    fn skip_space(&mut self) -> u8 {
        loop {
            match self.peek() {
                b' ' | b'\t'..=b'\r' => self.at += 1,
                b'/' if self.skip_comment() => {}
                byte => return byte,
            }
        }
    }

    #[inline(never)]
    fn skip_comment(&mut self) -> bool {
        let body = self.rest().strip_prefix(b"/*").filter(|_| self.at < self.unclosed_from);
        let len =
            body.and_then(|body| plain_comment_length(body).or_else(|| self.odd_comment(body)));
        self.at += len.map_or(0, |len| len + 4);
        len.is_some()
    }

    /// The length of a comment that holds another `/*`, if it has an end.
    #[cold]
    fn odd_comment(&mut self, body: &[u8]) -> Option<usize> {
        let Some(len) = memchr::memmem::find(body, b"*/") else {
            self.unclosed_from = self.at;
            return None;
        };
        let before = &body[..memchr::memmem::rfind(&body[..len], b"/*").unwrap_or(0)];
        if memchr::memchr_iter(b'#', before).any(|at| starts_instance(&before[at..])) {
            self.doubtful_comment.get_or_insert(self.at);
        }
        Some(len)
    }

    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> bool {
        // Keep the branch: with `at += usize::from(is_next)`, a release build by rustc 1.95 hung.
        if self.next_token() != byte {
            return false;
        }
        self.at += 1;
        true
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8, what: &str) -> Scanned<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Letters, digits and underscores, and whether any is in lower case.
    #[inline]
    pub fn word(&mut self) -> (&'a [u8], bool) {
        let rest = self.rest();
        let mut len = usize::from(matches!(rest, [b'!', next, ..] if IS_WORD[usize::from(*next)]));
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
                None => return Err(self.fault(start - 1, Fault::HugeId)),
            };
            self.at += 1;
        }
        if self.at == start { Err(self.expected("digits after `#`")) } else { Ok(Id(name)) }
    }

    #[cold]
    pub fn fault(&self, at: usize, fault: Fault) -> Box<Failure> {
        Box::new(Failure { at, finding: Finding::of(fault) })
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Box<Failure> {
        let (at, rest) = (self.at, self.rest());
        if let Some(marker) = conflict_marker(rest) {
            return Box::new(Failure {
                at,
                finding: Finding::of(Fault::MergeConflict).having(marker),
            });
        }
        let (before, is_delimiter) =
            (&self.input[..self.at], |byte: &u8| b"(),;=\r\n ".contains(byte));
        let len = rest.iter().take(40).take_while(|byte| !is_delimiter(byte)).count();
        let found = match rest {
            [] => "the end of the record".to_owned(),
            [b'/', b'*', ..] => "a comment that is never closed".to_owned(),
            [byte @ (..b' ' | 0x7F), ..] => format!("the control character 0x{byte:02X}"),
            [0xC2, 0xA0, ..] | [0xA0, ..] => "a no-break space".to_owned(),
            _ => format!("`{}`", excerpt(&String::from_utf8_lossy(&rest[..len.max(1)]))),
        };
        let fault = if is_not_finite(&rest[..len]) {
            Fault::NotFinite
        } else if before.ends_with(b"'") && !matches!(rest, [] | [b';', ..]) {
            Fault::StrayApostrophe
        } else {
            Fault::UnexpectedText
        };
        Box::new(Failure { at, finding: Finding::of(fault).expecting(what).having(found) })
    }
}

/// Whether `token` is how C prints a real that is not finite, less any `-1.` before it.
fn is_not_finite(token: &[u8]) -> bool {
    let token = String::from_utf8_lossy(token).to_ascii_uppercase();
    let word = token.trim_start_matches('#').trim_end_matches(['.', '0']);
    ["IND", "INF", "INFINITY", "NAN", "QNAN", "SNAN"].contains(&word)
}
