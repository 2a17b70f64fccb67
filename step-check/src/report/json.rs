//! A report as one JSON object a line.

use serde::Serialize;
use step_runtime::console::pieces::{Object, finding_object, summary_object};
use step_runtime::{Finding, Id, Step};

use super::{FileReport, to_json};

#[derive(Serialize)]
struct JsonStep<'a> {
    depth: usize,
    expression: &'a str,
    value: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    instances: Option<Vec<u64>>,
}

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
        let findings = self.report.findings.iter().map(|it| format!("{}\n", self.object(it)));
        let summary = summary_object(self.file, self.model(), self.report, self.note())
            .with_any("edition", self.edition());
        findings.chain([format!("{{\"summary\":{summary}}}\n")]).collect()
    }

    fn object(&self, finding: &Finding) -> Object {
        let mut object = finding_object(self.file, self.model(), finding)
            .with_any("tolerated", finding.tolerated)
            .with_any("caused_by", numbers(&finding.caused_by));
        if let Some(owner) = self.owners.of_finding(finding) {
            object = object.with_json("owner", &to_json(owner));
        }
        let Some(explanation) = &finding.because else { return object };
        let steps: Vec<_> = explanation.steps.iter().map(JsonStep::from).collect();
        object
            .with_any("remark", explanation.remark.as_deref())
            .with_json("because", &to_json(&steps))
            .with_any("cut_short", explanation.is_cut_short.then_some(true))
    }
}
