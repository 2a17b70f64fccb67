//! Paths and texts as SVG elements.

use std::fmt;

use crate::geometry::{Frame, Vec3, xy};
use crate::mark::Anchor;
use crate::text::{rounded, visible};

/// The height of a capital, as a share of the font's size.
const CAP_HEIGHT: f64 = 0.72;

pub enum Shape {
    Path(Vec<Vec3>, Ink),
    Text(String, Anchor, Frame),
}

/// From the bottom layer up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ink {
    Edge,
    Line,
    Blank,
    /// An outline that hides what is under it.
    Hollow,
    Solid,
}

impl Shape {
    pub fn layer(&self) -> Ink {
        match self {
            Self::Path(_, ink) => *ink,
            Self::Text(..) => Ink::Solid,
        }
    }

    /// Points that bound it. A text's width is a guess, since the viewer chooses the font.
    pub fn extent(&self) -> Vec<Vec3> {
        match self {
            Self::Path(points, _) => points.clone(),
            Self::Text(words, anchor, frame) => {
                let width: f64 =
                    visible(words).chars().map(|it| if it.is_ascii() { 0.85 } else { 1.4 }).sum();
                let left = match anchor {
                    Anchor::Start => 0.0,
                    Anchor::Middle => -width / 2.0,
                    Anchor::End => -width,
                };
                let corners = [left, left + width].map(|x| [xy(x, -0.3), xy(x, 1.1)]);
                corners.as_flattened().iter().map(|&corner| frame.place(corner)).collect()
            }
        }
    }

    pub fn shift(&mut self, shift: impl Fn(Vec3) -> Vec3) {
        match self {
            Self::Path(points, _) => points.iter_mut().for_each(|point| *point = shift(*point)),
            Self::Text(_, _, frame) => *frame = frame.moved(shift),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Path(points, ink) => {
                let (element, paint) = match ink {
                    Ink::Edge => ("polyline", r##"fill="none" stroke="#7d93ab" stroke-width="2""##),
                    Ink::Line => ("polyline", r#"fill="none" stroke="black""#),
                    Ink::Blank => ("polygon", r#"fill="white""#),
                    Ink::Hollow => ("polygon", r#"fill="white" stroke="black""#),
                    Ink::Solid => ("polygon", r#"stroke="black""#),
                };
                let points = points.iter().map(|it| format!("{},{}", rounded(it.x), rounded(it.y)));
                write!(
                    f,
                    r#"<{element} points="{}" {paint}/>"#,
                    points.collect::<Vec<_>>().join(" ")
                )
            }
            Self::Text(words, anchor, frame) => {
                let anchor = match anchor {
                    Anchor::Start => "start",
                    Anchor::Middle => "middle",
                    Anchor::End => "end",
                };
                // SVG's y runs down the page.
                let (along, down) = (frame.x.unit().unwrap_or(Vec3::X), frame.y * -1.0);
                let (size, down) =
                    (rounded(down.length() / CAP_HEIGHT), down.unit().unwrap_or(Vec3::Y));
                let matrix = [along.x, along.y, down.x, down.y, frame.origin.x, frame.origin.y];
                let matrix = matrix.map(|it| rounded(it).to_string()).join(" ");
                write!(
                    f,
                    r#"<text transform="matrix({matrix})" font-size="{size}" text-anchor="{anchor}">{}</text>"#,
                    escaped(words)
                )
            }
        }
    }
}

/// Text from a file as the content of an element.
pub fn escaped(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
