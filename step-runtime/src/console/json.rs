//! A report as one JSON object a line.

use std::fmt::{self, Write};

use expressc_support::text::inert_json;
use serde_json::Value;

use crate::{Finding, Model, Report};

/// An object whose keys keep their order, and whose text cannot drive a terminal.
#[derive(Default)]
#[must_use]
pub struct Object(String);

impl Object {
    /// Adds a key whose value is JSON already.
    pub fn with_json(mut self, key: &'static str, json: &str) -> Self {
        let separator = if self.0.is_empty() { "" } else { "," };
        let _ = write!(self.0, "{separator}\"{key}\":{}", inert_json(json, &[]));
        self
    }

    /// Adds a key.
    pub fn with(self, key: &'static str, value: impl Into<Value>) -> Self {
        self.with_json(key, &value.into().to_string())
    }

    /// Adds a key if it has a value.
    pub fn with_any(self, key: &'static str, value: Option<impl Into<Value>>) -> Self {
        value.into_iter().fold(self, |object, value| object.with(key, value))
    }
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.0)
    }
}

/// The keys that every validator gives a finding.
pub fn finding_object(file: &str, model: Option<&Model>, finding: &Finding) -> Object {
    let record = finding.instance.and_then(|id| model?.record(id));
    let witnesses = finding.witnesses.iter().map(|id| id.0).collect::<Vec<_>>();
    Object::default()
        .with("file", file)
        .with("line", finding.position.map(|position| position.line))
        .with("column", finding.position.map(|position| position.column))
        .with("severity", finding.severity().as_str())
        .with("code", finding.code.as_str())
        .with_any("instance", finding.instance.map(|id| id.0))
        .with_any("entity", record.map(|it| it.type_name()).filter(|name| !name.is_empty()))
        .with_any("rule", finding.rule.as_deref())
        .with_any("witnesses", Some(witnesses).filter(|all| !all.is_empty()))
        .with("message", finding.message.as_str())
        .with_any("rule_text", finding.rule_text.as_deref())
}

/// The keys that every validator gives the summary of a file.
pub fn summary_object(
    file: &str,
    model: Option<&Model>,
    report: &Report,
    note: Option<&str>,
) -> Object {
    Object::default()
        .with("file", file)
        .with("schema", model.map(|model| model.schema().name()))
        .with("instances", report.instances)
        .with("errors", report.errors().count())
        .with("warnings", report.warnings().count())
        .with("unknown", report.unknown)
        .with("checked", report.checked)
        .with("unchecked", report.unchecked)
        .with_any("note", note)
}

pub(super) fn lines(
    file: &str,
    model: Option<&Model>,
    report: &Report,
    note: Option<&str>,
) -> String {
    let findings =
        report.findings.iter().map(|it| format!("{}\n", finding_object(file, model, it)));
    let summary = format!("{{\"summary\":{}}}\n", summary_object(file, model, report, note));
    findings.chain([summary]).collect()
}
