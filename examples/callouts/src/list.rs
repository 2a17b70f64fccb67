//! Callouts as text. Strings from the file are quoted, so none can drive a terminal.

use std::fmt;

use step_draughting::step::DimensionExtentUsage;

use crate::mark::Mark;
use crate::read::{Callout, Element, Role};
use crate::text::visible;

pub struct Listing<'a>(pub &'a [Callout]);

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for callout in self.0 {
            writeln!(f, "{callout}")?;
            for element in &callout.elements {
                element.marks.iter().try_for_each(|mark| describe(f, element, mark))?;
            }
            for (id, fault) in &callout.omissions {
                writeln!(f, "  left out    {id}: {}", visible(&fault.to_string()))?;
            }
        }
        writeln!(f, "{} callout{}", self.0.len(), if self.0.len() == 1 { "" } else { "s" })
    }
}

fn describe(f: &mut fmt::Formatter<'_>, element: &Element, mark: &Mark) -> fmt::Result {
    match (mark, element.role) {
        (Mark::Text { words, .. }, _) => writeln!(f, "  text        {words:?}"),
        (Mark::Sign { name, .. }, _) => writeln!(f, "  symbol      {name:?}"),
        (Mark::Tip { name, .. }, role) => {
            let end = match role {
                Role::Terminator(DimensionExtentUsage::Origin) => " at the origin",
                Role::Terminator(DimensionExtentUsage::Target) => " at the target",
                _ => "",
            };
            writeln!(f, "  terminator  {name:?}{end}")
        }
        (Mark::Stroke(points), Role::Leader) => match &points[..] {
            [from, .., to] => writeln!(f, "  leader      from {from} to {to}"),
            _ => writeln!(f, "  leader      without a length"),
        },
        (Mark::Stroke(_) | Mark::Blank(_), _) => Ok(()),
    }
}
