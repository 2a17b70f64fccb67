//! Writes a [`Diff`] as text, JSON or HTML.

mod edition;
mod html;
mod json;
mod lines;
mod marks;
mod text;

use expressc_support::text::counted;

pub(crate) use edition::Edition;
pub(crate) use html::html;
pub(crate) use json::json;
pub(crate) use text::Text;
pub use text::TextStyle;

use crate::words::list;
use crate::{Change, Diff, Handling, Impact};

impl Diff<'_> {
    /// The positions of the changes that fail on the measured file, and then of the others.
    fn failing_first(&self) -> Vec<usize> {
        let mut positions: Vec<_> = (0..self.changes.len()).collect();
        positions.sort_by_key(|&position| !self.changes[position].fails());
        positions
    }

    fn count(&self, test: impl Fn(&Change) -> bool) -> usize {
        self.changes.iter().filter(|change| test(change)).count()
    }

    /// The first sentence of a report.
    fn headline(&self) -> String {
        if self.changes.is_empty() {
            return "no changes".to_owned();
        }
        let (data, api) = (self.count(|it| it.breaks.data), self.count(|it| it.breaks.api));
        let all = counted(self.changes.len(), "change");
        format!("{all}; {data} may break data, {api} may break the Rust API")
    }

    /// `filtered to 2 of 9 changes: only what causes errors in the file`.
    fn filter_note(&self) -> Option<String> {
        let filtered = self.filtered.as_ref()?;
        let (left, all) = (self.changes.len(), counted(filtered.total, "change"));
        let kept: Vec<_> = filtered.kept.iter().map(|kept| format!("only {kept}")).collect();
        let colon = if kept.is_empty() { "" } else { ": " };
        Some(format!("filtered to {left} of {all}{colon}{}", kept.join("; ")))
    }

    /// The lines that follow the summary: the measured file, what `migrate` handles, and respelt
    /// names.
    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(file) = &self.measured {
            let (touching, all) = (self.count(touches), counted(file.instances, "instance"));
            let (name, touched) = (&file.name, file.touched);
            notes.push(format!(
                "{name}: touched by {}, in {touched} of {all}",
                counted(touching, "breaking change")
            ));
            if file.errors > 0 {
                let (errors, schema) = (counted(file.errors, "error"), self.new.tables.name());
                let (caused, others) = (file.errors - file.other_errors, file.other_errors);
                notes.push(format!(
                    "{name}: {errors} under {schema}: {caused} from changes, {others} from none"
                ));
            }
            if file.unknown > 0 {
                let (unknown, schema) = (counted(file.unknown, "instance"), self.old.tables.name());
                notes.push(format!("{name}: {unknown} could not be read as {schema}"));
            }
        }
        let handled =
            |name| self.count(|it| it.handling.as_ref().is_some_and(|it| it.as_str() == name));
        if self.changes.iter().any(|change| change.handling.is_some()) {
            let [automatic, mapped, manual] = ["automatic", "mapped", "manual"].map(handled);
            notes.push(format!(
                "migrate handles {automatic} by itself and {mapped} with a map, and leaves {manual} to you"
            ));
        }
        if self.respelt_names > 0 {
            let names = counted(self.respelt_names, "Rust name");
            notes.push(format!("letter case is no change, but it respells {names}"));
        }
        notes
    }
}

fn touches(change: &Change) -> bool {
    change.impact.as_ref().is_some_and(Impact::touches)
}

/// `migrate handles it with a map`.
fn describe_handling(handling: &Handling) -> String {
    match handling {
        Handling::Automatic => "migrate handles it by itself".to_owned(),
        Handling::Mapped => "migrate handles it with a map".to_owned(),
        Handling::Manual(None) => "migrate leaves it to you".to_owned(),
        Handling::Manual(Some(reason)) => format!("migrate leaves it to you: {reason}"),
    }
}

/// `touches 2 instances: #4 and #9`.
fn describe(impact: &Impact) -> String {
    let examples = |count| match list(impact.examples.iter().map(ToString::to_string)) {
        names if names.is_empty() => names,
        names if impact.examples.len() < count => format!(", such as {names}"),
        names => format!(": {names}"),
    };
    let touches = format!("touches {}", counted(impact.instances, "instance"));
    match impact.failures {
        None => touches + &examples(impact.instances),
        Some(0) => touches + "; under the new schema it finds no fault",
        Some(count) => format!(
            "{touches}; under the new schema it finds {}{}",
            counted(count, "fault"),
            examples(count)
        ),
    }
}
