//! Sizes, distances and angles.

use std::fmt;

use step_runtime::Id;

use crate::{Geometry, Quantity, Unit};

/// A size, a distance or an angle. It is displayed as `⌀20 +0.05/-0.10`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Dimension {
    /// The id of its instance in the file: `#42`.
    pub instance: Id,
    /// What it measures.
    pub kind: DimensionKind,
    /// The nominal size, before tolerances. `None` if the file gives none.
    pub value: Option<Quantity>,
    /// The least and the most that may be added to the value, with their signs.
    pub deviations: Option<Range>,
    /// The least and the most that it may be, where the file gives those in place of deviations.
    pub limits: Option<Range>,
    /// Its class of fit, such as `H7`.
    pub fit: Option<String>,
    /// How its value is to be read: as nominal, basic, a reference or a limit.
    pub role: Role,
    /// The file's further remarks on it, such as `statistical` or `average`.
    pub notes: Vec<String>,
    /// What it is measured on, or between.
    pub geometry: Geometry,
}

/// Two bounds.
#[derive(Debug, Clone, PartialEq)]
pub struct Range {
    /// The one that the file calls the lower.
    pub lower: Quantity,
    /// The one that the file calls the upper.
    pub upper: Quantity,
}

/// What a [`Dimension`] measures.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum DimensionKind {
    /// `⌀`
    Diameter,
    /// `R`
    Radius,
    /// `S⌀`
    SphericalDiameter,
    /// `SR`
    SphericalRadius,
    /// From one feature to another, in a straight line.
    Distance,
    /// Within a feature, or between two.
    Angle,
    /// The file's name for another kind, such as `thickness` or `curve_length`.
    Other(String),
}

/// How the value of a [`Dimension`] is to be read.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It is the target size, which the tolerance is measured from.
    #[default]
    Nominal,
    /// It is exact, and a geometric tolerance limits the feature: `[60]`.
    Basic,
    /// It is only for information: `(60)`.
    Reference,
    /// It must not be exceeded: `60 MAX`.
    Maximum,
    /// It must be reached: `60 MIN`.
    Minimum,
}

impl DimensionKind {
    /// Its name in snake case.
    pub fn name(&self) -> &str {
        match self {
            Self::Diameter => "diameter",
            Self::Radius => "radius",
            Self::SphericalDiameter => "spherical_diameter",
            Self::SphericalRadius => "spherical_radius",
            Self::Distance => "distance",
            Self::Angle => "angle",
            Self::Other(name) => name,
        }
    }

    fn sign(&self) -> &'static str {
        match self {
            Self::Diameter => "⌀",
            Self::Radius => "R",
            Self::SphericalDiameter => "S⌀",
            Self::SphericalRadius => "SR",
            Self::Distance | Self::Angle | Self::Other(_) => "",
        }
    }
}

impl Dimension {
    /// The unit of its value, or else of its limits or deviations.
    pub fn unit(&self) -> Option<&Unit> {
        let range = self.limits.as_ref().or(self.deviations.as_ref());
        Some(&self.value.as_ref().or(range.map(|range| &range.lower))?.unit)
    }

    /// The least and the most that a measurement may give, in its [unit](Self::unit). A class of
    /// fit is not looked up, so it gives neither.
    pub fn accepted(&self) -> [Option<f64>; 2] {
        let value = self.value.as_ref().map(Quantity::stated);
        match (&self.limits, &self.deviations, self.role) {
            (Some(limits), ..) => self.in_unit(limits).map(Some),
            (_, Some(deviations), _) => self.in_unit(deviations).map(|by| Some(value? + by)),
            (.., Role::Maximum) => [None, value],
            (.., Role::Minimum) => [value, None],
            _ => [None, None],
        }
    }

    /// A file may give a value in one unit, and its bounds in another.
    pub(crate) fn in_unit(&self, range: &Range) -> [f64; 2] {
        [&range.lower, &range.upper].map(|it| it.stated_in(self.unit().unwrap_or(&it.unit)))
    }

    /// Both bounds with the same number of decimals, as drawings have them.
    fn bounds(&self, range: &Range) -> ([f64; 2], usize) {
        let [lower, upper] = self.in_unit(range);
        ([lower, upper], range.lower.decimals_shown(lower).max(range.upper.decimals_shown(upper)))
    }
}

impl fmt::Display for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = match self.role {
            Role::Nominal => ("", ""),
            Role::Basic => ("[", "]"),
            Role::Reference => ("(", ")"),
            Role::Maximum => ("", " MAX"),
            Role::Minimum => ("", " MIN"),
        };
        let is_degrees = self.unit().is_some_and(|unit| unit.symbol == Unit::DEGREE);
        let degrees = if is_degrees { "°" } else { "" };
        write!(f, "{before}{}", self.kind.sign())?;
        match (&self.limits, &self.value) {
            (Some(limits), _) => {
                let ([lower, upper], decimals) = self.bounds(limits);
                write!(f, "{lower:.decimals$}{degrees} – {upper:.decimals$}{degrees}")?;
            }
            (None, Some(value)) => value.fmt(f)?,
            (None, None) => f.write_str("?")?,
        }
        self.fit.iter().try_for_each(|fit| write!(f, " {fit}"))?;
        if let Some(deviations) = &self.deviations {
            let ([lower, upper], decimals) = self.bounds(deviations);
            let signed = |by: f64| match by {
                0.0 => format!("0{degrees}"),
                _ => format!("{by:+.decimals$}{degrees}"),
            };
            if upper > 0.0 && signed(upper) == signed(-lower) {
                write!(f, " ±{upper:.decimals$}{degrees}")?;
            } else {
                write!(f, " {}/{}", signed(upper), signed(lower))?;
            }
        }
        f.write_str(after)?;
        self.notes.iter().try_for_each(|note| write!(f, " {note}"))
    }
}
