//! Datums, their targets, and their uses in a feature control frame.

use std::fmt;

use step_runtime::Id;

use crate::{Geometry, Modifier, Quantity};

/// An ideal point, line or plane that tolerances are measured from. It is displayed as its label.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Datum {
    /// The id of its instance in the file: `#42`.
    pub instance: Id,
    /// The letter that tolerances call the datum by, such as `A`.
    pub label: String,
    /// The datum features that it is taken from.
    pub features: Vec<Id>,
    /// The [`Target`]s that it is taken from.
    pub targets: Vec<Id>,
    /// The geometry of those features and targets.
    pub geometry: Geometry,
}

/// A point, line or small area that a datum is taken from. It is displayed as `A1 ⌀12`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Target {
    /// The id of its instance in the file: `#42`.
    pub instance: Id,
    /// The datum's letter and its own number: `A1`.
    pub label: String,
    /// The file's word for its shape: `point`, `line`, `circle`, `rectangle`, `area` and so on.
    pub shape: String,
    /// The diameter of a circle.
    pub diameter: Option<Quantity>,
    /// The length of a line or a rectangle.
    pub length: Option<Quantity>,
    /// The width of a rectangle.
    pub width: Option<Quantity>,
    /// Where it lies.
    pub position: Option<glam::DVec3>,
    /// What it lies on.
    pub geometry: Geometry,
}

/// One datum compartment of a feature control frame. It is displayed as `B Ⓜ` or `E-F`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Compartment {
    /// One datum, or the members of a common datum. There are none if they could not be read.
    pub datums: Vec<DatumUse>,
    /// The modifiers on the whole compartment.
    pub modifiers: Vec<Modifier>,
}

/// A datum in a [`Compartment`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DatumUse {
    /// The instance of the [`Datum`].
    pub datum: Id,
    /// The letter of the datum that is referred to, such as `A`.
    pub label: String,
    /// The modifiers on this member of a common datum.
    pub modifiers: Vec<Modifier>,
}

impl Compartment {
    /// Its letters without modifiers: `B` or `E-F`, or `?` if they could not be read.
    pub fn label(&self) -> String {
        self.joined(|it| it.label.clone())
    }

    fn joined(&self, text: impl Fn(&DatumUse) -> String) -> String {
        match self.datums[..] {
            [] => "?".to_owned(),
            _ => self.datums.iter().map(text).collect::<Vec<_>>().join("-"),
        }
    }
}

impl fmt::Display for Compartment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.joined(|member| {
            member.modifiers.iter().fold(member.label.clone(), |text, sign| format!("{text}{sign}"))
        }))?;
        self.modifiers.iter().try_for_each(|modifier| write!(f, " {modifier}"))
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label)?;
        self.diameter.iter().try_for_each(|diameter| write!(f, " ⌀{diameter}"))?;
        self.length.iter().try_for_each(|length| write!(f, " {length}"))?;
        self.width.iter().try_for_each(|width| write!(f, "×{width}"))
    }
}
