//! A rule is spared only the instances that it cannot tell from one that has passed.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use expressc_tests::BackEnds;
use step_runtime::rules::{Cx, Value};
use step_runtime::schema::{Evaluator, FormulaId, RuleId};
use step_runtime::{Logical, Model, Options, Schema};

/// Arrows from #1 and frames from #101, with so few different values that many look the same.
fn random_file(seed: u64) -> String {
    let (mut rng, mut records) = (fastrand::Rng::with_seed(seed), String::new());
    let mut either = |a: &'static str, b: &'static str| if rng.u8(..4) > 0 { a } else { b };
    for id in 1..=12 {
        let (entity, ratio, holder) =
            (either("ARROW", "BOLD"), either("0.", "1."), either("$", "#150"));
        writeln!(records, "#{id}={entity}(({ratio}),{holder});").unwrap();
    }
    for id in 101..=160 {
        let (entity, size, label) =
            (either("FRAME", "HIDDEN"), either("WIDTH", "HEIGHT"), either("a", "b"));
        let (first, second) = (1 + id % 12, 1 + (id * (seed + 2)) % 12);
        writeln!(records, "#{id}={entity}(#{first},#{second},{size}(1.),'{label}');").unwrap();
    }
    crate::file("ALIKE", &format!("{records}#200=MARKER(#{});", 1 + seed % 12))
}

#[test]
fn every_instance_gets_the_verdict_of_the_reference() {
    let (schema, mut broken) = (BackEnds::of("alike"), BTreeSet::new());
    for file in (0..40).map(random_file) {
        let report = schema.verified(&file, &Options::new());
        assert_eq!(
            report.checked,
            Model::parse(&schema.reference, &file).unwrap().validate().checked
        );
        broken.extend(report.findings.into_iter().filter_map(|finding| finding.rule));
    }
    assert_eq!(
        broken.len(),
        schema.reference.tables().rules.len() - 1,
        "all but `early`: {broken:?}"
    );
}

#[test]
fn a_query_by_type_still_names_every_witness() {
    let records = "#1=ARROW((0.),$);#2=BOLD((1.),$);#3=BOLD((0.),$);#4=BOLD((1.),$);";
    let report = BackEnds::of("alike").verified(crate::file("ALIKE", records), &Options::new());
    let witnesses = report.findings.iter().map(|it| it.witnesses.iter().map(|id| id.0).collect());
    assert_eq!(witnesses.collect::<Vec<Vec<_>>>(), [vec![2, 3, 4], vec![3]]);
}

/// Passes every rule without reading anything, and counts the runs.
struct Counting {
    runs: Arc<AtomicUsize>,
    is_pure: bool,
}

impl Evaluator for Counting {
    fn rule<'m>(&'m self, _: RuleId, _: Cx<'m>, this: &Value<'m>) -> Option<Logical> {
        self.runs.fetch_add(this.exists().into(), Relaxed);
        Some(Logical::True)
    }

    fn formula<'m>(&'m self, _: FormulaId, _: Cx<'m>, _: &Value<'m>) -> Option<Value<'m>> {
        None
    }

    fn is_pure(&self) -> bool {
        self.is_pure
    }
}

#[test]
fn only_a_pure_evaluator_is_spared_runs() {
    let runs_on_three_frames = |is_pure| {
        let (runs, tables) = (Arc::default(), BackEnds::of("alike").compiled.tables().clone());
        let schema = Schema::new(tables, Counting { runs: Arc::clone(&runs), is_pure });
        let frames = (2..5).map(|id| format!("#{id}=FRAME(#1,#1,WIDTH(1.),'');"));
        let file =
            crate::file("ALIKE", &format!("#1=ARROW((0.),$);{}", frames.collect::<String>()));
        assert!(Model::parse(&schema, file).unwrap().validate().is_valid());
        runs.load(Relaxed)
    };
    assert_eq!([true, false].map(runs_on_three_frames), [12, 36]);
}
