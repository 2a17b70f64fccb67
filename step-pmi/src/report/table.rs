//! The list of characteristics, for a terminal and for a spreadsheet.

use std::fmt::Write;

use expressc_support::text::{counted, printable, wrapped};

use super::rows::{Row, rows};
use crate::Pmi;

/// A longer requirement, as a note may be, goes on in further lines.
const REQUIREMENT_WIDTH: usize = 44;
const REQUIREMENT: usize = 2;
/// The columns that hold numbers.
const NUMERIC: [usize; 3] = [0, 3, 4];
/// The rest are counted.
const OMISSIONS_SHOWN: usize = 20;

impl Pmi {
    /// A table of characteristics for people, then the saved views and what was left out.
    pub fn to_table(&self) -> String {
        let mut lines = Vec::new();
        for (row, number) in rows(self).iter().zip(1..) {
            let mut cells = row.cells(number).map(|cell| printable(&cell));
            let requirement = std::mem::take(&mut cells[REQUIREMENT]);
            for part in wrapped(&requirement, REQUIREMENT_WIDTH, REQUIREMENT_WIDTH) {
                cells[REQUIREMENT] = part.to_owned();
                lines.push(std::mem::take(&mut cells));
            }
        }
        let mut text = if lines.is_empty() { String::new() } else { aligned(lines) + "\n" };
        for view in &self.views {
            let (name, count) =
                (printable(&view.name), counted(view.annotations.len(), "annotation"));
            let _ = writeln!(text, "view {} '{name}' shows {count}", view.instance);
        }
        for omission in self.omissions.iter().take(OMISSIONS_SHOWN) {
            let _ = writeln!(text, "left out: {}", printable(&omission.to_string()));
        }
        if let Some(rest @ 1..) = self.omissions.len().checked_sub(OMISSIONS_SHOWN) {
            let _ = writeln!(text, "left out: {rest} more");
        }
        text
    }

    /// How many there are of each kind of thing: `6 tolerances, 12 dimensions, …`.
    pub fn summary(&self) -> String {
        let counts = [
            (self.tolerances.len(), "tolerance"),
            (self.dimensions.len(), "dimension"),
            (self.datums.len(), "datum"),
            (self.targets.len(), "target"),
            (self.annotations.len(), "annotation"),
            (self.views.len(), "view"),
        ];
        let counts = counts.map(|(count, noun)| counted(count, noun)).join(", ");
        match self.omissions.len() {
            0 => counts,
            omitted => format!("{counts}; {} left out", counted(omitted, "thing")),
        }
    }

    /// The table of characteristics as CSV.
    ///
    /// It starts with a byte order mark, by which spreadsheets know UTF-8. A text that one would take
    /// for a formula gets an apostrophe before it.
    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::from("\u{feff}"));
        let rows = rows(self);
        let records = rows.iter().zip(1..).map(|(row, number)| {
            let mut cells = row.cells(number).map(|cell| printable(&cell));
            for (_, text) in cells.iter_mut().enumerate().filter(|(at, _)| !NUMERIC.contains(at)) {
                if text.trim_start().starts_with(['=', '+', '-', '@']) {
                    text.insert(0, '\'');
                }
            }
            cells
        });
        for record in [Row::HEADINGS.map(str::to_owned)].into_iter().chain(records) {
            writer.write_record(record).expect("rows are equally long, and go to memory");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }
}

fn aligned(mut lines: Vec<[String; 8]>) -> String {
    lines.insert(0, Row::HEADINGS.map(str::to_owned));
    let width_of = |column: usize| lines.iter().map(|it| it[column].chars().count()).max();
    // One long word in a file must not widen every line.
    let widths: [_; 8] = std::array::from_fn(|it| width_of(it).unwrap_or(0).min(REQUIREMENT_WIDTH));
    let line = |cells: &[String; 8]| {
        let padded = cells.iter().zip(widths).enumerate().map(|(column, (cell, width))| {
            if NUMERIC.contains(&column) {
                format!("{cell:>width$}")
            } else {
                format!("{cell:width$}")
            }
        });
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    lines.iter().map(line).collect()
}
