//! What follows the header: sections and their instances.

use std::ops::ControlFlow;

use super::Reader;
use crate::part21::Interlude;
use crate::part21::record::RecordParser;
use crate::part21::recovery::{self, starts_instance};
use crate::part21::scanner::{Failure, Scanned, Scanner};
use crate::store::{Index, Mapping, Row, ShapeId, ShapeKey};
use crate::{Fault, Finding, Id, Parameter};

impl Reader<'_> {
    pub(super) fn report_open_scopes(&mut self) {
        for (id, position) in std::mem::take(&mut self.scopes) {
            self.findings.push(Finding::of(Fault::UnclosedScope).at(position).on(id));
        }
    }

    /// Reads each statement that starts before the byte `limit`. Breaks off if none is left.
    pub(super) fn statements_before(&mut self, limit: usize) -> ControlFlow<()> {
        loop {
            let byte = self.next_statement();
            let start = self.scanner.at;
            if self.scanner.is_at_end() {
                self.early_end();
                return ControlFlow::Break(());
            } else if start >= limit {
                return ControlFlow::Continue(());
            } else if byte == b'#' {
                if !std::mem::replace(&mut self.is_in_data, true) {
                    self.report_here(Fault::MissingData);
                }
                self.instance();
            } else if self.eat_statement("END-ISO-10303-21") {
                if self.is_in_data {
                    self.report(start, Finding::of(Fault::UnclosedSection).naming("DATA"));
                }
                self.trailer();
                return ControlFlow::Break(());
            } else {
                self.other_statement(start);
            }
        }
    }

    fn other_statement(&mut self, start: usize) {
        if self.eat_statement("ENDSEC") {
            if !std::mem::take(&mut self.is_in_data) {
                self.report(start, Finding::of(Fault::StrayEndsec));
            }
        } else if self.scanner.clone().eat_keyword("DATA") {
            if std::mem::replace(&mut self.is_in_data, true) {
                self.report(
                    self.scanner.at,
                    Finding::of(Fault::UnclosedSection).naming("the section before this"),
                );
            }
            self.data_section();
        } else if self.linking_section() {
            self.is_in_data = false;
        } else if !self.scope_end() {
            let fault = self.scanner.expected("an instance such as `#1=…`");
            self.skip_statement(start);
            self.scrap(start, None, &fault);
        }
    }

    fn early_end(&mut self) {
        let is_data = |(_, interlude): &(_, _)| matches!(interlude, Interlude::Section(_));
        let has_data =
            self.frame.interludes.iter().any(is_data) || !self.parser.store.rows.is_empty();
        let finding = match (self.is_in_data, has_data) {
            (true, _) => Finding::of(Fault::CutOffInData),
            (_, false) => Finding::of(Fault::CutOffBeforeData),
            _ => Finding::of(Fault::MissingKeyword).expecting("END-ISO-10303-21;"),
        };
        self.report(self.scanner.input.trim_ascii_end().len(), finding);
    }

    fn data_section(&mut self) {
        let start = self.scanner.at;
        match self.statement(section_start) {
            Ok(parameters) => {
                self.frame.interludes.push((self.next_index(), Interlude::Section(parameters)));
                self.report_quirks(start, None);
            }
            Err(fault) => self.scrap(start, None, &fault),
        }
    }

    fn trailer(&mut self) {
        self.scanner.next_token();
        let rest = self.scanner.rest();
        // Some writers pad with zeros, or end with the DOS end-of-file mark.
        if rest.iter().all(|byte| byte.is_ascii_control() || *byte == b' ') {
            return;
        }
        if memchr::memchr_iter(b'#', rest).any(|at| starts_instance(&rest[at..])) {
            self.report_here(Fault::InstancesAfterEnd);
        } else if !self.scanner.clone().eat_keyword("SIGNATURE") {
            self.report_here(Fault::TextAfterEnd);
        }
        self.frame.trailer = rest.trim_ascii_end().into();
    }

    #[inline]
    fn instance(&mut self) {
        let start = self.scanner.at;
        match self.statement(instance) {
            Ok((id, content)) => self.add_row(id, content, start),
            Err(fault) => self.unreadable(start, &fault),
        }
    }

    #[inline]
    pub(super) fn add_row(&mut self, id: Id, (shape, first): (ShapeId, u32), start: usize) {
        let position = self.locate(start);
        self.parser.store.rows.push(Row { id, shape, first, position });
        if !self.parser.quirks.0.is_empty() {
            self.report_quirks(start, Some(id));
        }
    }

    /// Keeps the faulty statement that was just passed, under its name if it has one.
    #[cold]
    pub(super) fn unreadable(&mut self, start: usize, fault: &Failure) {
        let text = self.text_since(start);
        let mut scanner = Scanner::new(text);
        // A bare `#12` may be a reference that strayed from its record, or half of a name.
        let name = (text.starts_with(b"#").then(|| scanner.name().ok()).flatten())
            .filter(|_| matches!(scanner.next_token(), b'=' | b'(' | b'A'..=b'Z' | b'a'..=b'z'));
        let Some(id) = name else { return self.scrap(start, None, fault) };
        if scanner.eat(b'=') && scanner.eat_keyword("&SCOPE") {
            self.scanner.at = start + scanner.at;
            return self.scope_start(id, start);
        }
        let content = self.keep_as_text(self.next_index(), text);
        self.add_row(id, content, start);
        self.report(fault.at, fault.finding.clone().on(name));
    }

    /// Keeps the faulty statement that was just passed, as text between instances.
    fn scrap(&mut self, start: usize, about: Option<Id>, fault: &Failure) {
        let text = self.text_since(start).into();
        self.frame.interludes.push((self.next_index(), Interlude::Scrap(text)));
        self.report(fault.at, fault.finding.clone().on(about));
    }

    /// The content of a row that is only `text`, but still counts as a user of the names in it.
    pub(super) fn keep_as_text(&mut self, index: Index, text: &[u8]) -> (ShapeId, u32) {
        self.frame.unreadable.insert(index, text.into());
        let store = &mut self.parser.store;
        let names = recovery::names(text).skip(1);
        let references: Vec<_> = names.map(|id| store.arena.name(id)).collect();
        let references = store.arena.list(&references);
        let mut key = ShapeKey::new(Mapping::Unreadable);
        key.push(b"", 1);
        (store.intern_shape(&key), store.arena.push(&[references]).start)
    }

    /// Names are unique in the whole file, so a scope's instances can be read as any others.
    fn scope_start(&mut self, id: Id, start: usize) {
        let position = self.locate(start);
        self.scopes.push((id, position));
        self.report(start, Finding::of(Fault::Scope).on(id));
    }

    /// Takes `ENDSCOPE` and the record of the scope's owner, if they are next.
    fn scope_end(&mut self) -> bool {
        let (start, is_next) = (self.scanner.at, self.scanner.clone().eat_keyword("ENDSCOPE"));
        let Some((id, _)) = self.scopes.pop_if(|_| is_next) else { return false };
        match self.statement(scope_owner) {
            Ok(content) => self.add_row(id, content, start),
            Err(fault) => self.scrap(start, Some(id), &fault),
        }
        true
    }
}

#[inline(always)]
pub(super) fn instance(
    parser: &mut RecordParser,
    scanner: &mut Scanner,
) -> Scanned<(Id, (ShapeId, u32))> {
    let id = scanner.name()?;
    scanner.expect(b'=', "`=`")?;
    Ok((id, parser.instance(scanner)?))
}

fn section_start(parser: &mut RecordParser, scanner: &mut Scanner) -> Scanned<Vec<Parameter>> {
    parser.keyword(scanner, "DATA")?;
    let has_parameters = scanner.next_token() == b'(';
    let parameters = if has_parameters { parser.parameters(scanner)? } else { Vec::new() };
    parser.end(scanner).map(|()| parameters)
}

fn scope_owner(parser: &mut RecordParser, scanner: &mut Scanner) -> Scanned<(ShapeId, u32)> {
    parser.keyword(scanner, "ENDSCOPE")?;
    if scanner.eat(b'/') {
        while scanner.next_token() == b'#' {
            scanner.name()?;
            scanner.eat(b',');
        }
        scanner.expect(b'/', "`/` after the exported names")?;
    }
    parser.instance(scanner)
}
