//! Points and coordinate systems in space.

use std::fmt;
use std::ops::{Add, Mul, Sub};

use crate::text::rounded;

/// A point or a displacement.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Vec3 {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

/// A point of the plane z = 0.
pub const fn xy(x: f64, y: f64) -> Vec3 {
    Vec3 { x, y, z: 0.0 }
}

/// A step of `length` in the xy plane, `degrees` anticlockwise from x.
pub fn polar(length: f64, degrees: f64) -> Vec3 {
    let (sin, cos) = degrees.to_radians().sin_cos();
    xy(cos, sin) * length
}

impl Vec3 {
    pub const ZERO: Self = xy(0.0, 0.0);
    pub const X: Self = xy(1.0, 0.0);
    pub const Y: Self = xy(0.0, 1.0);
    pub const Z: Self = Self { x: 0.0, y: 0.0, z: 1.0 };

    /// Missing coordinates are 0, so a 2D file lies in the xy plane.
    pub fn from_coordinates(coordinates: impl IntoIterator<Item = f64>) -> Self {
        let mut coordinates = coordinates.into_iter();
        let [x, y, z] = [(); 3].map(|()| coordinates.next().unwrap_or(0.0));
        Self { x, y, z }
    }

    pub fn coordinates(self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Whether it is small enough to compute with, and a number at all.
    pub fn is_within_reach(&self) -> bool {
        self.length() < 1e12
    }

    /// The same direction at length 1, if it has one.
    pub fn unit(self) -> Option<Self> {
        self.length().is_normal().then(|| self * self.length().recip())
    }
}

impl fmt::Display for Vec3 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, z] = self.coordinates().map(rounded);
        write!(f, "({x}, {y}, {z})")
    }
}

impl Add for Vec3 {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y, z: self.z + other.z }
    }
}

impl Sub for Vec3 {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Vec3 {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor, z: self.z * factor }
    }
}

/// A coordinate system. The lengths of its axes are its scales.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    pub origin: Vec3,
    pub x: Vec3,
    pub y: Vec3,
}

impl Frame {
    pub const WORLD: Self = Self { origin: Vec3::ZERO, x: Vec3::X, y: Vec3::Y };

    pub fn normal(self) -> Vec3 {
        self.x.cross(self.y).unit().unwrap_or(Vec3::Z)
    }

    pub fn scaled(self, x: f64, y: f64) -> Self {
        Self { x: self.x * x, y: self.y * y, ..self }
    }

    /// Where a point given in this system lies.
    pub fn place(self, point: Vec3) -> Vec3 {
        self.origin + self.x * point.x + self.y * point.y + self.normal() * point.z
    }

    /// The reverse of [`place`](Self::place), for axes at right angles.
    pub fn locate(self, point: Vec3) -> Vec3 {
        let [x, y, z] = [self.x, self.y, self.normal()]
            .map(|axis| (point - self.origin).dot(axis) / axis.dot(axis));
        Vec3 { x, y, z }
    }

    /// The system after all of space is moved by `shift`, which keeps straight lines straight.
    pub fn moved(self, shift: impl Fn(Vec3) -> Vec3) -> Self {
        let origin = shift(self.origin);
        let [x, y] = [self.x, self.y].map(|axis| shift(self.origin + axis) - origin);
        Self { origin, x, y }
    }

    /// Points on the circle of radius 1, from the angle `start` through `sweep`, in radians.
    pub fn arc(self, start: f64, sweep: f64) -> Vec<Vec3> {
        let steps = (sweep.abs().to_degrees() / 5.0).round().clamp(1.0, 72.0) as u32;
        let angles = (0..=steps).map(|step| start + sweep * f64::from(step) / f64::from(steps));
        angles.map(|angle| self.place(xy(angle.cos(), angle.sin()))).collect()
    }
}
