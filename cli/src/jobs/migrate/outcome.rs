//! What a migration did, and its JSON.

use std::path::Path;

use express_migrate::{Action, Note};
use serde::Serialize;
use step_check::Checked;
use step_runtime::Code;

use crate::output::{self, json_line};

#[derive(Debug)]
pub struct Outcome {
    pub notes: Vec<Note>,
    pub summary: Summary,
}

#[derive(Debug, Serialize)]
pub struct Summary {
    pub file: String,
    /// `None` if nothing was written, and likewise the others.
    pub output: Option<String>,
    pub from: String,
    pub to: String,
    pub instances: usize,
    pub instances_after: Option<usize>,
    pub lost: usize,
    pub unresolved: usize,
    pub errors_before: usize,
    pub errors_after: Option<usize>,
    /// Why the old schema is not the edition that the file declares.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// Where the text of the file was read leniently, and so is written differently.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reading: Vec<String>,
}

#[derive(Serialize)]
struct Line<'a> {
    action: &'static str,
    instance: Option<u64>,
    item: &'a str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
}

impl Outcome {
    pub(super) fn new(notes: Vec<Note>, mut summary: Summary) -> Self {
        let count = |action| notes.iter().filter(|note| note.action == action).count();
        (summary.lost, summary.unresolved) = (count(Action::Lost), count(Action::Unresolved));
        Self { notes, summary }
    }

    /// A line for each note, then the summary.
    pub fn to_json(&self) -> String {
        let lines = self.notes.iter().map(|note| {
            json_line(&Line {
                action: note.action.as_str(),
                instance: note.instance.map(|id| id.0),
                item: &note.item,
                message: &note.message,
                reason: note.reason.as_deref(),
            })
        });
        lines.chain([json_line(&output::Summary { summary: &self.summary })]).collect()
    }
}

impl Summary {
    pub(super) fn new(file: &Path, from: &str, to: &str, before: &Checked) -> Self {
        let lenient = before.model.read_findings().iter().filter(|it| it.code == Code::Nonstandard);
        Self {
            file: file.display().to_string(),
            output: None,
            from: from.to_owned(),
            to: to.to_owned(),
            instances: before.report.instances,
            instances_after: None,
            lost: 0,
            unresolved: 0,
            errors_before: before.report.errors().count(),
            errors_after: None,
            note: before.note.clone(),
            reading: lenient.map(ToString::to_string).collect(),
        }
    }

    pub(super) fn set_result(&mut self, output: &Path, after: &Checked) {
        self.output = Some(output.display().to_string());
        self.instances_after = Some(after.report.instances);
        self.errors_after = Some(after.report.errors().count());
    }
}
