//! Rectangles round points, as seen along the z axis of some coordinate system.

use glam::{DAffine3, DVec2, DVec3};

#[derive(Debug, Clone, Copy, Default)]
pub struct Bounds {
    pub low: DVec2,
    pub high: DVec2,
}

impl Bounds {
    /// The rectangle round `points`, after they are moved by `to_plane`.
    pub fn of(points: impl IntoIterator<Item = DVec3>, to_plane: DAffine3) -> Option<Self> {
        let points = points.into_iter().map(|point| to_plane.transform_point3(point).truncate());
        points.map(|point| Self { low: point, high: point }).reduce(Self::joined)
    }

    pub fn joined(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn widened(self, margin: DVec2) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    pub fn centre(self) -> DVec2 {
        self.low.midpoint(self.high)
    }

    /// Its width and its height.
    pub fn sides(self) -> DVec2 {
        self.high - self.low
    }

    /// The length of its diagonal.
    pub fn size(self) -> f64 {
        self.sides().length()
    }

    pub fn area(self) -> f64 {
        self.sides().element_product()
    }

    pub fn contains(self, other: Self) -> bool {
        self.low.cmple(other.low).all() && self.high.cmpge(other.high).all()
    }

    /// Its corners, in the xy plane of `frame`.
    pub fn corners(self, frame: DAffine3) -> [DVec3; 4] {
        let Self { low, high } = self;
        [low, low.with_x(high.x), high, low.with_y(high.y)]
            .map(|corner| frame.transform_point3(corner.extend(0.0)))
    }
}
