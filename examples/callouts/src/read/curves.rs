//! Points, placements and curves, with curves as runs of straight strokes.

use std::f64::consts::TAU;

use step_draughting::step::*;
use step_draughting::step_runtime::traits::Follow;
use step_draughting::{Id, Instance, Model, Ref};

use super::{Fault, Result};
use crate::geometry::{Frame, Vec3};

pub struct Tracer<'m> {
    pub model: &'m Model,
    /// The file's unit of angle.
    radians_per_unit: f64,
}

/// Where a curve is cut.
#[derive(Clone, Copy)]
enum Cut {
    At(Vec3),
    Parameter(f64),
}

impl<'m> Tracer<'m> {
    pub fn new(model: &'m Model) -> Self {
        let units = model.all::<GlobalUnitAssignedContext>().flat_map(|it| it.into_inner().units);
        let mut angles = units.filter_map(|unit| model.cast::<PlaneAngleUnit>(unit));
        let radians_per_unit = angles.next().and_then(|unit| {
            let unit = model.find::<ConversionBasedUnit>(unit).ok()?;
            model.record(unit.conversion_factor)?.get_as("value_component").ok()
        });
        Self { model, radians_per_unit: radians_per_unit.unwrap_or(1.0) }
    }

    fn point(&self, point: impl Into<Id>) -> Result<Vec3> {
        let point = self.model.find::<CartesianPoint>(point)?;
        Ok(Vec3::from_coordinates(point.coordinates.iter().map(|length| length.0)))
    }

    /// The coordinate system of an `axis2_placement`.
    pub fn frame(&self, placement: impl Into<Id>) -> Result<Frame> {
        let placement = self.model.find::<Placement>(placement)?;
        // The schema derives the axes, with their defaults and at right angles.
        let axes = match placement.read_as::<Axis2Placement2d>() {
            Ok(flat) => flat.p()?,
            Err(_) => placement.read_as::<Axis2Placement3d>()?.p()?,
        };
        let mut axes = axes.into_iter().flatten().map(|axis| {
            Vec3::from_coordinates(axis.follow(self.model).ok()?.direction_ratios).unit()
        });
        let (x, y) = axes
            .next()
            .flatten()
            .zip(axes.next().flatten())
            .ok_or(Fault::Degenerate(placement.id()))?;
        Ok(Frame { origin: self.point(placement.location)?, x, y })
    }

    /// A polyline, a conic, or a trimmed line or conic.
    pub fn curve(&self, curve: Ref<Curve>) -> Result<Vec<Vec3>> {
        let model = self.model;
        if let Some(polyline) = model.cast::<Polyline>(curve) {
            model.get(polyline)?.points.iter().map(|&point| self.point(point)).collect()
        } else if let Some(trimmed) = model.cast::<TrimmedCurve>(curve) {
            let trimmed = model.get(trimmed)?;
            let ends = [self.cut(&trimmed, &trimmed.trim_1)?, self.cut(&trimmed, &trimmed.trim_2)?];
            self.between(trimmed.basis_curve, ends, trimmed.sense_agreement)
        } else {
            Ok(self.conic(curve)?.arc(0.0, TAU))
        }
    }

    pub fn edge(&self, edge: &EdgeCurve) -> Result<Vec<Vec3>> {
        let end = |vertex| self.point(self.model.find::<VertexPoint>(vertex)?.vertex_geometry);
        let ends = [end(edge.edge_start)?, end(edge.edge_end)?].map(Cut::At);
        let on_surface = self.model.find::<SurfaceCurve>(edge.edge_geometry);
        self.between(on_surface.map_or(edge.edge_geometry, |it| it.curve_3d), ends, edge.same_sense)
    }

    /// A point is preferred, since it depends on no unit of angle.
    fn cut(&self, curve: &Instance<TrimmedCurve>, given: &[TrimmingSelect]) -> Result<Cut> {
        let mut cut = Err(Fault::Degenerate(curve.id()));
        for way in given {
            match way {
                TrimmingSelect::CartesianPoint(point) => return self.point(*point).map(Cut::At),
                TrimmingSelect::ParameterValue(value) => cut = Ok(Cut::Parameter(value.0)),
            }
        }
        cut
    }

    fn between(&self, basis: Ref<Curve>, ends: [Cut; 2], is_forwards: bool) -> Result<Vec<Vec3>> {
        if let Some(line) = self.model.cast::<Line>(basis) {
            let line = self.model.get(line)?;
            let (origin, vector) = (self.point(line.pnt)?, self.model.get(line.dir)?);
            let ratios = self.model.get(vector.orientation)?.into_inner().direction_ratios;
            let along =
                Vec3::from_coordinates(ratios).unit().ok_or(Fault::Degenerate(line.id()))?;
            let place = |end| match end {
                Cut::At(point) => point,
                Cut::Parameter(value) => origin + along * (vector.magnitude.0 * value),
            };
            return Ok(ends.map(place).to_vec());
        }
        let conic = self.conic(basis)?;
        let [start, end] = ends.map(|end| match end {
            Cut::At(point) => conic.locate(point).y.atan2(conic.locate(point).x),
            Cut::Parameter(value) => value * self.radians_per_unit,
        });
        let sense = if is_forwards { 1.0 } else { -1.0 };
        let sweep = ((end - start) * sense).rem_euclid(TAU);
        // Ends that meet mean a whole turn.
        Ok(conic.arc(start, sense * if sweep < 1e-6 { TAU } else { sweep }))
    }

    /// The system in which a circle or an ellipse is the circle of radius 1.
    fn conic(&self, curve: Ref<Curve>) -> Result<Frame> {
        if let Some(circle) = self.model.cast::<Circle>(curve) {
            let circle = self.model.get(circle)?;
            Ok(self.frame(circle.position)?.scaled(circle.radius.0, circle.radius.0))
        } else if let Some(ellipse) = self.model.cast::<Ellipse>(curve) {
            let ellipse = self.model.get(ellipse)?;
            Ok(self.frame(ellipse.position)?.scaled(ellipse.semi_axis_1.0, ellipse.semi_axis_2.0))
        } else {
            Err(Fault::unsupported(self.model, curve))
        }
    }
}
