//! The sections of a file.

use super::quirk::Quirk;
use super::record::RecordParser;
use super::recovery::skip_record;
use super::scanner::{Fault, Locator, Scanned, Scanner};
use super::{Frame, Header, HeaderRecord, Input, Interlude};
use crate::store::{Index, Mapping, Names, Row, ShapeId, ShapeKey, Store};
use crate::{Code, Finding, Id, Position, Schema};

/// Reads a whole file. What is wrong with its text is in the findings.
pub(crate) fn read(schema: &Schema, input: &Input) -> (Store, Frame, Vec<Finding>) {
    let mut reader = Reader::new(schema, input);
    reader.header();
    reader.body();
    reader.link();
    (reader.parser.store, reader.frame, reader.findings)
}

pub(super) fn read_header(input: &Input) -> Header {
    let mut reader = Reader::new(&Schema::empty(), input);
    reader.header();
    reader.frame.header
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    locator: Locator,
    parser: RecordParser,
    frame: Frame,
    findings: Vec<Finding>,
    /// Where each instance starts.
    offsets: Vec<u32>,
    /// Whether unescaped UTF-8 is allowed, or has been warned of.
    accepts_utf8: bool,
}

impl<'a> Reader<'a> {
    fn new(schema: &Schema, input: &'a Input) -> Self {
        let warning = |&note: &&str| Finding::new(Code::Nonstandard, note).at(Position::START);
        Self {
            scanner: Scanner::new(input.bytes()),
            locator: Locator::new(input.bytes()),
            parser: RecordParser::new(Store::new(schema.clone())),
            frame: Frame::default(),
            findings: input.note.iter().map(warning).collect(),
            offsets: Vec::new(),
            accepts_utf8: true,
        }
    }

    fn report(&mut self, code: Code, at: usize, instance: Option<Id>, message: impl Into<String>) {
        let position = self.locator.locate(self.scanner.input, at);
        self.findings.push(Finding::new(code, message).at(position).on(instance));
    }

    fn report_here(&mut self, code: Code, message: &str) {
        self.report(code, self.scanner.at, None, message);
    }

    /// Takes a keyword that is a whole statement.
    fn eat_statement(&mut self, keyword: &str) -> bool {
        let is_next = self.scanner.eat_keyword(keyword);
        if is_next && !self.scanner.eat(b';') {
            self.report_here(Code::Nonstandard, &format!("{keyword} lacks its semicolon"));
        }
        is_next
    }

    fn text_since(&self, start: usize) -> Box<[u8]> {
        self.scanner.input[start..self.scanner.at].trim_ascii_end().into()
    }

    fn header(&mut self) {
        if !self.eat_statement("ISO-10303-21") {
            self.report_here(Code::Nonstandard, "the file does not start with ISO-10303-21;");
            let rest = self.scanner.rest();
            let start = memchr::memmem::find(&rest[..rest.len().min(4096)], b"ISO-10303-21;");
            if let Some(len) = start.filter(|&len| !rest[..len].ends_with(b"END-")) {
                self.scanner.at += len;
                self.eat_statement("ISO-10303-21");
            }
        }
        let header_position = self.locator.locate(self.scanner.input, self.scanner.at);
        if self.eat_statement("HEADER") {
            while !self.eat_statement("ENDSEC") {
                let is_over = self.scanner.clone().eat_keyword("DATA") || self.scanner.is_at_end();
                if is_over || self.scanner.peek() == b'#' {
                    self.report_here(Code::Header, "the header has no ENDSEC");
                    break;
                }
                self.header_record();
            }
        }
        let faults = self.frame.header.faults().into_iter();
        self.findings.extend(faults.map(|(position, fault)| {
            Finding::new(Code::Header, fault).at(position.unwrap_or(header_position))
        }));
        self.accepts_utf8 = self.frame.header.is_edition_3();
    }

    fn header_record(&mut self) {
        let start = self.scanner.at;
        let position = self.locator.locate(self.scanner.input, start);
        let parsed = self.parser.keyword(&mut self.scanner, "a header record").and_then(|name| {
            let parameters = self.parser.parameters(&mut self.scanner)?;
            self.scanner.expect(b';', "`;`")?;
            Ok(HeaderRecord::new(&String::from_utf8_lossy(name), parameters))
        });
        match parsed {
            Ok(record) => {
                self.frame.header.records.push(HeaderRecord { position: Some(position), ..record });
                self.report_quirks(start, None);
            }
            Err(fault) => {
                self.parser.quirks.0.clear();
                self.scanner.at = start;
                skip_header_record(&mut self.scanner);
                self.frame.header_scraps.push(self.text_since(start));
                self.report(Code::Header, fault.at.min(self.scanner.at), None, fault.message);
            }
        }
    }

    fn body(&mut self) {
        let size = self.scanner.input.len();
        self.parser.store.rows.reserve(size / 64);
        self.parser.store.arena.cells.reserve(size / 12);
        let mut in_section = false;
        loop {
            let byte = self.scanner.next_token();
            let start = self.scanner.at;
            if byte == b'#' {
                if !std::mem::replace(&mut in_section, true) {
                    self.report_here(Code::Nonstandard, "instances stand outside a DATA section");
                }
                self.instance();
            } else if self.scanner.is_at_end() && in_section {
                return self.report_here(Code::Syntax, "the file is cut off: DATA has no ENDSEC");
            } else if self.scanner.is_at_end() && self.frame.interludes.is_empty() {
                return self
                    .report_here(Code::Syntax, "the file is cut off: it has no DATA section");
            } else if self.scanner.is_at_end() {
                return self.report_here(Code::Nonstandard, "the file lacks END-ISO-10303-21;");
            } else if self.eat_statement("END-ISO-10303-21") {
                if in_section {
                    self.report(Code::Nonstandard, start, None, "DATA has no ENDSEC");
                }
                return self.trailer();
            } else if self.eat_statement("ENDSEC") {
                in_section = false;
            } else if self.scanner.eat_keyword("DATA") {
                in_section = true;
                self.data_section(start);
            } else if self.eat_statement("ANCHOR") || self.eat_statement("REFERENCE") {
                self.linking_section(start);
            } else if self.scanner.eat(b';') {
                self.report(Code::Nonstandard, start, None, "a semicolon that ends no record");
            } else {
                let fault = self.scanner.expected("an instance such as `#1=…`");
                self.unreadable(start, None, &fault);
            }
        }
    }

    fn next_index(&self) -> Index {
        Index(self.parser.store.rows.len() as u32)
    }

    fn data_section(&mut self, start: usize) {
        let has_parameters = self.scanner.next_token() == b'(';
        let parsed =
            if has_parameters { self.parser.parameters(&mut self.scanner) } else { Ok(vec![]) };
        match parsed {
            Ok(parameters) => {
                self.frame.interludes.push((self.next_index(), Interlude::Section(parameters)));
                self.report_quirks(start, None);
                if !self.scanner.eat(b';') {
                    self.report(Code::Nonstandard, start, None, "DATA lacks its semicolon");
                }
            }
            Err(fault) => self.unreadable(start, None, &fault),
        }
    }

    /// Keeps an `ANCHOR` or `REFERENCE` section of edition 3, and notes the names in it.
    fn linking_section(&mut self, start: usize) {
        while !self.eat_statement("ENDSEC") && !self.scanner.is_at_end() {
            let at = self.scanner.at;
            let close = match self.scanner.peek() {
                b'<' => b'>',
                b'\'' => b'\'',
                b'#' => {
                    match self.scanner.name() {
                        Ok(id) if self.scanner.eat(b'=') => {
                            let shape =
                                self.parser.store.intern_shape(&ShapeKey::new(Mapping::External));
                            self.add_row(id, (shape, 0), at);
                        }
                        name => self.frame.anchored.extend(name),
                    }
                    continue;
                }
                _ => {
                    self.scanner.at += 1;
                    continue;
                }
            };
            let rest = self.scanner.rest();
            self.scanner.at += memchr::memchr(close, &rest[1..]).map_or(rest.len(), |len| len + 2);
        }
        self.frame.linking_sections.push(self.text_since(start));
    }

    fn trailer(&mut self) {
        self.scanner.next_token();
        let rest = self.scanner.rest();
        // Some writers pad with zeros, or end with the DOS end-of-file mark.
        if rest.iter().all(|byte| byte.is_ascii_control() || *byte == b' ') {
            return;
        }
        if !self.scanner.clone().eat_keyword("SIGNATURE") {
            self.report_here(
                Code::Nonstandard,
                "text after END-ISO-10303-21; is kept, but not read",
            );
        }
        self.frame.trailer = rest.trim_ascii_end().into();
    }

    #[inline]
    fn instance(&mut self) {
        let start = self.scanner.at;
        let mark = self.parser.store.arena.mark();
        let mut name = None;
        let fault = match parse_instance(&mut self.parser, &mut self.scanner, &mut name) {
            Ok((id, content)) => return self.add_row(id, content, start),
            Err(fault) => fault,
        };

        // Line ends may fall anywhere, even within a token (5.6), though few writers put them there.
        self.parser.store.arena.roll_back(mark);
        self.parser.quirks.0.clear();
        self.scanner.at = start;
        skip_record(&mut self.scanner);
        let mut joined = self.text_since(start).into_vec();
        joined.retain(|byte| !b"\r\n".contains(byte));
        let mut retry = Scanner::new(&joined);
        match parse_instance(&mut self.parser, &mut retry, &mut None) {
            Ok((id, content)) if retry.is_at_end() => self.add_row(id, content, start),
            _ => {
                self.parser.store.arena.roll_back(mark);
                self.unreadable(start, name, &fault);
            }
        }
    }

    #[inline]
    fn add_row(&mut self, id: Id, (shape, first): (ShapeId, u32), start: usize) {
        let position = self.locator.locate(self.scanner.input, start);
        self.parser.store.rows.push(Row { id, shape, first, position });
        self.offsets.push(start as u32);
        if !self.parser.quirks.0.is_empty() {
            self.report_quirks(start, Some(id));
        }
    }

    fn report_quirks(&mut self, start: usize, instance: Option<Id>) {
        for quirk in std::mem::take(&mut self.parser.quirks.0) {
            if quirk != Quirk::Utf8 || !std::mem::replace(&mut self.accepts_utf8, true) {
                self.report(Code::Nonstandard, start, instance, about(instance, quirk.message()));
            }
        }
    }

    /// Keeps the text of the record at `start`, and reports its fault.
    fn unreadable(&mut self, start: usize, name: Option<Id>, fault: &Fault) {
        self.parser.quirks.0.clear();
        let index = self.next_index();
        if let Some(id) = name {
            let content = self.keep_as_text(index, start);
            self.add_row(id, content, start);
        } else {
            self.scanner.at = start;
            skip_record(&mut self.scanner);
            self.frame.interludes.push((index, Interlude::Scrap(self.text_since(start))));
        }
        if fault.at > self.scanner.at {
            self.report(Code::Syntax, start, name, about(name, "a string is never closed"));
        } else {
            self.report(Code::Syntax, fault.at, name, about(name, &fault.message));
        }
    }

    fn keep_as_text(&mut self, index: Index, start: usize) -> (ShapeId, u32) {
        self.scanner.at = start;
        let names = skip_record(&mut self.scanner);
        self.frame.unreadable.insert(index, self.text_since(start));
        let store = &mut self.parser.store;
        let references: Vec<_> = names.into_iter().map(|id| store.arena.name(id)).collect();
        let references = store.arena.list(&references);
        let mut key = ShapeKey::new(Mapping::Unreadable);
        key.push(b"", 1);
        (store.intern_shape(&key), store.arena.push(&[references]).start)
    }

    /// Turns names into references. The first record with a name keeps it.
    fn link(&mut self) {
        let rows = &self.parser.store.rows;
        let largest = rows.iter().map(|row| row.id).max().unwrap_or(Id(0));
        let mut names = Names::for_file(rows.len(), largest);
        for index in (0..rows.len() as u32).map(Index) {
            let Row { id, position, .. } = *self.parser.store.row(index);
            let Some(first) = names.get(id) else {
                names.set(id, Some(index));
                continue;
            };
            let line = self.parser.store.row(first).position.line;
            let message = format!("{id} is already defined on line {line}");
            self.findings.push(Finding::new(Code::DuplicateId, message).at(position).on(id));
            let (shape, first) = self.keep_as_text(index, self.offsets[index.0 as usize] as usize);
            self.parser.store.rows[index.0 as usize] = Row { id, shape, first, position };
        }
        let store = &mut self.parser.store;
        let mut largest = largest;
        store.arena.resolve_names(|id| {
            largest = largest.max(id);
            names.get(id)
        });
        store.names = names;
        store.largest_name = largest;
    }
}

#[inline]
fn parse_instance(
    parser: &mut RecordParser,
    scanner: &mut Scanner,
    name: &mut Option<Id>,
) -> Scanned<(Id, (ShapeId, u32))> {
    let id = *name.insert(scanner.name()?);
    scanner.expect(b'=', "`=`")?;
    Ok((id, parser.instance(scanner)?))
}

/// Skips to the end of a faulty header record, which may hold a stray apostrophe.
fn skip_header_record(scanner: &mut Scanner) {
    let start = scanner.at;
    skip_record(scanner);
    let skipped = &scanner.input[start..scanner.at];
    if let Some(next) = memchr::memmem::find(&skipped[1..], b"FILE_") {
        scanner.at = start + 1 + next;
    }
}

fn about(instance: Option<Id>, message: &str) -> String {
    instance.map_or_else(|| message.to_owned(), |id| format!("{id}: {message}"))
}
