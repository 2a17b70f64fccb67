//! The list of characteristics, for a terminal and for a spreadsheet.

use std::fmt::Write;

use expressc_support::layout::{table, wrap};
use expressc_support::text::{counted, printable};

use super::rows::{Row, rows};
use crate::{Pmi, SpecificationKind};

/// A longer requirement, as a note may be, goes on in further lines.
const REQUIREMENT_WIDTH: usize = 44;
const REQUIREMENT: usize = 2;
/// The columns that hold numbers.
const NUMERIC: [usize; 3] = [0, 3, 4];
/// How many omissions are listed. The rest are counted.
const OMISSIONS_SHOWN: usize = 20;

impl Pmi {
    /// Renders what `expressc pmi` prints: a table of characteristics, then the saved views and the
    /// omissions.
    pub fn to_table(&self) -> String {
        let mut lines = vec![Row::HEADINGS.map(str::to_owned)];
        for (row, number) in rows(self).iter().zip(1..) {
            let mut cells = row.cells(number).map(|cell| printable(&cell));
            let requirement = std::mem::take(&mut cells[REQUIREMENT]);
            for part in wrap(&requirement, REQUIREMENT_WIDTH) {
                cells[REQUIREMENT] = part.into_owned();
                lines.push(std::mem::take(&mut cells));
            }
        }
        let mut text = String::new();
        if lines.len() > 1 {
            text = table(&lines, REQUIREMENT_WIDTH, &NUMERIC).join("\n") + "\n\n";
        }
        for view in &self.views {
            let (name, count) =
                (printable(&view.name), counted(view.annotations.len(), "annotation"));
            let _ = writeln!(text, "view {} '{name}' shows {count}", view.instance);
        }
        if let Some(first) = self.warnings.first() {
            let (message, more) = (printable(&first.message), self.warnings.len() - 1);
            let more = if more > 0 { format!(", and {more} more like it") } else { String::new() };
            let _ = writeln!(text, "warning: {message}{more}");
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
        let rarer = [SpecificationKind::Hole, SpecificationKind::SurfaceTexture]
            .map(|kind| (self.count_of(kind), kind.name().replace('_', " ")));
        let rarer =
            rarer.iter().filter(|(count, _)| *count > 0).map(|(count, noun)| (*count, &**noun));
        let counts = counts.into_iter().chain(rarer).map(|(count, noun)| counted(count, noun));
        let counts = counts.collect::<Vec<_>>().join(", ");
        match self.omissions.len() {
            0 => counts,
            omitted => format!("{counts}; {} left out", counted(omitted, "thing")),
        }
    }

    pub(super) fn count_of(&self, kind: SpecificationKind) -> usize {
        self.specifications.iter().filter(|it| it.kind == kind).count()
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
