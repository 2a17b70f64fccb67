//! A report as one JSON object a line.

use expressc_support::text::inert_json;
use serde_json::Value;

use super::Outcome;
use crate::Finding;

/// The keys that are written even if they are `null`.
const ALWAYS: [&str; 3] = ["line", "column", "schema"];

/// An object whose keys keep their order, and whose text cannot drive a terminal.
fn object(entries: &[(&str, Value)]) -> String {
    let present = entries.iter().filter(|(key, value)| !value.is_null() || ALWAYS.contains(key));
    let written: Vec<_> = present.map(|(key, value)| format!("\"{key}\":{value}")).collect();
    inert_json(&format!("{{{}}}", written.join(",")), &[])
}

fn finding(outcome: &Outcome, finding: &Finding) -> String {
    let record = finding.instance.and_then(|id| outcome.model?.record(id));
    let witnesses: Vec<_> = finding.witnesses.iter().map(|id| id.0).collect();
    object(&[
        ("file", outcome.file.into()),
        ("line", finding.position.map(|position| position.line).into()),
        ("column", finding.position.map(|position| position.column).into()),
        ("severity", finding.severity().as_str().into()),
        ("code", finding.code.as_str().into()),
        ("fault", finding.fault.as_str().into()),
        ("instance", finding.instance.map(|id| id.0).into()),
        ("entity", record.map(|it| it.type_name()).filter(|name| !name.is_empty()).into()),
        ("attribute", finding.attribute.as_deref().into()),
        ("member", finding.member.into()),
        ("declared_by", finding.declared_by.as_deref().into()),
        ("expected", finding.expected.as_deref().into()),
        ("found", finding.found.as_deref().into()),
        ("cause", finding.cause.as_deref().into()),
        ("suggestion", finding.suggestion.as_deref().into()),
        ("rule", finding.rule.as_deref().into()),
        ("witnesses", Some(witnesses).filter(|all| !all.is_empty()).into()),
        ("message", finding.message.as_str().into()),
        ("rule_text", finding.rule_text.as_deref().into()),
    ])
}

pub(super) fn render(outcome: &Outcome) -> String {
    let &Outcome { file, model, report, note } = outcome;
    let summary = object(&[
        ("file", file.into()),
        ("schema", model.map(|model| model.schema().name()).into()),
        ("instances", report.instances.into()),
        ("errors", report.errors().count().into()),
        ("warnings", report.warnings().count().into()),
        ("unknown", report.unknown.into()),
        ("checked", report.checked.into()),
        ("unchecked", report.unchecked.into()),
        ("note", note.into()),
    ]);
    let findings = report.findings.iter().map(|it| finding(outcome, it) + "\n");
    findings.chain([format!("{{\"summary\":{summary}}}\n")]).collect()
}
