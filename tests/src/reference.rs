//! Holds a back end to the reference evaluation, wherever that finishes.

use std::collections::BTreeSet;

use step_runtime::schema::{AttributeKind, RuleId, RuleOwner};
use step_runtime::{AccessError, Code, Finding, Id, Model, NotEvaluated, Report};

/// How much of a comparison was made, and how much had no result in the reference.
#[derive(Debug, Default, Clone, Copy)]
pub struct Tally {
    /// The verdicts and values that were the same.
    pub agreed: usize,
    /// Those that the reference evaluation did not finish, or that depend on an unknown instance.
    pub unfinished: usize,
}

impl Tally {
    /// Fails unless `found` has the findings of `reference`, but for the rules that it did not finish.
    pub fn compare_reports(&mut self, reference: &Report, found: &Report, case: &str) {
        let subject = |it: &Finding| (it.instance, it.rule.clone());
        let unfinished = reference.findings.iter().filter(|it| it.code == Code::NotEvaluated);
        let unfinished: BTreeSet<_> = unfinished.map(subject).collect();
        let decided = |report: &Report| -> BTreeSet<_> {
            let finished = report.findings.iter().filter(|it| !unfinished.contains(&subject(it)));
            finished.map(|it| (subject(it), it.code)).collect()
        };
        let (mut expected, mut actual) = (decided(reference), decided(found));
        if reference.unknown > 0 {
            // The reference may look at an unknown instance that a rewrite does without.
            let surplus: Vec<_> = actual.difference(&expected).cloned().collect();
            assert!(surplus.len() <= reference.unchecked, "{case}: {surplus:?}");
            actual.retain(|it| !surplus.contains(it));
            // So may a join, as it gathers candidates. Only global rules have joins.
            expected
                .retain(|it| it.1 != Code::Global || found.unchecked == 0 || actual.contains(it));
        }
        let differences: Vec<_> =
            expected.symmetric_difference(&actual).map(|it| (it, expected.contains(it))).collect();
        assert!(
            differences.is_empty(),
            "{case}: (finding, whether only the reference has it): {differences:?}"
        );
        self.agreed += reference.checked;
        self.unfinished += unfinished.len() + reference.unchecked;
    }

    /// Fails unless every rule has the same one of the three logical values in both models, and every
    /// derived attribute the same value, with the members of a set in the same order.
    pub fn compare_values(&mut self, reference: &Model, found: &Model, ids: &[Id], case: &str) {
        let tables = reference.schema().tables();
        for &id in ids {
            let is_a =
                |named| reference.check(id, |_, this| this.is(named).into()) == Ok(true.into());
            for (rule, row) in (0..).map(RuleId).zip(tables.rules.iter()) {
                let verdict = |model: &Model| model.check(id, |cx, this| cx.rule(rule, this));
                let applies = match row.owner {
                    RuleOwner::Type(owner) => is_a(owner),
                    RuleOwner::Global(_) => id == ids[0],
                };
                if applies {
                    self.compare(
                        verdict(reference),
                        || verdict(found),
                        || format!("{case}: {id} {}", row.text),
                    );
                }
            }
            let derived =
                tables.attributes.iter().filter(|it| matches!(it.kind, AttributeKind::Derived(_)));
            for attribute in derived {
                let value =
                    |model: &Model| model.record(id).expect("an instance").get(&attribute.name);
                if is_a(attribute.owner) {
                    self.compare(
                        value(reference),
                        || value(found),
                        || format!("{case}: {id} {}", attribute.name),
                    );
                }
            }
        }
    }

    fn compare<T: PartialEq + std::fmt::Debug>(
        &mut self,
        expected: Result<T, AccessError>,
        found: impl FnOnce() -> Result<T, AccessError>,
        case: impl FnOnce() -> String,
    ) {
        match expected.ok().map(|expected| (found(), expected)) {
            // A join or a search may look at an unknown instance that the reference does not come to.
            None
            | Some((Err(AccessError::NotEvaluated { cause: NotEvaluated::Unchecked, .. }), _)) => {
                self.unfinished += 1
            }
            Some((found, expected)) => {
                assert_eq!(found, Ok(expected), "the reference is on the right: {}", case());
                self.agreed += 1;
            }
        }
    }
}
