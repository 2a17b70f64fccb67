//! Small files that ask for a huge amount of work, because their instances are shared.

use step_pmi::{Id, Subject};

use crate::support::{read, reasons, showing};

fn repeated(id: u32, times: usize) -> String {
    vec![format!("#{id}"); times].join(",")
}

#[test]
fn a_tolerance_that_takes_too_much_reading_is_left_out_and_the_next_is_read() {
    let (label, datums, compartments) = ("A".repeat(100_000), repeated(1, 999), repeated(2, 999));
    let pmi = read(&format!(
        "#1=DATUM('','',#9,.F.,'{label}');
        #2=DATUM_REFERENCE_COMPARTMENT('','',#9,.F.,COMMON_DATUM_LIST(({datums})),$);
        #3=DATUM_SYSTEM('','',#9,.F.,({compartments}));
        #4=PARALLELISM_TOLERANCE('','',$,#9,(#3));#5=FLATNESS_TOLERANCE('','',$,#9);"
    ));
    assert_eq!(pmi.tolerances.iter().map(|it| it.instance).collect::<Vec<_>>(), [Id(5)]);
    let first = &pmi.omissions[0];
    assert_eq!((first.instance, first.subject), (Some(Id(4)), Subject::Meaning));
    assert!(first.reason.contains("too many parts"), "{first}");
}

#[test]
fn an_annotation_that_repeats_a_large_record_too_often_is_not_drawn() {
    let (name, curves, sets) = ("x".repeat(100_000), repeated(7, 200), repeated(8, 200));
    let pmi = showing(&format!(
        "#7=POLYLINE('{name}',(#3,#3));
        #8=GEOMETRIC_SET('',({curves}));#9=GEOMETRIC_SET('',({sets}));"
    ));
    assert_eq!(reasons(&pmi), "#1: it contains itself, or has too many parts\n");
    assert!(pmi.annotations[0].marks.is_empty());
}

#[test]
fn each_view_of_a_large_annotation_is_either_listed_or_left_out() {
    let ids = 100..400;
    let cameras: String =
        ids.clone().map(|id| format!("#{id}=CAMERA_MODEL_D3('',#4,#6);")).collect();
    let listed: String = ids.map(|id| format!(",#{id}")).collect();
    let pmi = showing(&format!(
        "#6=VIEW_VOLUME(.PARALLEL.,#3,0.,0.,.F.,0.,.F.,.F.,#3);{cameras}
        #7=DRAUGHTING_MODEL('',(#1{listed}),#3);
        #9=TEXT_LITERAL('','{}',#4,'baseline left',.RIGHT.,#5);",
        "x".repeat(100_000)
    ));
    assert!((1..100).contains(&pmi.views.len()), "{}", pmi.views.len());
    assert_eq!(pmi.views.len() + pmi.omissions.len(), 300);
}
