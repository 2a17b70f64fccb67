//! One self-contained page. The file's words are data in it, which its script shows as text alone.
//!
//! `data.d.ts` declares the same data to the scripts, and says what each field means.

use std::collections::BTreeMap;

use expressc_support::page::Page;
use expressc_support::text::printable;
use glam::{DAffine3, DVec3};
use serde::Serialize;
use step_runtime::Id;

use super::rows::{Row, rows};
use crate::picture::symbols::{Symbol, symbol};
use crate::picture::{self, CloseUps, EDGE_ON, has_back, ink};
use crate::{Anchor, Annotation, Figure, FillRule, Picture, Pmi};

const PAGE: Page = Page {
    title: "PMI",
    style: include_str!("page.css"),
    body: include_str!("page.html"),
    script: concat!(
        include_str!("camera.js"),
        include_str!("symbols.js"),
        include_str!("drawing.js"),
        include_str!("controls.js"),
        include_str!("main.js"),
    ),
};

/// How many annotations a datum takes from its targets. Without a limit, many datums that share a
/// target with many annotations would take quadratic memory.
const MOST_TARGET_ANNOTATIONS: usize = 64;

/// The x, y and z of one point after another. Single precision is plenty for a screen.
type Points = Vec<f32>;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data {
    title: String,
    summary: String,
    omissions: Vec<String>,
    headings: [&'static str; 8],
    rows: Vec<Characteristic>,
    views: Vec<View>,
    annotations: Vec<Drawing>,
    edges: Vec<Edge>,
    symbols: BTreeMap<char, Symbol>,
    edge_on: f64,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Characteristic {
    cells: [String; 8],
    annotations: Vec<u64>,
    geometry: Vec<u64>,
    close_up: Option<CloseUp>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct CloseUp {
    view: usize,
    axes: Points,
    words: Vec<Points>,
    letter_height: Option<f64>,
}

#[derive(Serialize)]
struct View {
    name: String,
    axes: Points,
    annotations: Vec<u64>,
    moves: BTreeMap<u64, Points>,
}

#[derive(Serialize)]
struct Drawing {
    id: u64,
    front: Option<Points>,
    marks: Vec<Mark>,
}

#[derive(Serialize)]
struct Mark {
    kind: &'static str,
    ink: String,
    runs: Vec<Points>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<[String; 2]>,
}

#[derive(Serialize)]
struct Edge {
    ids: Vec<u64>,
    points: Points,
}

impl Pmi {
    /// Renders a self-contained HTML page, with the part and its annotations in 3D beside the table
    /// of characteristics.
    pub fn to_html(&self, title: &str) -> String {
        let pictures = self.pictures();
        let overview = self.overview(&pictures);
        let rows = characteristics(self, &CloseUps::new(&pictures));
        let annotations: Vec<_> = self.annotations.iter().filter_map(drawing).collect();
        let marks = annotations.iter().flat_map(|it| &it.marks);
        let texts = marks.filter_map(|mark| Some(&mark.text.as_ref()?[0]));
        let texts = texts.chain(rows.iter().flat_map(|row| &row.cells));
        let symbols = texts.flat_map(|it| it.chars()).filter_map(|it| Some((it, symbol(it)?)));
        let edges = self.edges.iter().map(|edge| Edge {
            ids: numbers(edge.faces.iter().chain([&edge.instance])),
            points: flat(&edge.points),
        });
        let data = Data {
            title: printable(title),
            summary: self.summary(),
            omissions: self.omissions.iter().map(|it| printable(&it.to_string())).collect(),
            headings: Row::HEADINGS,
            symbols: symbols.collect(),
            rows,
            views: pictures.iter().chain([&overview]).map(view).collect(),
            annotations,
            edge_on: EDGE_ON,
            edges: edges.collect(),
        };
        PAGE.with_data(&serde_json::to_string(&data).expect("the page is strings and numbers"))
    }
}

fn characteristics(pmi: &Pmi, close_ups: &CloseUps) -> Vec<Characteristic> {
    let rows = rows(pmi);
    let showing: BTreeMap<_, _> = rows.iter().map(|row| (row.instance, &row.annotations)).collect();
    let targets: BTreeMap<_, _> = pmi.datums.iter().map(|it| (it.instance, &it.targets)).collect();
    let characteristic = |(row, number): (&Row, usize)| {
        let mut annotations = row.annotations.clone();
        // A datum that is taken from targets need not have a symbol of its own.
        if let Some(targets) = targets.get(&row.instance).filter(|_| annotations.is_empty()) {
            let of_targets = targets.iter().filter_map(|target| showing.get(target));
            annotations.extend(of_targets.copied().flatten().take(MOST_TARGET_ANNOTATIONS));
        }
        Characteristic {
            cells: row.cells(number).map(|cell| printable(&cell)),
            annotations: numbers(&annotations),
            geometry: numbers(row.geometry.faces.iter().chain(&row.geometry.edges)),
            close_up: close_ups.of(&annotations).map(close_up),
        }
    };
    rows.iter().zip(1..).map(characteristic).collect()
}

fn close_up(it: picture::CloseUp) -> CloseUp {
    let (axes, words) = (axes(it.frame), it.words.iter().map(|it| flat(it)).collect());
    CloseUp { view: it.picture, axes, words, letter_height: it.letter_height }
}

fn view(picture: &Picture) -> View {
    let listed = picture.annotations.iter().chain(&picture.facing_away);
    let moves = picture.annotations.iter().map(|it| (it.instance.0, picture.placement(it)));
    let moves = moves.filter(|&(_, by)| by != DAffine3::IDENTITY);
    View {
        name: printable(&picture.name),
        axes: axes(picture.frame),
        annotations: numbers(listed.map(|it| &it.instance)),
        moves: moves.map(|(id, by)| (id, [axes(by), flat(&[by.translation])].concat())).collect(),
    }
}

fn drawing(annotation: &Annotation) -> Option<Drawing> {
    let frame = annotation.frame?;
    let marks = annotation.marks.iter().map(|mark| {
        let all = |outlines: &[Vec<DVec3>]| outlines.iter().map(|it| flat(it)).collect();
        let (kind, runs, text) = match &mark.figure {
            Figure::Stroke(points) => ("stroke", vec![flat(points)], None),
            Figure::Blank(points) => ("blank", vec![flat(points)], None),
            Figure::Area(outlines, FillRule::EvenOdd) => ("evenodd", all(outlines), None),
            Figure::Area(outlines, FillRule::NonZero) => ("nonzero", all(outlines), None),
            Figure::Text(words, anchor, frame) => {
                let alignment = match anchor {
                    Anchor::Start => "left",
                    Anchor::Middle => "center",
                    Anchor::End => "right",
                };
                let ends = [DVec3::ZERO, DVec3::X, DVec3::Y].map(|it| frame.transform_point3(it));
                let runs = vec![flat(&ends), flat(&mark.figure.extent())];
                ("text", runs, Some([printable(words), alignment.to_owned()]))
            }
        };
        Mark { kind, ink: ink(mark.colour), runs, text }
    });
    Some(Drawing {
        id: annotation.instance.0,
        front: has_back(annotation).then(|| flat(&[frame.z_axis])),
        marks: marks.collect(),
    })
}

fn numbers<'a>(ids: impl IntoIterator<Item = &'a Id>) -> Vec<u64> {
    ids.into_iter().map(|id| id.0).collect()
}

fn flat(points: &[DVec3]) -> Points {
    points.iter().flat_map(|point| point.as_vec3().to_array()).collect()
}

fn axes(frame: DAffine3) -> Points {
    flat(&[frame.x_axis, frame.y_axis, frame.z_axis])
}
