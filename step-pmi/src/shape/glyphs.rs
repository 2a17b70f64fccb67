//! The shapes of the symbols that a file only names.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3};

use super::curves::arc;
use super::{scaled, xy};
use crate::{Anchor, Figure, FillRule, ToleranceKind};

fn path(frame: DAffine3, corners: &[(f64, f64)]) -> Vec<DVec3> {
    corners.iter().map(|&(x, y)| frame.transform_point3(xy(x, y))).collect()
}

fn circle(frame: DAffine3, (x, y): (f64, f64), radius: f64) -> DAffine3 {
    scaled(frame * DAffine3::from_translation(xy(x, y)), radius, radius)
}

/// A terminator at the origin of `frame`, on a line that comes from negative x.
pub fn terminator(name: &str, frame: DAffine3) -> Vec<Figure> {
    let (finish, form) = name.split_once(' ').unwrap_or(("", name));
    // Writers that give one scale for both axes still mean a slender arrow.
    let half = (frame.x_axis.length() / frame.y_axis.length() / 6.0).min(0.5);
    let arrow = [(-1.0, half), (0.0, 0.0), (-1.0, -half), (-1.0, half)];
    let outline = match (finish, form) {
        ("open", "arrow") => path(frame, &arrow[..3]),
        (_, "arrow") => path(frame, &arrow),
        (_, "triangle") => path(frame, &[(0.0, 0.5), (-1.0, 0.0), (0.0, -0.5), (0.0, 0.5)]),
        (_, "box") => {
            path(frame, &[(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)])
        }
        (_, "dot") | ("dimension", "origin") => arc(scaled(frame, 0.5, 0.5), 0.0, TAU),
        ("", "slash") => path(frame, &[(-0.5, -0.5), (0.5, 0.5)]),
        ("integral", "symbol") => {
            let lower = arc(circle(frame, (-0.25, -0.25), 0.25), -PI / 2.0, PI / 2.0);
            [lower, arc(circle(frame, (0.25, 0.25), 0.25), PI, -PI / 2.0)].concat()
        }
        _ => return vec![Figure::Text(format!("[{name}]"), Anchor::Start, frame)],
    };
    match finish {
        "filled" => vec![Figure::Area(vec![outline], FillRule::NonZero)],
        "blanked" => vec![Figure::Blank(outline.clone()), Figure::Stroke(outline)],
        _ => vec![Figure::Stroke(outline)],
    }
}

/// A dimension or tolerance sign, in the unit square of `frame`.
pub fn sign(name: &str, frame: DAffine3) -> Vec<Figure> {
    let line = |from, to| Figure::Stroke(path(frame, &[from, to]));
    let ring = |radius| Figure::Stroke(arc(circle(frame, (0.5, 0.5), radius), 0.0, TAU));
    let ringed = |letter: &str| {
        let inside = circle(frame, (0.5, 0.16), 0.68);
        vec![ring(0.65), Figure::Text(letter.to_owned(), Anchor::Middle, inside)]
    };
    // The commonest are marks of their own, centred in the square. A picture draws the others.
    match character(name).as_str() {
        "⌀" => vec![ring(0.45), line((0.1, -0.1), (0.9, 1.1))],
        "⌖" => vec![ring(0.4), line((-0.15, 0.5), (1.15, 0.5)), line((0.5, -0.15), (0.5, 1.15))],
        "Ⓜ" => ringed("M"),
        "Ⓛ" => ringed("L"),
        "Ⓢ" => ringed("S"),
        "Ⓟ" => ringed("P"),
        other => vec![Figure::Text(other.to_owned(), Anchor::Start, frame)],
    }
}

/// A named sign as text.
pub fn character(name: &str) -> String {
    let of_tolerance = ToleranceKind::ALL.iter().find(|it| it.name() == name.replace(' ', "_"));
    let character = match name {
        "circularity" => ToleranceKind::Roundness.symbol(),
        "profile of a line" | "arc length" => ToleranceKind::LineProfile.symbol(),
        "profile of a surface" => ToleranceKind::SurfaceProfile.symbol(),
        "maximum material condition" => "Ⓜ",
        "least material condition" => "Ⓛ",
        "regardless of feature size" => "Ⓢ",
        "projected tolerance zone" => "Ⓟ",
        "diameter" => "⌀",
        "radius" => "R",
        "spherical radius" => "SR",
        "spherical diameter" => "S⌀",
        "square" => "□",
        "depth" => "↧",
        "counterbore" => "⌴",
        "countersink" => "⌵",
        "slope" => "⌳",
        "conical taper" => "⌲",
        "plus minus" => "±",
        _ => return of_tolerance.map_or(format!("[{name}]"), |it| it.symbol().to_owned()),
    };
    character.to_owned()
}
