//! The list of characteristics that the table, the CSV and the page share.

use std::collections::{BTreeMap, BTreeSet};

use step_runtime::Id;

use crate::quantity::plain;
use crate::{Geometry, Pmi, Unit};

/// How many annotations a row of a composite frame takes from the row above. Without a limit, many
/// rows under one that has many annotations would take quadratic memory.
const MOST_SHARED_ANNOTATIONS: usize = 64;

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

/// Dimensions, tolerances, datums and targets; and then each annotation that shows none of them.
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
        requirement,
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
    for it in &pmi.tolerances {
        let mut row = row(it.instance, it.kind.name(), it.to_string(), &it.geometry);
        if let Some(above) = it.composite_of {
            row.requirement += &format!("  composite with {above}");
            // The rows of a composite frame are often drawn as one annotation.
            let shared = showing.get(&above).filter(|_| row.annotations.is_empty());
            row.annotations.extend(shared.into_iter().flatten().take(MOST_SHARED_ANNOTATIONS));
        }
        (row.accepted[1], row.unit) = it.value.as_ref().map(|it| (it.stated(), &it.unit)).unzip();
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
