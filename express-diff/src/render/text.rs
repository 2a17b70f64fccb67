//! A report for people: a summary, and then the changes from the gravest to the harmless.

use std::fmt;

use anstyle::{AnsiColor, Style};
use expressc_support::layout::wrap_after;
use expressc_support::text::{counted, printable};
use foldhash::{HashMap, HashSet};

use super::lines::{self, Line};
use super::{describe, describe_handling, touches};
use crate::groups::grouped;
use crate::words::list;
use crate::{Action, Change, Diff, Handling, Subject};

const WIDTH: usize = 100;

/// How a text report looks.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextStyle {
    /// Without escape codes.
    #[default]
    Plain,
    /// With a terminal's colours.
    Coloured,
}

pub(crate) struct Text<'a> {
    pub diff: &'a Diff<'a>,
    pub style: TextStyle,
}

/// For each changed function or attribute, the names of the items that changed only through it.
type Dependants<'a> = HashMap<&'a str, Vec<&'a str>>;

/// A title, and which changes come under it.
type Section = (&'static str, fn(&Change) -> bool);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.summary(f)?;
        let changes = &self.diff.changes;
        let is_measured = self.diff.measured.is_some();
        // An indirect change is listed under its cause, unless it touches the measured file.
        let direct_changes: HashSet<_> =
            changes.iter().filter(|it| !it.is_indirect).map(|it| &it.item).collect();
        let is_folded = |it: &Change| {
            it.is_indirect
                && !touches(it)
                && it.via.iter().any(|cause| direct_changes.contains(cause))
        };
        let indirect = changes.iter().filter(|change| change.is_indirect);
        let dependants =
            grouped(indirect.flat_map(|it| it.via.iter().map(|cause| (&**cause, &*it.item))));

        let sections: &[Section] = match is_measured {
            true => &[
                ("Fails on the file", Change::fails),
                ("Touches the file", |it| touches(it) && !it.fails()),
            ],
            false => &[
                ("May break data", |it| it.breaks.data),
                ("May break only the Rust API", |it| it.breaks.api && !it.breaks.data),
                ("Breaks nothing", |it| !it.breaks.api && !it.breaks.data),
            ],
        };
        for (title, belongs) in sections {
            let (count, style) =
                (self.diff.count(belongs), self.style(Style::new().bold().underline()));
            if count > 0 {
                writeln!(f, "\n{style}{title} ({count}){style:#}\n")?;
            }
            let mut was_long = false;
            for change in changes.iter().filter(|it| belongs(it) && !is_folded(it)) {
                f.write_str(if was_long { "\n" } else { "" })?;
                was_long = self.change(f, change, &dependants)?;
            }
        }
        Ok(())
    }
}

impl Text<'_> {
    fn style(&self, style: Style) -> Style {
        match self.style {
            TextStyle::Plain => Style::new(),
            TextStyle::Coloured => style,
        }
    }

    fn summary(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (diff, bold) = (self.diff, self.style(Style::new().bold()));
        let (old, new) = (diff.old.tables.name(), diff.new.tables.name());
        writeln!(f, "{bold}{old} → {new}{bold:#}: {}", diff.headline())?;
        if let Some(note) = diff.filter_note() {
            writeln!(f, "{}", printable(&note))?;
        }
        for &subject in Subject::ALL.iter().filter(|&&subject| subject != Subject::Schema) {
            let counts = Action::ALL.iter().filter_map(|&action| {
                let count = diff.count(|it| (it.subject, it.action) == (subject, action));
                (count > 0).then(|| format!("{count} {action}"))
            });
            let counts: Vec<_> = counts.collect();
            let note = match diff.count(|it| it.subject == subject && it.is_indirect) {
                0 => String::new(),
                count => format!(" ({count} only through what they use)"),
            };
            if !counts.is_empty() {
                writeln!(f, "  {subject:<10} {}{note}", counts.join(", "))?;
            }
        }
        diff.notes().iter().try_for_each(|note| writeln!(f, "{}", printable(note)))
    }

    /// Writes one change. Returns whether it has details beneath it, and so needs a blank line
    /// after.
    fn change(
        &self,
        f: &mut fmt::Formatter<'_>,
        change: &Change,
        dependants: &Dependants<'_>,
    ) -> Result<bool, fmt::Error> {
        let (bold, dim) = (self.style(Style::new().bold()), self.style(Style::new().dimmed()));
        let colour = match change.action {
            Action::Added => AnsiColor::Green,
            Action::Removed => AnsiColor::Red,
            _ => AnsiColor::Yellow,
        };
        let (tone, code, item) =
            (self.style(colour.on_default()), change.code(), printable(&change.item));
        let tags = match change.breaks.names().join(", ") {
            names if names.is_empty() => names,
            names => format!(" [{names}]"),
        };
        write!(f, "{tone}{code}{tone:#} {bold}{item}{bold:#}{dim}{tags}{dim:#}:")?;
        paragraph(f, &change.message, code.len() + item.chars().count() + tags.len() + 2)?;

        let mut details = Vec::new();
        details.extend(change.impact.as_ref().map(describe));
        // Most changes are left to the user, so a line for each would only hide the others.
        let handling = change.handling.as_ref().filter(|it| **it != Handling::Manual(None));
        details.extend(handling.map(describe_handling));
        if !change.subtypes.is_empty() {
            let count = counted(change.subtypes.len(), "subtype");
            details.push(format!("also in {count}: {}", list(&change.subtypes)));
        }
        let is_cause = change.action == Action::Changed && !change.is_indirect;
        if let Some(users) = dependants.get(&*change.item).filter(|_| is_cause) {
            details.push(format!("also changes {}", list(users)));
        }
        for detail in &details {
            f.write_str("   ")?;
            paragraph(f, detail, 3)?;
        }
        let [old, new] = lines::of(self.diff, change);
        if old.is_empty() && new.is_empty() {
            return Ok(!details.is_empty());
        }
        let places: Vec<_> =
            change.old.iter().chain(&change.new).map(ToString::to_string).collect();
        writeln!(f, "    {dim}{}{dim:#}", printable(&places.join(" → ")))?;
        self.block(f, &old, '-', AnsiColor::Red)?;
        self.block(f, &new, '+', AnsiColor::Green)?;
        Ok(true)
    }

    /// Writes the old or the new text of a change. Without colours, a row of `^` beneath a line
    /// marks what differs.
    fn block(
        &self,
        f: &mut fmt::Formatter<'_>,
        lines: &[Line],
        sign: char,
        colour: AnsiColor,
    ) -> fmt::Result {
        let (tone, mark) =
            (self.style(colour.on_default()), self.style(colour.on_default().invert()));
        for (at, line) in lines.iter().enumerate() {
            if line.is_folded {
                if at == 0 || !lines[at - 1].is_folded {
                    writeln!(f, "    {tone}{sign}{tone:#} …")?;
                }
                continue;
            }
            write!(f, "    {tone}{sign}{tone:#} ")?;
            let mut carets = String::new();
            for (piece, is_marked) in line.pieces() {
                let style = if is_marked { mark } else { Style::new() };
                write!(f, "{style}{piece}{style:#}")?;
                carets.extend(piece.chars().map(|_| if is_marked { '^' } else { ' ' }));
            }
            writeln!(f)?;
            if line.is_marked() && self.style == TextStyle::Plain {
                writeln!(f, "      {}", carets.trim_end())?;
            }
        }
        Ok(())
    }
}

/// Writes `text` on a line that has reached `column`, and wraps it on to indented lines.
fn paragraph(f: &mut fmt::Formatter<'_>, text: &str, column: usize) -> fmt::Result {
    let lines = wrap_after(&printable(text), column + 1, "    ", WIDTH);
    let space = if lines[0].is_empty() { "" } else { " " };
    writeln!(f, "{space}{}", lines.join("\n"))
}
