//! One plane's shapes, fitted to the page.

use std::collections::HashSet;
use std::fmt;

use super::shape::{Shape, escaped};
use crate::geometry::{Frame, Vec3, xy};

pub const WIDTH: f64 = 900.0;
const MAX_HEIGHT: f64 = 560.0;
const MARGIN: f64 = 30.0;

pub struct Panel {
    pub height: f64,
    caption: Option<String>,
    /// In pixels, from the bottom layer up.
    shapes: Vec<Shape>,
}

impl Panel {
    pub fn new(caption: Option<String>, plane: Frame, mut shapes: Vec<Shape>) -> Self {
        let (mut low, mut high) = (xy(f64::MAX, f64::MAX), xy(f64::MIN, f64::MIN));
        for point in shapes.iter().flat_map(Shape::extent).map(|point| plane.locate(point)) {
            low = xy(low.x.min(point.x), low.y.min(point.y));
            high = xy(high.x.max(point.x), high.y.max(point.y));
        }
        let size = xy((high.x - low.x).max(1e-9), (high.y - low.y).max(1e-9));
        let scale = ((WIDTH - 2.0 * MARGIN) / size.x).min((MAX_HEIGHT - 2.0 * MARGIN) / size.y);
        let left = (WIDTH - size.x * scale) / 2.0;
        let to_pixels = |point: Vec3| {
            let point = plane.locate(point);
            xy(left + (point.x - low.x) * scale, MARGIN + (high.y - point.y) * scale)
        };
        shapes.iter_mut().for_each(|shape| shape.shift(to_pixels));
        shapes.sort_by_key(Shape::layer);
        Self { height: (size.y * scale + 2.0 * MARGIN).round(), caption, shapes }
    }
}

impl fmt::Display for Panel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(caption) = &self.caption {
            writeln!(f, r#"<path d="M0 0H{WIDTH}" stroke="lightgray"/>"#)?;
            writeln!(
                f,
                r#"<text x="12" y="20" font-size="13" fill="gray">{}</text>"#,
                escaped(caption)
            )?;
        }
        // Seen square on, many of a solid's edges hide each other.
        let mut seen = HashSet::new();
        let mut lines =
            self.shapes.iter().map(Shape::to_string).filter(|it| seen.insert(it.clone()));
        lines.try_for_each(|line| writeln!(f, "{line}"))
    }
}
