//! Notes that a CAD system pins to the screen.
//!
//! Their place in space means nothing: it may be over the part, edge on to the view, or in the
//! screen's own coordinates and many times too large. Files do not mark them, so they are known by
//! having no leader, and by their length or their size.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec2, DVec3};
use step_runtime::Id;

use crate::shape::bounds::Bounds;
use crate::shape::lettering::Lettering;
use crate::{Annotation, Pmi};

/// A note with more letters than this is a general one, unless it is linked to something.
const MOST_LETTERS_OF_LABEL: usize = 100;
/// The least and the most that a note's capitals may be high, as shares of the diagonal of the rest
/// of the picture.
const NOTE_HEIGHTS: [f64; 2] = [1.0 / 130.0, 1.0 / 80.0];
/// How many notes are searched for insets, and how many annotations within each are tried. Without
/// a limit, the search would take quadratic time.
const MOST_SEARCHED: usize = 16;

/// The lowest and the highest corner of a box.
type Corners = (DVec3, DVec3);

pub struct PinnedNotes {
    part: Option<Corners>,
    notes: BTreeMap<Id, Label>,
    /// Each annotation that fills a gap in a note's text, such as a frame, with that note.
    insets: BTreeMap<Id, Id>,
}

/// Lettering with no leader.
#[derive(Clone, Copy)]
struct Label {
    frame: DAffine3,
    bounds: Bounds,
    lettering: Lettering,
}

impl PinnedNotes {
    pub fn new(pmi: &Pmi) -> Self {
        let points = pmi.edges.iter().flat_map(|edge| &edge.points).map(|&it| (it, it));
        let part = points.reduce(|(low, high), (it, _)| (low.min(it), high.max(it)));
        let labels = pmi.annotations.iter().filter_map(|it| Some((it, Label::of(it)?)));
        let (notes, others): (Vec<_>, Vec<_>) =
            labels.partition(|(it, label)| label.is_general(it) || label.is_out_of_scale(part));
        let mut insets = BTreeMap::new();
        for (note, label) in notes.iter().take(MOST_SEARCHED) {
            let within =
                others.iter().filter_map(|(it, other)| Some((it, label.surrounds(other)?)));
            let in_gaps =
                within.take(MOST_SEARCHED).filter(|&(_, place)| label.is_gap(note, place));
            insets.extend(in_gaps.map(|(it, _)| (it.instance, note.instance)));
        }
        let notes = notes.into_iter().map(|(it, label)| (it.instance, label)).collect();
        Self { part, notes, insets }
    }

    /// Moves that set the notes among `listed` square to `view`, in a column to the left of
    /// everything else.
    pub fn beside_part(&self, listed: &[&Annotation], view: DAffine3) -> BTreeMap<Id, DAffine3> {
        let is_pinned = |id| self.notes.contains_key(id) || self.insets.contains_key(id);
        let others = listed.iter().filter(|it| !is_pinned(&it.instance)).flat_map(|it| it.extent());
        let rest = self.part.into_iter().flat_map(all_corners).chain(others);
        let rest = Bounds::of(rest, view.inverse()).unwrap_or_default();
        let middle = self.part.map_or(view.translation, |(low, high)| low.midpoint(high));
        let depth = view.inverse().transform_point3(middle).z;

        let (mut moves, mut top) = (BTreeMap::new(), rest.high.y);
        for id in listed.iter().map(|it| it.instance) {
            let Some(Label { frame, bounds, lettering }) = self.notes.get(&id) else { continue };
            let [least, most] = NOTE_HEIGHTS.map(|share| share * rest.size() / lettering.height);
            let scale = if least.is_normal() { least.max(most.min(1.0)) } else { 1.0 };
            let corner = DVec2::new(rest.low.x - rest.size() / 50.0, top) - bounds.high * scale;
            let in_view = DAffine3::from_translation(corner.extend(depth))
                * DAffine3::from_scale(DVec3::splat(scale));
            moves.insert(id, view * in_view * frame.inverse());
            top -= (bounds.sides().y + 2.0 * lettering.height) * scale;
        }
        for id in listed.iter().map(|it| it.instance) {
            let of_note = self.insets.get(&id).and_then(|note| moves.get(note)).copied();
            moves.extend(of_note.map(|by| (id, by)));
        }
        moves
    }
}

impl Label {
    fn of(annotation: &Annotation) -> Option<Self> {
        let frame = annotation.frame?;
        let lettering = Lettering::find(&annotation.marks, frame)?;
        let bounds = Bounds::of(annotation.extent(), frame.inverse())?;
        let reach = lettering.bounds.widened(DVec2::splat(2.0 * lettering.height));
        reach.contains(bounds).then_some(Self { frame, bounds, lettering })
    }

    fn is_general(&self, annotation: &Annotation) -> bool {
        self.lettering.count > MOST_LETTERS_OF_LABEL
            && annotation.presents.is_empty()
            && annotation.geometry.is_empty()
    }

    /// Whether it is larger than the part, and far from it. Distance alone would not do, as a frame
    /// may hang from a dimension that is far off.
    fn is_out_of_scale(&self, part: Option<Corners>) -> bool {
        part.is_some_and(|(low, high)| {
            let (size, middle) = (low.distance(high), low.midpoint(high));
            let is_far = |corner: &DVec3| corner.distance(middle) > 3.0 * size;
            self.bounds.size() > size && self.bounds.corners(self.frame).iter().all(is_far)
        })
    }

    /// Where `other` is on this label, if it lies in the same plane and within it.
    fn surrounds(&self, other: &Self) -> Option<Bounds> {
        let (corners, to_plane) = (other.bounds.corners(other.frame), self.frame.inverse());
        let is_in_plane =
            |&it: &DVec3| to_plane.transform_point3(it).z.abs() < self.lettering.height;
        let is_flush =
            other.frame.z_axis.dot(self.frame.z_axis) > 0.999 && corners.iter().all(is_in_plane);
        Bounds::of(corners, to_plane).filter(|&place| is_flush && self.bounds.contains(place))
    }

    /// Whether `note`, which this is the label of, leaves the middle of `place` empty.
    fn is_gap(&self, note: &Annotation, place: Bounds) -> bool {
        let (middle, to_plane) = (place.widened(-place.sides() / 4.0), self.frame.inverse());
        !note
            .extent()
            .filter_map(|point| Bounds::of([point], to_plane))
            .any(|it| middle.contains(it))
    }
}

fn all_corners((low, high): Corners) -> [DVec3; 8] {
    let sides = |corner: usize| [1, 2, 4].map(|bit| corner & bit > 0);
    std::array::from_fn(|corner| DVec3::select(sides(corner).into(), low, high))
}
