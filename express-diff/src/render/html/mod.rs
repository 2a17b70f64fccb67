//! One self-contained page. The changes are data in it, which its script shows as text alone.

use std::collections::BTreeSet;

use expressc_support::page::Page;
use expressc_support::text::printable;
use serde::Serialize;

use super::json::to_safe_json;
use super::lines::{self, Line};
use super::{describe, describe_handling, touches};
use crate::concerns::Concerns;
use crate::{Change, Diff};

const PAGE: Page = Page {
    title: "Schema changes",
    style: include_str!("page.css"),
    body: include_str!("page.html"),
    script: concat!(include_str!("cards.js"), include_str!("filters.js"), include_str!("main.js")),
};

/// `data.d.ts` describes this for the scripts.
#[derive(Serialize)]
struct Data<'a> {
    title: String,
    headline: String,
    filtered: Option<String>,
    notes: Vec<String>,
    measured: bool,
    changes: Vec<Row<'a>>,
    concerns: Vec<(String, Vec<usize>, Vec<usize>)>,
}

#[derive(Serialize)]
struct Row<'a> {
    subject: &'static str,
    action: &'static str,
    item: &'a str,
    members: BTreeSet<String>,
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
    let ([old, new], order) = (&diff.editions, diff.failing_first());
    let schemas = format!("{} → {}", diff.old.tables.name(), diff.new.tables.name());
    let data = Data {
        title: printable(&format!("{} → {}", old.name_beside(new), new.name_beside(old))),
        headline: format!("{schemas}: {}", diff.headline()),
        filtered: diff.filter_note().map(|note| printable(&note)),
        notes: diff.notes().iter().map(|note| printable(note)).collect(),
        measured: diff.measured.is_some(),
        changes: order.iter().map(|&position| row(diff, &diff.changes[position])).collect(),
        concerns: concerns(diff, &order),
    };
    PAGE.with_data(&to_safe_json(&data))
}

/// For each declaration, the rows of its own changes and of those that it inherits. The script
/// looks names up here, so that its search and `--only` cannot disagree.
fn concerns(diff: &Diff<'_>, order: &[usize]) -> Vec<(String, Vec<usize>, Vec<usize>)> {
    let mut row_of = vec![0; order.len()];
    order.iter().enumerate().for_each(|(row, &position)| row_of[position] = row);
    let rows = |positions: &BTreeSet<usize>| {
        let mut rows: Vec<_> = positions.iter().map(|&position| row_of[position]).collect();
        rows.sort_unstable();
        rows
    };
    let concerns = Concerns::new(diff);
    let entry = |name: &str| {
        let (own, all) = (concerns.own_changes(name), concerns.changes(name));
        (!all.is_empty()).then(|| (name.to_owned(), rows(&own), rows(&(&all - &own))))
    };
    concerns.names().into_iter().filter_map(entry).collect()
}

fn row<'a>(diff: &Diff<'_>, change: &'a Change) -> Row<'a> {
    let places = diff.editions.iter().zip([&change.old, &change.new]);
    let places = places.filter_map(|(edition, place)| Some(edition.describe(place.as_ref()?)));
    Row {
        subject: change.subject.as_str(),
        action: change.action.as_str(),
        item: &change.item,
        members: change.members(),
        breaks: change.breaks.names(),
        message: &change.message,
        places: places.map(|place| printable(&place)).collect(),
        texts: lines::of(diff, change),
        subtypes: &change.subtypes,
        via: &change.via,
        indirect: change.is_indirect,
        impact: change.impact.as_ref().filter(|_| touches(change)).map(describe),
        handling: change.handling.as_ref().map(describe_handling),
    }
}
