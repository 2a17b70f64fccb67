//! Callouts as SVG: one panel for each plane that they are written in, seen square on.

mod glyphs;
mod panel;
mod shape;

use std::collections::{HashMap, HashSet};
use std::fmt;

use crate::geometry::{Frame, Vec3};
use crate::mark::Mark;
use crate::read::Callout;
use panel::{Panel, WIDTH};
use shape::{Ink, Shape};

/// The edges are repeated in each panel, and left out of all if they come to more points than this.
pub const MAX_EDGE_POINTS: usize = 500_000;

pub struct Drawing {
    panels: Vec<Panel>,
    /// Whether the edges were too many to draw.
    pub lacks_edges: bool,
}

impl Drawing {
    pub fn new(callouts: &[Callout], edges: &[Vec<Vec3>]) -> Self {
        let groups = by_plane(callouts);
        let has_room = groups.len() * edges.iter().map(Vec::len).sum::<usize>() <= MAX_EDGE_POINTS;
        let edges = if has_room { edges } else { &[] };
        let panels = groups.iter().map(|(plane, members)| {
            let caption = match members[..] {
                _ if groups.len() == 1 => None,
                [callout] => Some(callout.to_string()),
                _ => Some(format!("{} and {} more", members[0], members.len() - 1)),
            };
            let edges = edges.iter().map(|points| Shape::Path(points.clone(), Ink::Edge));
            let mut seen = HashSet::new();
            let elements = members.iter().flat_map(|callout| &callout.elements);
            let marks = elements.filter(|it| seen.insert(it.id)).flat_map(|it| &it.marks);
            Panel::new(
                caption,
                *plane,
                edges.chain(marks.flat_map(|mark| shapes(mark, *plane))).collect(),
            )
        });
        Self { panels: panels.collect(), lacks_edges: !has_room }
    }
}

/// The callouts that have something to draw, grouped in the order of the file.
fn by_plane(callouts: &[Callout]) -> Vec<(Frame, Vec<&Callout>)> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for callout in callouts {
        let Some(plane) = plane_of(callout) else { continue };
        let Vec3 { x, y, z } = plane.normal();
        let key = [x, y, z, plane.normal().dot(plane.origin)].map(|it| (it * 1e3).round() as i64);
        let place = *places.entry(key).or_insert_with(|| {
            groups.push((plane, Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(callout);
    }
    groups
}

/// The plane in which its text reads from left to right, or else any that its marks lie in.
fn plane_of(callout: &Callout) -> Option<Frame> {
    let own_plane = |mark: &Mark| match mark {
        Mark::Text { frame, .. } | Mark::Sign { frame, .. } => {
            Some(Frame { x: frame.x.unit()?, y: frame.y.unit()?, ..*frame })
        }
        _ => None,
    };
    let texts = callout.marks().filter(|mark| matches!(mark, Mark::Text { .. }));
    texts.chain(callout.marks()).find_map(own_plane).or_else(|| {
        let points = callout.marks().flat_map(|mark| match mark {
            Mark::Stroke(points) | Mark::Blank(points) => &points[..],
            Mark::Text { frame, .. } | Mark::Sign { frame, .. } | Mark::Tip { frame, .. } => {
                std::slice::from_ref(&frame.origin)
            }
        });
        plane_through(&points.copied().collect::<Vec<_>>())
    })
}

/// A plane through the points, the way up of the xy plane if that will do.
fn plane_through(points: &[Vec3]) -> Option<Frame> {
    let origin = *points.first()?;
    let mut rays = points.iter().filter_map(|&point| (point - origin).unit());
    if rays.clone().all(|ray| ray.z.abs() < 1e-6) {
        return Some(Frame { origin, ..Frame::WORLD });
    }
    let x = rays.next()?;
    let normal =
        rays.chain([Vec3::Y, Vec3::X]).map(|ray| x.cross(ray)).find(|it| it.length() > 1e-3)?;
    Some(Frame { origin, x, y: normal.cross(x).unit()? })
}

fn shapes(mark: &Mark, plane: Frame) -> Vec<Shape> {
    match mark {
        Mark::Stroke(points) => vec![Shape::Path(points.clone(), Ink::Line)],
        Mark::Blank(points) => vec![Shape::Path(points.clone(), Ink::Blank)],
        Mark::Text { words, anchor, frame } => vec![Shape::Text(words.clone(), *anchor, *frame)],
        Mark::Sign { name, frame } => glyphs::sign(name, *frame),
        Mark::Tip { name, frame } => {
            // Rolled about its line to face the reader, or it might be seen edge on.
            let across = plane.normal().cross(frame.x).unit();
            let y = across.map_or(frame.y, |across| across * frame.y.length());
            glyphs::terminator(name, Frame { y, ..*frame })
        }
    }
}

impl fmt::Display for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let height = self.panels.iter().map(|panel| panel.height).sum::<f64>().max(40.0);
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round" stroke-linecap="round" xml:space="preserve">"#
        )?;
        writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
        if self.panels.is_empty() {
            writeln!(f, r#"<text x="12" y="24" fill="gray">No callouts to draw</text>"#)?;
        }
        let mut top = 0.0;
        for panel in &self.panels {
            writeln!(f, "<g transform=\"translate(0 {top})\">\n{panel}</g>")?;
            top += panel.height;
        }
        writeln!(f, "</svg>")
    }
}
