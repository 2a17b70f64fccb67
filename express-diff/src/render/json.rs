//! One JSON object a line.

use std::borrow::Cow;

use expressc_support::text::inert_json;
use serde::Serialize;

use super::touches;
use crate::{Change, Diff, Handling, Place};

#[derive(Serialize)]
struct Row<'a> {
    change: String,
    item: &'a str,
    breaks: Vec<&'static str>,
    message: &'a str,
    old: Option<Location<'a>>,
    new: Option<Location<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    old_text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    new_text: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    subtypes: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    via: &'a [String],
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    indirect: bool,
    #[serde(flatten)]
    impact: Option<Touch>,
    #[serde(skip_serializing_if = "Option::is_none")]
    migrate: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    migrate_reason: Option<&'a str>,
}

#[derive(Serialize)]
struct Location<'a> {
    file: Cow<'a, str>,
    line: usize,
    column: usize,
}

#[derive(Serialize)]
struct Touch {
    instances: usize,
    examples: Vec<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failures: Option<usize>,
}

#[derive(Serialize)]
struct Last<'a> {
    summary: Summary<'a>,
}

#[derive(Serialize)]
struct Summary<'a> {
    old: &'a str,
    new: &'a str,
    changes: usize,
    data: usize,
    api: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    unfiltered: Option<usize>,
    #[serde(flatten)]
    file: Option<File<'a>>,
}

#[derive(Serialize)]
struct File<'a> {
    file: &'a str,
    instances: usize,
    unknown: usize,
    touched: usize,
    touching: usize,
    errors: usize,
    other_errors: usize,
}

pub(crate) fn json(diff: &Diff<'_>) -> String {
    let summary = Summary {
        old: diff.old.tables.name(),
        new: diff.new.tables.name(),
        changes: diff.changes.len(),
        data: diff.count(|change| change.breaks.data),
        api: diff.count(|change| change.breaks.api),
        unfiltered: diff.filtered.as_ref().map(|filtered| filtered.total),
        file: diff.measured.as_ref().map(|file| File {
            file: &file.name,
            instances: file.instances,
            unknown: file.unknown,
            touched: file.touched,
            touching: diff.count(touches),
            errors: file.errors,
            other_errors: file.other_errors,
        }),
    };
    let rows = diff.failing_first().into_iter().map(|at| to_safe_json(&row(&diff.changes[at])));
    rows.chain([to_safe_json(&Last { summary })]).map(|line| line + "\n").collect()
}

fn location(place: &Place) -> Location<'_> {
    Location { file: place.file.to_string_lossy(), line: place.line, column: place.column }
}

fn row(change: &Change) -> Row<'_> {
    Row {
        change: change.code(),
        item: &change.item,
        breaks: change.breaks.names(),
        message: &change.message,
        old: change.old.as_ref().map(location),
        new: change.new.as_ref().map(location),
        old_text: change.old_text.as_deref(),
        new_text: change.new_text.as_deref(),
        subtypes: &change.subtypes,
        via: &change.via,
        indirect: change.is_indirect,
        impact: change.impact.as_ref().map(|impact| Touch {
            instances: impact.instances,
            examples: impact.examples.iter().map(|id| id.0).collect(),
            failures: impact.failures,
        }),
        migrate: change.handling.as_ref().map(Handling::as_str),
        migrate_reason: match &change.handling {
            Some(Handling::Manual(reason)) => reason.as_deref(),
            _ => None,
        },
    }
}

/// Serialises `value`, with any character that could control a terminal escaped.
pub(super) fn to_safe_json(value: &impl Serialize) -> String {
    // Strings, numbers and lists of them always serialise.
    inert_json(&serde_json::to_string(value).unwrap_or_default(), &[])
}
