//! Geometric tolerances.

use std::fmt;

use step_runtime::Id;

use crate::{Compartment, Geometry, Indicator, Modifier, Quantity};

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
    /// How far from the feature a projected zone starts.
    pub projection_offset: Option<Quantity>,
    /// Where an unequally disposed zone lies. Under ASME's Ⓤ it is how much of the zone is on the side
    /// that adds material. Under ISO's UZ it is how far the middle of the zone is moved to that side.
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
    /// The standard that the file declares, which decides how a displacement is read.
    pub standard: Option<Standard>,
    /// Whether the width of its zone varies, between boundaries that the model gives.
    pub is_non_uniform: bool,
    /// The angle to the datum's axis at which runout is measured.
    pub runout_angle: Option<Quantity>,
    /// What ties the direction of its zone to datums.
    pub indicators: Vec<Indicator>,
    /// The tolerances that it must be checked together with, in one set-up.
    pub simultaneous_with: Vec<Id>,
}

/// A family of standards for dimensions and tolerances.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standard {
    /// ASME Y14.5, and those that go with it.
    Asme,
    /// ISO 1101, and those that go with it.
    Iso,
}

impl Tolerance {
    /// A file may give the lengths of one frame in several units. This brings them into that of its
    /// value.
    pub(crate) fn settle(&mut self) {
        let sizes = match &mut self.per_unit {
            Some(PerUnit::Length(only) | PerUnit::Circle(only)) => vec![only],
            Some(PerUnit::Rectangle(length, width)) => vec![length, width],
            None => Vec::new(),
        };
        let modifiers = self.datums.iter_mut().flat_map(|Compartment { datums, modifiers }| {
            datums.iter_mut().flat_map(|it| &mut it.modifiers).chain(modifiers)
        });
        let of_datums = modifiers.filter_map(|modifier| match modifier {
            Modifier::Sized(_, size) => Some(size),
            _ => None,
        });
        let Self { value, projection, projection_offset, displacement, maximum, .. } = self;
        let own = [value, projection, projection_offset, displacement, maximum];
        let mut lengths = own.into_iter().flatten().chain(sizes).chain(of_datums);
        if let Some(first) = lengths.next() {
            lengths.for_each(|length| length.convert_to(&first.unit));
        }
    }

    /// Writes where an unequally disposed zone lies. ASME has no negative displacement.
    fn write_displacement(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.displacement, self.standard) {
            (None, _) => Ok(()),
            (Some(offset), _) if offset.value < 0.0 => write!(f, " UZ{offset}"),
            (Some(offset), Some(Standard::Iso)) => write!(f, " UZ+{offset}"),
            (Some(offset), _) => write!(f, " Ⓤ{offset}"),
        }
    }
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
        let value = match (&self.value, self.is_non_uniform) {
            (Some(value), false) => value.to_string(),
            (Some(value), true) => format!("{value} NON-UNIFORM"),
            (None, true) => "NON-UNIFORM".to_owned(),
            (None, false) => "?".to_owned(),
        };
        write!(f, "{} | {form}{value}", self.kind.symbol())?;
        self.per_unit.iter().try_for_each(|unit| write!(f, "/{unit}"))?;
        self.write_displacement(f)?;
        let (outside, inside): (Vec<_>, Vec<_>) =
            self.modifiers.iter().partition(|it| it.stands_outside());
        inside.iter().try_for_each(|modifier| write!(f, " {modifier}"))?;
        self.projection.iter().try_for_each(|length| write!(f, " Ⓟ{length}"))?;
        self.projection_offset.iter().try_for_each(|offset| write!(f, "-{offset}"))?;
        self.maximum.iter().try_for_each(|most| write!(f, " {form}{most} MAX"))?;
        self.datums.iter().try_for_each(|compartment| write!(f, " | {compartment}"))?;
        self.indicators.iter().try_for_each(|indicator| write!(f, "  {indicator}"))?;
        self.runout_angle.iter().try_for_each(|angle| write!(f, "  AT {angle}"))?;
        outside.iter().try_for_each(|modifier| write!(f, "  {modifier}"))?;
        self.simultaneous_with.first().map_or(Ok(()), |_| f.write_str("  SIM REQT"))
    }
}
