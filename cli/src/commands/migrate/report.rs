//! What `migrate` prints: its notes, and then a summary.

use std::collections::BTreeMap;
use std::path::Path;

use anstyle::AnsiColor;
use express_migrate::{Action, Note};
use expressc_support::text::{counted, first_few, printable, wrapped};
use serde::Serialize;
use step_check::Checked;
use step_runtime::Code;

use crate::error::Result;
use crate::output::{self, Format, Output};

const WIDTH: usize = 96;
/// The further instances named under a note that needs no action.
const NAMED: usize = 5;

#[derive(Serialize)]
pub struct Summary<'a> {
    file: String,
    /// `None` if nothing was written, and likewise the others.
    output: Option<String>,
    from: &'a str,
    to: &'a str,
    instances: usize,
    instances_after: Option<usize>,
    lost: usize,
    unresolved: usize,
    errors_before: usize,
    errors_after: Option<usize>,
    /// Why the old schema is not the edition that the file declares.
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    /// Where the text of the file was read leniently, and so is written differently.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    reading: Vec<String>,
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

impl<'a> Summary<'a> {
    pub fn new(file: &Path, from: &'a str, to: &'a str, before: &Checked) -> Self {
        let lenient = before.model.read_findings().iter().filter(|it| it.code == Code::Nonstandard);
        Self {
            file: file.display().to_string(),
            output: None,
            from,
            to,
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

    pub fn set_result(&mut self, output: &Path, after: &Checked) {
        self.output = Some(output.display().to_string());
        self.instances_after = Some(after.report.instances);
        self.errors_after = Some(after.report.errors().count());
    }

    fn to_text(&self) -> String {
        let Self { file, from, to, lost, unresolved, errors_before, .. } = self;
        let mut lines: Vec<_> = self.reading.iter().map(|it| format!("{file}:{it}")).collect();
        lines.extend(self.note.iter().map(|note| format!("note: {note}")));
        if let (Some(output), Some(errors)) = (&self.output, self.errors_after) {
            let (instances, errors) =
                (counted(self.instances, "instance"), counted(errors, "error"));
            lines.push(format!(
                "{file} → {output}: {instances} from {from} to {to}; {lost} lost; \
                 {errors}, {unresolved} of them new, and {errors_before} before"
            ));
        }
        lines.iter().map(|line| printable(line) + "\n").collect()
    }
}

pub fn write(output: Output, notes: &[Note], mut summary: Summary<'_>) -> Result<()> {
    let count = |action| notes.iter().filter(|note| note.action == action).count();
    (summary.lost, summary.unresolved) = (count(Action::Lost), count(Action::Unresolved));
    output.write(&match output.format {
        Format::Text => grouped(output, notes) + &summary.to_text(),
        Format::Json => {
            let lines = notes.iter().map(|note| {
                output::json_line(&Line {
                    action: note.action.as_str(),
                    instance: note.instance.map(|id| id.0),
                    item: &note.item,
                    message: &note.message,
                    reason: note.reason.as_deref(),
                })
            });
            lines.chain([output::json_line(&output::Summary { summary })]).collect()
        }
    })
}

/// One paragraph for the notes of each kind on each item. The gravest come last, where a terminal
/// leaves them in view.
fn grouped(output: Output, notes: &[Note]) -> String {
    let mut groups: BTreeMap<_, Vec<&Note>> = BTreeMap::new();
    for note in notes {
        groups
            .entry((std::cmp::Reverse(note.action), &note.item, &note.reason))
            .or_default()
            .push(note);
    }
    let mut text = String::new();
    for ((std::cmp::Reverse(action), item, reason), all) in groups {
        let is_grave = action <= Action::Skipped;
        let style = output.style(if is_grave { AnsiColor::Red } else { AnsiColor::Cyan });
        text += &format!("{style}{action}{style:#} {} ({})\n", printable(item), all.len());
        let mut details = vec![match all[0].instance {
            Some(id) if !all[0].message.starts_with(&id.to_string()) => {
                format!("{id}: {}", all[0].message)
            }
            _ => all[0].message.clone(),
        }];
        let mut others: Vec<_> = all.iter().filter_map(|note| note.instance).collect();
        others.dedup();
        others.retain(|&id| Some(id) != all[0].instance);
        if !others.is_empty() {
            let most = if is_grave { others.len() } else { NAMED };
            details.push(format!("also {}", first_few(others.iter(), most, ", ")));
        }
        details.extend(reason.iter().map(|reason| format!("why: {reason}")));
        for detail in details.iter().map(|detail| printable(detail)) {
            text.extend(
                wrapped(&detail, WIDTH, WIDTH).into_iter().map(|line| format!("    {line}\n")),
            );
        }
        text += if is_grave { "\n" } else { "" };
    }
    text
}
