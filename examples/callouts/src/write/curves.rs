//! Points, placements and curves.

use step_draughting::step::*;
use step_draughting::{Model, Ref};

use super::Result;
use crate::geometry::{Vec3, polar};

/// Drops the noise of trigonometry, and with it the sign of a zero.
fn tidy(value: f64) -> f64 {
    (value * 1e9).round() / 1e9 + 0.0
}

/// Adds geometry to a model.
pub trait Curves {
    fn point(&mut self, at: Vec3) -> Result<Ref<CartesianPoint>>;
    fn direction(&mut self, towards: Vec3) -> Result<Ref<Direction>>;
    fn axes(&mut self, origin: Vec3, z: Vec3, x: Vec3) -> Result<Ref<Axis2Placement3d>>;
    /// A placement parallel to the xy plane.
    fn flat(&mut self, origin: Vec3, x: Vec3) -> Result<Axis2Placement>;
    /// The line whose parameter is 0 at `from` and 1 at `to`.
    fn line(&mut self, from: Vec3, to: Vec3) -> Result<Ref<Curve>>;
    fn circle(&mut self, centre: Vec3, radius: f64) -> Result<Ref<Curve>>;
    fn polyline(&mut self, corners: &[Vec3]) -> Result<Ref<Curve>>;
    fn segment(&mut self, from: Vec3, to: Vec3) -> Result<Ref<Curve>>;
    /// Anticlockwise between two angles in degrees.
    fn arc(&mut self, centre: Vec3, radius: f64, angles: [f64; 2]) -> Result<Ref<Curve>>;
}

impl Curves for Model {
    fn point(&mut self, at: Vec3) -> Result<Ref<CartesianPoint>> {
        let coordinates = at.to_array().map(tidy).map(LengthMeasure).to_vec();
        self.insert(CartesianPoint { name: "".into(), coordinates })
    }

    fn direction(&mut self, towards: Vec3) -> Result<Ref<Direction>> {
        let direction_ratios = towards.normalize_or(Vec3::X).to_array().map(tidy).to_vec();
        self.insert(Direction { name: "".into(), direction_ratios })
    }

    fn axes(&mut self, origin: Vec3, z: Vec3, x: Vec3) -> Result<Ref<Axis2Placement3d>> {
        let location = self.point(origin)?;
        let (axis, ref_direction) = (Some(self.direction(z)?), Some(self.direction(x)?));
        self.insert(Axis2Placement3d { name: "".into(), location, axis, ref_direction })
    }

    fn flat(&mut self, origin: Vec3, x: Vec3) -> Result<Axis2Placement> {
        self.axes(origin, Vec3::Z, x).map(Axis2Placement::Axis2Placement3d)
    }

    fn line(&mut self, from: Vec3, to: Vec3) -> Result<Ref<Curve>> {
        let (pnt, orientation) = (self.point(from)?, self.direction(to - from)?);
        let magnitude = tidy((to - from).length()).into();
        let dir = self.insert(Vector { name: "".into(), orientation, magnitude })?;
        Ok(self.insert(Line { name: "".into(), pnt, dir })?.upcast())
    }

    fn circle(&mut self, centre: Vec3, radius: f64) -> Result<Ref<Curve>> {
        let (position, radius) = (self.flat(centre, Vec3::X)?, tidy(radius).into());
        Ok(self.insert(Circle { name: "".into(), position, radius })?.upcast())
    }

    fn polyline(&mut self, corners: &[Vec3]) -> Result<Ref<Curve>> {
        let points = corners.iter().map(|&corner| self.point(corner)).collect::<Result<_>>()?;
        Ok(self.insert(Polyline { name: "".into(), points })?.upcast())
    }

    fn segment(&mut self, from: Vec3, to: Vec3) -> Result<Ref<Curve>> {
        let line = self.line(from, to)?;
        trim(self, line, [(0.0, from), (1.0, to)])
    }

    fn arc(&mut self, centre: Vec3, radius: f64, angles: [f64; 2]) -> Result<Ref<Curve>> {
        let circle = self.circle(centre, radius)?;
        trim(self, circle, angles.map(|angle| (angle.to_radians(), centre + polar(radius, angle))))
    }
}

/// Each end is given both as a parameter and as a point.
fn trim(model: &mut Model, basis_curve: Ref<Curve>, ends: [(f64, Vec3); 2]) -> Result<Ref<Curve>> {
    let mut cut = |(parameter, at): (f64, Vec3)| -> Result<_> {
        Ok(vec![
            TrimmingSelect::ParameterValue(parameter.into()),
            TrimmingSelect::CartesianPoint(model.point(at)?),
        ])
    };
    let curve = TrimmedCurve {
        name: "".into(),
        basis_curve,
        trim_1: cut(ends[0])?,
        trim_2: cut(ends[1])?,
        sense_agreement: true,
        master_representation: TrimmingPreference::Parameter,
    };
    Ok(model.insert(curve)?.upcast())
}
