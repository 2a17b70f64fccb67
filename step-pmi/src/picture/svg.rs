//! Pictures as SVG.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use expressc_support::text::printable;
use glam::{DAffine3, DVec2, DVec3};

use super::layout::{self, Placed};
use super::{Picture, ink};
use crate::annotation::span;
use crate::{Anchor, Figure, FillRule, Mark};

const WIDTH: f64 = 1200.0;
const MOST_HEIGHT: f64 = 900.0;
const MARGIN: f64 = 36.0;
/// The height of a capital, as a share of the font's size.
const CAP_HEIGHT: f64 = 0.72;

pub fn document(pictures: &[Picture]) -> String {
    let (mut body, mut top) = (String::new(), 0.0);
    for picture in pictures {
        let sheet = Sheet::new(picture);
        let _ = writeln!(body, "<g transform=\"translate(0 {top})\">\n{sheet}</g>");
        top += sheet.height;
    }
    if pictures.is_empty() {
        body += "<text x=\"12\" y=\"24\" fill=\"gray\">No annotations to draw</text>\n";
    }
    let height = top.max(MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" font-family=\"Helvetica, Arial, sans-serif\" \
         stroke-linejoin=\"round\" stroke-linecap=\"round\" xml:space=\"preserve\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

/// A picture, fitted to the page.
struct Sheet<'a> {
    picture: &'a Picture<'a>,
    placed: Vec<Placed<'a>>,
    to_pixels: DAffine3,
    height: f64,
}

impl<'a> Sheet<'a> {
    fn new(picture: &'a Picture) -> Self {
        // SVG's y runs down the page.
        let to_page = DAffine3::from_scale(DVec3::new(1.0, -1.0, 1.0)) * picture.frame.inverse();
        let placed = layout::placed(picture);
        let edges = picture.edges().flat_map(|it| it.points.iter().copied());
        let points = placed.iter().flat_map(|(_, marks)| layout::extent(marks)).chain(edges);
        let (low, high) = layout::corners(points, to_page).unwrap_or_default();
        let size = (high - low).max(DVec2::splat(1e-9));
        let scale = ((DVec2::new(WIDTH, MOST_HEIGHT) - 2.0 * MARGIN) / size).min_element();
        let corner = DVec2::new((WIDTH - size.x * scale) / 2.0, MARGIN) - low * scale;
        let fit = DAffine3::from_translation(corner.extend(0.0))
            * DAffine3::from_scale(DVec3::splat(scale));
        Self {
            picture,
            placed,
            to_pixels: fit * to_page,
            height: (size.y * scale + 2.0 * MARGIN).round(),
        }
    }

    /// The data of a `path` through `points`.
    fn path(&self, points: &[DVec3]) -> String {
        let pixel = |&point| self.to_pixels.transform_point3(point).to_array().map(rounded);
        let mut pixels: Vec<_> =
            points.iter().map(pixel).map(|[x, y, _]| format!("{x},{y}")).collect();
        pixels.dedup();
        // Without a stroke, of whatever length, a point is not drawn.
        format!("M{}{}", pixels.join(" "), if pixels.len() == 1 { "h0" } else { "" })
    }

    fn annotation(&self, f: &mut fmt::Formatter<'_>, (annotation, marks): &Placed) -> fmt::Result {
        writeln!(f, "<g><title>{} {}</title>", annotation.instance, escaped(&annotation.name))?;
        let is_stroke = |mark: &Mark| matches!(mark.figure, Figure::Stroke(_));
        // Strokes go in one element, and a blank hides only those before it.
        let together = |a: &Mark, b: &Mark| is_stroke(a) && is_stroke(b) && a.colour == b.colour;
        for marks in marks.chunk_by(together) {
            let ink = ink(marks[0].colour);
            let runs = marks.iter().flat_map(|mark| mark.figure.runs());
            let data: String = runs.filter(|it| !it.is_empty()).map(|it| self.path(it)).collect();
            let paint = match &marks[0].figure {
                Figure::Stroke(_) => format!(r#"fill="none" stroke="{ink}""#),
                Figure::Blank(_) => r#"fill="white""#.to_owned(),
                Figure::Area(_, FillRule::NonZero) => format!(r#"fill="{ink}""#),
                Figure::Area(_, FillRule::EvenOdd) => {
                    format!(r#"fill="{ink}" fill-rule="evenodd""#)
                }
                Figure::Text(words, anchor, frame) => {
                    self.text(f, words, *anchor, self.to_pixels * *frame, &ink)?;
                    continue;
                }
            };
            writeln!(f, r#"<path d="{data}" {paint}/>"#)?;
        }
        writeln!(f, "</g>")
    }

    fn text(
        &self,
        f: &mut fmt::Formatter<'_>,
        words: &str,
        anchor: Anchor,
        frame: DAffine3,
        ink: &str,
    ) -> fmt::Result {
        let [mut along, up, mut origin] =
            [frame.x_axis, frame.y_axis, frame.translation].map(DVec3::truncate);
        // Seen from behind, it is turned round where it stands.
        if along.perp_dot(up) > 0.0 {
            let (left, right) = span(words, anchor);
            (origin, along) = (origin + along * (left + right), -along);
        }
        let size = frame.y_axis.length().max(1e-9);
        let matrix =
            [along / size, -up / size].map(|it| format!("{:.3} {:.3}", it.x + 0.0, it.y + 0.0));
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        writeln!(
            f,
            r#"<text transform="matrix({} {} {})" font-size="{}" text-anchor="{anchor}" fill="{ink}">{}</text>"#,
            matrix.join(" "),
            rounded(origin.x),
            rounded(origin.y),
            rounded(size / CAP_HEIGHT),
            escaped(words)
        )
    }
}

impl fmt::Display for Sheet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remark = if self.picture.edges.is_some() {
            ""
        } else {
            " (the part is left out, to save space)"
        };
        let name = escaped(&self.picture.name);
        writeln!(f, r#"<text x="12" y="20" font-size="14" fill="gray">{name}{remark}</text>"#)?;
        // Seen square on, many of a solid's edges hide each other.
        let edges = self.picture.edges().filter(|edge| !edge.points.is_empty());
        let edges: BTreeSet<_> = edges.map(|edge| self.path(&edge.points)).collect();
        if !edges.is_empty() {
            writeln!(
                f,
                r##"<path d="{}" fill="none" stroke="#a9b8c9"/>"##,
                String::from_iter(edges)
            )?;
        }
        self.placed.iter().try_for_each(|it| self.annotation(f, it))
    }
}

/// To two decimals, and never -0, so that the output is the same on every platform.
fn rounded(number: f64) -> f64 {
    (number * 100.0).round() / 100.0 + 0.0
}

/// Text from a file as the content of an element.
fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
