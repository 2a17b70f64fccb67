//! One self-contained page. The changes are data in it, which its script shows as text alone.

use expressc_support::page::Page;
use expressc_support::text::printable;
use serde::Serialize;

use super::json::to_safe_json;
use super::marks::{self, Line};
use super::{describe, describe_handling, touches};
use crate::{Change, Diff};

const PAGE: Page = Page {
    title: "Schema changes",
    style: include_str!("page.css"),
    body: include_str!("page.html"),
    script: include_str!("page.js"),
};

#[derive(Serialize)]
struct Data<'a> {
    title: String,
    headline: String,
    notes: Vec<String>,
    measured: bool,
    changes: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    subject: &'static str,
    action: &'static str,
    item: &'a str,
    breaks: Vec<&'static str>,
    message: &'a str,
    places: Vec<String>,
    texts: [Vec<Line>; 2],
    subtypes: &'a [String],
    via: &'a [String],
    indirect: bool,
    impact: Option<String>,
    handling: Option<String>,
}

pub(crate) fn html(diff: &Diff<'_>) -> String {
    let data = Data {
        title: format!("{} → {}", diff.old.tables.name(), diff.new.tables.name()),
        headline: diff.headline(),
        notes: diff.notes().iter().map(|note| printable(note)).collect(),
        measured: diff.measured.is_some(),
        changes: diff.failing_first().map(|change| row(diff, change)).collect(),
    };
    PAGE.with_data(&to_safe_json(&data))
}

fn row<'a>(diff: &Diff<'_>, change: &'a Change) -> Row<'a> {
    let places = change.old.iter().chain(&change.new);
    Row {
        subject: change.subject.as_str(),
        action: change.action.as_str(),
        item: &change.item,
        breaks: change.breaks.names(),
        message: &change.message,
        places: places.map(|place| printable(&place.to_string())).collect(),
        texts: marks::lines(diff, change),
        subtypes: &change.subtypes,
        via: &change.via,
        indirect: change.is_indirect,
        impact: change.impact.as_ref().filter(|_| touches(change)).map(describe),
        handling: change.handling.as_ref().map(describe_handling),
    }
}
