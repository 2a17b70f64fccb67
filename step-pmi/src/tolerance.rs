//! Geometric tolerances.

use std::fmt;

use step_runtime::Id;

use crate::{Compartment, Geometry, Modifier, Quantity};

/// One row of a feature control frame. It is displayed as `⌖ | ⌀0.15 Ⓛ | G | H`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tolerance {
    /// The id of its instance in the file: `#42`.
    pub instance: Id,
    /// The name that the CAD system gave it.
    pub name: String,
    /// The characteristic that it controls, such as flatness.
    pub kind: ToleranceKind,
    /// The width of its zone.
    pub value: Option<Quantity>,
    /// The form of its zone, where the file gives one.
    pub zone: Option<ZoneForm>,
    /// Its modifiers, such as Ⓜ, and whether it applies all around or all over.
    pub modifiers: Vec<Modifier>,
    /// Its datums, the primary first.
    pub datums: Vec<Compartment>,
    /// How far a projected zone stands out from the feature.
    pub projection: Option<Quantity>,
    /// How much of an unequally disposed zone lies on the side that adds material.
    pub displacement: Option<Quantity>,
    /// The length or area over which the value applies, as in `0.1/25`.
    pub per_unit: Option<PerUnit>,
    /// The most that a material condition may enlarge the value to.
    pub maximum: Option<Quantity>,
    /// The row above it, if it is a lower row of a composite frame.
    pub composite_of: Option<Id>,
    /// The [`Dimension`](crate::Dimension) that it is attached to.
    pub dimension: Option<Id>,
    /// What it applies to.
    pub geometry: Geometry,
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $symbol:literal;)*) => {
        /// The characteristic that a [`Tolerance`] controls.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ToleranceKind {
            $($(#[$doc])* #[doc = concat!("`", $symbol, "`")] $variant,)*
        }

        impl ToleranceKind {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name of its entity, less `_tolerance`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// Its symbol in a frame.
            pub const fn symbol(self) -> &'static str {
                match self {
                    $(Self::$variant => $symbol,)*
                }
            }
        }
    };
}

kinds! {
    /// The angle to a datum:
    Angularity = "angularity", "∠";
    /// The wobble of any one circle:
    CircularRunout = "circular_runout", "↗";
    /// The distance from a datum axis:
    Coaxiality = "coaxiality", "◎";
    /// The distance from a datum point:
    Concentricity = "concentricity", "◎";
    /// How far from a cylinder:
    Cylindricity = "cylindricity", "⌭";
    /// How far from flat:
    Flatness = "flatness", "⏥";
    /// The outline of a cross-section:
    LineProfile = "line_profile", "⌒";
    /// How far from parallel to a datum:
    Parallelism = "parallelism", "∥";
    /// How far from square to a datum:
    Perpendicularity = "perpendicularity", "⊥";
    /// How far from its ideal place:
    Position = "position", "⌖";
    /// How far from round:
    Roundness = "roundness", "○";
    /// How far from straight:
    Straightness = "straightness", "⏤";
    /// The shape of a surface:
    SurfaceProfile = "surface_profile", "⌓";
    /// How far its middle is from a datum:
    Symmetry = "symmetry", "⌯";
    /// The wobble of a whole surface:
    TotalRunout = "total_runout", "⌰";
    /// The file does not say:
    Unspecified = "geometric", "?";
}

/// The form of a [`Tolerance`]'s zone.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ZoneForm {
    /// `⌀`: a cylinder or a circle.
    Cylindrical,
    /// `S⌀`: a sphere.
    Spherical,
    /// The file's words for a form that has no sign, such as `between two equidistant surfaces`.
    Other(String),
}

/// The length or area over which a [`Tolerance`]'s value applies.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum PerUnit {
    /// `0.1/25`
    Length(Quantity),
    /// `0.1/⌀25`
    Circle(Quantity),
    /// `0.1/25×25`
    Rectangle(Quantity, Quantity),
}

impl fmt::Display for PerUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length(length) => length.fmt(f),
            Self::Circle(diameter) => write!(f, "⌀{diameter}"),
            Self::Rectangle(length, width) => write!(f, "{length}×{width}"),
        }
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let form = match self.zone {
            Some(ZoneForm::Cylindrical) => "⌀",
            Some(ZoneForm::Spherical) => "S⌀",
            _ => "",
        };
        let value = self.value.as_ref().map_or("?".to_owned(), Quantity::to_string);
        write!(f, "{} | {form}{value}", self.kind.symbol())?;
        self.per_unit.iter().try_for_each(|unit| write!(f, "/{unit}"))?;
        self.displacement.iter().try_for_each(|offset| write!(f, " Ⓤ{offset}"))?;
        let (outside, inside): (Vec<_>, Vec<_>) =
            self.modifiers.iter().partition(|it| it.stands_outside());
        inside.iter().try_for_each(|modifier| write!(f, " {modifier}"))?;
        self.projection.iter().try_for_each(|length| write!(f, " Ⓟ{length}"))?;
        self.maximum.iter().try_for_each(|most| write!(f, " {form}{most} MAX"))?;
        self.datums.iter().try_for_each(|compartment| write!(f, " | {compartment}"))?;
        outside.iter().try_for_each(|modifier| write!(f, "  {modifier}"))
    }
}
