//! A report for people. Repeats of a fault are grouped under its first finding.

use std::collections::BTreeMap;
use std::fmt;

use anstyle::{AnsiColor, Style};
use expressc_support::text::{counted, first_few, printable, wrapped};
use foldhash::HashMap;

use super::Outcome;
use super::source::Source;
use crate::{Code, Finding, Id, Position, Severity};

/// The repeats that are listed; the rest are counted.
const REPEATS_SHOWN: usize = 4;
const RULE_WIDTH: usize = 87;
const RECORD_CHARACTERS: usize = 240;
const RECORD_LINES: usize = 8;
const RULE_LINES: usize = 8;

pub(super) struct Text<'a> {
    pub outcome: &'a Outcome<'a>,
    pub source: Option<&'a Source<'a>>,
    pub is_coloured: bool,
}

/// What repeats of one fault share: the rule, or else the message without its numbers and strings.
fn kind(finding: &Finding) -> String {
    let outside_strings = || finding.message.split('\'').step_by(2).flat_map(str::chars);
    let wording = || outside_strings().filter(|c| !c.is_ascii_digit()).collect();
    let rule = finding.rule.clone().unwrap_or_else(wording);
    format!("{} {rule} {}", finding.code, finding.tolerated.unwrap_or_default())
}

fn groups(findings: &[Finding]) -> Vec<Vec<&Finding>> {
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

fn shortened(text: &str) -> String {
    match text.char_indices().nth(RECORD_CHARACTERS) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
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

impl Text<'_> {
    /// The records that are shown under `finding`, and where they start.
    fn quoted(&self, finding: &Finding) -> Vec<(Position, Id)> {
        let ids = finding.instance.iter().chain(finding.witnesses.iter().take(REPEATS_SHOWN));
        let records = ids.filter_map(|&id| Some((self.outcome.model?.record(id)?.position()?, id)));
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

    fn place(&self, finding: &Finding) -> String {
        let file = printable(self.outcome.file);
        finding.position.map_or(file.clone(), |at| format!("{file}:{}:{}", at.line, at.column))
    }

    fn group(
        &self,
        f: &mut fmt::Formatter<'_>,
        first: &Finding,
        repeats: &[&Finding],
        excerpts: &BTreeMap<Position, String>,
    ) -> fmt::Result {
        let colour =
            if first.severity() == Severity::Error { AnsiColor::Red } else { AnsiColor::Yellow };
        let (alert, bold, frame) =
            (self.style(Some(colour)), self.style(None), self.style(Some(AnsiColor::Blue)));
        let (severity, message) = (first.severity().as_str(), printable(&first.message));
        writeln!(f, "{alert}{severity}[{}]{alert:#}: {bold}{message}{bold:#}", first.code)?;
        writeln!(f, "  {frame}-->{frame:#} {}", self.place(first))?;

        for (position, _) in self.quoted(first) {
            let lines = excerpts.get(&position).map(|text| first_lines(text)).unwrap_or_default();
            for (text, line) in lines.iter().zip(u64::from(position.line)..) {
                writeln!(f, "{frame}{line:>7} |{frame:#} {text}")?;
            }
        }
        for (position, line) in first.rule_text.iter().flat_map(|text| wrap(text)).enumerate() {
            let label = if position == 0 { "rule:" } else { "" };
            writeln!(f, "{frame}{label:>9}{frame:#} {}", shortened(line.trim_end()))?;
        }
        if let Some(reason) = first.tolerated {
            writeln!(f, "{frame}{:>9}{frame:#} {reason}", "minor:")?;
        }
        if !repeats.is_empty() {
            let place = |repeat: &&Finding| match (repeat.instance, repeat.position) {
                (Some(id), Some(position)) => format!("{id} (line {})", position.line),
                (Some(id), None) => id.to_string(),
                (None, position) => {
                    format!("line {}", position.map_or(0, |position| position.line))
                }
            };
            let listed = first_few(repeats.iter().map(place), REPEATS_SHOWN, ", ");
            write!(f, "{frame}{:>9}{frame:#} {listed}", "also:")?;
            if repeats.len() > REPEATS_SHOWN {
                f.write_str("; --format json lists all")?;
            }
            writeln!(f)?;
        }
        writeln!(f)
    }

    fn summary(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Outcome { file, model, report, edition, note } = *self.outcome;
        let tone =
            self.style(Some(if report.is_valid() { AnsiColor::Green } else { AnsiColor::Red }));
        let errors = counted(report.errors().count(), "error");
        write!(
            f,
            "{}: {tone}{errors}{tone:#}, {}",
            printable(file),
            counted(report.warnings().count(), "warning")
        )?;
        if let Some(model) = model {
            write!(
                f,
                " in {} of {}",
                counted(report.instances, "instance"),
                model.schema().name()
            )?;
            let is_news = |edition: &&str| !edition.eq_ignore_ascii_case(model.schema().name());
            edition.filter(is_news).iter().try_for_each(|edition| write!(f, " ({edition})"))?;
        }
        writeln!(f)?;
        if report.unknown + report.unchecked > 0 {
            let (known, all) = (report.instances - report.unknown, report.instances);
            let (done, due) = (report.checked, report.checked + report.unchecked);
            writeln!(
                f,
                "  the schema knows {known} of {all} instances; {done} of {due} rule checks could be decided"
            )?;
        }
        note.iter().try_for_each(|note| writeln!(f, "  note: {}", printable(note)))?;
        match report.errors().filter(|error| error.tolerated.is_some()).count() {
            0 => Ok(()),
            minor => writeln!(f, "  --profile exchange would tolerate {}", counted(minor, "error")),
        }
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = groups(&self.outcome.report.findings);
        let quoted = groups.iter().flat_map(|group| self.quoted(group[0])).collect();
        let excerpts = self.source.map(|source| source.excerpts(&quoted)).unwrap_or_default();
        for group in groups {
            self.group(f, group[0], &group[1..], &excerpts)?;
        }
        self.summary(f)
    }
}
