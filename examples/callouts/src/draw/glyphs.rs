//! The shapes of the symbols that a file only names.

use std::f64::consts::{PI, TAU};

use super::shape::{Ink, Shape};
use crate::geometry::{Frame, xy};
use crate::mark::Anchor;

fn path(frame: Frame, corners: &[(f64, f64)], ink: Ink) -> Shape {
    Shape::Path(corners.iter().map(|&(x, y)| frame.place(xy(x, y))).collect(), ink)
}

fn circle(frame: Frame, (x, y): (f64, f64), radius: f64) -> Frame {
    Frame { origin: frame.place(xy(x, y)), ..frame }.scaled(radius, radius)
}

/// A terminator at the origin of `frame`, on a line that comes from negative x.
pub fn terminator(name: &str, frame: Frame) -> Vec<Shape> {
    let (finish, form) = name.split_once(' ').unwrap_or(("", name));
    let ink = match finish {
        "filled" => Ink::Solid,
        "blanked" => Ink::Hollow,
        _ => Ink::Line,
    };
    // Writers that give one scale for both axes still mean a slender arrow.
    let half = (frame.x.length() / frame.y.length() / 6.0).min(0.5);
    let arrow = [(-1.0, half), (0.0, 0.0), (-1.0, -half), (-1.0, half)];
    vec![match (finish, form) {
        ("open", "arrow") => path(frame, &arrow[..3], ink),
        (_, "arrow") => path(frame, &arrow, ink),
        (_, "triangle") => path(frame, &[(0.0, 0.5), (-1.0, 0.0), (0.0, -0.5), (0.0, 0.5)], ink),
        (_, "box") => {
            path(frame, &[(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)], ink)
        }
        (_, "dot") | ("dimension", "origin") => {
            Shape::Path(frame.scaled(0.5, 0.5).arc(0.0, TAU), ink)
        }
        ("", "slash") => path(frame, &[(-0.5, -0.5), (0.5, 0.5)], ink),
        ("integral", "symbol") => {
            let mut points = circle(frame, (-0.25, -0.25), 0.25).arc(-PI / 2.0, PI / 2.0);
            points.extend(circle(frame, (0.25, 0.25), 0.25).arc(PI, -PI / 2.0));
            Shape::Path(points, ink)
        }
        _ => Shape::Text(format!("[{name}]"), Anchor::Start, frame),
    }]
}

/// A dimension or tolerance sign, in the unit square of `frame`.
pub fn sign(name: &str, frame: Frame) -> Vec<Shape> {
    let line = |from, to| path(frame, &[from, to], Ink::Line);
    let ring = |radius| Shape::Path(circle(frame, (0.5, 0.5), radius).arc(0.0, TAU), Ink::Line);
    let ringed = |letter: &str| {
        let inside = circle(frame, (0.5, 0.16), 0.68);
        vec![ring(0.65), Shape::Text(letter.to_owned(), Anchor::Middle, inside)]
    };
    // The commonest are drawn, since many fonts lack them.
    let character = match name {
        "diameter" => return vec![ring(0.45), line((0.1, -0.1), (0.9, 1.1))],
        "position" => {
            return vec![
                ring(0.4),
                line((-0.15, 0.5), (1.15, 0.5)),
                line((0.5, -0.15), (0.5, 1.15)),
            ];
        }
        "maximum material condition" => return ringed("M"),
        "least material condition" => return ringed("L"),
        "regardless of feature size" => return ringed("S"),
        "projected tolerance zone" => return ringed("P"),
        "straightness" => "⏤",
        "flatness" => "⏥",
        "circularity" => "○",
        "cylindricity" => "⌭",
        "profile of a line" | "arc length" => "⌒",
        "profile of a surface" => "⌓",
        "parallelism" => "∥",
        "perpendicularity" => "⊥",
        "angularity" => "∠",
        "concentricity" => "◎",
        "symmetry" => "⌯",
        "circular runout" => "↗",
        "total runout" => "⌰",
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
        _ => &format!("[{name}]"),
    };
    vec![Shape::Text(character.to_owned(), Anchor::Start, frame)]
}
