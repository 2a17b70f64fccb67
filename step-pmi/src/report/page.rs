//! One self-contained page. The file's words are data in it, which its script shows as text alone.

use expressc_support::page::Page;
use expressc_support::text::printable;
use glam::{DAffine3, DVec3};
use serde::Serialize;
use step_runtime::Id;

use super::rows::{Row, rows};
use crate::picture::ink;
use crate::{Anchor, Annotation, Figure, FillRule, Pmi};

const PAGE: Page = Page {
    title: "PMI",
    style: include_str!("page.css"),
    body: include_str!("page.html"),
    script: include_str!("page.js"),
};

/// The x, y and z of one point after another. Single precision is plenty for a screen.
type Points = Vec<f32>;

#[derive(Serialize)]
struct Data {
    title: String,
    summary: String,
    omissions: Vec<String>,
    headings: [&'static str; 8],
    rows: Vec<Characteristic>,
    views: Vec<View>,
    annotations: Vec<Drawing>,
    edges: Vec<Edge>,
}

#[derive(Serialize)]
struct Characteristic {
    cells: [String; 8],
    annotations: Vec<u64>,
    /// Faces and edges.
    geometry: Vec<u64>,
}

#[derive(Serialize)]
struct View {
    name: String,
    axes: Points,
    annotations: Vec<u64>,
}

#[derive(Serialize)]
struct Drawing {
    id: u64,
    axes: Points,
    marks: Vec<Mark>,
}

#[derive(Serialize)]
struct Mark {
    /// `stroke`, `blank`, `text`, or the rule by which an area is filled.
    kind: &'static str,
    ink: String,
    /// For a text: its origin, and the ends of its x and y axes.
    runs: Vec<Points>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<[String; 2]>,
}

#[derive(Serialize)]
struct Edge {
    /// The edge itself, and its faces.
    ids: Vec<u64>,
    points: Points,
}

impl Pmi {
    /// Renders a self-contained HTML page, with the part and its annotations in 3D beside the table
    /// of characteristics.
    pub fn to_html(&self, title: &str) -> String {
        let characteristic = |(row, number): (Row, usize)| Characteristic {
            cells: row.cells(number).map(|cell| printable(&cell)),
            annotations: numbers(&row.annotations),
            geometry: numbers(row.geometry.faces.iter().chain(&row.geometry.edges)),
        };
        let views = self.pictures().into_iter().map(|picture| View {
            name: printable(&picture.name),
            axes: axes(picture.frame),
            annotations: numbers(picture.annotations.iter().map(|it| &it.instance)),
        });
        let edges = self.edges.iter().map(|edge| Edge {
            ids: numbers(edge.faces.iter().chain([&edge.instance])),
            points: flat(&edge.points),
        });
        let data = Data {
            title: printable(title),
            summary: self.summary(),
            omissions: self.omissions.iter().map(|it| printable(&it.to_string())).collect(),
            headings: Row::HEADINGS,
            rows: rows(self).into_iter().zip(1..).map(characteristic).collect(),
            views: views.collect(),
            annotations: self.annotations.iter().filter_map(drawing).collect(),
            edges: edges.collect(),
        };
        PAGE.with_data(&serde_json::to_string(&data).expect("the page is strings and numbers"))
    }
}

fn drawing(annotation: &Annotation) -> Option<Drawing> {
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
                ("text", vec![flat(&ends)], Some([printable(words), alignment.to_owned()]))
            }
        };
        Mark { kind, ink: ink(mark.colour), runs, text }
    });
    Some(Drawing {
        id: annotation.instance.0,
        axes: axes(annotation.frame?),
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
