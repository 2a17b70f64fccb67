//! Counts the instances of one file that each breaking change touches.

mod failures;
mod probe;
mod values;

use foldhash::HashMap;
use step_runtime::{Input, Model, Report};

use crate::groups::grouped;
use crate::{Diff, Impact};
use failures::Hits;
use probe::Shape;
pub(crate) use probe::{Probe, Test};
use values::Values;

/// How many instances an [`Impact`] names.
const EXAMPLES: usize = 5;

/// How to find the instances and the errors of a file that belong to one change.
#[derive(Default)]
pub(crate) struct Detection {
    pub probes: Vec<Probe>,
    /// The name of the rule whose findings, under the new schema, are due to the change.
    pub rule: Option<String>,
}

/// Totals for the file that was given to [`Diff::measure`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measured {
    /// The name that reports give the file.
    pub name: String,
    /// The number of instances in the file.
    pub instances: usize,
    /// How many of them are unreadable, have the wrong number of values, or are of an entity that
    /// the old schema lacks.
    pub unknown: usize,
    /// How many of them at least one change touches.
    pub touched: usize,
    /// The number of errors that the file has under the new schema.
    pub errors: usize,
    /// How many of those errors no change accounts for. The rest are counted in
    /// [`Impact::failures`].
    pub other_errors: usize,
}

pub(crate) fn measure(diff: &mut Diff<'_>, name: &str, input: &Input, report: &Report) -> Measured {
    let model = Model::from_input(&express_eval::interpret(diff.old.clone()), input);
    let mut faulty: Hits = report.errors().filter_map(|it| Some((it.instance?, vec![]))).collect();
    let (mut impacts, mut measured) = count(diff, &model, name, &mut faulty);
    measured.errors = report.errors().count();
    measured.other_errors = failures::assign_to_changes(diff, report, &faulty, &mut impacts);
    for (change, impact) in diff.changes.iter_mut().zip(impacts) {
        change.impact = change.breaks.data.then_some(impact);
    }
    measured
}

/// Counts the instances that each change touches. For each instance in `faulty`, also lists those
/// changes.
fn count(diff: &Diff<'_>, model: &Model, name: &str, faulty: &mut Hits) -> (Vec<Impact>, Measured) {
    let (name, instances) = (name.to_owned(), model.len());
    let mut measured =
        Measured { name, instances, unknown: 0, touched: 0, errors: 0, other_errors: 0 };
    let mut impacts = vec![Impact::default(); diff.changes.len()];
    let (values, causes) = (Values { diff, model }, causes(diff));
    let typed = grouped(diff.detections.iter().enumerate().flat_map(|(change, detection)| {
        detection.probes.iter().filter_map(move |probe| match probe {
            Probe::Type(id, test) => Some((*id, (change, *test))),
            _ => None,
        })
    }));
    let mut shapes = HashMap::default();
    for record in model.records() {
        let (names, parts): (Vec<_>, Vec<_>) = record.parts().unzip();
        let shape = shapes.entry(names).or_insert_with_key(|names| Shape::new(diff, model, names));
        let is_whole = shape.parts.iter().map(Vec::len).eq(parts.iter().map(Vec::len));
        measured.unknown += usize::from(!(shape.is_known && is_whole));
        let mut hits = shape.hits.clone();
        let given = shape.parts.iter().zip(&parts).flat_map(|(slots, part)| slots.iter().zip(part));
        for (slot, value) in given {
            let failing = slot.tests.iter().filter(|(_, test)| values.passes(*test, value, false));
            hits.extend(failing.map(|(change, _)| change));
            values.walk(value, slot.domain, &mut |id, value, is_named| {
                let tests = typed.get(&id).into_iter().flatten();
                let failing = tests.filter(|(_, test)| values.passes(*test, value, is_named));
                hits.extend(failing.map(|(change, _)| change));
            });
        }
        let indirect: Vec<_> = hits.iter().flat_map(|&hit| &causes[hit]).copied().collect();
        hits.extend(indirect);
        hits.sort_unstable();
        hits.dedup();
        measured.touched += usize::from(!hits.is_empty());
        if let Some(known) = faulty.get_mut(&record.id()) {
            known.extend(&hits);
        }
        for hit in hits {
            let Impact { instances, examples, .. } = &mut impacts[hit];
            *instances += 1;
            examples.extend((examples.len() < EXAMPLES).then(|| record.id()));
        }
    }
    (impacts, measured)
}

/// For each change, the positions of the changes to functions and constants that it depends on. A
/// function has no instances, so it counts as touching those that its users touch.
fn causes(diff: &Diff<'_>) -> Vec<Vec<usize>> {
    let all = diff.changes.iter().zip(&diff.detections).zip(0..);
    let routines: HashMap<_, _> = all
        .filter(|((change, detection), _)| change.breaks.data && detection.probes.is_empty())
        .map(|((change, _), position)| (&change.item, position))
        .collect();
    let each = diff.changes.iter().map(|change| change.via.iter());
    each.map(|via| via.filter_map(|name| routines.get(name).copied()).collect()).collect()
}
