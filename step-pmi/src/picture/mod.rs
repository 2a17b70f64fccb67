//! Pictures of the annotations over the part's edges.

mod layout;
mod svg;

use std::collections::{BTreeMap, BTreeSet};

use glam::DAffine3;

use crate::{Annotation, Edge, Pmi};

/// An annotation can be read if the cosine between its normal and the line of sight is above this.
const LEGIBLE: f64 = 0.2;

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
    /// What it shows.
    pub annotations: Vec<&'a Annotation>,
    /// `None` if they are left out to save space.
    edges: Option<&'a [Edge]>,
}

impl Pmi {
    /// Lays out a picture for each saved view.
    ///
    /// Annotations that no view shows from the front get further pictures, one for each direction
    /// that their planes face. So every annotation can be read in some picture.
    ///
    /// ```
    /// let pmi = step_pmi::Pmi::read("../schemas/samples/bracket.stp")?;
    /// let pictures = pmi.pictures();
    /// assert_eq!(pictures[0].name, "Front");
    /// assert!(pictures[0].to_svg().starts_with("<svg"));
    /// # Ok::<(), step_pmi::ReadError>(())
    /// ```
    pub fn pictures(&self) -> Vec<Picture<'_>> {
        let drawn: Vec<_> =
            self.annotations.iter().filter_map(|it| Some((it, it.frame?))).collect();
        let positions: BTreeMap<_, usize> =
            drawn.iter().map(|(it, _)| it.instance).zip(0..).collect();
        let (mut pictures, mut legible) = (Vec::new(), BTreeSet::new());
        for (view, number) in self.views.iter().zip(1..) {
            let listed: BTreeSet<_> =
                view.annotations.iter().filter_map(|id| positions.get(id)).collect();
            let shown = listed.iter().map(|&&at| &drawn[at]);
            let frame = view.camera.frame;
            let facing = shown.clone().filter(|(_, own)| own.z_axis.dot(frame.z_axis) > LEGIBLE);
            legible.extend(facing.map(|(it, _)| it.instance));
            let name = Some(view.name.clone()).filter(|name| !name.is_empty());
            let name = name.unwrap_or_else(|| format!("view {number}"));
            let annotations = shown.map(|&(it, _)| it).collect();
            pictures.push(Picture { name, frame, annotations, edges: Some(&self.edges) });
        }

        let mut by_direction = BTreeMap::new();
        for &(annotation, frame) in drawn.iter().filter(|(it, _)| !legible.contains(&it.instance)) {
            let direction = frame.z_axis.to_array().map(|it| (it * 100.0).round() as i8);
            let name = format!("plane {}", by_direction.len() + 1);
            let place = *by_direction.entry(direction).or_insert_with(|| {
                pictures.push(Picture {
                    name,
                    frame,
                    annotations: Vec::new(),
                    edges: Some(&self.edges),
                });
                pictures.len() - 1
            });
            pictures[place].annotations.push(annotation);
        }
        let with_edges = pictures_within_limit(&self.edges).max(PICTURES_WITH_EDGES);
        pictures.iter_mut().skip(with_edges).for_each(|picture| picture.edges = None);
        pictures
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
