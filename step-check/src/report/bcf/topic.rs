//! What a BCF topic says about one rule.

use std::path::Path;

use expressc_support::text::counted;
use step_runtime::{Finding, Model, Severity};

use super::viewpoint::{Viewpoint, is_global_id};
use crate::knowledge::Knowledge;
use crate::report::FileReport;
use crate::report::outline::Tally;
use crate::report::section::Section;

/// The findings that a topic describes; the rest are counted, and still selected.
const FINDINGS_DESCRIBED: usize = 10;

#[derive(Debug)]
pub struct Topic {
    /// What stays the same from one report on a model to the next.
    pub identity: String,
    /// Without its folder, which means nothing to whoever receives the archive.
    pub file: String,
    pub project: Option<String>,
    pub title: String,
    pub kind: &'static str,
    pub priority: &'static str,
    pub label: &'static str,
    pub description: Vec<String>,
    /// `None` if no product can be selected.
    pub viewpoint: Option<Viewpoint>,
}

fn project_id(model: &Model) -> Option<String> {
    let bcf = &Knowledge::built_in().bcf;
    let is_project = |name: &str| name.eq_ignore_ascii_case(&bcf.project);
    let project = model.records().find(|record| is_project(record.type_name()))?;
    project.get(&bcf.global_id).ok()?.as_str().filter(|id| is_global_id(id)).map(str::to_owned)
}

impl Topic {
    pub fn all_of(report: &FileReport) -> Vec<Self> {
        let name = Path::new(report.file).file_name();
        let file = name.and_then(|name| name.to_str()).unwrap_or(report.file);
        let project = report.model().and_then(project_id);
        let topic = |tally: &Tally| {
            let (name, Finding { code, .. }) = (tally.name(), tally.first());
            let owners = report.owners.all_of(tally.findings.iter().copied());
            let project_id = project.as_deref().unwrap_or_default();
            Self {
                identity: format!("{project_id} {file} {code} {name}"),
                file: file.to_owned(),
                project: project.clone(),
                title: format!(
                    "{name}: {}",
                    counted(tally.findings.len(), tally.severity().as_str())
                ),
                kind: if tally.severity() == Severity::Error { "Error" } else { "Warning" },
                priority: match tally.section {
                    Section::Structure | Section::Geometry => "High",
                    Section::Rules | Section::Insisted => "Normal",
                    Section::Warnings | Section::Tolerated | Section::Slips => "Low",
                },
                label: tally.section.title(),
                description: description(report, tally),
                viewpoint: report.model().and_then(|model| Viewpoint::selecting(&owners, model)),
            }
        };
        report.outline().tallies.iter().map(topic).collect()
    }
}

fn description(report: &FileReport, tally: &Tally) -> Vec<String> {
    let mut lines = Vec::new();
    for finding in tally.findings.iter().take(FINDINGS_DESCRIBED) {
        let line = finding.position.map(|at| format!("Line {}: ", at.line)).unwrap_or_default();
        lines.push(line + &finding.message);
        let because = finding.because.iter().flat_map(|because| because.lines());
        let owner = report.owners.of_finding(finding).map(|owner| format!("in {owner}"));
        lines.extend(because.chain(owner).map(|line| format!("  {line}")));
    }
    if tally.findings.len() > FINDINGS_DESCRIBED {
        lines.push(format!("And {} more.", tally.findings.len() - FINDINGS_DESCRIBED));
    }
    lines.extend(tally.first().rule_text.iter().map(|text| format!("The rule: {text}")));
    lines.extend(tally.first().tolerated.map(|reason| format!("It is minor: {reason}")));
    lines
}
