//! Curves, as runs of straight strokes.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec3};
use step_runtime::{Id, Parameter};

use super::spline::{self, Spline};
use super::{Tracer, is_usable_point, scaled, xy};
use crate::entities::*;
use crate::fault::{Fault, Result};

/// A curve that can be trimmed. A conic is given as the transform from the simplest of its kind,
/// such as the unit circle.
enum Basis {
    Line { origin: DVec3, step: DVec3 },
    Ellipse(DAffine3),
    Hyperbola(DAffine3),
    Parabola(DAffine3),
    Spline(Spline),
}

/// One end of a trimmed curve.
#[derive(Clone, Copy)]
enum Trim {
    At(DVec3),
    Parameter(f64),
}

/// Points on the circle of radius 1 in `frame`, from the angle `start` through `sweep`, in radians.
pub(super) fn arc(frame: DAffine3, start: f64, sweep: f64) -> Vec<DVec3> {
    let steps = (sweep.abs().to_degrees() / 7.5).round().clamp(2.0, 48.0) as u32;
    sampled(frame, [start, start + sweep], steps, |angle| xy(angle.cos(), angle.sin()))
}

fn sampled(frame: DAffine3, [from, to]: [f64; 2], steps: u32, at: fn(f64) -> DVec3) -> Vec<DVec3> {
    let parameters =
        (0..=steps).map(|step| from + (to - from) * f64::from(step) / f64::from(steps));
    parameters.map(|parameter| frame.transform_point3(at(parameter))).collect()
}

impl Tracer<'_> {
    /// A curve that has two ends, or is closed.
    pub(super) fn curve(&self, id: Id) -> Result<Vec<DVec3>> {
        let model = self.model;
        self.nested(|| {
            if let Some(polyline) = model.cast::<Polyline>(id) {
                self.points(&model.get(polyline)?.points)
            } else if let Some(trimmed) = model.cast::<TrimmedCurve>(id) {
                let trimmed = model.get(trimmed)?;
                let ends = [self.trim(id, &trimmed.trim_1)?, self.trim(id, &trimmed.trim_2)?];
                self.between(trimmed.basis_curve, ends, trimmed.sense_agreement)
            } else if let Some(chain) = model.cast::<CompositeCurve>(id) {
                let segments = model.get(chain)?.into_inner().segments.into_iter();
                Ok(segments.map(|it| self.segment(it)).collect::<Result<Vec<_>>>()?.concat())
            } else {
                match self.basis(id)? {
                    Basis::Ellipse(frame) => Ok(arc(frame, 0.0, TAU)),
                    Basis::Spline(spline) => self.spline_points(&spline, spline.domain()),
                    _ => Err(Fault::Endless(id)),
                }
            }
        })
    }

    /// An edge, a polygon, or the outlines of a tessellated face.
    pub fn border(&self, id: Id) -> Result<Vec<Vec<DVec3>>> {
        self.start_element();
        let model = self.model;
        let runs = if let Some(edge) = model.cast::<EdgeCurve>(id) {
            let edge = model.get(edge)?;
            let end = |vertex| self.point(model.find::<VertexPoint>(vertex)?.vertex_geometry);
            let ends = [end(edge.edge_start)?, end(edge.edge_end)?].map(Trim::At);
            vec![self.between(edge.edge_geometry, ends, edge.same_sense)?]
        } else if let Some(polygon) = model.cast::<PolyLoop>(id) {
            let mut corners = self.points(&model.get(polygon)?.polygon)?;
            corners.extend(corners.first().copied());
            vec![corners]
        } else {
            self.outlines(id, false)?
        };
        Some(runs)
            .filter(|it| it.iter().flatten().all(is_usable_point))
            .ok_or(Fault::Degenerate(id))
    }

    fn segment(&self, id: Id) -> Result<Vec<DVec3>> {
        let segment = self.model.find::<CompositeCurveSegment>(id)?;
        let mut points = self.curve(segment.parent_curve)?;
        if !segment.same_sense {
            points.reverse();
        }
        Ok(points)
    }

    /// Reads one end of a trimmed curve. If the file gives both a point and a parameter, the point
    /// is used, since it depends on no unit of angle.
    fn trim(&self, curve: Id, given: &[Parameter]) -> Result<Trim> {
        let mut trim = Err(Fault::Degenerate(curve));
        for way in given {
            if let Some(point) = way.as_id() {
                return self.point(point).map(Trim::At);
            }
            if let Some(value) = way.as_f64() {
                trim = Ok(Trim::Parameter(value));
            }
        }
        trim
    }

    fn between(&self, curve: Id, ends: [Trim; 2], is_forwards: bool) -> Result<Vec<DVec3>> {
        // The parameters of both ends. `of_point` finds the parameter of a point, in the
        // coordinates of `frame`.
        let parameters = |frame: DAffine3, scale: f64, of_point: fn(DVec3) -> f64| {
            ends.map(|end| match end {
                Trim::At(point) => of_point(frame.inverse().transform_point3(point)),
                Trim::Parameter(value) => value * scale,
            })
        };
        Ok(match self.basis(curve)? {
            Basis::Line { origin, step } => Vec::from(ends.map(|end| match end {
                Trim::At(point) => point,
                Trim::Parameter(value) => origin + step * value,
            })),
            Basis::Ellipse(frame) => {
                let [start, end] = parameters(frame, self.radians_per_unit, |it| it.y.atan2(it.x));
                let sense = if is_forwards { 1.0 } else { -1.0 };
                let sweep = ((end - start) * sense).rem_euclid(TAU);
                // Ends that meet mean a whole turn.
                arc(frame, start, sense * if sweep < 1e-6 { TAU } else { sweep })
            }
            Basis::Hyperbola(frame) => {
                let ends = parameters(frame, 1.0, |point| point.y.asinh());
                sampled(frame, ends, 24, |it| xy(it.cosh(), it.sinh()))
            }
            Basis::Parabola(frame) => {
                sampled(frame, parameters(frame, 1.0, |it| it.y / 2.0), 24, |it| {
                    xy(it * it, 2.0 * it)
                })
            }
            Basis::Spline(spline) => self.spline_between(&spline, ends, is_forwards)?,
        })
    }

    fn spline_between(
        &self,
        spline: &Spline,
        ends: [Trim; 2],
        is_forwards: bool,
    ) -> Result<Vec<DVec3>> {
        let [first, last] = spline.domain();
        let [mut from, mut to] = ends.map(|end| match end {
            Trim::At(point) => spline.parameter_of(point),
            Trim::Parameter(value) => value.clamp(first, last),
        });
        if !is_forwards {
            (from, to) = (to, from);
        }
        let size = spline.at(first).distance(spline.at(first.midpoint(last)));
        let is_closed = spline.at(first).distance(spline.at(last)) <= size * 1e-4;
        let mut points = match from < to {
            true => self.spline_points(spline, [from, to])?,
            // It runs on through the point where the curve's ends meet.
            false if is_closed => [
                self.spline_points(spline, [from, last])?,
                self.spline_points(spline, [first, to])?,
            ]
            .concat(),
            false => self.spline_points(spline, [to, from])?.into_iter().rev().collect(),
        };
        if !is_forwards {
            points.reverse();
        }
        Ok(points)
    }

    fn spline_points(&self, spline: &Spline, [from, to]: [f64; 2]) -> Result<Vec<DVec3>> {
        let steps = spline.steps(from, to);
        self.spend(steps.len())?;
        Ok(steps.into_iter().map(|step| spline.at(step)).collect())
    }

    fn basis(&self, id: Id) -> Result<Basis> {
        let model = self.model;
        let conic = |position, x, y| self.frame(position).map(|frame| scaled(frame, x, y));
        let polygon = |points: Vec<DVec3>| Spline::through(&points).ok_or(Fault::Degenerate(id));
        Ok(if let Some(line) = model.cast::<Line>(id) {
            let line = model.get(line)?;
            let vector = model.find::<Vector>(line.dir)?;
            let step = self.direction(vector.orientation)? * vector.magnitude;
            Basis::Line { origin: self.point(line.pnt)?, step }
        } else if let Some(circle) = model.cast::<Circle>(id) {
            let circle = model.get(circle)?;
            Basis::Ellipse(conic(circle.position, circle.radius, circle.radius)?)
        } else if let Some(ellipse) = model.cast::<Ellipse>(id) {
            let ellipse = model.get(ellipse)?;
            Basis::Ellipse(conic(ellipse.position, ellipse.semi_axis_1, ellipse.semi_axis_2)?)
        } else if let Some(hyperbola) = model.cast::<Hyperbola>(id) {
            let it = model.get(hyperbola)?;
            Basis::Hyperbola(conic(it.position, it.semi_axis, it.semi_imag_axis)?)
        } else if let Some(parabola) = model.cast::<Parabola>(id) {
            let parabola = model.get(parabola)?;
            Basis::Parabola(conic(parabola.position, parabola.focal_dist, parabola.focal_dist)?)
        } else if model.cast::<BSplineCurve>(id).is_some() {
            Basis::Spline(self.spline(id)?)
        } else if let Some(on_surface) = model.cast::<SurfaceCurve>(id) {
            self.nested(|| self.basis(model.get(on_surface)?.curve_3d))?
        } else if let Some(trimmed) = model.cast::<TrimmedCurve>(id) {
            self.nested(|| self.basis(model.get(trimmed)?.basis_curve))?
        } else if model.cast::<Polyline>(id).is_some() || model.cast::<CompositeCurve>(id).is_some()
        {
            Basis::Spline(polygon(self.curve(id)?)?)
        } else {
            return Err(Fault::unsupported(model, id));
        })
    }

    fn spline(&self, id: Id) -> Result<Spline> {
        let curve = self.model.find::<BSplineCurve>(id)?;
        let points = self.points(&curve.control_points_list)?;
        let (degree, count) =
            ((curve.degree as usize).clamp(1, spline::HIGHEST_DEGREE + 1), points.len());
        // Finding a point on the curve takes time in the square of the degree.
        self.model.charge(count.saturating_mul(degree * degree))?;
        let weights = match curve.is::<RationalBSplineCurve>() {
            true => curve.read_as::<RationalBSplineCurve>()?.into_inner().weights_data,
            false => vec![1.0; count],
        };
        let knots = if curve.is::<BSplineCurveWithKnots>() {
            let given = curve.read_as::<BSplineCurveWithKnots>()?;
            let repeated = given.knots.iter().zip(&given.knot_multiplicities);
            let all =
                repeated.flat_map(|(&knot, &times)| std::iter::repeat_n(knot, times as usize));
            all.take(count + degree + 2).collect()
        } else if curve.is::<UniformCurve>() {
            (0..=count + degree).map(|at| at as f64 - degree as f64).collect()
        } else {
            spline::clamped_knots(degree, count, if curve.is::<BezierCurve>() { degree } else { 1 })
        };
        let poles = points.iter().zip(weights).map(|(point, weight)| point.extend(1.0) * weight);
        Spline::new(degree, poles.collect(), knots).ok_or(Fault::Degenerate(id))
    }
}
