//! A report for people. Repeats of a fault are grouped under its first finding.

use std::collections::BTreeMap;
use std::fmt::Display;

use anstyle::{AnsiColor, Style};
use expressc_support::text::{counted, first_few, printable, shortened, wrapped};
use foldhash::HashMap;

use crate::{Code, Finding, Id, Input, Model, Position, Report, Severity, part21};

/// The repeats that are listed; the rest are counted.
const REPEATS_SHOWN: usize = 4;
const RULE_WIDTH: usize = 87;
const RECORD_CHARACTERS: usize = 240;
const RECORD_LINES: usize = 8;
const RULE_LINES: usize = 8;

/// Writes the parts of one file's report. Each method adds whole lines, in which text from the
/// file is safe to print.
pub struct Printer<'a> {
    file: &'a str,
    /// `None` for a file that is no exchange file.
    model: Option<&'a Model>,
    is_coloured: bool,
    excerpts: BTreeMap<Position, String>,
    text: String,
}

/// What repeats of one fault share: the rule, or else the message without its numbers and strings.
fn kind(finding: &Finding) -> String {
    let outside_strings = || finding.message.split('\'').step_by(2).flat_map(str::chars);
    let wording = || outside_strings().filter(|c| !c.is_ascii_digit()).collect();
    let rule = finding.rule.clone().unwrap_or_else(wording);
    format!("{} {rule}", finding.code)
}

/// The repeats of each fault, in the order of their first findings.
pub fn groups<'f>(findings: impl IntoIterator<Item = &'f Finding>) -> Vec<Vec<&'f Finding>> {
    let mut groups: Vec<Vec<&Finding>> = Vec::new();
    let mut positions = HashMap::default();
    for finding in findings {
        let position = *positions.entry(kind(finding)).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(finding);
    }
    groups
}

fn wrap(rule: &str) -> Vec<&str> {
    let mut lines = wrapped(rule, RULE_WIDTH, RULE_WIDTH);
    if lines.len() > RULE_LINES {
        lines.truncate(RULE_LINES);
        lines.push("…");
    }
    lines
}

/// The first lines of a record, safe to print.
fn first_lines(record: &str) -> Vec<String> {
    let by_length = record.char_indices().nth(RECORD_CHARACTERS).map(|(end, _)| end);
    let by_lines = record.match_indices('\n').nth(RECORD_LINES - 1).map(|(end, _)| end);
    let shown = match by_length.into_iter().chain(by_lines).min() {
        Some(end) => format!("{}…", &record[..end]),
        None => record.to_owned(),
    };
    shown.lines().map(printable).collect()
}

impl<'a> Printer<'a> {
    /// A printer that has written nothing.
    pub fn new(file: &'a str, model: Option<&'a Model>, is_coloured: bool) -> Self {
        Self { file, model, is_coloured, excerpts: BTreeMap::new(), text: String::new() }
    }

    /// The whole report of a generated validator.
    pub(super) fn report(
        mut self,
        report: &Report,
        note: Option<&str>,
        input: Option<&Input>,
    ) -> String {
        let groups = groups(&report.findings);
        self.find_records(groups.iter().map(|group| group[0]), input);
        for group in groups {
            self.headline(group[0], &group[0].message);
            self.place_and_records(group[0]);
            self.rule_text(group[0]);
            self.repeats(&group[1..]);
            self.line("");
        }
        self.summary(report, None, note);
        self.finish()
    }

    /// All that was written.
    pub fn finish(self) -> String {
        self.text
    }

    /// Finds the text that [`place_and_records`](Self::place_and_records) will need for `findings`,
    /// in one pass over the file.
    pub fn find_records<'f>(
        &mut self,
        findings: impl Iterator<Item = &'f Finding>,
        input: Option<&Input>,
    ) {
        let records = findings.flat_map(|finding| self.quoted(finding)).collect();
        self.excerpts = input.map(|input| part21::excerpts(input, &records)).unwrap_or_default();
    }

    /// The records that are shown under `finding`, and where they start.
    fn quoted(&self, finding: &Finding) -> Vec<(Position, Id)> {
        let ids = finding.instance.iter().chain(finding.witnesses.iter().take(REPEATS_SHOWN));
        let mut ids: Vec<_> = ids.collect();
        let to_mend =
            finding.because.iter().flat_map(|it| it.innermost()).flat_map(|it| &it.instances);
        let mut to_mend = to_mend.filter(|id| !ids.contains(id));
        // A step starts with what it is about, and ends with the record that holds the faulty value.
        let ends = [to_mend.next(), to_mend.next_back()];
        ids.extend(ends.into_iter().flatten());
        let records =
            ids.into_iter().filter_map(|&id| Some((self.model?.record(id)?.position()?, id)));
        // A repeated name leads to the first record that has it, and the finding is at the second.
        let repeat = finding.position.zip(finding.instance);
        records.chain(repeat.filter(|_| finding.code == Code::DuplicateId)).collect()
    }

    fn style(&self, colour: Option<AnsiColor>) -> Style {
        if self.is_coloured {
            Style::new().bold().fg_color(colour.map(Into::into))
        } else {
            Style::new()
        }
    }

    fn frame(&self) -> Style {
        self.style(Some(AnsiColor::Blue))
    }

    fn push(&mut self, line: impl Display) {
        self.text += &format!("{line}\n");
    }

    /// Plain text.
    pub fn line(&mut self, text: &str) {
        self.push(printable(text));
    }

    /// Text that stands out.
    pub fn heading(&mut self, text: &str) {
        let frame = self.frame();
        self.push(format_args!("{frame}{}{frame:#}", printable(text)));
    }

    /// `text`, with `label` in the margin.
    pub fn labelled(&mut self, label: &str, text: &str) {
        let frame = self.frame();
        self.push(format_args!("{frame}{label:>9}{frame:#} {}", printable(text)));
    }

    /// The severity and code of `finding`, and then `message`.
    pub fn headline(&mut self, finding: &Finding, message: &str) {
        let severity = finding.severity();
        let colour = if severity == Severity::Error { AnsiColor::Red } else { AnsiColor::Yellow };
        let (alert, bold) = (self.style(Some(colour)), self.style(None));
        let (severity, code, message) = (severity.as_str(), finding.code, printable(message));
        self.push(format_args!("{alert}{severity}[{code}]{alert:#}: {bold}{message}{bold:#}"));
    }

    /// Where `finding` is, and the records of its instance, of its first witnesses, and of what its
    /// explanation ends on.
    pub fn place_and_records(&mut self, finding: &Finding) {
        let (frame, file) = (self.frame(), printable(self.file));
        let place = finding.position.map(|at| format!(":{}:{}", at.line, at.column));
        self.push(format_args!("  {frame}-->{frame:#} {file}{}", place.unwrap_or_default()));
        for (position, _) in self.quoted(finding) {
            let lines = self.excerpts.get(&position).map(|text| first_lines(text));
            for (text, line) in lines.iter().flatten().zip(u64::from(position.line)..) {
                self.push(format_args!("{frame}{line:>7} |{frame:#} {text}"));
            }
        }
    }

    /// The start of the rule that `finding` breaks.
    pub fn rule_text(&mut self, finding: &Finding) {
        for (position, line) in finding.rule_text.iter().flat_map(|text| wrap(text)).enumerate() {
            self.labelled(
                if position == 0 { "rule:" } else { "" },
                &printable(&shortened(line.trim_end(), RECORD_CHARACTERS)),
            );
        }
    }

    /// Where the first few of `repeats` are, if there are any.
    pub fn repeats(&mut self, repeats: &[&Finding]) {
        if !repeats.is_empty() {
            let listed = first_few(repeats.iter().map(|it| Self::place(it)), REPEATS_SHOWN, ", ");
            let rest = if repeats.len() > REPEATS_SHOWN { "; --format json lists all" } else { "" };
            self.labelled("also:", &(listed + rest));
        }
    }

    /// `#7 (line 12)`, or as much of that as `finding` has.
    pub fn place(finding: &Finding) -> String {
        match (finding.instance, finding.position) {
            (Some(id), Some(position)) => format!("{id} (line {})", position.line),
            (Some(id), None) => id.to_string(),
            (None, Some(position)) => format!("line {}", position.line),
            (None, None) => "the whole file".to_owned(),
        }
    }

    /// The counts of `report`, what it was checked against, and how much could not be checked.
    pub fn summary(&mut self, report: &Report, edition: Option<&str>, note: Option<&str>) {
        let tone =
            self.style(Some(if report.is_valid() { AnsiColor::Green } else { AnsiColor::Red }));
        let errors = counted(report.errors().count(), "error");
        let warnings = counted(report.warnings().count(), "warning");
        let mut line = format!("{}: {tone}{errors}{tone:#}, {warnings}", printable(self.file));
        if let Some(schema) = self.model.map(|model| model.schema().name()) {
            line += &format!(" in {} of {schema}", counted(report.instances, "instance"));
            let edition = edition.filter(|edition| !edition.eq_ignore_ascii_case(schema));
            line.extend(edition.map(|edition| format!(" ({edition})")));
        }
        self.push(line);
        if report.unknown + report.unchecked > 0 {
            let (known, all) = (report.instances - report.unknown, report.instances);
            let (done, due) = (report.checked, report.checked + report.unchecked);
            self.push(format_args!(
                "  the schema knows {known} of {all} instances; {done} of {due} rule checks could be decided"
            ));
        }
        note.iter().for_each(|note| self.line(&format!("  note: {note}")));
    }
}
