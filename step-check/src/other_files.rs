//! Warns of each file that an instance names, such as a part that an assembly leaves elsewhere.

use expressc_support::text::{shortened, visible};
use foldhash::{HashMap, HashSet};
use step_runtime::{Fault, Finding, Model, Parameter, Record, Report};

use crate::fit;
use crate::knowledge::{Knowledge, OtherFiles};

/// Enough for a path, whose end matters most.
const LONGEST_NAME: usize = 260;

/// Adds an `external` warning for each file, at its first mention.
pub fn warn(report: &mut Report, model: &Model) {
    let known = &Knowledge::built_in().other_files;
    if report.unknown == 0 && model.schema().find_entity(&known.entity).is_none() {
        return;
    }
    let (mut is_file, mut seen) = (HashMap::default(), HashSet::default());
    let files = model.records().filter(|record| {
        *is_file.entry(record.shape_number()).or_insert_with(|| record.is(&known.entity))
    });
    let mut warnings = Vec::new();
    for file in files.filter(|&file| !is_on_paper(file, known)) {
        let (name, location) = name_and_location(file, known);
        if name.is_some() && !seen.insert((name.clone(), location.clone())) {
            continue;
        }
        let mut warning = Finding::of(Fault::NamedFile).at(file.position()).on(file.id());
        warning.found = Some(name.map_or("a file with no name".to_owned(), |it| quoted(&it)));
        warning.remarks.extend(location.map(|it| format!("its location is {}", quoted(&it))));
        warning.reword(model);
        warnings.push(warning);
    }
    fit::add_in_order(&mut report.findings, warnings);
}

fn is_on_paper(file: Record, known: &OtherFiles) -> bool {
    let mut media = file.users().filter(|user| user.is(&known.medium)).filter_map(first_text);
    media.any(|medium| medium.eq_ignore_ascii_case(&known.not_a_file))
}

fn name_and_location(file: Record, known: &OtherFiles) -> (Option<String>, Option<String>) {
    let naming = file.users().find(|user| user.is(&known.named_by));
    let mut targets = naming.into_iter().flat_map(|it| it.references()).map(|it| it.target);
    let location = targets.find(|it| it.is(&known.location)).and_then(first_text);
    let name = naming.and_then(first_text).or_else(|| first_text(file)).or(location.clone());
    let location = location.filter(|it| Some(it) != name.as_ref());
    (name, location)
}

/// The first value that is text and not blank. It needs no schema, since a bundled one that stands
/// in lacks these entities.
fn first_text(record: Record) -> Option<String> {
    let values = record.stored_parts().flat_map(|(_, values)| values);
    let single = values.filter(|value| value.members().is_none());
    single.map(|value| value.typed().map_or(value, |(_, inner)| inner)).find_map(
        |value| match value.to_parameter() {
            Parameter::String(text) if !text.trim().is_empty() => Some(text.to_string()),
            _ => None,
        },
    )
}

fn quoted(text: &str) -> String {
    format!("'{}'", shortened(text, LONGEST_NAME).chars().map(visible).collect::<String>())
}
