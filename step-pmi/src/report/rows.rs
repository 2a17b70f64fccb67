//! The list of characteristics that the table, the CSV and the page share.

use std::collections::{BTreeMap, BTreeSet};

use expressc_support::text::first_few;
use step_runtime::Id;

use crate::quantity::plain;
use crate::{Geometry, Pmi, Specification, SpecificationKind, Unit, Wording};

/// How many annotations a row of a composite frame takes from the row above. Without a limit, many
/// rows under one that has many annotations would take quadratic memory.
const MOST_SHARED_ANNOTATIONS: usize = 64;

/// How many of the tolerances that are checked together with one are named in its row.
const MOST_PARTNERS_NAMED: usize = 8;

/// One thing for an inspector to check or to know.
pub struct Row<'a> {
    pub instance: Id,
    /// `diameter`, `surface profile`, `datum`, `note` and so on.
    pub characteristic: String,
    pub requirement: String,
    /// The least and the most that a measurement may give.
    pub accepted: [Option<f64>; 2],
    pub unit: Option<&'a Unit>,
    pub geometry: &'a Geometry,
    /// The annotations that show it.
    pub annotations: Vec<Id>,
}

impl Row<'_> {
    pub const HEADINGS: [&'static str; 8] =
        ["No.", "Characteristic", "Requirement", "Min", "Max", "Unit", "Applies to", "Instance"];

    /// Its text under each of the [headings](Self::HEADINGS).
    pub fn cells(&self, number: usize) -> [String; 8] {
        let [min, max] = self.accepted.map(|it| it.map(plain).unwrap_or_default());
        [
            number.to_string(),
            self.characteristic.clone(),
            self.requirement.clone(),
            min,
            max,
            self.unit.map(|unit| unit.symbol.clone()).unwrap_or_default(),
            self.geometry.to_string(),
            self.instance.to_string(),
        ]
    }
}

/// `requirement` with the count and the sign before it, and the marks that it lacks in quotes after it.
fn worded(requirement: String, wording: Option<&Wording>) -> String {
    let Some(Wording { count, sign, marks }) = wording else { return requirement };
    let count = count.map(|count| format!("{count}X ")).filter(|it| !requirement.starts_with(it));
    let marks = marks.iter().filter(|&mark| !requirement.contains(mark));
    let marks: String = marks.map(|mark| format!("  “{mark}”")).collect();
    format!("{}{}{requirement}{marks}", count.unwrap_or_default(), String::from_iter(sign))
}

/// `hole depth`, or `surface texture` for any of its parameters.
fn characteristic(specification: &Specification, size: &str) -> String {
    match specification.kind {
        SpecificationKind::Hole => format!("hole {size}"),
        other => other.name().to_owned(),
    }
}

/// Dimensions, specifications, tolerances, datums and targets; and then each annotation that shows none of them.
pub fn rows(pmi: &Pmi) -> Vec<Row<'_>> {
    let mut showing = BTreeMap::<Id, Vec<Id>>::new();
    for annotation in &pmi.annotations {
        for &subject in &annotation.presents {
            showing.entry(subject).or_default().push(annotation.instance);
        }
    }
    let row = |instance, characteristic: &str, requirement, geometry| Row {
        instance,
        characteristic: characteristic.replace('_', " "),
        requirement: worded(requirement, pmi.wordings.get(&instance)),
        accepted: [None; 2],
        unit: None,
        geometry,
        annotations: showing.get(&instance).cloned().unwrap_or_default(),
    };
    let mut rows = Vec::new();
    rows.extend(pmi.dimensions.iter().map(|it| Row {
        accepted: it.accepted(),
        unit: it.unit(),
        ..row(it.instance, it.kind.name(), it.to_string(), &it.geometry)
    }));
    for it in &pmi.specifications {
        let of_sizes = it.sizes.iter().enumerate().map(|(position, size)| {
            // Its notes stand once, with the first size.
            let notes = it.remarks().filter(|_| position == 0).map(|notes| format!("  {notes}"));
            let requirement = format!("{}{size}{}", it.count(), notes.unwrap_or_default());
            let row =
                row(it.instance, &characteristic(it, size.kind.name()), requirement, &it.geometry);
            Row { accepted: size.accepted(), unit: size.unit(), ..row }
        });
        rows.extend(of_sizes);
        if it.sizes.is_empty() {
            rows.push(row(it.instance, it.kind.name(), it.to_string(), &it.geometry));
        }
    }
    for it in &pmi.tolerances {
        let mut row = row(it.instance, it.kind.name(), it.to_string(), &it.geometry);
        if !it.simultaneous_with.is_empty() {
            let others = it.simultaneous_with.iter().map(Id::to_string);
            row.requirement += &format!("  with {}", first_few(others, MOST_PARTNERS_NAMED, ", "));
        }
        if let Some(above) = it.composite_of {
            row.requirement += &format!("  composite with {above}");
            // The rows of a composite frame are often drawn as one annotation.
            let shared = showing.get(&above).filter(|_| row.annotations.is_empty());
            row.annotations.extend(shared.into_iter().flatten().take(MOST_SHARED_ANNOTATIONS));
        }
        (row.accepted[1], row.unit) = it.value.as_ref().map(|it| (it.value, &it.unit)).unzip();
        rows.push(row);
    }
    rows.extend(
        pmi.datums.iter().map(|it| row(it.instance, "datum", it.to_string(), &it.geometry)),
    );
    rows.extend(pmi.targets.iter().map(|it| Row {
        unit: it.diameter.as_ref().or(it.length.as_ref()).map(|size| &size.unit),
        ..row(it.instance, "datum target", it.to_string(), &it.geometry)
    }));

    let listed: BTreeSet<_> = rows.iter().flat_map(|row| row.annotations.clone()).collect();
    for it in pmi.annotations.iter().filter(|it| !listed.contains(&it.instance)) {
        let (characteristic, words) = match it.texts[..] {
            [] => ("graphic only", it.name.clone()),
            _ => (
                "note",
                it.texts
                    .iter()
                    .flat_map(|line| line.split_whitespace())
                    .collect::<Vec<_>>()
                    .join(" "),
            ),
        };
        rows.push(Row {
            annotations: vec![it.instance],
            ..row(it.instance, characteristic, words, &it.geometry)
        });
    }
    rows
}
