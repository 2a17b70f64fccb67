//! What the migration of one file did, and its JSON.

use std::path::{Path, PathBuf};

use expressc_support::text::inert_json;
use serde::Serialize;
use step_check::Checked;
use step_runtime::{Code, Finding};

use crate::{Action, Note};

/// What [`Migrator::migrate`](crate::Migrator::migrate) did to one file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The file that was read.
    pub file: PathBuf,
    /// The file that was written. `None` in [`Error::NotWritten`](crate::Error::NotWritten).
    pub output: Option<PathBuf>,
    /// The old schema's bundled or catalogue name, or else the name that it declares.
    pub from: String,
    /// The same for the new schema.
    pub to: String,
    /// What was changed or lost, and then the errors that the migration introduced.
    pub notes: Vec<Note>,
    /// The input, validated under the old schema.
    pub before: Checked,
    /// The output, validated under the new schema. `None` if nothing was written.
    pub after: Option<Checked>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Line<'a> {
    Summary {
        file: String,
        output: Option<String>,
        from: &'a str,
        to: &'a str,
        instances: usize,
        instances_after: Option<usize>,
        lost: usize,
        unresolved: usize,
        errors_before: usize,
        errors_after: Option<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        note: Option<&'a str>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        reading: Vec<String>,
    },
    #[serde(untagged)]
    Note {
        action: &'static str,
        instance: Option<u64>,
        item: &'a str,
        message: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        reason: Option<&'a str>,
    },
}

impl Outcome {
    pub(super) fn new(file: &Path, from: &str, to: &str, before: Checked) -> Self {
        let (file, from, to) = (file.to_owned(), from.to_owned(), to.to_owned());
        Self { file, output: None, from, to, notes: Vec::new(), before, after: None }
    }

    /// How many values and instances have no place in the new schema.
    pub fn lost(&self) -> usize {
        self.count(Action::Lost)
    }

    /// How many errors the output has that the input did not have.
    pub fn unresolved(&self) -> usize {
        self.count(Action::Unresolved)
    }

    fn count(&self, action: Action) -> usize {
        self.notes.iter().filter(|note| note.action == action).count()
    }

    /// The places where the input departs from the standard's syntax. The output does not.
    pub fn lenient_readings(&self) -> impl Iterator<Item = &Finding> {
        self.before.model.read_findings().iter().filter(|it| it.code == Code::Nonstandard)
    }

    /// What `expressc migrate --format json` prints: a line for each note, then a summary.
    pub fn to_json(&self) -> String {
        let notes = self.notes.iter().map(|note| Line::Note {
            action: note.action.as_str(),
            instance: note.instance.map(|id| id.0),
            item: &note.item,
            message: &note.message,
            reason: note.reason.as_deref(),
        });
        let (before, after) = (&self.before.report, self.after.as_ref().map(|it| &it.report));
        let summary = Line::Summary {
            file: self.file.display().to_string(),
            output: self.output.as_ref().map(|path| path.display().to_string()),
            from: &self.from,
            to: &self.to,
            instances: before.instances,
            instances_after: after.map(|report| report.instances),
            lost: self.lost(),
            unresolved: self.unresolved(),
            errors_before: before.errors().count(),
            errors_after: after.map(|report| report.errors().count()),
            note: self.before.note.as_deref(),
            reading: self.lenient_readings().map(ToString::to_string).collect(),
        };
        let text = |line| serde_json::to_string(&line).expect("a line is strings and numbers");
        notes.chain([summary]).map(|line| inert_json(&text(line), &[]) + "\n").collect()
    }
}
