//! A report that can be read from the top: the worst first, and a table of counts last.

use expressc_support::terminal::{Printer, Tone};
use expressc_support::text::{counted, first_few};
use step_runtime::files::Quotes;
use step_runtime::{Finding, Severity};

use super::FileReport;
use super::outline::Group;

/// The rules that are listed as following from one fault; the rest are counted.
const CONSEQUENCES_SHOWN: usize = 4;

/// How many references may be followed to count the products that findings are in: for the whole
/// report, and more for each finding. Without a limit, many faults in a shape that many products
/// share would take quadratic time.
const OWNER_EDGES_PER_REPORT: usize = 1_000_000;
const OWNER_EDGES_PER_FINDING: usize = 100;

/// How [`FileReport::to_text`] writes.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct TextStyle {
    /// Whether to use the colours of a terminal.
    pub is_coloured: bool,
    /// Whether every finding that has an explanation is written in full. Otherwise only the first
    /// of its repeats is, and a tolerated rule or a slip gets one line.
    pub prints_every_explanation: bool,
}

impl TextStyle {
    /// The findings of `group` that are written in full, and the others.
    fn split<'a>(self, group: &Group<'a>) -> (Vec<&'a Finding>, Vec<&'a Finding>) {
        let is_wanted = |it: &&Finding| self.prints_every_explanation && it.because.is_some();
        let (mut full, mut rest): (Vec<_>, Vec<_>) =
            group.findings.iter().copied().partition(is_wanted);
        if full.is_empty() && !group.section.is_minor() {
            full.push(rest.remove(0));
        }
        (full, rest)
    }
}

impl FileReport<'_> {
    /// What `expressc validate` prints for the file.
    pub fn to_text(&self, style: TextStyle) -> String {
        let mut printer = Printer::new(style.is_coloured);
        self.lead(&mut printer);
        let (groups, mut edges_left) = (self.outline().groups(), OWNER_EDGES_PER_REPORT);
        let in_full = groups.iter().flat_map(|group| style.split(group).0);
        let source = self.model().zip(self.input);
        let quotes = source.map(|(model, it)| Quotes::find(in_full, model, it)).unwrap_or_default();
        for section in groups.chunk_by(|a, b| a.section == b.section) {
            printer.heading(&format!("== {}: {} ==", self.file, section[0].section.title()));
            printer.line("");
            let mut ends_in_blank_line = true;
            for group in section {
                let (full, rest) = style.split(group);
                ends_in_blank_line = !full.is_empty();
                match full.split_last() {
                    None => headline(&mut printer, rest[0], &one_line(&rest)),
                    Some((last, earlier)) => {
                        for finding in earlier {
                            self.finding(&mut printer, finding, &quotes, &mut edges_left);
                            printer.line("");
                        }
                        self.finding(&mut printer, last, &quotes, &mut edges_left);
                        printer.also(rest.iter().map(|repeat| repeat.place()));
                        consequences(&mut printer, &group.consequences);
                        printer.line("");
                    }
                }
            }
            if !ends_in_blank_line {
                printer.line("");
            }
        }
        self.counts(&mut printer);
        self.summary(&mut printer);
        let tolerable = self.report.errors().filter(|error| error.tolerated.is_some()).count();
        if tolerable > 0 {
            let errors = counted(tolerable, "error");
            let more = if style.prints_every_explanation { "" } else { "; --explain 1 says more" };
            printer.line(&format!("  --profile exchange would tolerate {errors}{more}"));
        }
        printer.finish()
    }

    /// The verdict, if there is one.
    fn lead(&self, printer: &mut Printer) {
        let Some(verdict) = self.verdict() else { return };
        let (answer, grounds) = (verdict.answer(), &verdict.grounds);
        let tone = match (verdict.will_import, verdict.is_certain) {
            (false, _) => Tone::Error,
            (true, false) => Tone::Warning,
            (true, true) => Tone::Good,
        };
        printer.stressed([&format!("{} ", self.file), answer, &format!("{grounds}.")], tone);
        if !self.report.findings.is_empty() {
            printer.line("");
        }
    }

    fn finding(
        &self,
        printer: &mut Printer,
        finding: &Finding,
        quotes: &Quotes,
        edges_left: &mut usize,
    ) {
        headline(printer, finding, &finding.message);
        for line in finding.because.iter().flat_map(|because| because.lines()) {
            printer.line(&format!("  {line}"));
        }
        printer.place(self.file, finding.position.map(|at| (at.line, at.column)));
        quotes.of(finding).for_each(|(at, text)| printer.quote(at.line, text));
        if finding.because.as_ref().is_none_or(|because| because.steps.is_empty()) {
            finding.rule_text.iter().for_each(|text| printer.code("rule:", text));
        }
        if let Some(owner) = self.owners.of_finding(finding) {
            *edges_left += OWNER_EDGES_PER_FINDING;
            let others = match self.owners.all_within([finding], edges_left).map(|all| all.len()) {
                Some(0 | 1) => String::new(),
                Some(all) => format!(" and {}", counted(all - 1, "other product")),
                None => " and perhaps other products".to_owned(),
            };
            printer.labelled("in:", &format!("{owner}{others}"));
        }
        finding.tolerated.iter().for_each(|reason| printer.labelled("minor:", reason));
        finding.insisted.iter().for_each(|reason| printer.labelled("profile:", reason));
    }

    /// The closing table. A rule is named within its flag, since some names are 70 letters long.
    fn counts(&self, printer: &mut Printer) {
        let tallies = &self.outline().tallies;
        let Some(width) = tallies.iter().map(|it| it.first().code.as_str().len()).max() else {
            return;
        };
        let row = |count: &str, severity: &str, code: &str, flag: &str| {
            format!("{count:>7}  {severity:<8}  {code:<width$}  {flag}").trim_end().to_owned()
        };
        printer.heading(&row("count", "severity", "code", "to silence it"));
        for tally in tallies {
            let (count, flag) = (tally.findings.len().to_string(), tally.silenced_by());
            let (severity, code) = (tally.severity().as_str(), tally.first().code.as_str());
            printer.line(&row(&count, severity, code, &flag.unwrap_or_default()));
        }
        printer.line("");
    }

    /// The totals, what the file was checked against, and how much could not be checked.
    fn summary(&self, printer: &mut Printer) {
        let report = self.report;
        let mut rest = format!(", {}", counted(report.warnings().count(), "warning"));
        if let Some(schema) = self.model().map(|model| model.schema().name()) {
            rest += &format!(" in {} of {schema}", counted(report.instances, "instance"));
            let edition = self.edition().filter(|edition| !edition.eq_ignore_ascii_case(schema));
            rest.extend(edition.map(|edition| format!(" ({edition})")));
        }
        let (file, errors) =
            (format!("{}: ", self.file), counted(report.errors().count(), "error"));
        let tone = if report.is_valid() { Tone::Good } else { Tone::Error };
        printer.stressed([&file, &errors, &rest], tone);
        if report.unknown + report.unchecked > 0 {
            let (known, all) = (report.instances - report.unknown, report.instances);
            let (done, due) = (report.checked, report.checked + report.unchecked);
            printer.line(&format!(
                "  the schema knows {known} of {all} instances; {done} of {due} rule checks could be decided"
            ));
        }
        self.note().iter().for_each(|note| printer.line(&format!("  note: {note}")));
    }
}

fn headline(printer: &mut Printer, finding: &Finding, message: &str) {
    printer.headline(finding.severity() == Severity::Error, finding.code.as_str(), message);
}

/// Where the first of `findings` is, and how many follow it.
fn places(findings: &[&Finding]) -> String {
    first_few(findings.iter().map(|finding| finding.place()), 1, "")
}

/// A tolerated fault or a slip: which, where, and why it matters little.
fn one_line(findings: &[&Finding]) -> String {
    let Finding { rule, tolerated, slip, message, position, .. } = findings[0];
    match (rule, tolerated.or(*slip)) {
        (Some(rule), Some(reason)) if position.is_none() => format!("{rule}: {reason}"),
        (Some(rule), Some(reason)) => format!("{rule} at {}: {reason}", places(findings)),
        _ => {
            let repeats =
                (findings.len() > 1).then(|| format!(" ({} like it)", findings.len() - 1));
            let reason = tolerated.map(|reason| format!(": {reason}"));
            format!("{message}{}{}", repeats.unwrap_or_default(), reason.unwrap_or_default())
        }
    }
}

fn consequences(printer: &mut Printer, findings: &[&Finding]) {
    let by_rule = Finding::repeats(findings.iter().copied(), None);
    for (position, repeats) in by_rule.iter().take(CONSEQUENCES_SHOWN).enumerate() {
        let rule = repeats[0].rule.as_deref().unwrap_or(repeats[0].code.as_str());
        let label = if position == 0 { "breaks:" } else { "" };
        printer.labelled(label, &format!("{rule} at {}", places(repeats)));
    }
    if by_rule.len() > CONSEQUENCES_SHOWN {
        let rest = counted(by_rule.len() - CONSEQUENCES_SHOWN, "more rule");
        printer.labelled("", &format!("and {rest}"));
    }
}
