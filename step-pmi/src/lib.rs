//! The product and manufacturing information (PMI) of a STEP file, as plain values: dimensions,
//! tolerances and datums, and the annotations and saved views that show them.
//!
//! It reads AP203's edition 2, AP214 and every edition of AP242, and needs no schema to be fetched.
//!
//! ```
//! let pmi = step_pmi::Pmi::read("../schemas/samples/bracket.stp")?;
//! for tolerance in &pmi.tolerances {
//!     println!("{tolerance} on {}", tolerance.geometry);
//! }
//! assert_eq!(pmi.tolerances[0].to_string(), "⌖ | ⌀0.15 Ⓜ | A | B");
//! assert!(pmi.omissions.is_empty());
//! # Ok::<(), step_pmi::ReadError>(())
//! ```

mod annotation;
mod datum;
mod dimension;
mod entities;
mod fault;
mod geometry;
mod modifier;
mod picture;
mod quantity;
mod read;
mod report;
mod shape;
mod tolerance;

use std::path::Path;

pub use annotation::{Anchor, Annotation, Camera, Colour, Figure, FillRule, Mark, Plane, View};
pub use datum::{Compartment, Datum, DatumUse, Target};
pub use dimension::{Dimension, DimensionKind, Range, Role};
pub use fault::{Omission, Subject};
pub use geometry::{Edge, Geometry};
pub use glam::{DAffine3, DVec3};
pub use modifier::Modifier;
pub use picture::Picture;
pub use quantity::{Quantity, Unit};
pub use step_runtime::{Id, Input, ReadError};
pub use tolerance::{PerUnit, Tolerance, ToleranceKind, ZoneForm};

/// All the PMI of one file. Each list is in the order of the file.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Pmi {
    /// The geometric tolerances. Each row of a composite frame is one.
    pub tolerances: Vec<Tolerance>,
    /// The sizes, distances and angles.
    pub dimensions: Vec<Dimension>,
    /// The datums.
    pub datums: Vec<Datum>,
    /// The datum targets.
    pub targets: Vec<Target>,
    /// What is drawn to show all of those, and notes.
    pub annotations: Vec<Annotation>,
    /// The planes that annotations are written on.
    pub planes: Vec<Plane>,
    /// The saved views.
    pub views: Vec<View>,
    /// The edges of the part. Those of an assembly's parts are not moved into place.
    pub edges: Vec<Edge>,
    /// What could not be read or drawn, and so is missing from the other lists.
    pub omissions: Vec<Omission>,
}

impl Pmi {
    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, or is no exchange file. A fault within it is an [`Omission`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Ok(Self::from_input(&Input::open(path)?))
    }

    /// Reads a file that is in memory, or whose encoding must be given.
    pub fn from_input(input: &Input) -> Self {
        read::all(&step_runtime::Model::from_input(entities::schema(), input))
    }

    /// How many parts of annotations could not be drawn.
    pub fn not_drawn(&self) -> usize {
        self.omissions.iter().filter(|it| it.subject == Subject::Drawing).count()
    }

    /// What an engineer would read for the tolerance, dimension, datum or target `instance`.
    pub fn text_of(&self, instance: Id) -> Option<String> {
        fn text<T: ToString>(all: &[T], is_it: impl Fn(&T) -> bool) -> Option<String> {
            all.iter().find(|it| is_it(it)).map(T::to_string)
        }
        text(&self.tolerances, |it| it.instance == instance)
            .or_else(|| text(&self.dimensions, |it| it.instance == instance))
            .or_else(|| text(&self.datums, |it| it.instance == instance))
            .or_else(|| text(&self.targets, |it| it.instance == instance))
    }
}
