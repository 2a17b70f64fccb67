//! Declarations and instances as text that is safe to print.

use std::fmt;

use express_parser::{Excerpt, Formatter};
use expressc_support::layout::{table, wrap};
use expressc_support::text::printable;

use super::{Attribute, Declaration, Instance, Kind, Link, Rule, Value};

pub(super) const WIDTH: usize = 96;
/// A longer cell pushes the rest of its own row along, and does not widen its column.
const WIDEST_COLUMN: usize = 56;
pub(super) const VALUE_BYTES: usize = 200;
const LINKS_SHOWN: usize = 40;

/// Writes `lines` under `title`, if there are any.
fn section(f: &mut fmt::Formatter<'_>, title: &str, lines: Vec<String>) -> fmt::Result {
    if !lines.is_empty() {
        writeln!(f, "\n{title}")?;
    }
    lines.iter().try_for_each(|line| writeln!(f, "{}", printable(&format!("  {line}")).trim_end()))
}

fn aligned<const COLUMNS: usize>(rows: impl Iterator<Item = [String; COLUMNS]>) -> Vec<String> {
    let rows: Vec<_> = rows.map(|row| row.map(|cell| printable(&cell))).collect();
    table(&rows, WIDEST_COLUMN, &[])
}

fn paragraph(text: &str, indent: &str) -> Vec<String> {
    let lines = text.lines().flat_map(|line| wrap(line, WIDTH));
    lines.map(|line| format!("{indent}{line}")).collect()
}

fn expression(text: &str) -> Vec<String> {
    let laid_out = Formatter::new().width(WIDTH - 2).excerpt(Excerpt::Expression, text);
    laid_out.lines().map(|line| format!("    {line}")).collect()
}

fn list(names: &[String]) -> Vec<String> {
    paragraph(&names.join(", "), "")
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Entity => "entity",
            Self::AbstractEntity => "abstract entity",
            Self::Type => "type",
            Self::Rule => "rule",
            Self::GlobalRule => "global rule",
            Self::Function => "function",
            Self::Procedure => "procedure",
            Self::Constant => "constant",
        })
    }
}

impl Declaration {
    fn origin(&self, attribute: &Attribute) -> String {
        let is_own = self.name.split('.').next() == Some(&attribute.from);
        if is_own { String::new() } else { format!("from {}", attribute.from) }
    }

    fn slot_lines(&self) -> Vec<String> {
        aligned(self.slots.iter().zip(1..).map(|(slot, position)| {
            let domain = match (&slot.formula, slot.is_optional) {
                (Some(_), _) => format!("* (a derived {})", slot.domain),
                (None, true) => format!("OPTIONAL {}", slot.domain),
                (None, false) => slot.domain.clone(),
            };
            [format!("{position:>2}"), slot.name.clone(), domain, self.origin(slot)]
        }))
    }

    fn derived_lines(&self) -> Vec<String> {
        let lines = self.slots.iter().chain(&self.derived).filter_map(|attribute| {
            let formula = expression(attribute.formula.as_ref()?);
            let origin = self.origin(attribute);
            Some([vec![format!("{} : {}  {origin}", attribute.name, attribute.domain)], formula])
        });
        lines.flatten().flatten().collect()
    }

    fn inverse_lines(&self) -> Vec<String> {
        aligned(self.inverses.iter().map(|inverse| {
            let through = format!("FOR {}", inverse.through.as_deref().unwrap_or_default());
            [inverse.name.clone(), inverse.domain.clone(), through, self.origin(inverse)]
        }))
    }
}

fn rule_lines(Rule { name, text, remark, as_published }: &Rule) -> Vec<String> {
    let mut lines = vec![name.clone()];
    lines.extend(remark.iter().flat_map(|remark| paragraph(remark, "    -- ")));
    lines.extend(expression(text));
    if let Some(published) = as_published {
        lines.push("  which corrects a slip in the published rule:".to_owned());
        lines.extend(expression(published));
    }
    lines
}

impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} {}\n  --> {}:{}", self.kind, self.name, printable(&self.file), self.line)?;
        for line in self.remark.iter().flat_map(|remark| paragraph(remark, "  -- ")) {
            writeln!(f, "{}", printable(&line))?;
        }
        section(f, "Slots, in the order of a record", self.slot_lines())?;
        section(f, "Supertypes", list(&self.supertypes))?;
        section(f, "Subtypes", list(&self.subtypes))?;
        section(f, "Built on", list(&self.underlying))?;
        section(f, "Items", list(&self.items))?;
        section(f, "Any of", list(&self.members))?;
        section(f, "Derived", self.derived_lines())?;
        section(f, "Inverses", self.inverse_lines())?;
        section(f, "Rules", self.rules.iter().flat_map(rule_lines).collect())?;
        let express = self.express.iter().flat_map(|text| text.lines());
        section(f, "As declared", express.map(|line| line.replace('\t', "  ")).collect())?;
        section(f, "Calls", list(&self.calls))
    }
}

fn value_row(value: &Value) -> [String; 3] {
    let optional = if value.is_optional { "OPTIONAL " } else { "" };
    [
        value.attribute.clone().unwrap_or_else(|| "?".to_owned()),
        value.text(VALUE_BYTES).unwrap_or("(missing)".into()).into_owned(),
        optional.to_owned() + value.domain.as_deref().unwrap_or_default(),
    ]
}

fn link_lines(links: &[Link]) -> Vec<String> {
    let mut lines = aligned(links.iter().take(LINKS_SHOWN).map(|link| {
        let entity = link.entity.clone().unwrap_or_else(|| "(missing or unreadable)".to_owned());
        let attribute = link.attribute.as_ref().map(|name| format!("as {name}"));
        [link.instance.to_string(), entity, attribute.unwrap_or_default()]
    }));
    if links.len() > LINKS_SHOWN {
        lines.push(format!("and {} more; --format json lists all", links.len() - LINKS_SHOWN));
    }
    lines
}

impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entity = self.entity.as_deref().unwrap_or("(an unreadable record)");
        write!(f, "{} {}", self.instance, printable(entity))?;
        self.line.iter().try_for_each(|line| write!(f, ", on line {line}"))?;
        writeln!(f)?;
        if let Some(owner) = self.owner.as_ref().filter(|owner| owner.instance != self.instance) {
            writeln!(f, "  in {}", printable(&owner.to_string()))?;
        }
        let values = self.values.iter().zip(1..).map(|(value, position)| {
            let [name, text, domain] = value_row(value);
            [format!("{position:>2}"), name, text, domain]
        });
        section(f, "Values", aligned(values))?;
        section(f, "Derived", aligned(self.derived.iter().map(value_row)))?;
        section(f, "Uses", link_lines(&self.uses))?;
        let nothing = self.used_by.is_empty().then(|| "nothing".to_owned());
        section(f, "Used by", link_lines(&self.used_by).into_iter().chain(nothing).collect())
    }
}
