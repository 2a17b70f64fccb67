//! Draws a diagram that has its layout. `site.css` has the colours and the dashes.

use maud::{Markup, html};

use super::layout::{BAR, Drawing, LINE, Line, Placed, RADIUS};
use super::{Shape, Stroke};

pub(super) fn draw(drawing: &Drawing<'_>, subject: &str) -> Markup {
    let Drawing { boxes, lines, labels, width, height } = drawing;
    html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
            viewBox={ "0 0 " (width) " " (height) }
            role="group" aria-label={ "EXPRESS-G diagram of " (subject) } {
            @for line in lines { (path(line)) }
            @for centre in lines.iter().filter_map(|line| line.circle) {
                circle cx=(centre.x) cy=(centre.y) r=(RADIUS) {}
            }
            @for (label, start) in labels { text.label x=(start.x) y=(start.y) { (label) } }
            @for placed in boxes {
                @match placed.node.address.as_ref().filter(|_| !placed.is_subject) {
                    Some(address) => a href=(address) { (node(placed)) },
                    None => g.subject[placed.is_subject] { (node(placed)) },
                }
            }
        }
    }
}

fn path(line: &Line) -> Markup {
    let points: Vec<_> =
        line.points.iter().map(|point| format!("{} {}", point.x, point.y)).collect();
    let class = match line.stroke {
        Stroke::Normal => "normal",
        Stroke::Dashed => "dashed",
        Stroke::Thick => "thick",
    };
    html! { path class=(class) d={ "M" (points.join("L")) } {} }
}

fn node(placed: &Placed<'_>) -> Markup {
    let Placed { node, lines, corner, width, height, .. } = placed;
    let (class, bar, shift) = match node.shape {
        Shape::Entity => ("normal", None, 0),
        Shape::DefinedType => ("dashed", None, 0),
        Shape::Select => ("dashed", Some(corner.x + BAR), BAR / 2),
        Shape::Enumeration => ("dashed", Some(corner.x + width - BAR), -BAR / 2),
        Shape::SimpleType => ("normal", Some(corner.x + width - BAR), -BAR / 2),
        Shape::Fold => ("fold", None, 0),
    };
    // The baseline of a line of text is 3 pixels above its bottom.
    let first = corner.y + (height - lines.len() as i32 * LINE) / 2 + LINE - 3;
    html! {
        rect class=(class) x=(corner.x) y=(corner.y) width=(width) height=(height) {}
        @if let Some(x) = bar {
            path class={ "bar " (class) } d={ "M" (x) " " (corner.y) "v" (height) } {}
        }
        @for (line, below) in lines.iter().zip(0..) {
            text x=(corner.x + width / 2 + shift) y=(first + below * LINE) { (line) }
        }
    }
}
