//! Pictures of the annotations over the part's edges.

mod close_up;
mod layout;
mod pinned;
mod svg;
pub(crate) mod symbols;

use std::collections::{BTreeMap, BTreeSet};

use glam::DAffine3;
use step_runtime::Id;

pub(crate) use close_up::{CloseUp, CloseUps};
pub(crate) use layout::{EDGE_ON, has_back};

use crate::{Annotation, Edge, Pmi};
use layout::Layout;

/// Every picture repeats the part's edges. The first pictures always have them. Later ones have them
/// only while the total stays within the limit on points, so that output cannot grow quadratically.
const PICTURES_WITH_EDGES: usize = 100;
const MOST_EDGE_POINTS: usize = 5_000_000;

/// Some annotations over the part's edges, seen without perspective from one side.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Picture<'a> {
    /// The name of its saved view, or `plane 1`, `plane 2` and so on.
    pub name: String,
    /// Its x runs to the right, its y upwards, and its z towards the viewer.
    pub frame: DAffine3,
    /// What it shows. No lettering is seen from behind.
    pub annotations: Vec<&'a Annotation>,
    /// What its saved view lists, but would show in mirror writing. Another picture shows each of
    /// these from the front.
    pub facing_away: Vec<&'a Annotation>,
    /// How each annotation that is not drawn where the file has it is moved.
    moves: BTreeMap<Id, DAffine3>,
    /// `None` if they are left out to save space.
    edges: Option<&'a [Edge]>,
}

impl Pmi {
    /// Lays out a picture for each saved view.
    ///
    /// Annotations that no view shows from the front and the right way up get further pictures, one
    /// for each way that their planes lie. So every annotation can be read in some picture.
    ///
    /// ```
    /// let pmi = step_pmi::Pmi::read("../schemas/samples/bracket.stp")?;
    /// let pictures = pmi.pictures();
    /// assert_eq!(pictures[0].name, "Front");
    /// assert!(pictures[0].to_svg().starts_with("<svg"));
    /// # Ok::<(), step_pmi::ReadError>(())
    /// ```
    pub fn pictures(&self) -> Vec<Picture<'_>> {
        let layout = Layout::new(self);
        let drawn: Vec<_> =
            self.annotations.iter().filter_map(|it| Some((it, it.frame?))).collect();
        let positions: BTreeMap<_, usize> =
            drawn.iter().map(|(it, _)| it.instance).zip(0..).collect();
        let (mut pictures, mut legible) = (Vec::new(), BTreeSet::new());
        for (view, number) in self.views.iter().zip(1..) {
            let listed: BTreeSet<_> =
                view.annotations.iter().filter_map(|id| positions.get(id)).collect();
            let name = Some(view.name.clone()).filter(|name| !name.is_empty());
            let name = name.unwrap_or_else(|| format!("view {number}"));
            let listed = listed.iter().map(|&&at| drawn[at].0).collect();
            let picture = layout.picture(name, view.camera.frame, listed);
            let shown = picture.annotations.iter().filter(|it| picture.is_legible(it));
            legible.extend(shown.map(|it| it.instance));
            pictures.push(picture);
        }

        let (mut planes, mut by_axes) = (Vec::new(), BTreeMap::new());
        for &(annotation, frame) in drawn.iter().filter(|(it, _)| !legible.contains(&it.instance)) {
            let axes = [frame.z_axis, frame.x_axis].map(|it| it.to_array());
            let axes = axes.map(|axis| axis.map(|it| (it * 100.0).round() as i8));
            let place = *by_axes.entry(axes).or_insert_with(|| {
                planes.push((frame, Vec::new()));
                planes.len() - 1
            });
            planes[place].1.push(annotation);
        }
        for ((frame, annotations), number) in planes.into_iter().zip(1..) {
            pictures.push(layout.picture(format!("plane {number}"), frame, annotations));
        }
        let with_edges = pictures_within_limit(&self.edges).max(PICTURES_WITH_EDGES);
        pictures.iter_mut().skip(with_edges).for_each(|picture| picture.edges = None);
        pictures
    }

    /// One picture of every annotation, seen as in the first of `pictures` that has any.
    pub(crate) fn overview(&self, pictures: &[Picture]) -> Picture<'_> {
        let first = pictures.iter().find(|it| !it.annotations.is_empty()).or(pictures.first());
        let drawn = self.annotations.iter().filter(|it| it.frame.is_some()).collect();
        let frame = first.map_or(DAffine3::IDENTITY, |it| it.frame);
        Layout::new(self).picture("All".to_owned(), frame, drawn)
    }

    /// All the [pictures](Self::pictures) in one SVG, each below the one before.
    pub fn to_svg(&self) -> String {
        let mut pictures = self.pictures();
        let with_edges = pictures_within_limit(&self.edges);
        pictures.iter_mut().skip(with_edges).for_each(|picture| picture.edges = None);
        svg::document(&pictures)
    }
}

/// How many copies of `edges` it takes to reach [`MOST_EDGE_POINTS`].
fn pictures_within_limit(edges: &[Edge]) -> usize {
    let points: usize = edges.iter().map(|edge| edge.points.len()).sum();
    if points == 0 { usize::MAX } else { MOST_EDGE_POINTS.div_ceil(points) }
}

impl Picture<'_> {
    fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges.into_iter().flatten()
    }

    /// How the picture moves the marks of `annotation`, all together. That is the identity, except
    /// for a note that is pinned to the screen, which is turned to the viewer beside the part.
    pub fn placement(&self, annotation: &Annotation) -> DAffine3 {
        self.moves.get(&annotation.instance).copied().unwrap_or(DAffine3::IDENTITY)
    }

    /// Renders the picture as an SVG document, 1,200 pixels wide.
    pub fn to_svg(&self) -> String {
        svg::document(std::slice::from_ref(self))
    }
}

/// A colour that can be seen on white. CAD systems draw on a dark ground, often in white or yellow.
pub(crate) fn ink(colour: Option<crate::Colour>) -> String {
    const BRIGHTEST: f64 = 110.0;
    let [red, green, blue] = colour.map_or([0; 3], |it| it.0).map(f64::from);
    let is_grey = red.max(green).max(blue) - red.min(green).min(blue) < 40.0;
    let brightness = 0.3 * red + 0.59 * green + 0.11 * blue;
    let share = match brightness > BRIGHTEST {
        true if is_grey => 0.0,
        true => BRIGHTEST / brightness,
        false => 1.0,
    };
    let [red, green, blue] = [red, green, blue].map(|it| (it * share) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}
