//! A report for people. Repeats of a fault are grouped under its first finding.

use expressc_support::terminal::{Printer, Tone};
use expressc_support::text::counted;

use super::Outcome;
use crate::files::Quotes;
use crate::{Finding, Input, Severity};

pub(super) fn render(outcome: &Outcome, input: Option<&Input>, is_coloured: bool) -> String {
    let &Outcome { file, model, report, note } = outcome;
    let mut printer = Printer::new(is_coloured);
    let groups = Finding::repeats(&report.findings, model);
    let firsts = groups.iter().map(|group| group[0]);
    let quotes = model.zip(input).map(|(model, input)| Quotes::find(firsts, model, input));
    for group in &groups {
        let first = group[0];
        printer.headline(first.severity() == Severity::Error, first.code.as_str(), &first.message);
        for line in first.because.iter().flat_map(|because| because.lines()) {
            printer.line(&format!("  {line}"));
        }
        printer.place(file, first.position.map(|at| (at.line, at.column)));
        quotes.iter().flat_map(|it| it.of(first)).for_each(|(at, it)| printer.quote(at.line, it));
        if first.because.is_none() {
            first.rule_text.iter().for_each(|text| printer.code("rule:", text));
        }
        printer.also(group[1..].iter().map(|repeat| repeat.place()));
        printer.line("");
    }

    let errors = counted(report.errors().count(), "error");
    let mut rest = format!(", {}", counted(report.warnings().count(), "warning"));
    let instances = counted(report.instances, "instance");
    rest.extend(model.map(|model| format!(" in {instances} of {}", model.schema().name())));
    let tone = if report.is_valid() { Tone::Good } else { Tone::Error };
    printer.stressed([&format!("{file}: "), &errors, &rest], tone);
    report.omissions().iter().for_each(|omission| printer.line(&format!("  {omission}")));
    note.iter().for_each(|note| printer.line(&format!("  note: {note}")));
    printer.finish()
}
