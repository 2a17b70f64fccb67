//! What `migrate` prints: its notes, and then a summary.

use std::collections::BTreeMap;

use anstyle::AnsiColor;
use express_migrate::{Action, Note, Outcome};
use expressc_support::text::{counted, first_few, printable, wrapped};

use crate::error::Result;
use crate::output::{Format, Output};

const WIDTH: usize = 96;
/// The further instances named under a note that needs no action.
const NAMED: usize = 5;

pub fn write(output: Output, outcome: &Outcome) -> Result<()> {
    output.write(&match output.format {
        Format::Text => grouped(output, &outcome.notes) + &last_lines(outcome),
        Format::Json => outcome.to_json(),
    })
}

fn last_lines(outcome: &Outcome) -> String {
    let (Outcome { from, to, before, .. }, file) = (outcome, outcome.file.display());
    let mut lines: Vec<_> = outcome.lenient_readings().map(|it| format!("{file}:{it}")).collect();
    lines.extend(before.note.iter().map(|note| format!("note: {note}")));
    if let (Some(output), Some(after)) = (&outcome.output, &outcome.after) {
        lines.push(format!(
            "{file} → {}: {} from {from} to {to}; {} lost; {}, {} of them new, and {} before",
            output.display(),
            counted(before.report.instances, "instance"),
            outcome.lost(),
            counted(after.report.errors().count(), "error"),
            outcome.unresolved(),
            before.report.errors().count(),
        ));
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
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
        let style = output.style(match action {
            _ if is_grave => AnsiColor::Red,
            Action::Warned => AnsiColor::Yellow,
            _ => AnsiColor::Cyan,
        });
        text += &format!("{style}{action}{style:#} {} ({})\n", printable(item), all.len());
        let mut details = vec![match all[0].instance {
            // The message of an unresolved error is that of its finding, which names the instance.
            Some(id) if action != Action::Unresolved => {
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
