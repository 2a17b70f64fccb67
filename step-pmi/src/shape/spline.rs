//! B-spline curves.

use glam::{DVec3, DVec4};

/// Far above what CAD systems write. The work for each point grows with its square.
pub const HIGHEST_DEGREE: usize = 25;

pub struct Spline {
    degree: usize,
    /// Each multiplied by its weight, which is the fourth number.
    poles: Vec<DVec4>,
    /// With repeats written out.
    knots: Vec<f64>,
}

impl Spline {
    /// `None` unless the numbers of knots and poles agree with the degree.
    pub fn new(degree: usize, poles: Vec<DVec4>, knots: Vec<f64>) -> Option<Self> {
        let is_sound = (1..=HIGHEST_DEGREE).contains(&degree)
            && poles.len() > degree
            && knots.len() == poles.len() + degree + 1
            && knots.is_sorted()
            && knots[degree] < knots[poles.len()];
        is_sound.then_some(Self { degree, poles, knots })
    }

    /// ISO 10303-42 gives a polyline the parameter 0 at its first point, 1 at the next, and so on.
    pub fn through(points: &[DVec3]) -> Option<Self> {
        let knots = clamped_knots(1, points.len(), 1);
        Self::new(1, points.iter().map(|point| point.extend(1.0)).collect(), knots)
    }

    pub fn domain(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.poles.len()]]
    }

    /// De Boor's algorithm.
    pub fn at(&self, parameter: f64) -> DVec3 {
        let (degree, [start, end]) = (self.degree, self.domain());
        let parameter = parameter.clamp(start, end);
        let after = self.knots.partition_point(|&knot| knot <= parameter && knot < end);
        let span = after.saturating_sub(1).max(degree);
        let mut blend = self.poles[span - degree..=span].to_vec();
        for round in 1..=degree {
            for at in (round..=degree).rev() {
                let (low, high) =
                    (self.knots[span - degree + at], self.knots[span + 1 + at - round]);
                blend[at] = blend[at - 1].lerp(blend[at], (parameter - low) / (high - low));
            }
        }
        blend[degree].truncate() / blend[degree].w
    }

    /// Parameters from `from` up to `to`, close enough for strokes between them to look smooth.
    pub fn steps(&self, from: f64, to: f64) -> Vec<f64> {
        let mut breaks = vec![from];
        breaks.extend(self.knots.iter().filter(|&&knot| from < knot && knot < to));
        breaks.push(to);
        breaks.dedup();
        let each = if self.degree == 1 { 1 } else { (24 / breaks.len()).max(3) as u32 };
        let within = |span: &[f64]| {
            let (low, high) = (span[0], span[1]);
            (0..each).map(move |step| low + (high - low) * f64::from(step) / f64::from(each))
        };
        breaks.windows(2).flat_map(within).chain([to]).collect()
    }

    /// The parameter at which it comes nearest to `point`.
    pub fn parameter_of(&self, point: DVec3) -> f64 {
        let [start, end] = self.domain();
        let steps = self.steps(start, end);
        let points: Vec<_> = steps.iter().map(|&step| self.at(step)).collect();
        let on_strokes = points.windows(2).zip(steps.windows(2)).map(|(ends, span)| {
            let along = ends[1] - ends[0];
            let share =
                ((point - ends[0]).dot(along) / along.length_squared().max(1e-300)).clamp(0.0, 1.0);
            (point.distance(ends[0] + along * share), span[0] + (span[1] - span[0]) * share)
        });
        on_strokes.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(start, |(_, parameter)| parameter)
    }
}

/// The knots 0, 1, 2 and so on, with the ends repeated so that the curve reaches its end poles. Each
/// inner knot is there `repeats` times.
pub fn clamped_knots(degree: usize, poles: usize, repeats: usize) -> Vec<f64> {
    let inner = poles.saturating_sub(degree + 1);
    let mut knots = vec![0.0; degree + 1];
    knots.extend((0..inner).map(|at| (at / repeats + 1) as f64));
    knots.extend(vec![(inner.div_ceil(repeats) + 1) as f64; degree + 1]);
    knots
}
