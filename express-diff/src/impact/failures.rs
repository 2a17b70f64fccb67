//! Assigns each error that a file has under the new schema to the change that most likely causes
//! it.

use foldhash::HashMap;
use step_runtime::{Code, Finding, Id, Report};

use super::EXAMPLES;
use crate::{Action, Change, Diff, Impact, Subject};

/// For each faulty instance, the positions of the changes that touch it.
pub(super) type Hits = HashMap<Id, Vec<usize>>;

/// Sets the failures of `impacts`, and returns the number of errors that no change accounts for.
pub(super) fn assign_to_changes(
    diff: &Diff<'_>,
    report: &Report,
    hits: &Hits,
    impacts: &mut [Impact],
) -> usize {
    let mut by_rule = HashMap::default();
    for (position, detection) in diff.detections.iter().enumerate() {
        if let Some(rule) = detection.rule.as_ref().filter(|_| diff.changes[position].breaks.data) {
            by_rule.entry(rule.as_str()).or_insert(position);
            impacts[position].failures = Some(0);
        }
    }
    let mut others = 0;
    for finding in report.errors() {
        let of_rule = finding.rule.as_deref().and_then(|rule| by_rule.get(rule).copied());
        let touching = finding.instance.and_then(|id| hits.get(&id)).into_iter().flatten();
        let ranked = touching.filter_map(|&at| Some((rank(&diff.changes[at], finding)?, at)));
        let Some(cause) = of_rule.or_else(|| Some(ranked.min()?.1)) else {
            others += 1;
            continue;
        };
        let Impact { failures, examples, .. } = &mut impacts[cause];
        let count = failures.get_or_insert(0);
        if *count == 0 && finding.instance.is_some() {
            examples.clear();
        }
        *count += 1;
        let is_wanted = |id: &Id| examples.len() < EXAMPLES && !examples.contains(id);
        examples.extend(finding.instance.filter(is_wanted));
    }
    others
}

/// How well a change that touches an instance explains one of its errors: 0 is best.
fn rank(change: &Change, finding: &Finding) -> Option<u8> {
    use {Action::*, Code::*, Subject::*};
    let names_attribute = || {
        let name = change.item.rsplit('.').next().unwrap_or_default();
        finding.attribute.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(name))
    };
    let is_about_value = matches!(finding.code, Code::Type | Required | Bounds | DuplicateElement);
    match (change.subject, change.action, finding.code) {
        (Entity, Removed | Renamed, UnknownEntity) => Some(0),
        (Entity, Changed, Abstract | Complex) => Some(0),
        (Record, _, Arity) => Some(0),
        (Attribute, Changed, _) if is_about_value && names_attribute() => Some(0),
        (Subject::Type, _, _) if is_about_value => Some(1),
        (Record, _, _) if is_about_value => Some(2),
        (Attribute, Added | Removed | Moved, _) if is_about_value => Some(3),
        (Attribute, _, Arity) => Some(3),
        (Entity, _, Arity | Complex) => Some(4),
        _ => None,
    }
}
