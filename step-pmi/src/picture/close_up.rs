//! Where to look from, and at what, to read the annotations of one characteristic.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec2, DVec3};
use step_runtime::Id;

use super::Picture;
use crate::Annotation;
use crate::shape::bounds::Bounds;
use crate::shape::lettering::Lettering;

/// One annotation, seen square on and the right way up.
pub struct CloseUp {
    /// The position of the first picture in which it can be read.
    pub picture: usize,
    /// Its x runs to the right, its y upwards, and its z towards the viewer.
    pub frame: DAffine3,
    /// The corners of a rectangle round its words, or round all of it if they cannot be found.
    pub words: [DVec3; 4],
    /// The height of its capitals, if they can be found.
    pub letter_height: Option<f64>,
}

/// The close-up of each annotation that is drawn.
pub struct CloseUps(BTreeMap<Id, CloseUp>);

impl CloseUps {
    pub fn new(pictures: &[Picture]) -> Self {
        let mut all = BTreeMap::new();
        for (position, picture) in pictures.iter().enumerate() {
            for &annotation in picture.annotations.iter().filter(|it| picture.is_legible(it)) {
                if !all.contains_key(&annotation.instance) {
                    let close_up = close_up(annotation, picture, position);
                    all.extend(close_up.map(|it| (annotation.instance, it)));
                }
            }
        }
        Self(all)
    }

    /// The close-up for a characteristic that `annotations` show: that of the first one with words.
    pub fn of(&self, annotations: &[Id]) -> Option<&CloseUp> {
        let drawn = annotations.iter().filter_map(|id| self.0.get(id));
        drawn.min_by_key(|it| it.letter_height.is_none())
    }
}

fn close_up(annotation: &Annotation, picture: &Picture, position: usize) -> Option<CloseUp> {
    let own = annotation.frame?;
    let placed = picture.placement(annotation) * own;
    let lettering = Lettering::find(&annotation.marks, own);
    let words = match lettering {
        Some(it) => it.bounds.widened(DVec2::splat(it.height)),
        None => Bounds::of(picture.extent(annotation), placed.inverse())?,
    };
    let scale = placed.x_axis.length();
    Some(CloseUp {
        picture: position,
        frame: placed * DAffine3::from_scale(DVec3::splat(scale.recip())),
        words: words.corners(placed),
        letter_height: lettering.map(|it| it.height * scale),
    })
}
