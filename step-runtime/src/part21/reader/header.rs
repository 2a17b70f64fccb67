//! The start of a file, up to the end of its header.

use super::Reader;
use crate::part21::record::RecordParser;
use crate::part21::recovery::starts_instance;
use crate::part21::scanner::{Scanned, Scanner};
use crate::part21::{AFTER_HEADER, HeaderRecord, input};
use crate::{Code, Fault, Finding, Position};

impl Reader<'_> {
    pub(super) fn header(&mut self) {
        if !self.eat_statement("ISO-10303-21") {
            self.skip_preamble();
        }
        self.next_statement();
        let position = self.locate(self.scanner.at);
        let (mut is_opened, mut is_closed, mut first_utf8) = (false, false, None);
        while !is_closed {
            self.next_statement();
            if self.eat_statement("HEADER") {
                is_opened = true;
            } else if self.eat_statement("ENDSEC") {
                is_closed = true;
            } else if self.is_past_header() {
                break;
            } else {
                let utf8 = self.header_record();
                first_utf8 = first_utf8.or(utf8);
            }
        }

        let (header, scraps) = (&self.frame.header, &self.frame.header_scraps);
        let mut faults = Vec::new();
        if !is_opened && header.records.is_empty() && scraps.is_empty() {
            faults.push(Finding::of(Fault::MissingHeader));
        } else {
            let lacks = [(is_opened, "HEADER;"), (is_closed, "ENDSEC;")];
            for (_, keyword) in lacks.into_iter().filter(|(is_there, _)| !is_there) {
                faults.push(Finding::of(Fault::IncompleteHeader).expecting(keyword));
            }
            let is_damaged =
                |name: &str| scraps.iter().any(|(_, text)| text.starts_with(name.as_bytes()));
            faults.extend(header.faults(is_damaged));
        }
        let placed = |it: Finding| Finding { position: it.position.or(Some(position)), ..it };
        self.findings.extend(faults.into_iter().map(placed));

        self.is_edition_3 = header.is_edition_3();
        if let Some(position) = first_utf8
            && let Some(finding) = self.unescaped_warning()
        {
            self.findings.push(finding.at(position));
        }
    }

    fn skip_preamble(&mut self) {
        let Some(len) = input::preamble_length(self.scanner.rest()) else {
            let finding = Finding::of(Fault::MissingKeyword).expecting("ISO-10303-21;");
            return self.report(self.scanner.at, finding);
        };
        self.report_here(Fault::TextBeforeStart);
        self.scanner.at += len;
        self.eat_statement("ISO-10303-21");
    }

    fn is_past_header(&self) -> bool {
        self.scanner.is_at_end()
            || starts_instance(self.scanner.rest())
            || AFTER_HEADER.iter().any(|keyword| self.scanner.clone().eat_keyword(keyword))
    }

    /// Gives its position if it has unescaped UTF-8, which only the whole header can judge.
    fn header_record(&mut self) -> Option<Position> {
        let start = self.scanner.at;
        let position = self.locate(start);
        match self.statement(record) {
            Ok(record) => {
                self.frame.header.records.push(HeaderRecord { position: Some(position), ..record });
                let has_utf8 = self.parser.quirks.take(Fault::UnescapedUtf8);
                self.report_quirks(start, None);
                has_utf8.then_some(position)
            }
            Err(fault) => {
                let before = self.frame.header.records.len();
                self.frame.header_scraps.push((before, self.text_since(start).into()));
                self.report(fault.at, Finding { code: Code::Header, ..fault.finding });
                None
            }
        }
    }
}

fn record(parser: &mut RecordParser, scanner: &mut Scanner) -> Scanned<HeaderRecord> {
    let start = scanner.at;
    let name = parser.keyword(scanner, "a header record")?;
    let record = HeaderRecord::new(&String::from_utf8_lossy(name), parser.parameters(scanner)?);
    if !record.is_well_named() {
        return Err(scanner.fault(start, Fault::SectionAsRecord));
    }
    parser.end(scanner).map(|()| record)
}
