//! What a flat picture changes so that its annotations can be read.

use std::borrow::Cow;

use glam::{DAffine3, DVec2, DVec3};

use super::Picture;
use crate::shape::lettering;
use crate::{Annotation, Figure, Mark};

/// An annotation, and the marks that a picture draws for it.
pub type Placed<'a> = (&'a Annotation, Cow<'a, [Mark]>);

/// The lower left and upper right corners of `points`, after they are moved by `to_page`.
pub fn corners(points: impl Iterator<Item = DVec3>, to_page: DAffine3) -> Option<(DVec2, DVec2)> {
    let points = points.map(|it| to_page.transform_point3(it).truncate()).map(|it| (it, it));
    points.reduce(|(low, high), (point, _)| (low.min(point), high.max(point)))
}

pub fn extent(marks: &[Mark]) -> impl Iterator<Item = DVec3> {
    marks.iter().flat_map(|mark| mark.figure.extent())
}

pub fn placed<'a>(picture: &Picture<'a>) -> Vec<Placed<'a>> {
    let view = picture.frame;
    let all = picture.annotations.iter().map(|&it| (it, readable_marks(it, view)));
    let (mut notes, mut others): (Vec<Placed>, Vec<_>) =
        all.partition(|(it, _)| is_loose_note(it, view));

    // A CAD system pins such a note to the screen, so its place in space may be over the part.
    let edges = picture.edges().flat_map(|edge| edge.points.iter().copied());
    let drawn = others.iter().flat_map(|(_, marks)| extent(marks)).chain(edges);
    let all_notes = notes.iter().flat_map(|(_, marks)| extent(marks));
    if let Some(((low, high), (note_low, note_high))) =
        corners(drawn, view.inverse()).zip(corners(all_notes, view.inverse()))
    {
        let overlap = (high.min(note_high) - low.max(note_low)).max(DVec2::ZERO);
        if overlap.element_product() > (high - low).element_product() / 4.0 {
            let shift = view.x_axis * (low.x - note_high.x - (high.x - low.x) / 20.0);
            for mark in notes.iter_mut().flat_map(|(_, marks)| marks.to_mut()) {
                mark.figure.transform(DAffine3::from_translation(shift));
            }
        }
    }
    others.append(&mut notes);
    others
}

/// A note of several lines that points at nothing, and squarely faces the viewer.
fn is_loose_note(annotation: &Annotation, view: DAffine3) -> bool {
    annotation.presents.is_empty()
        && annotation.geometry.is_empty()
        && annotation.texts.iter().flat_map(|text| text.split_whitespace()).count() > 10
        && annotation.frame.is_some_and(|own| own.z_axis.dot(view.z_axis) > 0.999)
}

/// The marks of `annotation`, with lettering that is drawn as strokes mirrored if the view is from
/// behind. Real text needs nothing here, as it is flipped when it is written.
fn readable_marks(annotation: &Annotation, view: DAffine3) -> Cow<'_, [Mark]> {
    let has_text = annotation.marks.iter().any(|mark| matches!(mark.figure, Figure::Text(..)));
    let behind = annotation.frame.filter(|own| !has_text && own.z_axis.dot(view.z_axis) < 0.0);
    let turned = behind.and_then(|own| {
        let runs_left = own.x_axis.dot(view.x_axis) < 0.0;
        let flip = if runs_left { DVec2::new(-1.0, 1.0) } else { DVec2::new(1.0, -1.0) };
        lettering::mirror_lettering(&annotation.marks, own, flip)
    });
    turned.map_or(Cow::Borrowed(&annotation.marks), Cow::Owned)
}
