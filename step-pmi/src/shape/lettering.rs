//! Finds the lettering among an annotation's strokes, where the file has no text to go by.
//!
//! Writers give letters in reading order, each as a small outline near the one before it. That tells
//! which way a line runs, and a decimal point tells which side of the line is the bottom.

use glam::{DAffine3, DVec2, DVec3};

use super::frame_of;
use super::sketch::plane_through;
use crate::Mark;

/// A leader, an arrowhead or a rectangle has no more points than this. A letter nearly always has.
const MOST_POINTS_OF_NON_LETTER: usize = 5;

/// The rectangle round a stroke or an outline, in the plane of its annotation.
#[derive(Clone, Copy)]
struct Bounds {
    low: DVec2,
    high: DVec2,
}

impl Bounds {
    fn of(run: &[DVec3], to_plane: DAffine3) -> Option<Self> {
        let points = run.iter().map(|&point| to_plane.transform_point3(point).truncate());
        points.map(|point| Self { low: point, high: point }).reduce(Self::joined)
    }

    fn joined(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn centre(self) -> DVec2 {
        self.low.midpoint(self.high)
    }

    fn size(self) -> f64 {
        self.low.distance(self.high)
    }

    fn contains(self, other: Self) -> bool {
        self.low.cmple(other.low).all() && self.high.cmpge(other.high).all()
    }
}

/// The strokes and outlines of one annotation, in the order of the file.
struct Pieces {
    all: Vec<Bounds>,
    /// Those that look like letters.
    letters: Vec<Bounds>,
    /// The diagonal of a typical letter.
    size: f64,
}

impl Pieces {
    fn new(marks: &[Mark], plane: DAffine3) -> Option<Self> {
        let to_plane = plane.inverse();
        let runs = || marks.iter().flat_map(|mark| mark.figure.runs());
        let intricate = runs().filter(|run| run.len() > MOST_POINTS_OF_NON_LETTER);
        let mut letters: Vec<_> = intricate.filter_map(|run| Bounds::of(run, to_plane)).collect();
        let mut sizes: Vec<_> = letters.iter().map(|it| it.size()).collect();
        sizes.sort_by(f64::total_cmp);
        let size = *sizes.get(sizes.len() / 2).filter(|size| size.is_normal())?;
        letters.retain(|it| (0.5..2.0).contains(&(it.size() / size)));
        Some(Self {
            all: runs().filter_map(|run| Bounds::of(run, to_plane)).collect(),
            letters,
            size,
        })
    }

    fn are_neighbours(&self, first: Bounds, second: Bounds) -> bool {
        first.centre().distance(second.centre()) < 2.0 * self.size
    }

    /// Each letter with the next one, where that stands beside it.
    fn pairs(&self) -> impl Iterator<Item = (Bounds, Bounds)> {
        let pairs = self.letters.windows(2).map(|pair| (pair[0], pair[1]));
        pairs.filter(|&(first, second)| self.are_neighbours(first, second))
    }

    /// Which way the lines run, if there are letters enough to tell.
    fn reading_direction(&self) -> Option<DVec2> {
        let steps = self.pairs().map(|(first, second)| second.centre() - first.centre());
        Some(steps.sum::<DVec2>()).filter(|it| it.length() > 1.5 * self.size)?.try_normalize()
    }

    /// For each dot that a letter follows, how far that letter's centre is to the left of the line
    /// through the dot, in letter sizes.
    fn heights_above_dots(&self, along: DVec2) -> impl Iterator<Item = f64> {
        let is_dot = |piece: &Bounds| piece.size() < self.size / 4.0;
        let is_letter = |piece: &&Bounds| (0.6..1.5).contains(&(piece.size() / self.size));
        let dots = self.all.iter().enumerate().skip(1).filter(move |(_, piece)| is_dot(piece));
        dots.filter_map(move |(at, &dot)| {
            // The holes of a letter may come before its outline, or after it.
            let letter = self.all[at + 1..].iter().take(3).find(is_letter)?;
            let offset = (letter.centre() - dot.centre()) / self.size;
            let is_hole = self.all[at - 1].contains(dot) || letter.contains(dot);
            let is_decimal_point = !is_hole && (0.1..1.0).contains(&offset.dot(along));
            Some(along.perp_dot(offset))
                .filter(|it| is_decimal_point && (0.2..0.6).contains(&it.abs()))
        })
    }
}

/// The plane of the first letter, with x along the lines, if the letters do not lie flat in `plane`.
fn own_plane(marks: &[Mark], plane: DAffine3) -> Option<DAffine3> {
    let runs = marks.iter().flat_map(|mark| mark.figure.runs());
    let letters: Vec<_> = runs.filter(|run| run.len() > MOST_POINTS_OF_NON_LETTER).collect();
    let leaves_plane = |run: &&&Vec<DVec3>| {
        let mut rays = run.iter().filter_map(|&point| (point - run[0]).try_normalize());
        rays.any(|ray| ray.dot(plane.z_axis).abs() > 0.1)
    };
    let mut tilted = letters.iter().filter(leaves_plane);
    let first = (tilted.clone().count() * 2 > letters.len()).then(|| tilted.next())??;
    let own = plane_through(first).unwrap_or(DAffine3::from_translation(first[0]));
    let along = Pieces::new(marks, own)?.reading_direction()?;
    frame_of(own.translation, own.z_axis, own.transform_vector3(along.extend(0.0)))
}

/// The system in which the strokes read from left to right. That is `plane`, unless they show that
/// they are written on its back, or on another plane, as some writers have them.
pub fn reading_frame(marks: &[Mark], plane: DAffine3) -> DAffine3 {
    let plane = own_plane(marks, plane).unwrap_or(plane);
    let from_behind = || {
        let pieces = Pieces::new(marks, plane)?;
        let along = pieces.reading_direction()?;
        let heights: Vec<_> = pieces.heights_above_dots(along).collect();
        let is_behind = heights.iter().sum::<f64>() < -0.15 * heights.len() as f64;
        // The letters of a line differ in height, so the direction is only roughly along it.
        let x = match along.x.abs() > along.y.abs() {
            true => plane.x_axis * along.x.signum(),
            false => plane.y_axis * along.y.signum(),
        };
        is_behind.then(|| {
            DAffine3::from_cols(x, x.cross(plane.z_axis), -plane.z_axis, plane.translation)
        })
    };
    from_behind().unwrap_or(plane)
}

/// `marks` with the lettering, and any frame round it, mirrored where it stands. Leaders stay as they
/// are. `flip` is -1 for the axis of `plane` to mirror along, and 1 for the other.
pub fn mirror_lettering(marks: &[Mark], plane: DAffine3, flip: DVec2) -> Option<Vec<Mark>> {
    let pieces = Pieces::new(marks, plane)?;
    let letters = match pieces.letters[..] {
        [only] => only,
        _ => pieces.pairs().map(|(first, second)| first.joined(second)).reduce(Bounds::joined)?,
    };
    // The symbol in a frame's first compartment may be too plain to count as a letter.
    let margin = DVec2::new(if pieces.letters.len() > 2 { 3.0 } else { 1.0 }, 1.0) * pieces.size;
    let reach = Bounds { low: letters.low - margin, high: letters.high + margin };
    let block =
        pieces.all.iter().copied().filter(|&it| reach.contains(it)).reduce(Bounds::joined)?;

    let (to_plane, centre) =
        (plane.inverse(), DAffine3::from_translation(block.centre().extend(0.0)));
    let mirror =
        plane * centre * DAffine3::from_scale(flip.extend(1.0)) * centre.inverse() * to_plane;
    let mut marks = marks.to_vec();
    for run in marks.iter_mut().flat_map(|mark| mark.figure.runs_mut()) {
        if Bounds::of(run, to_plane).is_some_and(|it| reach.contains(it)) {
            run.iter_mut().for_each(|point| *point = mirror.transform_point3(*point));
        }
    }
    Some(marks)
}
