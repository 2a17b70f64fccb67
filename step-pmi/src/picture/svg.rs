//! Pictures as SVG.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use expressc_support::text::printable;
use glam::{DAffine3, DVec2, DVec3};

use super::symbols::{self, Piece};
use super::{Picture, ink};
use crate::shape::bounds::Bounds;
use crate::shape::lettering::Lettering;
use crate::{Anchor, Annotation, Figure, FillRule, Mark};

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
    to_pixels: DAffine3,
    height: f64,
}

impl<'a> Sheet<'a> {
    fn new(picture: &'a Picture) -> Self {
        // SVG's y runs down the page.
        let to_page = DAffine3::from_scale(DVec3::new(1.0, -1.0, 1.0)) * picture.frame.inverse();
        let edges = picture.edges().flat_map(|it| it.points.iter().copied());
        let points = picture.annotations.iter().flat_map(|it| picture.extent(it)).chain(edges);
        let Bounds { low, high } = Bounds::of(points, to_page).unwrap_or_default();
        let size = (high - low).max(DVec2::splat(1e-9));
        let scale = ((DVec2::new(WIDTH, MOST_HEIGHT) - 2.0 * MARGIN) / size).min_element();
        let corner = DVec2::new((WIDTH - size.x * scale) / 2.0, MARGIN) - low * scale;
        let fit = DAffine3::from_translation(corner.extend(0.0))
            * DAffine3::from_scale(DVec3::splat(scale));
        Self { picture, to_pixels: fit * to_page, height: (size.y * scale + 2.0 * MARGIN).round() }
    }

    fn annotation(&self, f: &mut fmt::Formatter<'_>, annotation: &Annotation) -> fmt::Result {
        writeln!(f, "<g><title>{} {}</title>", annotation.instance, escaped(&annotation.name))?;
        let to_pixels = self.to_pixels * self.picture.placement(annotation);
        let pen = thin_pen(annotation, to_pixels).map(|it| format!(r#" stroke-width="{it}""#));
        let pen = pen.unwrap_or_default();
        let is_stroke = |mark: &Mark| matches!(mark.figure, Figure::Stroke(_));
        // Strokes go in one element, and a blank hides only those before it.
        let together = |a: &Mark, b: &Mark| is_stroke(a) && is_stroke(b) && a.colour == b.colour;
        for marks in annotation.marks.chunk_by(together) {
            let ink = ink(marks[0].colour);
            let runs = marks.iter().flat_map(|mark| mark.figure.runs());
            let data: String =
                runs.filter(|it| !it.is_empty()).map(|it| path(it, to_pixels)).collect();
            let paint = match &marks[0].figure {
                Figure::Stroke(_) => format!(r#"fill="none" stroke="{ink}"{pen}"#),
                Figure::Blank(_) => r#"fill="white""#.to_owned(),
                Figure::Area(_, FillRule::NonZero) => format!(r#"fill="{ink}""#),
                Figure::Area(_, FillRule::EvenOdd) => {
                    format!(r#"fill="{ink}" fill-rule="evenodd""#)
                }
                Figure::Text(words, anchor, frame) => {
                    text(f, words, *anchor, to_pixels * *frame, &ink)?;
                    continue;
                }
            };
            writeln!(f, r#"<path d="{data}" {paint}/>"#)?;
        }
        writeln!(f, "</g>")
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
        let away = match self.picture.facing_away.len() {
            0 => String::new(),
            1 => " (1 more annotation faces away, and is in another picture)".to_owned(),
            count => format!(" ({count} more annotations face away, and are in other pictures)"),
        };
        writeln!(
            f,
            r#"<text x="12" y="20" font-size="14" fill="gray">{name}{away}{remark}</text>"#
        )?;
        // Seen square on, many of a solid's edges hide each other.
        let edges = self.picture.edges().filter(|edge| !edge.points.is_empty());
        let edges: BTreeSet<_> = edges.map(|edge| path(&edge.points, self.to_pixels)).collect();
        if !edges.is_empty() {
            writeln!(
                f,
                r##"<path d="{}" fill="none" stroke="#a9b8c9"/>"##,
                String::from_iter(edges)
            )?;
        }
        self.picture.annotations.iter().try_for_each(|it| self.annotation(f, it))
    }
}

/// The width of the strokes of `annotation`, if strokes of one pixel would blot its letters.
fn thin_pen(annotation: &Annotation, to_pixels: DAffine3) -> Option<f64> {
    let lettering = Lettering::find(&annotation.marks, annotation.frame?)?;
    let width = lettering.height * to_pixels.x_axis.length() / 12.0;
    (width < 1.0).then(|| rounded(width.max(0.4)))
}

/// The data of a `path` through `points`.
fn path(points: &[DVec3], to_pixels: DAffine3) -> String {
    let pixel = |&point| to_pixels.transform_point3(point).to_array().map(rounded);
    let mut pixels: Vec<_> = points.iter().map(pixel).map(|[x, y, _]| format!("{x},{y}")).collect();
    pixels.dedup();
    // Without a stroke, of whatever length, a point is not drawn.
    format!("M{}{}", pixels.join(" "), if pixels.len() == 1 { "h0" } else { "" })
}

/// A line of text, in `frame`, whose unit is the height of a capital in pixels.
fn text(
    f: &mut fmt::Formatter<'_>,
    words: &str,
    anchor: Anchor,
    frame: DAffine3,
    ink: &str,
) -> fmt::Result {
    let [along, up, origin] = [frame.x_axis, frame.y_axis, frame.translation].map(DVec3::truncate);
    let size = frame.y_axis.length().max(1e-9);
    let axes = [along / size, -up / size].map(|it| format!("{:.3} {:.3}", it.x + 0.0, it.y + 0.0));
    let transform =
        format!("matrix({} {} {})", axes.join(" "), rounded(origin.x), rounded(origin.y));
    let font_size = rounded(size / CAP_HEIGHT);
    if !words.chars().any(|it| symbols::symbol(it).is_some()) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let words = escaped(words);
        return writeln!(
            f,
            r#"<text transform="{transform}" font-size="{font_size}" text-anchor="{anchor}" fill="{ink}">{words}</text>"#
        );
    }
    let label = escaped(words).replace('"', "&quot;");
    writeln!(
        f,
        r#"<g transform="{transform}" font-size="{font_size}" fill="{ink}" role="img" aria-label="{label}">"#
    )?;
    let mut left = anchor.start_of(symbols::width(words));
    for piece in symbols::pieces(words) {
        write_piece(f, &piece, left * size, size, ink)?;
        left += piece.width();
    }
    writeln!(f, "</g>")
}

/// Part of a line of text, which starts at `left`, and whose capitals are `size` high.
fn write_piece(
    f: &mut fmt::Formatter<'_>,
    piece: &Piece,
    left: f64,
    size: f64,
    ink: &str,
) -> fmt::Result {
    match piece {
        Piece::Words(words) if words.trim().is_empty() => Ok(()),
        Piece::Words(spaced) => {
            // Viewers drop the spaces at the ends, and would stretch the words over their room.
            let words = spaced.trim();
            let indent = piece.width() - symbols::width(spaced.trim_start());
            let (x, width) = (rounded(left + indent * size), rounded(symbols::width(words) * size));
            // The length is given so that the words end before the next symbol, whatever the font.
            writeln!(
                f,
                r#"<text x="{x}" textLength="{width}" lengthAdjust="spacingAndGlyphs" text-anchor="start">{}</text>"#,
                escaped(words)
            )
        }
        Piece::Symbol(symbol) => {
            let (x, scale) = (rounded(left), size / symbols::UNITS_PER_CAPITAL);
            write!(
                f,
                r#"<g transform="translate({x}) scale({scale:.4})"><path d="{}" fill="none" stroke="{ink}"/>"#,
                symbol.path
            )?;
            if let Some(letter) = symbol.letter {
                let middle = symbol.width / 2.0;
                write!(
                    f,
                    r#"<text x="{middle}" y="-1.6" font-size="9.5" text-anchor="middle">{letter}</text>"#
                )?;
            }
            writeln!(f, "</g>")
        }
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
