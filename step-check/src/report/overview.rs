//! The table of files that ends a text report on several.

use expressc_support::terminal::Printer;
use expressc_support::text::counted;

use super::section::Section;
use super::{FileReport, Verdict};

/// One file's line in the table.
pub struct Row {
    pub file: String,
    /// `None` if the file could not be checked.
    pub counts: Option<Counts>,
}

pub struct Counts {
    errors: usize,
    warnings: usize,
    schema: String,
    worst: Option<Section>,
    verdict: Option<Verdict>,
}

impl Counts {
    pub fn of(report: &FileReport) -> Self {
        Self {
            errors: report.report.errors().count(),
            warnings: report.report.warnings().count(),
            schema: report.schema_name().unwrap_or_default().to_owned(),
            worst: report.outline().tallies.first().map(|tally| tally.section),
            verdict: report.verdict(),
        }
    }
}

pub fn table(rows: &[Row], is_coloured: bool) -> String {
    let checked = || rows.iter().filter_map(|row| row.counts.as_ref());
    let width = checked().map(|it| it.schema.len()).fold("schema".len(), usize::max);
    let has_verdicts = checked().any(|counts| counts.verdict.is_some());
    let line = |[imports, errors, warnings, worst, schema, file]: [&str; 6]| {
        let imports = if has_verdicts { format!("{imports:<7}  ") } else { String::new() };
        format!("{imports}{errors:>7}  {warnings:>8}  {worst:<19}  {schema:<width$}  {file}")
    };
    let mut printer = Printer::new(is_coloured);
    printer.line("");
    printer.heading(&line(["imports", "errors", "warnings", "worst", "schema", "file"]));
    for Row { file, counts } in rows {
        printer.line(&match counts {
            None => line(["", "", "", "not checked", "", file]),
            Some(Counts { errors, warnings, schema, worst, verdict }) => {
                let imports = verdict.as_ref().map_or("", Verdict::in_a_word);
                let worst = worst.map_or("", Section::title);
                line([imports, &errors.to_string(), &warnings.to_string(), worst, schema, file])
            }
        });
    }
    let faulty = checked().filter(|counts| counts.errors > 0).count();
    let mut total = format!("{}: {faulty} with errors", counted(rows.len(), "file"));
    total += &format!(", {} without", checked().count() - faulty);
    if checked().count() < rows.len() {
        total += &format!(", {} not checked", rows.len() - checked().count());
    }
    printer.line("");
    printer.line(&total);
    printer.finish()
}
