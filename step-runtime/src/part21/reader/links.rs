//! The `ANCHOR` and `REFERENCE` sections of edition 3. Their entries are kept as text.

use super::{Reader, data};
use crate::part21::record::RecordParser;
use crate::part21::scanner::{Failure, Scanned, Scanner};
use crate::part21::{AFTER_HEADER, Interlude, strings};
use crate::store::{Mapping, ShapeKey};
use crate::{Fault, Finding, Id};

struct Entry {
    /// The name that it gives to an instance in another file.
    defines: Option<Id>,
    /// The name that it gives to a value in another file.
    defines_value: Option<Id>,
    /// Where that instance or value is.
    address: Option<String>,
    uses: Vec<Id>,
    /// It alone, as it can be written.
    text: Box<[u8]>,
}

impl Reader<'_> {
    /// Takes such a section, if one is next.
    pub(super) fn linking_section(&mut self) -> bool {
        let Some(keyword) = ["ANCHOR", "REFERENCE"].into_iter().find(|it| self.eat_statement(it))
        else {
            return false;
        };
        self.is_edition_3 = true;
        loop {
            self.next_statement();
            if self.eat_statement("ENDSEC") {
                return true;
            }
            if self.is_past_links() {
                self.report(self.scanner.at, Finding::of(Fault::UnclosedSection).naming(keyword));
                return true;
            }
            self.link(keyword);
        }
    }

    fn is_past_links(&self) -> bool {
        let mut ahead = Scanner::new(self.scanner.rest());
        if ahead.peek() != b'#' {
            return ahead.is_at_end() || AFTER_HEADER.iter().any(|it| ahead.eat_keyword(it));
        }
        let value = ahead.name().ok().and(ahead.rest().trim_ascii_start().strip_prefix(b"="));
        let first = value.and_then(|value| value.trim_ascii_start().first());
        first.is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b'(')
    }

    fn link(&mut self, section: &'static str) {
        let start = self.scanner.at;
        let Entry { defines, defines_value, address, uses, text } = match self.statement(entry) {
            Ok(entry) => entry,
            Err(fault) => return self.faulty_link(start, &fault),
        };
        self.frame.interludes.push((self.next_index(), Interlude::Link { section, text }));
        let position = self.locate(start);
        self.frame.addresses.extend(address.map(|address| (address, position)));
        self.anchors.extend(uses.into_iter().map(|id| (id, position)));
        self.parser.store.outside_values.extend(defines_value);
        if let Some(id) = defines {
            let shape = self.parser.store.intern_shape(&ShapeKey::new(Mapping::External));
            self.add_row(id, (shape, 0), start);
        }
        self.report_quirks(start, None);
    }

    fn faulty_link(&mut self, start: usize, fault: &Failure) {
        if self.scanner.input[start] == b'#' {
            self.scanner.at = start;
            if let Ok((id, content)) = self.statement(data::instance) {
                self.report(start, Finding::of(Fault::MisplacedInstance).on(id));
                return self.add_row(id, content, start);
            }
        }
        self.unreadable(start, fault);
    }
}

fn entry(parser: &mut RecordParser, scanner: &mut Scanner) -> Scanned<Entry> {
    let start = scanner.at;
    let (mut defines, mut defines_value, mut uses) = (None, None, Vec::new());
    let mut address = None;
    match scanner.peek() {
        b'<' => resource(scanner)?,
        b'#' => defines = Some(scanner.name()?),
        b'@' => defines_value = Some(scanner.name()?),
        _ => return Err(scanner.expected("an anchor or a reference")),
    }
    scanner.expect(b'=', "`=`")?;
    if scanner.input[start] == b'<' {
        anchor_item(parser, scanner, &mut uses)?;
    } else if scanner.next_token() == b'<' {
        let first = scanner.at + 1;
        resource(scanner)?;
        address = Some(String::from_utf8_lossy(&scanner.input[first..scanner.at - 1]).into_owned());
    } else {
        return Err(scanner.expected("an address between `<` and `>`"));
    }
    scanner.expect(b';', "`;`")?;
    Ok(Entry {
        defines,
        defines_value,
        address,
        uses,
        text: scanner.input[start..scanner.at].into(),
    })
}

/// Passes the value and the tags of an anchor, and notes the names in them.
fn anchor_item(
    parser: &mut RecordParser,
    scanner: &mut Scanner,
    uses: &mut Vec<Id>,
) -> Scanned<()> {
    loop {
        match scanner.next_token() {
            b';' => return Ok(()),
            b'<' => resource(scanner)?,
            b'\'' => strings::read(scanner, &mut String::new(), &mut parser.quirks)?,
            b'#' if scanner.rest().get(1).is_some_and(u8::is_ascii_digit) => {
                uses.push(scanner.name()?);
            }
            b'=' | b'/' | 0 => return Err(scanner.expected("`;`")),
            _ => scanner.at += 1,
        }
    }
}

/// Passes `<…>`.
fn resource(scanner: &mut Scanner) -> Scanned<()> {
    let (start, body) = (scanner.at, &scanner.rest()[1..]);
    scanner.at += 1 + memchr::memchr2(b'<', b'>', body).unwrap_or(body.len());
    if scanner.peek() != b'>' {
        return Err(scanner.fault(start, Fault::UnclosedAddress));
    }
    scanner.at += 1;
    Ok(())
}
