//! Where to look from, and at what, to read the annotations of one characteristic.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use glam::{DAffine3, DVec2, DVec3};
use step_runtime::Id;

use super::Picture;
use super::layout::is_legible;
use crate::Annotation;
use crate::shape::bounds::Bounds;
use crate::shape::lettering::Lettering;

/// How many annotations of one characteristic are weighed against each other.
const MOST_WEIGHED: usize = 16;

/// Some annotations, seen from the front and the right way up.
pub struct CloseUp {
    /// The position of the first picture in which the first of them can be read.
    pub picture: usize,
    /// Its x runs to the right, its y upwards, and its z towards the viewer.
    pub frame: DAffine3,
    /// For each, the corners of a rectangle round its words.
    pub words: Vec<[DVec3; 4]>,
    /// The height of their capitals. `None` if no lettering is found in the whole file.
    pub letter_height: Option<f64>,
}

/// Finds the close-ups of one file.
pub struct CloseUps {
    sights: BTreeMap<Id, Sight>,
    usual_letter_height: Option<f64>,
}

/// An annotation, as it is in the first picture in which it can be read.
struct Sight {
    picture: usize,
    picture_frame: DAffine3,
    frame: DAffine3,
    /// These are round all of it if no lettering is found, as with the one letter of a datum.
    words: [DVec3; 4],
    letter_height: Option<f64>,
}

impl CloseUps {
    pub fn new(pictures: &[Picture]) -> Self {
        let mut sights = BTreeMap::new();
        for (position, picture) in pictures.iter().enumerate() {
            for &annotation in picture.annotations.iter().filter(|it| picture.is_legible(it)) {
                if !sights.contains_key(&annotation.instance) {
                    let sight = Sight::new(annotation, picture, position);
                    sights.extend(sight.map(|it| (annotation.instance, it)));
                }
            }
        }
        let mut heights: Vec<_> = sights.values().filter_map(|it| it.letter_height).collect();
        heights.sort_by(f64::total_cmp);
        Self { sights, usual_letter_height: heights.get(heights.len() / 2).copied() }
    }

    /// The close-up of a characteristic that `annotations` show. It is square to one of them,
    /// unless more can be read from where a picture sees them, as with the targets of a datum.
    pub fn of(&self, annotations: &[Id]) -> Option<CloseUp> {
        let drawn = annotations.iter().filter_map(|id| self.sights.get(id));
        let mut sights: Vec<_> = drawn.take(MOST_WEIGHED).collect();
        sights.sort_by_key(|it| it.letter_height.is_none());
        let legible_from = |frame| sights.iter().filter(move |it| is_legible(it.frame, frame));
        let square = sights.iter().map(|it| it.frame);
        let frames = square.chain(sights.iter().map(|it| it.picture_frame));
        let frame = frames.min_by_key(|&frame| Reverse(legible_from(frame).count()))?;
        let first = legible_from(frame).next()?;
        Some(CloseUp {
            picture: first.picture,
            frame,
            words: legible_from(frame).map(|it| it.words).collect(),
            letter_height: first.letter_height.or(self.usual_letter_height),
        })
    }
}

impl Sight {
    fn new(annotation: &Annotation, picture: &Picture, position: usize) -> Option<Self> {
        let own = annotation.frame?;
        let lettering = Lettering::find(&annotation.marks, own);
        let words = match lettering {
            Some(it) => it.bounds.widened(DVec2::splat(it.height)),
            None => Bounds::of(annotation.extent(), own.inverse())?,
        };
        // The lettering may be some way off its plane, and has most of the points.
        let to_own = own.inverse();
        let mut depths: Vec<_> =
            annotation.extent().map(|it| to_own.transform_point3(it).z).collect();
        depths.sort_by(f64::total_cmp);
        let lift = DAffine3::from_translation(DVec3::Z * depths.get(depths.len() / 2)?);

        let placed = picture.placement(annotation) * own * lift;
        let scale = placed.x_axis.length();
        Some(Self {
            picture: position,
            picture_frame: picture.frame,
            frame: placed * DAffine3::from_scale(DVec3::splat(scale.recip())),
            words: words.corners(placed),
            letter_height: lettering.map(|it| it.height * scale),
        })
    }
}
