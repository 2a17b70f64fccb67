//! A store as the text of a file: one record a line, in printable ASCII.

use std::fmt::{self, Write as _};
use std::io;

use super::parameter::write_list;
use super::{Frame, Interlude, is_keyword, numbers, strings};
use crate::store::{Cell, Index, Mapping, Raw, Store};
use crate::{Parameter, WriteError};

pub(crate) fn write(store: &Store, frame: &Frame, out: impl io::Write) -> Result<(), WriteError> {
    for record in &frame.header.records {
        if !is_keyword(&record.name) {
            return Err(WriteError::Header(format!("{:?} is no name for a record", record.name)));
        }
        if let Some(value) = record.parameters.iter().find_map(unwritable) {
            return Err(WriteError::Header(format!("a file cannot hold {}", value.describe())));
        }
    }
    let mut writer = Writer { store, frame, out: io::BufWriter::new(out), line: String::new() };
    writer.header()?;
    writer.data()?;
    writer.text(b"END-ISO-10303-21;")?;
    if !frame.trailer.is_empty() {
        writer.text(&frame.trailer)?;
    }
    Ok(io::Write::flush(&mut writer.out)?)
}

fn unwritable(value: &Parameter) -> Option<&Parameter> {
    match value {
        Parameter::List(elements) => elements.iter().find_map(unwritable),
        Parameter::Typed(name, inner) if is_keyword(name) => unwritable(inner),
        Parameter::Real(real) if !real.is_finite() => Some(value),
        Parameter::Enumeration(item) if !is_keyword(item) => Some(value),
        Parameter::Foreign(text) if !text.strip_prefix(['@', '#']).is_some_and(is_keyword) => {
            Some(value)
        }
        Parameter::Typed(..) | Parameter::Built(..) => Some(value),
        _ => None,
    }
}

struct Writer<'a, W: io::Write> {
    store: &'a Store,
    frame: &'a Frame,
    out: io::BufWriter<W>,
    line: String,
}

impl<W: io::Write> Writer<'_, W> {
    fn text(&mut self, text: &[u8]) -> io::Result<()> {
        io::Write::write_all(&mut self.out, text)?;
        io::Write::write_all(&mut self.out, b"\n")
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
        for record in &frame.header.records {
            self.statement(|line| {
                line.push_str(&record.name);
                write_list(line, record.parameters.iter())
            })?;
        }
        frame.header_scraps.iter().try_for_each(|scrap| self.text(scrap))?;
        self.text(b"ENDSEC;")?;
        frame.linking_sections.iter().try_for_each(|section| self.text(section))
    }

    fn data(&mut self) -> io::Result<()> {
        let (store, frame) = (self.store, self.frame);
        let mut interludes = frame.interludes.iter().peekable();
        let mut is_open = false;
        for index in (0..=store.rows.len() as u32).map(Index) {
            while let Some((_, interlude)) = interludes.next_if(|(before, _)| *before == index) {
                match interlude {
                    Interlude::Section(parameters) => self.section(&mut is_open, parameters)?,
                    Interlude::Scrap(text) => {
                        self.open(&mut is_open)?;
                        self.text(text)?;
                    }
                }
            }
            let row = store.rows.get(index.0 as usize);
            match row.map(|_| store.shape(index).mapping) {
                Some(Mapping::External | Mapping::Removed) => continue,
                _ => self.open(&mut is_open)?,
            }
            match frame.unreadable.get(&index) {
                Some(text) => self.text(text)?,
                None if row.is_some() => self.statement(|line| record(line, store, index))?,
                None => {}
            }
        }
        self.text(b"ENDSEC;")
    }

    fn open(&mut self, is_open: &mut bool) -> io::Result<()> {
        if *is_open { Ok(()) } else { self.section(is_open, &[]) }
    }

    fn section(&mut self, is_open: &mut bool, parameters: &[Parameter]) -> io::Result<()> {
        if std::mem::replace(is_open, true) {
            self.text(b"ENDSEC;")?;
        }
        self.statement(|line| {
            line.push_str("DATA");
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

fn list(out: &mut String, store: &Store, cells: &[Cell]) -> fmt::Result {
    out.push('(');
    for (position, &cell) in cells.iter().enumerate() {
        if position > 0 {
            out.push(',');
        }
        match store.arena.unpack(cell) {
            Raw::Real(value) => numbers::write_real(out, value)?,
            Raw::Text(text) => strings::write(out, text)?,
            Raw::List(run) => list(out, store, store.arena.slice(run))?,
            _ => write!(out, "{}", store.parameter(cell))?,
        }
    }
    out.write_char(')')
}
