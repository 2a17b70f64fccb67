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
mod fit;
mod geometry;
mod indicator;
mod metered;
mod modifier;
mod notes;
mod picture;
mod quantity;
mod read;
mod report;
mod shape;
mod specification;
mod subtypes;
mod tolerance;
mod wording;

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::Path;

use step_runtime::Model;

pub use annotation::{Anchor, Annotation, Camera, Colour, Figure, FillRule, Mark, Plane, View};
pub use datum::{Compartment, Datum, DatumUse, Target};
pub use dimension::{Dimension, DimensionKind, Range, Role};
pub use fault::{Omission, Subject, Warning};
pub use geometry::{Edge, Geometry};
pub use glam::{DAffine3, DVec3};
pub use indicator::{Indicator, IndicatorKind};
pub use modifier::Modifier;
pub use picture::Picture;
pub use quantity::{Quantity, Unit};
pub use specification::{Specification, SpecificationKind};
pub use step_runtime::{Id, Input, ReadError};
pub use tolerance::{PerUnit, Standard, Tolerance, ToleranceKind, ZoneForm};
pub use wording::Wording;

/// All the PMI of one file. Each list is in the order of the file.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Pmi {
    /// The geometric tolerances. Each row of a composite frame is one.
    pub tolerances: Vec<Tolerance>,
    /// The sizes, distances and angles.
    pub dimensions: Vec<Dimension>,
    /// The holes, the surface textures and the general tolerances.
    pub specifications: Vec<Specification>,
    /// The reference planes, axes and points that tolerances are measured from.
    pub datums: Vec<Datum>,
    /// The marked points, lines and areas that establish those datums.
    pub targets: Vec<Target>,
    /// What is drawn to show all of those, and notes.
    pub annotations: Vec<Annotation>,
    /// What the lettering of their callouts adds to dimensions, tolerances and datums, by instance.
    pub wordings: BTreeMap<Id, Wording>,
    /// The planes that annotations are written on.
    pub planes: Vec<Plane>,
    /// The views that the file saves, each of which shows some of the annotations.
    pub views: Vec<View>,
    /// The edges of the part. Those of an assembly's parts are not moved into place.
    pub edges: Vec<Edge>,
    /// What could not be read or drawn, and so is missing from the other lists.
    pub omissions: Vec<Omission>,
    /// What breaks the standard, and was read as it is plainly meant.
    pub warnings: Vec<Warning>,
}

impl Pmi {
    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, or is not an exchange file. A faulty instance is not an error:
    /// it is listed in [`Self::omissions`], and the rest is read.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Ok(Self::from_input(&Input::open(path)?))
    }

    /// Reads a file that is already open. Use this for bytes in memory, or to set the
    /// [encoding](Input::encoding).
    pub fn from_input(input: &Input) -> Self {
        let mut model = Model::from_input(entities::schema(), input);
        let mut guesses = subtypes::guesses(&model);
        match subtypes::schema_with(&guesses) {
            Some(wider) => model = Model::from_input(&wider, input),
            None => guesses.clear(),
        }
        read::all(&metered::MeteredModel::new(&model, input.bytes().len()), &guesses)
    }

    /// How many parts of annotations could not be drawn.
    pub fn not_drawn(&self) -> usize {
        self.omissions.iter().filter(|it| it.subject == Subject::Drawing).count()
    }

    /// The tolerance, dimension, specification, datum or target with this id, as a drawing writes it: `⌀20
    /// +0.05/-0.10`.
    pub fn text_of(&self, instance: Id) -> Option<String> {
        self.characteristics().find(|(id, _)| *id == instance).map(|(_, it)| it.to_string())
    }

    /// Every tolerance, dimension, specification, datum and target, with its instance.
    fn characteristics(&self) -> impl Iterator<Item = (Id, &dyn Display)> {
        let tolerances = self.tolerances.iter().map(|it| (it.instance, it as &dyn Display));
        tolerances
            .chain(self.dimensions.iter().map(|it| (it.instance, it as _)))
            .chain(self.specifications.iter().map(|it| (it.instance, it as _)))
            .chain(self.datums.iter().map(|it| (it.instance, it as _)))
            .chain(self.targets.iter().map(|it| (it.instance, it as _)))
    }
}
