//! Sizes, distances and angles.

use std::borrow::Cow;
use std::fmt;

use step_runtime::Id;

use crate::quantity::denoised;
use crate::{Geometry, Quantity, Unit, fit, notes};

/// What stands in for the tolerance of a dimension that has only one limit, as a share of that limit.
const SHARE_OF_SINGLE_LIMIT: f64 = 0.1;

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
    /// The file's further remarks on it, such as `statistical` or `envelope requirement`. Those that
    /// have a symbol are displayed as that.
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
    /// `↧`: of a hole, or of one of its steps.
    Depth,
    /// `⌴⌀`: the diameter of a step at the mouth of a hole.
    Counterbore,
    /// `SF⌀`: the diameter of a flat seat around a hole.
    Spotface,
    /// `⌵⌀`: the diameter of a cone at the mouth of a hole.
    Countersink,
    /// A parameter of surface texture, by its symbol, such as `Ra`.
    Texture(String),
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
            Self::Depth => "depth",
            Self::Counterbore => "counterbore",
            Self::Spotface => "spotface",
            Self::Countersink => "countersink",
            Self::Texture(name) | Self::Other(name) => name,
        }
    }

    /// Whether it is a height such as `Ra` or `Rz`, whose number on a drawing is an upper limit.
    fn is_height_of_roughness(&self) -> bool {
        let Self::Texture(name) = self else { return false };
        let name = name.to_ascii_lowercase();
        let measure = name.strip_prefix(['r', 'w', 'p', 's']);
        matches!(measure, Some("a" | "c" | "max" | "p" | "q" | "t" | "v" | "y" | "z"))
    }

    fn sign(&self) -> Cow<'static, str> {
        Cow::Borrowed(match self {
            Self::Diameter => "⌀",
            Self::Radius => "R",
            Self::SphericalDiameter => "S⌀",
            Self::SphericalRadius => "SR",
            Self::Depth => "↧",
            Self::Counterbore => "⌴⌀",
            Self::Spotface => "SF⌀",
            Self::Countersink => "⌵⌀",
            Self::Texture(name) => return format!("{name} ").into(),
            Self::Distance | Self::Angle | Self::Other(_) => "",
        })
    }
}

impl Dimension {
    /// The unit of its value, or else of its limits or deviations.
    pub fn unit(&self) -> Option<&Unit> {
        let range = self.limits.as_ref().or(self.deviations.as_ref());
        Some(&self.value.as_ref().or(range.map(|range| &range.lower))?.unit)
    }

    /// The least and the most that a measurement may give, in its [unit](Self::unit). They come from
    /// the file's numbers, not from the rounded ones. A class of fit gives them if it is a common one.
    pub fn accepted(&self) -> [Option<f64>; 2] {
        let value = self.value.as_ref().map(|it| it.value);
        let bounds = match (&self.limits, self.allowance(), self.role) {
            (Some(limits), ..) => limits.values().map(Some),
            (_, Some(deviations), _) => deviations.map(|by| Some(value? + by)),
            (.., Role::Maximum) => [None, value],
            (.., Role::Minimum) => [value, None],
            (.., Role::Nominal) if self.kind.is_height_of_roughness() => [None, value],
            _ => [None, None],
        };
        bounds.map(|bound| bound.map(denoised))
    }

    /// The deviations, as the file gives them or as its class of fit has them.
    fn allowance(&self) -> Option<[f64; 2]> {
        self.deviations.as_ref().map(Range::values).or_else(|| {
            let value = self.value.as_ref().filter(|it| !it.unit.is_angle())?;
            let millimetres = value.unit.in_si * 1000.0;
            let deviations =
                fit::deviations(self.fit.as_ref()?, denoised(value.value * millimetres))?;
            Some(deviations.map(|it| it / millimetres))
        })
    }

    /// One with nothing known of it yet.
    pub(crate) fn new(instance: Id, kind: DimensionKind) -> Self {
        let (value, deviations, limits, fit, role, notes, geometry) = Default::default();
        Self { instance, kind, value, deviations, limits, fit, role, notes, geometry }
    }

    /// Brings its numbers into one unit, and drops each precision that would misstate one of them.
    pub(crate) fn settle(&mut self) {
        let Some(unit) = self.unit().cloned() else { return };
        self.quantities().for_each(|it| it.convert_to(&unit));
        if let Some([lower, upper]) = self.limits.as_ref().map(Range::values).or(self.allowance()) {
            self.quantities().for_each(|it| it.keep_exact_within(upper - lower));
        } else if let [Some(_), None] | [None, Some(_)] = self.accepted() {
            self.quantities().for_each(|it| it.keep_exact_within(it.value * SHARE_OF_SINGLE_LIMIT));
        }
    }

    fn quantities(&mut self) -> impl Iterator<Item = &mut Quantity> {
        let ranges = self.limits.iter_mut().chain(&mut self.deviations);
        self.value.iter_mut().chain(ranges.flat_map(|it| [&mut it.lower, &mut it.upper]))
    }

    /// The sign before its number, which a note may change: a controlled radius has `CR`.
    fn sign(&self) -> String {
        match self.notes.iter().find_map(|note| notes::prefix(note)) {
            Some(prefix) => prefix.to_owned(),
            None => self.kind.sign().into_owned(),
        }
    }
}

impl Range {
    fn values(&self) -> [f64; 2] {
        [self.lower.value, self.upper.value]
    }

    /// Both bounds as they are stated, with the same number of decimals, as drawings have them.
    fn shown(&self) -> ([f64; 2], usize) {
        let bounds = [&self.lower, &self.upper];
        (bounds.map(Quantity::stated), self.lower.decimals_shown().max(self.upper.decimals_shown()))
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
        let is_degrees = self.unit().is_some_and(Unit::is_angle);
        let degrees = if is_degrees { "°" } else { "" };
        write!(f, "{before}{}", self.sign())?;
        match (&self.limits, &self.value) {
            (Some(limits), _) => {
                let ([lower, upper], decimals) = limits.shown();
                write!(f, "{lower:.decimals$}{degrees} – {upper:.decimals$}{degrees}")?;
            }
            (None, Some(value)) => value.fmt(f)?,
            (None, None) => f.write_str("?")?,
        }
        self.fit.iter().try_for_each(|fit| write!(f, " {fit}"))?;
        if let Some(deviations) = &self.deviations {
            let ([lower, upper], decimals) = deviations.shown();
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
        let mut after = self.notes.iter().filter(|note| notes::prefix(note).is_none());
        after.try_for_each(|note| write!(f, " {}", notes::symbol_after(note).unwrap_or(note)))
    }
}
