//! The values of one record.

use super::quirk::Quirks;
use super::scanner::{Scanned, Scanner};
use super::{numbers, recovery, strings};
use crate::Fault;
use crate::store::{Cell, Mapping, ShapeId, ShapeKey, Store};
use crate::{Parameter, limits};

/// Parses into a store, with buffers that it keeps from one record to the next.
pub(super) struct RecordParser {
    pub store: Store,
    pub quirks: Quirks,
    /// The values of the lists that are open.
    pending: Vec<Cell>,
    key: ShapeKey,
}

impl RecordParser {
    pub fn new(store: Store) -> Self {
        let key = ShapeKey::new(Mapping::Simple);
        Self { store, quirks: Quirks::default(), pending: Vec::new(), key }
    }

    /// Runs `parse`, and leaves no trace of it if it fails.
    #[inline(always)]
    pub fn attempt<T>(
        &mut self,
        scanner: &mut Scanner,
        parse: impl Fn(&mut Self, &mut Scanner) -> Scanned<T>,
    ) -> Scanned<T> {
        let mark = self.store.arena.mark();
        parse(self, scanner).inspect_err(|_| {
            self.store.arena.roll_back(mark);
            self.quirks.0.clear();
        })
    }

    /// Takes the semicolon of a statement, which may be missing before the next.
    #[inline(always)]
    pub fn end(&mut self, scanner: &mut Scanner) -> Scanned<()> {
        if scanner.eat(b';') {
            return Ok(());
        }
        if !recovery::starts_statement(scanner.rest()) {
            return Err(scanner.expected("`;`"));
        }
        self.quirks.note(Fault::MissingSemicolon);
        Ok(())
    }

    /// Parses what follows the `=` of an instance, and gives its shape and its first cell.
    #[inline(always)]
    pub fn instance(&mut self, scanner: &mut Scanner) -> Scanned<(ShapeId, u32)> {
        self.pending.clear();
        if scanner.eat(b'(') {
            self.key.reset(Mapping::Complex);
            let mut previous = self.part(scanner)?;
            while !scanner.eat(b')') {
                let name = self.part(scanner)?;
                let upper_case = |name: &'_ [u8]| name.to_ascii_uppercase();
                if name < previous && upper_case(name) < upper_case(previous) {
                    self.quirks.note(Fault::UnsortedParts);
                }
                previous = name;
            }
        } else {
            self.key.reset(Mapping::Simple);
            self.part(scanner)?;
        }
        let end = scanner.at;
        self.end(scanner)?;
        let first = self.store.arena.push(&self.pending).start;
        if !self.store.arena.is_addressable() {
            return Err(scanner.fault(end, Fault::ModelFull));
        }
        Ok((self.store.intern_shape(&self.key), first))
    }

    /// Parses a list in parentheses, for a header record or the start of a section.
    pub fn parameters(&mut self, scanner: &mut Scanner) -> Scanned<Vec<Parameter>> {
        let mark = self.store.arena.mark();
        self.pending.clear();
        let parsed = self.list(scanner, 0).map(|()| self.store.parameters(&self.pending));
        self.store.arena.roll_back(mark);
        parsed
    }

    #[inline]
    pub fn keyword<'a>(&mut self, scanner: &mut Scanner<'a>, what: &str) -> Scanned<&'a [u8]> {
        if !matches!(scanner.next_token(), b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!') {
            return Err(scanner.expected(what));
        }
        Ok(self.word(scanner))
    }

    #[inline(always)]
    fn word<'a>(&mut self, scanner: &mut Scanner<'a>) -> &'a [u8] {
        let (word, has_lower_case) = scanner.word();
        if has_lower_case {
            self.quirks.note(Fault::LowerCaseName);
        }
        word
    }

    #[inline]
    fn part<'a>(&mut self, scanner: &mut Scanner<'a>) -> Scanned<&'a [u8]> {
        let name = self.keyword(scanner, "the name of an entity")?;
        let before = self.pending.len();
        self.list(scanner, 0)?;
        self.key.push(name, self.pending.len() - before);
        Ok(name)
    }

    /// Leaves the values of a list in `pending`.
    fn list(&mut self, scanner: &mut Scanner, depth: u16) -> Scanned<()> {
        scanner.expect(b'(', "`(`")?;
        if depth >= limits::NESTING {
            let mut failure = scanner.fault(scanner.at - 1, Fault::DeepNesting);
            failure.finding.expected = Some(limits::NESTING.to_string());
            return Err(failure);
        }
        if scanner.eat(b')') {
            return Ok(());
        }
        loop {
            let cell = self.value(scanner, depth)?;
            self.pending.push(cell);
            if !scanner.eat(b',') {
                return scanner.expect(b')', "`,` or `)`");
            }
        }
    }

    #[inline(always)]
    fn value(&mut self, scanner: &mut Scanner, depth: u16) -> Scanned<Cell> {
        let first = scanner.next_token();
        let second = scanner.input.get(scanner.at + 1).copied().unwrap_or(0);
        let arena = &mut self.store.arena;
        match first {
            b'#' if second.is_ascii_digit() => Ok(arena.name(scanner.name()?)),
            b'$' | b'*' => {
                scanner.at += 1;
                Ok(if first == b'$' { Cell::UNSET } else { Cell::DERIVED })
            }
            b'0'..=b'9' | b'-' | b'+' => numbers::read(scanner, arena, &mut self.quirks),
            b'\'' => {
                let start = arena.text.len();
                strings::read(scanner, &mut arena.text, &mut self.quirks)?;
                Ok(arena.text_since(start))
            }
            b'(' => {
                let before = self.pending.len();
                self.list(scanner, depth + 1)?;
                let cell = self.store.arena.list(&self.pending[before..]);
                self.pending.truncate(before);
                Ok(cell)
            }
            b'.' => self.item(scanner),
            b'"' => self.binary(scanner),
            b'#' | b'@' if second.is_ascii_alphanumeric() => {
                let start = scanner.at;
                scanner.at += 1;
                scanner.word();
                self.quirks.note(Fault::Edition3Value);
                Ok(arena.foreign(&String::from_utf8_lossy(&scanner.input[start..scanner.at])))
            }
            _ => self.typed(scanner, depth),
        }
    }

    fn item(&mut self, scanner: &mut Scanner) -> Scanned<Cell> {
        let start = scanner.at;
        scanner.at += 1;
        let (name, has_lower_case) = scanner.word();
        if name.first().is_some_and(u8::is_ascii_digit) && scanner.peek() != b'.' {
            scanner.at = start;
            return numbers::read(scanner, &mut self.store.arena, &mut self.quirks);
        }
        if name.is_empty() || scanner.peek() != b'.' {
            return Err(scanner.expected("an enumeration item between two dots"));
        }
        scanner.at += 1;
        if has_lower_case {
            self.quirks.note(Fault::LowerCaseName);
        }
        Ok(Cell::symbol(self.store.symbols.intern(&self.store.schema, name)))
    }

    fn binary(&mut self, scanner: &mut Scanner) -> Scanned<Cell> {
        let start = scanner.at;
        scanner.at += 1;
        let (digits, has_lower_case) = scanner.word();
        let is_binary = matches!(digits, [b'0'] | [b'0'..=b'3', _, ..])
            && digits.iter().all(u8::is_ascii_hexdigit)
            && scanner.peek() == b'"';
        if !is_binary {
            return Err(scanner.fault(start, Fault::MalformedBinary));
        }
        scanner.at += 1;
        if has_lower_case {
            self.quirks.note(Fault::LowerCaseHex);
        }
        Ok(self.store.arena.binary(&String::from_utf8_lossy(digits).to_ascii_uppercase()))
    }

    fn typed(&mut self, scanner: &mut Scanner, depth: u16) -> Scanned<Cell> {
        let start = scanner.at;
        let name = self.keyword(scanner, "a value")?;
        if scanner.next_token() != b'(' {
            scanner.at = start;
            return Err(scanner.expected("a value"));
        }
        let before = self.pending.len();
        self.list(scanner, depth + 1)?;
        let inner = match &self.pending[before..] {
            &[inner] => inner,
            // Some writers have `T(#1,#2)` for `T((#1,#2))`.
            several @ [_, ..] if several.iter().all(|cell| cell.is_name()) => {
                self.quirks.note(Fault::BareTypedList);
                self.store.arena.list(several)
            }
            _ => return Err(scanner.fault(start, Fault::MalformedTypedValue)),
        };
        self.pending.truncate(before);
        let name = self.store.symbols.intern(&self.store.schema, name);
        Ok(self.store.arena.typed(name, inner))
    }
}
