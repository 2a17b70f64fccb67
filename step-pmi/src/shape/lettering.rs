//! Finds the lettering among an annotation's strokes, where the file has no text to go by.
//!
//! Writers give letters in reading order, each as a small outline near the one before it. That tells
//! which way a line runs, and a decimal point tells which side of the line is the bottom.

use glam::{DAffine3, DVec2, DVec3};

use super::bounds::Bounds;
use super::frame_of;
use super::sketch::plane_through;
use crate::{Figure, Mark};

/// A leader, an arrowhead or a rectangle has no more points than this. A letter nearly always has.
const MOST_POINTS_OF_NON_LETTER: usize = 5;
/// How many pieces before a dot, and after it, may belong to the letters beside it.
const PIECES_BESIDE_DOT: usize = 6;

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
        let mut letters: Vec<_> =
            intricate.filter_map(|run| Bounds::of(run.iter().copied(), to_plane)).collect();
        let mut sizes: Vec<_> = letters.iter().map(|it| it.size()).collect();
        sizes.sort_by(f64::total_cmp);
        let size = *sizes.get(sizes.len() / 2).filter(|size| size.is_normal())?;
        letters.retain(|it| (0.5..2.0).contains(&(it.size() / size)));
        Some(Self {
            all: runs().filter_map(|run| Bounds::of(run.iter().copied(), to_plane)).collect(),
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

    /// For each decimal point, how far the centre of the next letter is to the left of the line
    /// through it, in letter sizes. `along` is an axis of the plane.
    fn heights_above_decimal_points(&self, along: DVec2) -> impl Iterator<Item = f64> {
        let is_letter = |piece: &&Bounds| (0.6..1.5).contains(&(piece.size() / self.size));
        let points = (0..self.all.len()).filter(move |&at| self.is_lone_dot(at, along));
        points.filter_map(move |at| {
            // The holes of a letter may come before its outline, or after it.
            let letter = self.all[at + 1..].iter().take(3).find(is_letter)?;
            let offset = (letter.centre() - self.all[at].centre()) / self.size;
            let is_next = (0.1..1.0).contains(&offset.dot(along));
            Some(along.perp_dot(offset)).filter(|it| is_next && (0.2..0.6).contains(&it.abs()))
        })
    }

    /// Whether a piece is a dot with a place of its own in the line. A serif, the hole of a letter
    /// and the dot of an i are as small, but share their place with the rest of their letter.
    fn is_lone_dot(&self, at: usize, along: DVec2) -> bool {
        let (dot, largest_dot) = (self.all[at], self.size / 4.0);
        let shares_place = |other: &Bounds| {
            let offset = (other.centre() - dot.centre()).abs();
            (largest_dot..2.0 * self.size).contains(&other.size())
                && offset.length() < self.size
                && offset.dot(along.abs()) <= (other.sides() + dot.sides()).dot(along.abs()) * 0.55
        };
        let mut beside =
            self.all[at.saturating_sub(PIECES_BESIDE_DOT)..].iter().take(2 * PIECES_BESIDE_DOT + 1);
        dot.size() < largest_dot
            && dot.sides().min_element() >= dot.sides().max_element() / 3.0
            && !beside.any(shares_place)
    }

    /// The rectangle round the lines of letters. There is none if no two letters stand together.
    fn block(&self) -> Option<Bounds> {
        // The rings of a filled dot at the end of a leader are neighbours too.
        let are_apart = |(first, second): &(Bounds, Bounds)| {
            first.centre().distance(second.centre()) > self.size / 4.0
        };
        let pairs = self.pairs().filter(are_apart).map(|(first, second)| first.joined(second));
        let letters = pairs.reduce(Bounds::joined)?;
        // Plain letters and symbols at the ends of a line were not counted as letters.
        let small = self.all.iter().filter(|it| it.size() < 2.5 * self.size);
        let grow = |block: Bounds, &piece: &Bounds| {
            let reach = block.widened(DVec2::new(4.0, 2.0) * self.size);
            if reach.contains(piece) { block.joined(piece) } else { block }
        };
        Some(small.clone().chain(small.rev()).fold(letters, grow))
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
/// they are written on its back, across it or on another plane, as some writers have them.
pub fn reading_frame(marks: &[Mark], plane: DAffine3) -> DAffine3 {
    let plane = own_plane(marks, plane).unwrap_or(plane);
    let by_decimal_points = || {
        let pieces = Pieces::new(marks, plane)?;
        // The letters of a line differ in height, so the direction is only roughly along it.
        let along = match pieces.reading_direction()? {
            rough if rough.x.abs() > rough.y.abs() => DVec2::X * rough.x.signum(),
            rough => DVec2::Y * rough.y.signum(),
        };
        let heights: Vec<_> = pieces.heights_above_decimal_points(along).collect();
        let total: f64 = heights.iter().sum();
        let (x, z) = (plane.transform_vector3(along.extend(0.0)), plane.z_axis * total.signum());
        (total.abs() > 0.15 * heights.len() as f64)
            .then(|| DAffine3::from_cols(x, z.cross(x), z, plane.translation))
    };
    by_decimal_points().unwrap_or(plane)
}

/// Where the words of an annotation are, in the system in which it reads from left to right.
#[derive(Debug, Clone, Copy)]
pub struct Lettering {
    /// The rectangle round them, without the leaders.
    pub bounds: Bounds,
    /// The height of a capital.
    pub height: f64,
    /// About how many letters there are.
    pub count: usize,
}

impl Lettering {
    /// `None` unless `marks` have a text, or strokes that make two letters side by side.
    pub fn find(marks: &[Mark], frame: DAffine3) -> Option<Self> {
        let of_text = |mark: &Mark| match &mark.figure {
            Figure::Text(words, _, own) => Some(Self {
                bounds: Bounds::of(mark.figure.extent(), frame.inverse())?,
                height: own.y_axis.length(),
                count: words.chars().filter(|it| !it.is_whitespace()).count(),
            }),
            _ => None,
        };
        let texts = marks.iter().filter_map(of_text).reduce(|all, next| Self {
            bounds: all.bounds.joined(next.bounds),
            height: all.height.max(next.height),
            count: all.count + next.count,
        });
        let of_strokes = || {
            let pieces = Pieces::new(marks, frame)?;
            let (height, count) = (0.8 * pieces.size, pieces.letters.len());
            Some(Self { bounds: pieces.block()?, height, count })
        };
        texts.or_else(of_strokes).filter(|it| it.height.is_normal())
    }
}

/// Whether `marks` are a hatched area, which is the same from both sides: mostly parallel lines,
/// which fill it.
pub fn is_hatching(marks: &[Mark], frame: DAffine3) -> bool {
    let runs: Vec<_> = marks.iter().flat_map(|mark| mark.figure.runs()).collect();
    let direction = |run: &[DVec3]| match *run {
        [from, to] => (to - from).try_normalize(),
        _ => None,
    };
    if marks.iter().any(|mark| matches!(mark.figure, Figure::Text(..))) {
        return false;
    }
    let Some(slant) = runs.get(runs.len() / 2).and_then(|run| direction(run)) else { return false };
    let is_parallel = |run: &[DVec3]| direction(run).is_some_and(|it| it.dot(slant).abs() > 0.999);
    let lines: Vec<_> = runs.iter().filter(|run| is_parallel(run)).collect();
    let filled = Bounds::of(lines.iter().flat_map(|run| run.iter().copied()), frame.inverse());
    let whole = Bounds::of(marks.iter().flat_map(|mark| mark.figure.extent()), frame.inverse());
    let is_filled = |(filled, whole): (Bounds, Bounds)| filled.area() > 0.8 * whole.area();
    // The outline may be four separate strokes.
    let outline = runs.len() - lines.len();
    outline <= 4 && lines.len() > 4 && filled.zip(whole).is_some_and(is_filled)
}
