//! An instance as text that is safe to print.

use std::fmt;

use expressc_support::layout::{aligned, section};
use expressc_support::text::printable;

use super::{Instance, Link, Value};

pub(super) const VALUE_BYTES: usize = 200;
const LINKS_SHOWN: usize = 40;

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
