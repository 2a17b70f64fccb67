//! The statements of a file, read so that a fault in one costs no other.

mod batch;
mod data;
mod header;
mod links;
mod names;
pub(super) mod pieces;

use expressc_support::threads;

use super::code_page::Conversion;
use super::locator::Locator;
use super::record::RecordParser;
use super::scanner::{Scanned, Scanner};
use super::{Frame, Header, Input, recovery};
use crate::store::{Index, Store};
use crate::{Fault, Finding, Id, Position, Schema, limits};
use batch::Sharing;

/// The instances of a file, all else that it holds, and what is wrong with its text.
type Read = (Store, Frame, Vec<Finding>);

/// Reads a whole file.
pub(crate) fn read(schema: &Schema, input: &Input) -> Read {
    threads::with_jobs(input.jobs, || {
        let on_disk = input.on_disk();
        let in_pieces = on_disk.and_then(|file| pieces::read(schema, input, input.head(), file));
        in_pieces.unwrap_or_else(|| {
            let text = input.bytes();
            let mut reader = Reader::new(schema, input, text);
            reader.findings.extend(input.failure().map(pieces::unreadable));
            reader.header();
            reader.statements(Sharing::for_bytes(text.len()));
            reader.finish()
        })
    })
}

pub(super) fn read_header(input: &Input) -> Header {
    let mut reader = Reader::new(&Schema::empty(), input, input.head());
    reader.header();
    reader.frame.header
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    locator: Locator,
    parser: RecordParser,
    frame: Frame,
    /// They have no messages until the file has been read.
    findings: Vec<Finding>,
    /// How many findings are about no instance.
    nameless_findings: usize,
    /// How far the last failed parse ran. Statements before this are parsed within their likely
    /// bounds, so that no stretch of the file is parsed over and over.
    overrun: usize,
    /// The instances whose `&SCOPE` is open, and where.
    scopes: Vec<(Id, Position)>,
    /// Each name that an anchor refers to, and where.
    anchors: Vec<(Id, Position)>,
    /// Whether a `DATA` section is open.
    is_in_data: bool,
    /// Whether the file uses edition 3, by its header or by its sections.
    is_edition_3: bool,
    /// Unescaped UTF-8 is warned of once.
    has_seen_utf8: bool,
    /// If there is one, the UTF-8 that the parser sees was a code page in the file.
    conversion: Option<Conversion>,
}

type Parse<'p, T> = &'p dyn Fn(&mut RecordParser, &mut Scanner) -> Scanned<T>;

impl<'a> Reader<'a> {
    fn new(schema: &Schema, input: &Input, text: &'a [u8]) -> Self {
        let warning = |&fault: &Fault| Finding::of(fault).at(Position::START);
        Self {
            scanner: Scanner::new(text),
            locator: Locator::starting_at(0),
            parser: RecordParser::new(Store::new(schema.clone())),
            frame: Frame::default(),
            findings: input.note.iter().map(warning).collect(),
            nameless_findings: 0,
            overrun: 0,
            scopes: Vec::new(),
            anchors: Vec::new(),
            is_in_data: false,
            is_edition_3: false,
            has_seen_utf8: input.was_utf16,
            conversion: input.conversion,
        }
    }

    fn finish(mut self) -> Read {
        self.report_open_scopes();
        self.resolve_names();
        if let Some((at, finding)) = self.conversion.and_then(|it| it.invalid_warning()) {
            let position = Locator::starting_at(0).locate(self.scanner.input, at);
            self.findings.push(finding.at(position));
        }
        (self.parser.store, self.frame, self.findings.into_iter().map(Finding::worded).collect())
    }

    #[inline]
    fn locate(&mut self, at: usize) -> Position {
        self.locator.locate(self.scanner.input, at)
    }

    /// Adds `finding`, which is at the byte `at`.
    #[cold]
    fn report(&mut self, at: usize, finding: Finding) {
        self.nameless_findings += usize::from(finding.instance.is_none());
        let finding = match self.nameless_findings.checked_sub(limits::STRAY_FINDINGS) {
            Some(0) if finding.instance.is_none() => Finding::of(Fault::TooManyFaults),
            Some(_) if finding.instance.is_none() => return,
            _ => finding,
        };
        let position = self.locate(at);
        self.findings.push(finding.at(position));
    }

    fn report_here(&mut self, fault: Fault) {
        self.report(self.scanner.at, Finding::of(fault));
    }

    fn report_quirks(&mut self, start: usize, instance: Option<Id>) {
        for quirk in std::mem::take(&mut self.parser.quirks.0) {
            let finding = match quirk {
                Fault::UnescapedUtf8 => self.unescaped_warning(),
                Fault::Edition3Value if self.is_edition_3 => None,
                _ => Some(Finding::of(quirk)),
            };
            finding.into_iter().for_each(|finding| self.report(start, finding.on(instance)));
        }
    }

    /// The warning of unescaped characters, the first time that one is due. Edition 3 allows them,
    /// but only in UTF-8.
    fn unescaped_warning(&mut self) -> Option<Finding> {
        let is_allowed = self.is_edition_3 && self.conversion.is_none();
        if is_allowed || std::mem::replace(&mut self.has_seen_utf8, true) {
            return None;
        }
        Some(self.conversion.map_or(Finding::of(Fault::UnescapedUtf8), |it| it.unescaped_warning()))
    }

    /// Moves to the next statement, and gives its first byte.
    #[inline]
    fn next_statement(&mut self) -> u8 {
        match self.scanner.next_token() {
            b'#' if self.scanner.doubtful_comment.is_none() => b'#',
            _ => self.skip_debris(),
        }
    }

    fn skip_debris(&mut self) -> u8 {
        loop {
            let byte = self.scanner.next_token();
            if let Some(at) = self.scanner.doubtful_comment.take() {
                self.report(at, Finding::of(Fault::DoubtfulComment));
            }
            if byte == b';' {
                self.report_here(Fault::StraySemicolon);
                while self.scanner.eat(b';') {}
            } else if self.scanner.rest().starts_with(b"/*") {
                self.report_here(Fault::UnclosedComment);
                self.skip_statement(self.scanner.at);
            } else {
                return byte;
            }
        }
    }

    /// Takes a keyword that is a whole statement.
    fn eat_statement(&mut self, keyword: &str) -> bool {
        if !self.scanner.eat_keyword(keyword) {
            return false;
        }
        let start = self.scanner.at - keyword.len();
        if self.text_since(start) != keyword.as_bytes() {
            self.report(start, Finding::of(Fault::LowerCaseName));
        }
        if !self.scanner.eat(b';') {
            self.report(start, Finding::of(Fault::KeywordWithoutSemicolon).naming(keyword));
        }
        true
    }

    fn text_since(&self, start: usize) -> &'a [u8] {
        self.scanner.input[start..self.scanner.at].trim_ascii_end()
    }

    /// Moves past the faulty statement at `start`.
    fn skip_statement(&mut self, start: usize) {
        self.scanner.at = start + recovery::statement_length(&self.scanner.input[start..]);
    }

    fn next_index(&self) -> Index {
        self.parser.store.next_index()
    }

    /// Parses one statement, and moves past it even if it is faulty.
    #[inline(always)]
    fn statement<T>(
        &mut self,
        parse: impl Fn(&mut RecordParser, &mut Scanner) -> Scanned<T> + Copy,
    ) -> Scanned<T> {
        let start = self.scanner.at;
        if start >= self.overrun {
            if let Ok(parsed) = self.parser.attempt(&mut self.scanner, parse) {
                return Ok(parsed);
            }
            self.overrun = self.scanner.at;
        }
        self.statement_within_bounds(start, &parse)
    }

    #[cold]
    fn statement_within_bounds<T>(&mut self, start: usize, parse: Parse<T>) -> Scanned<T> {
        self.scanner.doubtful_comment = None;
        self.skip_statement(start);
        let text = self.text_since(start);
        let mut bounded = Scanner::new(&self.scanner.input[..start + text.len()]);
        bounded.at = start;
        let fault = match self.parser.attempt(&mut bounded, parse) {
            Ok(parsed) => {
                self.scanner.at = bounded.at;
                return Ok(parsed);
            }
            Err(fault) => fault,
        };
        self.mended(text, parse).ok_or(fault)
    }

    /// Parses a statement that only lacks its end, or has line ends within its tokens, which the
    /// standard allows (5.6) though few writers do it.
    fn mended<T>(&mut self, text: &[u8], parse: Parse<T>) -> Option<T> {
        let whole = |parser: &mut RecordParser, scanner: &mut Scanner| {
            let parsed = parse(parser, scanner)?;
            scanner.next_token();
            if scanner.is_at_end() { Ok(parsed) } else { Err(scanner.expected("no more")) }
        };
        let joined = |text: &[u8]| text.iter().copied().filter(|b| !b"\r\n".contains(b)).collect();
        let mut read = |text: Vec<u8>| self.parser.attempt(&mut Scanner::new(&text), whole).ok();
        if let Some(parsed) = read(joined(text)) {
            return Some(parsed);
        }
        let closed = [text, recovery::closing(text).as_bytes()].concat();
        let parsed = read(joined(&closed)).or_else(|| read(closed))?;
        self.parser.quirks.note(Fault::MissingSemicolon);
        Some(parsed)
    }
}
