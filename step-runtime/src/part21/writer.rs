//! A store as the text of a file: one record a line, in printable ASCII.

use std::fmt::{self, Write as _};
use std::io;

use super::parameter::write_list;
use super::{Frame, Interlude, is_foreign, is_keyword, is_type_name, numbers, recovery, strings};
use crate::finding::excerpt;
use crate::store::{Cell, Index, Mapping, Raw, Store};
use crate::{Id, Parameter, WriteError};

/// Records to write in place of those of a model, and after them. Each lacks its semicolon.
#[derive(Debug, Default)]
pub struct Revision {
    /// `None` leaves the instance out.
    pub replaced: foldhash::HashMap<Id, Option<String>>,
    /// These end the last `DATA` section.
    pub added: Vec<String>,
    /// The strings of `FILE_DESCRIPTION`, if they change.
    pub description: Option<Vec<String>>,
}

pub(crate) fn write(store: &Store, frame: &Frame, out: impl io::Write) -> Result<(), WriteError> {
    write_revised(store, frame, &Revision::default(), out)
}

pub(crate) fn write_revised(
    store: &Store,
    frame: &Frame,
    revision: &Revision,
    out: impl io::Write,
) -> Result<(), WriteError> {
    for record in &frame.header.records {
        if !record.is_well_named() {
            return Err(WriteError::Header(format!(
                "`{}` is no name for a record",
                excerpt(&record.name)
            )));
        }
        if let Some(value) = record.parameters.iter().find_map(unwritable) {
            return Err(WriteError::Header(format!("a file cannot hold {}", value.describe())));
        }
    }
    let mut writer =
        Writer { store, frame, out: io::BufWriter::new(out), line: String::new(), open: None };
    writer.header()?;
    writer.data(revision)?;
    writer.text(b"END-ISO-10303-21;")?;
    if !frame.trailer.is_empty() {
        writer.text(&frame.trailer)?;
    }
    Ok(io::Write::flush(&mut writer.out)?)
}

fn unwritable(value: &Parameter) -> Option<&Parameter> {
    match value {
        Parameter::List(elements) => elements.iter().find_map(unwritable),
        Parameter::Typed(name, inner) if is_type_name(name) => unwritable(inner),
        Parameter::Real(real) if !real.is_finite() => Some(value),
        Parameter::Enumeration(item) if !is_keyword(item) => Some(value),
        Parameter::Foreign(text) if !is_foreign(text) => Some(value),
        Parameter::Typed(..) | Parameter::Built(..) => Some(value),
        _ => None,
    }
}

struct Writer<'a, W: io::Write> {
    store: &'a Store,
    frame: &'a Frame,
    out: io::BufWriter<W>,
    line: String,
    /// The keyword of the section that is being written.
    open: Option<&'static str>,
}

impl<W: io::Write> Writer<'_, W> {
    fn text(&mut self, text: &[u8]) -> io::Result<()> {
        io::Write::write_all(&mut self.out, text)?;
        io::Write::write_all(&mut self.out, b"\n")
    }

    /// Writes text that could not be read, and closes whatever it leaves open.
    fn damaged(&mut self, text: &[u8]) -> io::Result<()> {
        io::Write::write_all(&mut self.out, text)?;
        self.text(recovery::closing(text).as_bytes())
    }

    fn revised(&mut self, record: &str) -> io::Result<()> {
        io::Write::write_all(&mut self.out, record.as_bytes())?;
        self.text(b";")
    }

    fn statement(&mut self, compose: impl FnOnce(&mut String) -> fmt::Result) -> io::Result<()> {
        self.line.clear();
        compose(&mut self.line).map_err(io::Error::other)?;
        self.line.push_str(";\n");
        io::Write::write_all(&mut self.out, self.line.as_bytes())
    }

    fn header(&mut self) -> io::Result<()> {
        let frame = self.frame;
        self.text(b"ISO-10303-21;\nHEADER;")?;
        let mut scraps = frame.header_scraps.iter().peekable();
        for (position, record) in frame.header.records.iter().enumerate() {
            while let Some((_, text)) = scraps.next_if(|(before, _)| *before == position) {
                self.damaged(text)?;
            }
            self.statement(|line| {
                line.push_str(&record.name);
                write_list(line, record.parameters.iter())
            })?;
        }
        scraps.try_for_each(|(_, text)| self.damaged(text))?;
        self.text(b"ENDSEC;")
    }

    fn data(&mut self, revision: &Revision) -> io::Result<()> {
        let (store, frame) = (self.store, self.frame);
        let mut interludes = frame.interludes.iter().peekable();
        for index in (0..store.rows.len() as u32).map(Index) {
            while let Some((_, interlude)) = interludes.next_if(|(before, _)| *before == index) {
                self.interlude(interlude)?;
            }
            if matches!(store.shape(index).mapping, Mapping::External | Mapping::Removed) {
                continue;
            }
            self.enter("DATA")?;
            match (frame.unreadable.get(&index), revision.replaced.get(&store.id(index))) {
                (Some(text), _) => self.damaged(text)?,
                (None, None) => self.statement(|line| record(line, store, index))?,
                (None, Some(Some(text))) => self.revised(text)?,
                (None, Some(None)) => {}
            }
        }
        interludes.try_for_each(|(_, interlude)| self.interlude(interlude))?;
        self.enter("DATA")?;
        revision.added.iter().try_for_each(|text| self.revised(text))?;
        self.text(b"ENDSEC;")
    }

    fn interlude(&mut self, interlude: &Interlude) -> io::Result<()> {
        match interlude {
            Interlude::Section(parameters) => self.section("DATA", parameters),
            Interlude::Link { section, text } => self.enter(section).and_then(|()| self.text(text)),
            Interlude::Scrap(text) => self.enter("DATA").and_then(|()| self.damaged(text)),
        }
    }

    fn enter(&mut self, keyword: &'static str) -> io::Result<()> {
        if self.open == Some(keyword) { Ok(()) } else { self.section(keyword, &[]) }
    }

    fn section(&mut self, keyword: &'static str, parameters: &[Parameter]) -> io::Result<()> {
        if self.open.replace(keyword).is_some() {
            self.text(b"ENDSEC;")?;
        }
        self.statement(|line| {
            line.push_str(keyword);
            if parameters.is_empty() { Ok(()) } else { write_list(line, parameters.iter()) }
        })
    }
}

/// Writes a parsed record, without its semicolon.
pub(crate) fn record(out: &mut String, store: &Store, index: Index) -> fmt::Result {
    let shape = store.shape(index);
    write!(out, "{}=", store.id(index))?;
    if let (Mapping::Simple, [part]) = (shape.mapping, &*shape.parts) {
        out.push_str(&part.name);
        return list(out, store, store.cells(index));
    }
    let mut parts: Vec<_> = shape.split(store.cells(index)).collect();
    parts.sort_by_key(|(part, _)| &part.name);
    out.push('(');
    for (part, cells) in parts {
        out.push_str(&part.name);
        list(out, store, cells)?;
    }
    out.write_char(')')
}

fn list(out: &mut impl fmt::Write, store: &Store, cells: &[Cell]) -> fmt::Result {
    out.write_char('(')?;
    for (position, &cell) in cells.iter().enumerate() {
        if position > 0 {
            out.write_char(',')?;
        }
        value(out, store, cell)?;
    }
    out.write_char(')')
}

pub(crate) fn value(out: &mut impl fmt::Write, store: &Store, cell: Cell) -> fmt::Result {
    match store.arena.unpack(cell) {
        Raw::Real(value) => numbers::write_real(out, value),
        Raw::Text(text) => strings::write(out, text),
        Raw::List(run) => list(out, store, store.arena.slice(run)),
        Raw::Typed(name, inner) => {
            out.write_str(&store.symbols[name].name)?;
            list(out, store, &[inner])
        }
        _ => write!(out, "{}", store.parameter(cell)),
    }
}
