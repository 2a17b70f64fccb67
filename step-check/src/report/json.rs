//! A report as one JSON object a line.

use expressc_support::text::inert_json;
use serde::Serialize;
use step_runtime::{Finding, Id, Step};

use super::{FileReport, to_json};
use crate::Owner;

/// Declares an object whose keys after `;` are left out where they are `None`.
macro_rules! object {
    ($name:ident { $($key:ident: $ty:ty),*; $($optional:ident: $some:ty),* $(,)? }) => {
        #[derive(Serialize)]
        struct $name<'a> {
            $($key: $ty,)*
            $(#[serde(skip_serializing_if = "Option::is_none")] $optional: Option<$some>,)*
        }
    };
}

object!(JsonFinding {
    file: &'a str, line: Option<u32>, column: Option<u32>, severity: &'a str, code: &'a str,
    fault: &'a str;
    instance: u64, entity: &'a str, attribute: &'a str, member: usize, declared_by: &'a str,
    expected: &'a str, found: &'a str, cause: &'a str, suggestion: &'a str, rule: &'a str,
    witnesses: Vec<u64>, message: &'a str, rule_text: &'a str, tolerated: &'a str,
    insisted: &'a str, slip: &'a str,
    caused_by: Vec<u64>, owner: &'a Owner, remark: &'a str, because: Vec<JsonStep<'a>>,
    cut_short: bool,
});

object!(JsonSummary {
    file: &'a str, schema: Option<&'a str>, instances: usize, errors: usize, warnings: usize,
    unknown: usize, checked: usize, unchecked: usize;
    note: &'a str, edition: &'a str, will_import: bool, verdict: String,
});

object!(JsonStep { depth: usize, expression: &'a str, value: &'a str; instances: Vec<u64> });

impl<'a> From<&'a Step> for JsonStep<'a> {
    fn from(Step { depth, expression, value, instances, .. }: &'a Step) -> Self {
        Self { depth: *depth, expression, value, instances: numbers(instances) }
    }
}

fn numbers(ids: &[Id]) -> Option<Vec<u64>> {
    (!ids.is_empty()).then(|| ids.iter().map(|id| id.0).collect())
}

impl FileReport<'_> {
    /// What `--format json` prints: a line for each finding in the order of the file, then a summary.
    pub fn to_json(&self) -> String {
        let (report, verdict) = (self.report, self.verdict());
        let summary = to_json(&JsonSummary {
            file: self.file,
            schema: self.model().map(|model| model.schema().name()),
            instances: report.instances,
            errors: report.errors().count(),
            warnings: report.warnings().count(),
            unknown: report.unknown,
            checked: report.checked,
            unchecked: report.unchecked,
            note: self.note(),
            edition: self.edition(),
            will_import: verdict.as_ref().map(|it| it.will_import),
            verdict: verdict.map(|it| it.to_string()),
        });
        let findings = report.findings.iter().map(|finding| to_json(&self.object(finding)));
        let lines = findings.chain([format!("{{\"summary\":{summary}}}")]);
        lines.map(|line| inert_json(&line, &[]) + "\n").collect()
    }

    fn object<'a>(&'a self, finding: &'a Finding) -> JsonFinding<'a> {
        let record = finding.instance.and_then(|id| self.model()?.record(id));
        let because = finding.because.as_deref();
        JsonFinding {
            file: self.file,
            line: finding.position.map(|position| position.line),
            column: finding.position.map(|position| position.column),
            severity: finding.severity().as_str(),
            code: finding.code.as_str(),
            fault: finding.fault.as_str(),
            instance: finding.instance.map(|id| id.0),
            entity: record.map(|it| it.type_name()).filter(|name| !name.is_empty()),
            attribute: finding.attribute.as_deref(),
            member: finding.member,
            declared_by: finding.declared_by.as_deref(),
            expected: finding.expected.as_deref(),
            found: finding.found.as_deref(),
            cause: finding.cause.as_deref(),
            suggestion: finding.suggestion.as_deref(),
            rule: finding.rule.as_deref(),
            witnesses: numbers(&finding.witnesses),
            message: Some(&finding.message),
            rule_text: finding.rule_text.as_deref(),
            tolerated: finding.tolerated,
            insisted: finding.insisted,
            slip: finding.slip,
            caused_by: numbers(&finding.caused_by),
            owner: self.owners.of_finding(finding),
            remark: because.and_then(|it| it.remark.as_deref()),
            because: because.map(|it| it.steps.iter().map(JsonStep::from).collect()),
            cut_short: because.and_then(|it| it.is_cut_short.then_some(true)),
        }
    }
}
