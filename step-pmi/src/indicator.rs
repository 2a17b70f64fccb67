//! The small frames after a tolerance that say which way its zone lies.

use std::fmt;

use crate::{Compartment, Quantity};

/// Ties the direction of a [`Tolerance`](crate::Tolerance)'s zone to a datum. It is displayed as
/// `◁∥|K`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Indicator {
    /// What it gives the direction of.
    pub kind: IndicatorKind,
    /// How that stands to the datum, as the schema's item in lower case, such as `parallel`.
    pub relation: Option<String>,
    /// The angle to the datum, where the file gives one.
    pub angle: Option<Quantity>,
    /// The datums that it goes by.
    pub datums: Vec<Compartment>,
}

/// What an [`Indicator`] gives the direction of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum IndicatorKind {
    /// `◁∥|K`: the planes that cut the feature into the lines that are toleranced.
    IntersectionPlane,
    /// `◁∥|K▷`: the planes that bound the zone.
    OrientationPlane,
    /// `←∥|K`: the width of the zone.
    DirectionFeature,
    /// `zone to K`: the file does not say.
    Unspecified,
}

impl fmt::Display for Indicator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = match self.kind {
            IndicatorKind::IntersectionPlane => ("◁", ""),
            IndicatorKind::OrientationPlane => ("◁", "▷"),
            IndicatorKind::DirectionFeature => ("←", ""),
            IndicatorKind::Unspecified => ("zone to ", ""),
        };
        let relation = self.relation.as_deref().map(|relation| match relation {
            "parallel" => "∥",
            "perpendicular" => "⊥",
            "angular" | "inclined" => "∠",
            "including" | "symmetrical_to" => "⌯",
            "runout" => "↗",
            other => other,
        });
        let angle = self.angle.as_ref().map(Quantity::to_string).unwrap_or_default();
        let cells = relation.map(|relation| format!("{relation}{angle}")).into_iter();
        let cells: Vec<_> = cells.chain(self.datums.iter().map(Compartment::to_string)).collect();
        write!(f, "{before}{}{after}", cells.join("|"))
    }
}
