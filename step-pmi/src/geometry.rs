//! The part's shape, as far as PMI needs it.

use std::fmt;

use expressc_support::text::counted;
use glam::DVec3;
use step_runtime::Id;

/// The items of the part's shape that something applies to.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Geometry {
    /// Faces.
    pub faces: Vec<Id>,
    /// Edges.
    pub edges: Vec<Id>,
    /// Anything else, such as an axis, a point or the whole solid.
    pub others: Vec<Id>,
}

impl Geometry {
    /// Whether the file names none.
    pub fn is_empty(&self) -> bool {
        self.faces.is_empty() && self.edges.is_empty() && self.others.is_empty()
    }
}

/// How many there are of each: `2 faces, 1 edge`.
impl fmt::Display for Geometry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds = [(&self.faces, "face"), (&self.edges, "edge"), (&self.others, "other item")];
        let present = kinds.into_iter().filter(|(items, _)| !items.is_empty());
        let counts: Vec<_> = present.map(|(items, noun)| counted(items.len(), noun)).collect();
        f.write_str(&counts.join(", "))
    }
}

/// An edge of the part, as a run of straight strokes.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The edge, or the loop or the tessellated face that it is the outline of.
    pub instance: Id,
    /// The faces that it borders.
    pub faces: Vec<Id>,
    /// Points along it.
    pub points: Vec<DVec3>,
}
