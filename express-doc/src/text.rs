//! A declaration as text that is safe to print.

use std::fmt;

use express_parser::{Excerpt, Formatter};
use expressc_support::layout::{aligned, section, wrap};
use expressc_support::text::printable;

use crate::{Attribute, Declaration, Kind, Rule};

pub(crate) const WIDTH: usize = 96;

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
            Self::SubtypeConstraint => "subtype constraint",
        })
    }
}

impl Declaration {
    fn origin(&self, attribute: &Attribute) -> String {
        let is_own = self.name.split('.').next() == Some(&attribute.from);
        if is_own { String::new() } else { format!("from {}", attribute.from) }
    }

    /// The slots as a table, with a line for each: its position, name and type, and where it is from.
    pub fn slot_lines(&self) -> Vec<String> {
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

    /// The inverse attributes as a table, with a line for each.
    pub fn inverse_lines(&self) -> Vec<String> {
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
