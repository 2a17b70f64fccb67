//! What a picture shows, and where. The SVG and the page both follow it.
//!
//! An annotation is only ever moved as a whole. Turning just its lettering round would take a guess
//! at which strokes are letters, and a wrong guess changes what it says. Turning its leaders too
//! would make it point at something else. So one that faces away is left to another picture.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec3};
use step_runtime::Id;

use super::Picture;
use super::pinned::PinnedNotes;
use crate::shape::lettering::is_hatching;
use crate::{Annotation, Edge, Pmi};

/// An annotation faces away if the cosine between its normal and the direction to the viewer is
/// below this. It is not 0, so that rounding does not decide about those that are seen edge on.
pub const EDGE_ON: f64 = -0.02;
/// An annotation can be read if that cosine is above this.
const LEGIBLE: f64 = 0.2;
/// Lettering is upside down if the cosine between its lines and the picture's x axis is below this.
const UPSIDE_DOWN: f64 = -0.2;

/// What all the pictures of one file share.
pub struct Layout<'a> {
    edges: &'a [Edge],
    pinned: PinnedNotes,
    two_sided: BTreeSet<Id>,
}

impl<'a> Layout<'a> {
    pub fn new(pmi: &'a Pmi) -> Self {
        let two_sided = pmi.annotations.iter().filter(|it| !has_back(it)).map(|it| it.instance);
        Self { edges: &pmi.edges, pinned: PinnedNotes::new(pmi), two_sided: two_sided.collect() }
    }

    /// The picture of `listed`, seen against the z axis of `frame`.
    pub fn picture(
        &self,
        name: String,
        frame: DAffine3,
        listed: Vec<&'a Annotation>,
    ) -> Picture<'a> {
        let moves = self.pinned.beside_part(&listed, frame);
        let faces_away = |it: &&Annotation| {
            it.frame.is_some_and(|own| own.z_axis.dot(frame.z_axis) < EDGE_ON)
                && !moves.contains_key(&it.instance)
                && !self.two_sided.contains(&it.instance)
        };
        let (facing_away, annotations): (Vec<_>, Vec<_>) = listed.into_iter().partition(faces_away);
        Picture { name, frame, annotations, facing_away, moves, edges: Some(self.edges) }
    }
}

impl Picture<'_> {
    /// Points that bound `annotation`, as the picture has it.
    pub(super) fn extent(&self, annotation: &Annotation) -> impl Iterator<Item = DVec3> {
        let placement = self.placement(annotation);
        annotation.extent().map(move |point| placement.transform_point3(point))
    }

    /// Whether `annotation`, which the picture shows, is neither edge on nor upside down.
    pub(super) fn is_legible(&self, annotation: &Annotation) -> bool {
        self.moves.contains_key(&annotation.instance)
            || annotation.frame.is_some_and(|own| {
                // Only hatching is shown from behind.
                is_legible(own, self.frame) || own.z_axis.dot(self.frame.z_axis) < -LEGIBLE
            })
    }
}

/// Whether lettering in the xy plane of `own` can be read from `view`.
pub fn is_legible(own: DAffine3, view: DAffine3) -> bool {
    own.z_axis.dot(view.z_axis) > LEGIBLE && own.x_axis.dot(view.x_axis) > UPSIDE_DOWN
}

/// Whether `annotation` may have lettering, which would be mirror writing from behind.
pub fn has_back(annotation: &Annotation) -> bool {
    annotation.frame.is_some_and(|frame| !is_hatching(&annotation.marks, frame))
}
