//! Requirements that are neither one dimension nor one geometric tolerance.

use std::fmt;

use step_runtime::Id;

use crate::{Dimension, Geometry};

/// A hole, a surface texture or a general tolerance: several sizes and words that one callout gives.
/// It is displayed as `2X ⌀8.5 ±0.1 THRU ⌴⌀14 ↧8`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Specification {
    /// The id of its instance in the file: `#42`.
    pub instance: Id,
    /// What it specifies.
    pub kind: SpecificationKind,
    /// The features that it applies to. For a hole, there is one for each place that has it.
    pub features: Vec<Id>,
    /// What can be measured, in the order of a callout.
    pub sizes: Vec<Dimension>,
    /// What the file says of it in words, such as `measuring method: stylus`.
    pub notes: Vec<String>,
    /// The geometry of its features.
    pub geometry: Geometry,
}

/// What a [`Specification`] specifies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpecificationKind {
    /// A round hole, with any counterbore, countersink or spotface.
    Hole,
    /// How rough a surface may be.
    SurfaceTexture,
    /// The class of tolerance for dimensions that have none of their own.
    GeneralTolerance,
}

impl SpecificationKind {
    /// Its name in snake case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Hole => "hole",
            Self::SurfaceTexture => "surface_texture",
            Self::GeneralTolerance => "general_tolerance",
        }
    }
}

impl Specification {
    /// `4X `, for a hole that the part has four times.
    pub(crate) fn count(&self) -> String {
        match (self.kind, self.features.len()) {
            (SpecificationKind::Hole, count @ 2..) => format!("{count}X "),
            _ => String::new(),
        }
    }

    /// Its notes, as they follow its sizes.
    pub(crate) fn remarks(&self) -> Option<String> {
        (!self.notes.is_empty()).then(|| self.notes.join("; "))
    }
}

impl fmt::Display for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sizes = self.sizes.iter().map(Dimension::to_string).collect::<Vec<_>>().join(" ");
        let parts = Some(sizes).filter(|it| !it.is_empty()).into_iter().chain(self.remarks());
        write!(f, "{}{}", self.count(), parts.collect::<Vec<_>>().join("  "))
    }
}
