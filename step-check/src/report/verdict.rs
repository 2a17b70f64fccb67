//! The sentence that says whether a file will import.

use std::fmt;

use expressc_support::text::counted;
use step_runtime::{Code, Finding, Severity};

use super::FileReport;
use crate::owners::subjects;
use crate::profile::{aspect_of, has_shape};
use crate::values::quoted;

/// Whether a file will import, as [`Profile::Import`](crate::Profile::Import) judges it. It displays
/// as the rest of a sentence that starts with the file's name: `will not import, because …`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether nothing that was checked would spoil an import. An error that only a team's own
    /// profile insists on does not.
    pub will_import: bool,
    /// False if the schema covered only part of the file, or the only errors are unfinished checks.
    pub is_certain: bool,
    /// What follows the answer, from its comma on.
    pub(super) grounds: String,
}

impl Verdict {
    pub(super) fn answer(&self) -> &'static str {
        match (self.is_certain, self.will_import) {
            (true, true) => "will import",
            (true, false) => "will not import",
            (false, true) => "may import",
            (false, false) => "may not import",
        }
    }

    pub(super) fn in_a_word(&self) -> &'static str {
        match (self.is_certain, self.will_import) {
            (true, true) => "yes",
            (true, false) => "no",
            (false, _) => "unsure",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.answer(), self.grounds)
    }
}

impl FileReport<'_> {
    /// Whether the file will import, and if not, why. `None` unless it was checked with the import
    /// profile, or with one that extends it.
    pub fn verdict(&self) -> Option<Verdict> {
        if !self.has_verdict {
            return None;
        }
        let errors =
            self.outline().findings.iter().filter(|(_, it)| it.severity() == Severity::Error);
        let spoilers: Vec<_> = errors.filter(|(_, it)| it.insisted.is_none()).collect();
        let is_undecided = |finding: &Finding| finding.code == Code::NotEvaluated;
        // Codes are ordered so that a fault comes before those that it tends to cause.
        let worst =
            spoilers.iter().min_by_key(|(section, it)| (is_undecided(it), section, it.code));
        let Some((_, worst)) = worst else {
            let is_partial = self.checked.is_some_and(|checked| checked.is_partial);
            let is_certain = !is_partial || self.report.unknown == 0;
            return Some(Verdict { will_import: true, is_certain, grounds: self.reservations() });
        };
        let is_certain = !is_undecided(worst);
        let because = match is_certain {
            true => format!("of a fault in {}", self.part_with(worst)),
            false => "a check could not be finished".to_owned(),
        };
        let mut grounds = format!(", because {because} ({})", in_brief(worst));
        if spoilers.len() > 1 {
            grounds += &format!(", and {}", counted(spoilers.len() - 1, "more error"));
        }
        Some(Verdict { will_import: false, is_certain, grounds })
    }

    /// `the shape of 'bracket'`
    fn part_with(&self, finding: &Finding) -> String {
        let is_unread = matches!(finding.code, Code::Syntax | Code::DuplicateId);
        let aspect = self.model().filter(|_| !is_unread).and_then(|it| aspect_of(finding, it));
        let product = self.owners.of_finding(finding).and_then(|owner| owner.name.as_deref());
        match (aspect, product) {
            (Some(aspect), Some(product)) => format!("the {aspect} of {}", quoted(product)),
            (Some(aspect), None) => format!("its {aspect}"),
            (None, _) if is_unread => "its text".to_owned(),
            (None, _) => "its data".to_owned(),
        }
    }

    /// What a reader should know before relying on a file in which nothing would spoil an import.
    fn reservations(&self) -> String {
        let report = self.report;
        let external = report.findings.iter().filter(|it| it.code == Code::External).count();
        let (due, insisted) = (report.checked + report.unchecked, report.errors().count());
        let reservations = [
            (insisted > 0)
                .then(|| format!("the profile finds {} in it", counted(insisted, "error"))),
            self.model()
                .filter(|it| !has_shape(it))
                .map(|_| "no product in it has a shape".to_owned()),
            (external > 0).then(|| {
                format!("it refers to {}, not checked here", counted(external, "other file"))
            }),
            (report.unchecked > 0)
                .then(|| format!("{} of {due} rule checks could not be decided", report.unchecked)),
            (report.unknown > 0 && report.unchecked == 0).then(|| {
                format!("the schema does not know {}", counted(report.unknown, "instance"))
            }),
        ];
        let reservations: Vec<_> = reservations.into_iter().flatten().collect();
        match reservations.is_empty() {
            true => String::new(),
            false => format!(", but {}", reservations.join(", and ")),
        }
    }
}

/// A broken rule with its place and any advice, but without the witnesses that its message lists.
fn in_brief(finding: &Finding) -> String {
    let Some(rule) = finding.rule.as_ref().filter(|_| finding.code != Code::NotEvaluated) else {
        return finding.message.clone();
    };
    let place = subjects(finding).first().map(|instance| format!(" at {instance}"));
    let advice = finding.remarks.first().map(|advice| format!(": {advice}"));
    format!("{rule}{}{}", place.unwrap_or_default(), advice.unwrap_or_default())
}
