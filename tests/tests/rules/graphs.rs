//! Rewritten searches give what the searches as written give, and in linear time.

use std::fmt::Write as _;

use expressc_tests::{BackEnds, errors};
use step_runtime::{Id, Options};

const SHAPES: u64 = 9;

/// Shapes from #1, spaces from #21 and scenes from #31, linked at random.
fn random_file(seed: u64, may_have_cycles: bool) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut shapes_up_to = |last: u64| {
        let chosen: Vec<_> =
            (1..=last).filter(|_| rng.u8(..4) == 0).map(|id| format!("#{id}")).collect();
        chosen.join(",")
    };
    let mut records = String::new();
    for id in 1..=SHAPES {
        let parts = shapes_up_to(if may_have_cycles { SHAPES } else { id - 1 });
        writeln!(records, "#{id}=SHAPE({},({parts}));", id % 2).unwrap();
    }
    for id in 1..=4 {
        let (space, shows) = (1 + (id * seed) % 4, shapes_up_to(SHAPES));
        writeln!(records, "#2{id}=SPACE({});#3{id}=SCENE(#2{space},({shows}));", id % 2).unwrap();
    }
    crate::file("GRAPHS", &(records + "#35=ECHO(*,(#1),#31);"))
}

#[test]
fn a_walk_finds_the_same_instances_in_the_same_order() {
    let schema = BackEnds::of("graphs");
    for model in (0..40).flat_map(|seed| schema.models(random_file(seed, true))) {
        for shape in (1..=SHAPES).map(|id| model.record(Id(id)).unwrap()) {
            assert_eq!(shape.get("above").unwrap(), shape.get("above_plainly").unwrap());
        }
    }
}

#[test]
fn a_narrowed_query_finds_the_same_witnesses() {
    let schema = BackEnds::of("graphs");
    let mut broken = 0;
    for seed in 0..40 {
        let [joined, plain] = ["plain", "joined"].map(|allowed| {
            let report = schema.validate(random_file(seed, false), &Options::new().allow(allowed));
            report.findings.into_iter().map(|finding| finding.witnesses).collect::<Vec<_>>()
        });
        assert_eq!(joined, plain, "seed {seed}");
        broken += joined.len();
    }
    assert!(broken > 60);
}

/// Pair by pair, these would take 144 million steps, which is more than a rule may.
#[test]
fn thousands_of_spaces_stay_within_the_budget() {
    let triple = |id| format!("#{id}1=SHAPE(2,());#{id}2=SPACE(2);#{id}3=SCENE(#{id}2,(#{id}1));");
    let file = crate::file("GRAPHS", &(1..=12_000).map(triple).collect::<String>());
    let options =
        Options::new().allow("plain").allow("joined.by_member").allow("joined.by_reference");
    assert_eq!(errors(&BackEnds::of("graphs").validate(file, &options)), [""; 0]);
}

/// There are 2^60 paths from the bottom of this ladder to its top.
#[test]
fn a_walk_visits_each_instance_once() {
    let rung = |id| format!("#{id}0=SHAPE(0,(#{0}0,#{0}1));#{id}1=SHAPE(0,(#{0}0,#{0}1));", id + 1);
    let records = (1..=60).map(rung).collect::<String>() + "#610=SHAPE(0,());#611=SHAPE(0,());";
    for model in BackEnds::of("graphs").models(crate::file("GRAPHS", &records)) {
        let above = model.record(Id(610)).unwrap().get("above").unwrap();
        assert!(matches!(above, step_runtime::Parameter::List(all) if all.len() == 120));
    }
}

#[test]
fn a_join_loses_nothing_that_the_query_as_written_finds() {
    let records =
        "#1=SIGN($);#2=MAST(#1);#3=ROW(());#4=GRID((()));#5=STOP(#6);#6=STOP(#5);#7=BUS(#5);";
    let report = BackEnds::of("joins").validate(crate::file("JOINS", records), &Options::new());
    assert_eq!((errors(&report), report.checked), (vec![], 5));
}
