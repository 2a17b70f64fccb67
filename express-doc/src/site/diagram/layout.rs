//! Gives each part of a diagram its place.
//!
//! ```text
//!  lanes   entities        labels           types
//!  ┏━━━━━ [supertype] ──── name ──────────o[label]
//!  ┃      [supertype]
//!  ┃        ┃
//!  ┗━━━━━o[subject  ] ╌╌╌╌ items S[1:?] ╌╌o[item]
//!           ┣━1━┳━o[subtype]
//!           ┃   ┗━o[subtype]
//!           ┗━o[subtype]
//! ```
//!
//! Every box has a row and a column to itself, and lines run only between those, so nothing can
//! overlap. A general layout of graphs would put the subtypes side by side, and names of 60 letters
//! would make that several screens wide. The font is monospaced, so the size of a text is known.

use super::{Block, Diagram, Node, Relation, Shape, Stroke, Tree};

/// The measures, in pixels. `site.css` sets the font that they are for.
const LETTER_TENTHS: i32 = 74;
pub const LINE: i32 = 14;
pub const BAR: i32 = 6;
pub const RADIUS: i32 = 4;
const PADDING: i32 = 8;
const MARGIN: i32 = 4;
const ROW_GAP: i32 = 7;
const BLOCK_GAP: i32 = 24;
const LANE: i32 = 12;
const INDENT: i32 = 28;
/// How far from the left of a box the line to its subtypes leaves it.
const TRUNK: i32 = 20;

/// The letters in one line of an entity beside its attributes, of any other box, and of a label.
const ENTITY_LETTERS: usize = 28;
const BOX_LETTERS: usize = 34;
const TREE_LETTERS: usize = 64;
const LABEL_LETTERS: usize = 36;

#[derive(Clone, Copy)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

pub struct Placed<'d> {
    pub node: &'d Node,
    pub lines: Vec<&'d str>,
    pub corner: Point,
    pub width: i32,
    pub height: i32,
    pub is_subject: bool,
}

/// Straight pieces from point to point.
pub struct Line {
    pub points: Vec<Point>,
    pub stroke: Stroke,
    /// The centre of the circle at its end.
    pub circle: Option<Point>,
}

#[derive(Default)]
pub struct Drawing<'d> {
    pub boxes: Vec<Placed<'d>>,
    pub lines: Vec<Line>,
    /// Each text with the left end of its baseline.
    pub labels: Vec<(&'d str, Point)>,
    pub width: i32,
    pub height: i32,
}

fn at(x: i32, y: i32) -> Point {
    Point { x, y }
}

fn text_width(lines: &[&str]) -> i32 {
    let letters = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    letters as i32 * LETTER_TENTHS / 10
}

/// Breaks `text` after a space or an underscore, or before a capital, where that is possible.
fn wrapped(mut text: &str, letters: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    while let Some((limit, _)) = text.char_indices().nth(letters) {
        let bytes = text.as_bytes();
        let is_break = |&at: &usize| {
            matches!(bytes[at - 1], b' ' | b'_')
                || bytes[at - 1].is_ascii_lowercase() && bytes[at].is_ascii_uppercase()
        };
        let (line, rest) = text.split_at((letters / 3..=limit).rfind(is_break).unwrap_or(limit));
        lines.push(line.trim_end());
        text = rest;
    }
    lines.push(text);
    lines
}

impl<'d> Placed<'d> {
    /// At the origin.
    fn new(node: &'d Node, letters: usize) -> Self {
        let lines = wrapped(&node.text, letters);
        let (width, height) =
            (text_width(&lines) + 2 * PADDING + BAR, lines.len() as i32 * LINE + PADDING);
        Self { node, lines, corner: at(0, 0), width, height, is_subject: false }
    }

    fn bottom(&self) -> i32 {
        self.corner.y + self.height
    }
}

pub(super) fn place(diagram: &Diagram) -> Drawing<'_> {
    let (mut drawing, blocks) = (Drawing::default(), &diagram.blocks);
    // A line to a supertype that is not the block just above takes a lane. Short ones are inside.
    let edges = blocks
        .iter()
        .enumerate()
        .flat_map(|(to, it)| it.supertypes.iter().map(move |&from| (from, to)));
    let (straight, mut around): (Vec<_>, Vec<_>) = edges.partition(|&(from, to)| from + 1 == to);
    around.sort_by_key(|&(from, to)| to - from);
    let left = MARGIN + if around.is_empty() { 0 } else { (around.len() as i32 + 1) * LANE };

    let width =
        blocks.iter().map(|it| Placed::new(&it.node, ENTITY_LETTERS).width).max().unwrap_or(0);
    let relations = blocks.iter().flat_map(|block| &block.attributes);
    let labels =
        relations.map(|it| text_width(&wrapped(&it.label, LABEL_LETTERS))).max().unwrap_or(0);
    let columns =
        Columns { left, width, targets: left + width + labels + 3 * PADDING + 2 * RADIUS };

    let mut top = MARGIN;
    if let Some(fold) = &diagram.above {
        top = drawing.add(Placed { corner: at(left, top), ..Placed::new(fold, BOX_LETTERS) })
            + ROW_GAP;
    }
    let mut extents = Vec::new();
    for (position, block) in blocks.iter().enumerate() {
        let ports = around.iter().filter(|&&(from, to)| from == position || to == position).count();
        let bottom =
            drawing.block(block, &columns, top, ports as i32 * LANE, position + 1 == blocks.len());
        extents.push(top..bottom);
        top = bottom + BLOCK_GAP;
    }
    for (from, to) in straight {
        let (x, end) = (left + TRUNK, extents[to].start);
        drawing.line(
            vec![at(x, extents[from].end), at(x, end)],
            Stroke::Thick,
            Some(at(x, end - RADIUS)),
        );
    }
    // Lines arrive at the top of a box's side, and leave from its bottom.
    let mut free = extents.clone();
    for (&(from, to), lane) in around.iter().zip(1..) {
        let (x, start, end) =
            (left - (lane + 1) * LANE, free[from].end - LANE / 2, free[to].start + LANE / 2);
        (free[from].end, free[to].start) = (free[from].end - LANE, free[to].start + LANE);
        let points = vec![at(left, start), at(x, start), at(x, end), at(left, end)];
        drawing.line(points, Stroke::Thick, Some(at(left - RADIUS, end)));
    }
    let bottom = top - BLOCK_GAP;
    drawing.trees(&diagram.below, at(left + TRUNK, bottom), bottom + LINE, diagram.line_below);
    drawing
}

struct Columns {
    /// The left side of the blocks, and their width.
    left: i32,
    width: i32,
    /// The left side of the types of attributes.
    targets: i32,
}

impl<'d> Drawing<'d> {
    /// Gives the bottom of the box.
    fn add(&mut self, placed: Placed<'d>) -> i32 {
        let bottom = placed.bottom();
        self.width = self.width.max(placed.corner.x + placed.width + MARGIN);
        self.height = self.height.max(bottom + MARGIN);
        self.boxes.push(placed);
        bottom
    }

    fn line(&mut self, points: Vec<Point>, stroke: Stroke, circle: Option<Point>) {
        self.lines.push(Line { points, stroke, circle });
    }

    /// A level line from `start` to the left side of `target`, which is placed at the end of it.
    fn lead_to(&mut self, start: Point, stroke: Stroke, target: Placed<'d>) -> i32 {
        let circle =
            (target.node.shape != Shape::Fold).then_some(at(target.corner.x - RADIUS, start.y));
        self.line(vec![start, at(target.corner.x, start.y)], stroke, circle);
        self.add(target)
    }

    /// Gives its bottom. The box is as high as all its attributes, and at least `least_height`.
    fn block(
        &mut self,
        block: &'d Block,
        columns: &Columns,
        top: i32,
        least_height: i32,
        is_subject: bool,
    ) -> i32 {
        let mut bottom = top - ROW_GAP;
        for relation in &block.attributes {
            bottom = self.relation(relation, columns, bottom + ROW_GAP);
        }
        let own = Placed::new(&block.node, ENTITY_LETTERS);
        let height = own.height.max(bottom - top).max(least_height);
        self.add(Placed {
            corner: at(columns.left, top),
            width: columns.width,
            height,
            is_subject,
            ..own
        })
    }

    /// The label stands on the line, which meets the middle of the type's box.
    fn relation(&mut self, relation: &'d Relation, columns: &Columns, top: i32) -> i32 {
        let (label, target) =
            (wrapped(&relation.label, LABEL_LETTERS), Placed::new(&relation.target, BOX_LETTERS));
        let start = at(
            columns.left + columns.width,
            top + (label.len() as i32 * LINE).max(target.height / 2),
        );
        if target.node.shape == Shape::Fold {
            return self.add(Placed { corner: at(start.x, top), ..target });
        }
        for (line, above) in label.into_iter().rev().zip(0..).filter(|(line, _)| !line.is_empty()) {
            self.labels.push((line, at(start.x + PADDING, start.y - 5 - above * LINE)));
        }
        let corner = at(columns.targets, start.y - target.height / 2);
        self.lead_to(start, relation.stroke, Placed { corner, ..target })
    }

    /// Hangs `trees` from a line that runs down from `start`, with the first row at `top`. Gives the
    /// top of the next row.
    fn trees(&mut self, trees: &'d [Tree], start: Point, mut top: i32, stroke: Stroke) -> i32 {
        let mut last = None;
        for tree in trees {
            let level = top + Self::first_height(tree) / 2;
            match tree {
                Tree::Leaf(node) => {
                    let placed = Placed {
                        corner: at(start.x + INDENT, top),
                        ..Placed::new(node, TREE_LETTERS)
                    };
                    top = self.lead_to(at(start.x, level), stroke, placed) + ROW_GAP;
                }
                Tree::Branch(label, inner) => {
                    let fork = at(start.x + INDENT, level);
                    self.line(vec![at(start.x, level), fork], stroke, None);
                    self.labels.extend(
                        (!label.is_empty()).then_some((*label, at(start.x + 10, level - 6))),
                    );
                    top = self.trees(inner, fork, top, stroke);
                }
            }
            last = Some(level);
        }
        if let Some(last) = last {
            self.line(vec![start, at(start.x, last)], stroke, None);
        }
        top
    }

    fn first_height(tree: &Tree) -> i32 {
        match tree {
            Tree::Leaf(node) => Placed::new(node, TREE_LETTERS).height,
            Tree::Branch(_, inner) => inner.first().map_or(0, Self::first_height),
        }
    }
}
