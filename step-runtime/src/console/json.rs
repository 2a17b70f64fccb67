//! A report as one JSON object a line.

use std::fmt;

use expressc_support::text::inert_json;
use serde_json::Value;

use super::Outcome;

pub(super) struct Json<'a>(pub &'a Outcome<'a>);

/// An object whose keys keep their order.
struct Object(Vec<(&'static str, Value)>);

impl Object {
    fn with(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.0.push((key, value.into()));
        self
    }

    fn with_any(self, key: &'static str, value: Option<impl Into<Value>>) -> Self {
        value.into_iter().fold(self, |object, value| object.with(key, value))
    }
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, (key, value)) in self.0.iter().enumerate() {
            let value = inert_json(&value.to_string(), &[]);
            write!(f, "{}\"{key}\":{value}", if position == 0 { '{' } else { ',' })?;
        }
        f.write_str("}")
    }
}

impl fmt::Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Outcome { file, model, report, edition, note } = *self.0;
        for finding in &report.findings {
            let record = finding.instance.and_then(|id| model?.record(id));
            let witnesses = finding.witnesses.iter().map(|id| id.0).collect::<Vec<_>>();
            let object = Object(Vec::new())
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
                .with_any("tolerated", finding.tolerated);
            writeln!(f, "{object}")?;
        }
        let summary = Object(Vec::new())
            .with("file", file)
            .with("schema", model.map(|model| model.schema().name()))
            .with_any("edition", edition)
            .with("instances", report.instances)
            .with("errors", report.errors().count())
            .with("warnings", report.warnings().count())
            .with("unknown", report.unknown)
            .with("checked", report.checked)
            .with("unchecked", report.unchecked)
            .with_any("note", note);
        writeln!(f, "{{\"summary\":{summary}}}")
    }
}
