//! Points in the plane of the plate.

pub use step_pmi::DVec3 as Vec3;

/// A point of the plane z = 0.
pub const fn xy(x: f64, y: f64) -> Vec3 {
    Vec3::new(x, y, 0.0)
}

/// A step of `length` in the xy plane, `degrees` anticlockwise from x.
pub fn polar(length: f64, degrees: f64) -> Vec3 {
    let (sin, cos) = degrees.to_radians().sin_cos();
    xy(cos, sin) * length
}
