//! Turns curves, symbols and texts into marks in space: strokes, areas and lines of text.
//!
//! A *frame* here is a coordinate system, and a *run* is a list of points joined by straight lines.

pub mod bounds;
mod camera;
mod curves;
mod glyphs;
mod items;
pub mod lettering;
mod sketch;
mod spline;
mod styles;
mod tessellation;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use glam::{DAffine3, DVec3};
use step_runtime::Id;

pub use sketch::Sketch;

use crate::entities::{Axis2Placement2d, Axis2Placement3d, CartesianPoint, Direction};
use crate::fault::{Fault, Result};
use crate::metered::MeteredModel;

/// From one line of text to the next, in heights of a capital.
pub const LINE_SPACING: f64 = 1.6;

/// Symbols and curves can contain themselves, or double at each level. So there is a limit on their
/// depth, and on the points that are made for one element and for the whole file.
const MOST_LEVELS: usize = 16;
const MOST_POINTS_EACH: usize = 2_000_000;
const MOST_POINTS: usize = 30_000_000;
/// What any item counts as, however few points it has.
const POINTS_PER_ITEM: usize = 32;

type Coordinates = [[f64; 3]];

/// Turns curves, symbols and texts into marks, within the limits above.
pub struct Tracer<'m> {
    model: &'m MeteredModel<'m>,
    radians_per_unit: f64,
    points_made: Cell<usize>,
    /// The count of points at which the current element is given up.
    limit: Cell<usize>,
    level: Cell<usize>,
    /// The `coordinates_list` that was read last. All the faces of a solid often share one.
    last_list: RefCell<Option<(Id, Rc<Coordinates>)>>,
}

/// A point of the plane z = 0.
const fn xy(x: f64, y: f64) -> DVec3 {
    DVec3::new(x, y, 0.0)
}

/// `frame` with its x and y axes lengthened.
fn scaled(frame: DAffine3, x: f64, y: f64) -> DAffine3 {
    frame * DAffine3::from_scale(DVec3::new(x, y, 1.0))
}

/// The coordinate system at `origin` whose z is `normal`, and whose x is as near to `towards` as it
/// can be.
fn frame_of(origin: DVec3, normal: DVec3, towards: DVec3) -> Option<DAffine3> {
    let z = normal.try_normalize()?;
    let x = towards.reject_from_normalized(z).try_normalize()?;
    Some(DAffine3::from_cols(x, z.cross(x), z, origin))
}

/// Whether a point is small enough to compute with, and a number at all.
fn is_usable_point(point: &DVec3) -> bool {
    point.length() < 1e12
}

impl<'m> Tracer<'m> {
    pub fn new(model: &'m MeteredModel<'m>) -> Self {
        let radians_per_unit = crate::read::measures::radians_per_unit(model);
        let [points_made, limit, level] = [0; 3].map(Cell::new);
        Self { model, radians_per_unit, points_made, limit, level, last_list: RefCell::default() }
    }

    fn start_element(&self) {
        self.limit.set(MOST_POINTS.min(self.points_made.get() + MOST_POINTS_EACH));
    }

    /// Counts `points` against the limits.
    fn spend(&self, points: usize) -> Result<()> {
        self.points_made.set(self.points_made.get().saturating_add(points).min(MOST_POINTS + 1));
        if self.points_made.get() > self.limit.get() { Err(Fault::TooComplex) } else { Ok(()) }
    }

    /// Traces something that is part of something else.
    fn nested<T>(&self, trace: impl FnOnce() -> Result<T>) -> Result<T> {
        self.spend(POINTS_PER_ITEM)?;
        let level = self.level.get();
        self.level.set(level + 1);
        let traced = if level < MOST_LEVELS { trace() } else { Err(Fault::TooComplex) };
        self.level.set(level);
        traced
    }

    /// Missing coordinates are 0, so a 2D file lies in the xy plane.
    pub fn point(&self, id: Id) -> Result<DVec3> {
        let point = vector(&self.model.find::<CartesianPoint>(id)?.coordinates);
        Some(point).filter(is_usable_point).ok_or(Fault::Degenerate(id))
    }

    fn points(&self, ids: &[Id]) -> Result<Vec<DVec3>> {
        self.spend(ids.len())?;
        ids.iter().map(|&id| self.point(id)).collect()
    }

    fn direction(&self, id: Id) -> Result<DVec3> {
        let ratios = vector(&self.model.find::<Direction>(id)?.direction_ratios);
        ratios.try_normalize().ok_or(Fault::Degenerate(id))
    }

    /// The coordinate system of an `axis2_placement`, with the defaults of ISO 10303-42.
    pub fn frame(&self, id: Id) -> Result<DAffine3> {
        let (location, axis, reference) = match self.model.cast::<Axis2Placement2d>(id) {
            Some(flat) => self.model.get(flat).map(|it| (it.location, None, it.ref_direction))?,
            None => {
                let placement = self.model.find::<Axis2Placement3d>(id)?;
                (placement.location, placement.axis, placement.ref_direction)
            }
        };
        let z = axis.map_or(Ok(DVec3::Z), |it| self.direction(it))?;
        let default = if z.cross(DVec3::X).length() < 1e-9 { DVec3::Y } else { DVec3::X };
        let x = reference.map_or(Ok(default), |it| self.direction(it))?;
        frame_of(self.point(location)?, z, x).ok_or(Fault::Degenerate(id))
    }
}

fn vector(numbers: &[f64]) -> DVec3 {
    DVec3::from_array([0, 1, 2].map(|axis| numbers.get(axis).copied().unwrap_or(0.0)))
}
