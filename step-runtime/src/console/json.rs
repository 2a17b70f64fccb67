//! A report as one JSON object a line.

use expressc_support::text::inert_json;
use serde_json::{Value, json};

use super::Outcome;
use crate::{Finding, Id, Step};

/// The keys that are written even if they are `null`.
const ALWAYS: [&str; 3] = ["line", "column", "schema"];

/// An object whose keys keep their order, and whose text cannot drive a terminal.
fn object(entries: &[(&str, Value)]) -> String {
    let present = entries.iter().filter(|(key, value)| !value.is_null() || ALWAYS.contains(key));
    let written: Vec<_> = present.map(|(key, value)| format!("\"{key}\":{value}")).collect();
    inert_json(&format!("{{{}}}", written.join(",")), &[])
}

/// `null` if there are none.
fn numbers(ids: &[Id]) -> Value {
    (!ids.is_empty()).then(|| Value::from_iter(ids.iter().map(|id| id.0))).into()
}

fn step(Step { depth, expression, value, instances }: &Step) -> Value {
    let mut step = json!({ "depth": depth, "expression": expression, "value": value });
    if !instances.is_empty() {
        step["instances"] = numbers(instances);
    }
    step
}

fn finding(outcome: &Outcome, finding: &Finding) -> String {
    let record = finding.instance.and_then(|id| outcome.model?.record(id));
    let because = finding.because.as_deref();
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
        ("witnesses", numbers(&finding.witnesses)),
        ("message", finding.message.as_str().into()),
        ("rule_text", finding.rule_text.as_deref().into()),
        ("caused_by", numbers(&finding.caused_by)),
        ("remark", because.and_then(|it| it.remark.as_deref()).into()),
        ("because", because.map(|it| Value::from_iter(it.steps.iter().map(step))).into()),
        ("cut_short", because.and_then(|it| it.is_cut_short.then_some(true)).into()),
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
