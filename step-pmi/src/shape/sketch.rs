//! The marks of an annotation, while its plane is not yet known.

use glam::{DAffine3, DVec3};

use super::{frame_of, glyphs, lettering};
use crate::{Colour, Mark};

#[derive(Default)]
pub struct Sketch {
    pub marks: Vec<Mark>,
    /// The words of its texts, and the signs of its named symbols.
    pub texts: Vec<String>,
    pub placeholder: Option<Placeholder>,
    pub(super) terminators: Vec<Terminator>,
    /// The system of its first text or symbol.
    pub(super) lettering: Option<DAffine3>,
    /// The system that its tessellation is given in.
    pub(super) origin: Option<DAffine3>,
}

/// A position that the file reserves for an annotation, leaving the drawing to the viewer.
pub struct Placeholder {
    pub frame: DAffine3,
    pub text_height: f64,
    pub leaders: Vec<Vec<DVec3>>,
}

/// The end of a leader line, such as an arrowhead, by name. It is at the origin of `frame`, and
/// points along x.
pub(super) struct Terminator {
    pub name: String,
    pub frame: DAffine3,
    pub colour: Option<Colour>,
}

impl Sketch {
    pub fn add(&mut self, other: Self) {
        self.marks.extend(other.marks);
        self.texts.extend(other.texts);
        self.terminators.extend(other.terminators);
        self.placeholder = self.placeholder.take().or(other.placeholder);
        self.lettering = self.lettering.or(other.lettering);
        self.origin = self.origin.or(other.origin);
    }

    pub(super) fn transform(&mut self, by: DAffine3) {
        self.marks.iter_mut().for_each(|mark| mark.figure.transform(by));
        let terminators = self.terminators.iter_mut().map(|tip| &mut tip.frame);
        let frames = terminators.chain(&mut self.lettering).chain(&mut self.origin);
        frames.for_each(|frame| *frame = by * *frame);
    }

    pub(super) fn points(&self) -> impl Iterator<Item = DVec3> {
        let terminators = self
            .terminators
            .iter()
            .flat_map(|it| [it.frame.translation, it.frame.x_axis, it.frame.y_axis]);
        self.marks.iter().flat_map(|mark| mark.figure.extent()).chain(terminators)
    }

    /// The system in which it reads from left to right, given that of its annotation plane. There is
    /// none if there is nothing to draw.
    pub fn frame(&self, plane: Option<DAffine3>) -> Option<DAffine3> {
        let terminators = self.terminators.iter().map(|tip| tip.frame.translation);
        let points: Vec<_> =
            self.marks.iter().flat_map(|it| it.figure.extent()).chain(terminators).collect();
        let origin = *points.first()?;
        let stated = [self.lettering, plane, self.origin].into_iter().flatten();
        let mut stated =
            stated.filter_map(|it| frame_of(it.translation, it.x_axis.cross(it.y_axis), it.x_axis));
        let fallback = DAffine3::from_translation(origin);
        let frame = stated.next().or_else(|| plane_through(&points)).unwrap_or(fallback);
        Some(if self.lettering.is_some() {
            frame
        } else {
            lettering::reading_frame(&self.marks, frame)
        })
    }

    /// Returns the marks, with the terminators drawn. Each is rotated about its line to lie in
    /// `plane`, or it might be seen edge on.
    pub fn finish(mut self, plane: DAffine3) -> Vec<Mark> {
        for Terminator { name, mut frame, colour } in self.terminators {
            let across = plane.z_axis.cross(frame.x_axis).try_normalize();
            frame.y_axis = across.map_or(frame.y_axis, |across| across * frame.y_axis.length());
            let figures = glyphs::terminator(&name, frame).into_iter();
            self.marks.extend(figures.map(|figure| Mark { figure, colour }));
        }
        self.marks
    }
}

/// A plane through `points`, unless they lie flat in the xy plane or along one line.
pub(super) fn plane_through(points: &[DVec3]) -> Option<DAffine3> {
    let origin = *points.first()?;
    let mut rays = points.iter().filter_map(|&point| (point - origin).try_normalize());
    let x = rays.clone().any(|ray| ray.z.abs() > 1e-6).then(|| rays.next())??;
    let across =
        rays.chain([DVec3::Y, DVec3::X]).map(|ray| x.cross(ray)).find(|it| it.length() > 1e-3);
    frame_of(origin, across?, x)
}
