//! Many findings that all lead to one large value.

use step_check::explain::Explain;
use step_check::report::{FileReport, Html, TextStyle};
use step_check::{Checked, Checker, Source};
use step_runtime::{Input, Options};

use crate::house::file;

fn check(checker: Checker, text: String) -> Checked {
    checker.check_input(Input::new(text.into_bytes()).unwrap(), &Options::new()).unwrap()
}

#[test]
fn explaining_every_finding_does_not_read_a_shared_record_for_each() {
    let folder = tempfile::tempdir().unwrap();
    let schema = folder.path().join("s.exp");
    let text = "SCHEMA s; ENTITY page; words : STRING; n : INTEGER; END_ENTITY;
        ENTITY link; target : page; WHERE wr1 : number_of(target) > 0; END_ENTITY;
        FUNCTION number_of(p : page) : INTEGER; RETURN (p.n + 0); END_FUNCTION; END_SCHEMA;";
    std::fs::write(&schema, text).unwrap();
    let links: String = (2..2002).map(|id| format!("#{id}=LINK(#1);")).collect();
    let records = format!("#1=PAGE('{}',0);{links}", "x".repeat(100_000));
    let checker = Checker::new().schema(Source::File(schema)).explain(Explain::All);
    let checked = check(checker, file("S", &records));

    let all = checked.report.findings.iter().map(|it| it.because.as_ref().unwrap());
    let (cut, whole): (Vec<_>, Vec<_>) = all.partition(|it| it.is_cut_short);
    assert_eq!(cut.len() + whole.len(), 2000);
    assert!((10..1000).contains(&whole.len()), "{}", whole.len());
    assert!(cut.iter().all(|it| !it.steps.is_empty()));
    let mut html = Html::new();
    html.add(&FileReport::new("s.stp", &checked));
    assert!(html.to_page().contains("ran out of its budget"));
}

#[test]
fn the_products_that_share_a_shape_are_not_counted_for_every_fault_in_it() {
    let folder = tempfile::tempdir().unwrap();
    let schema = folder.path().join("s.exp");
    let text = "SCHEMA s; ENTITY point; x : INTEGER; WHERE wr1 : x > 0; END_ENTITY;
        ENTITY shape; items : LIST OF point; END_ENTITY;
        ENTITY product; name : STRING; form : shape; END_ENTITY; END_SCHEMA;";
    std::fs::write(&schema, text).unwrap();
    let pair = |n| format!("#{n}=POINT(0);#{}=PRODUCT('p',#1);\n", n + 5000);
    let points: Vec<_> = (2..1202).map(|n| format!("#{n}")).collect();
    let records =
        (2..1202).map(pair).collect::<String>() + &format!("#1=SHAPE(({}));", points.join(","));
    let checker = Checker::new().schema(Source::File(schema)).explain(Explain::All);
    let checked = check(checker, file("S", &records));

    let mut style = TextStyle::default();
    style.prints_every_explanation = true;
    let text = FileReport::new("s.stp", &checked).to_text(style);
    let [counted, uncounted] = ["and 1199 other products", "and perhaps other products"]
        .map(|it| text.matches(it).count());
    assert!(counted > 0 && uncounted > 0 && counted + uncounted == 1200, "{counted}, {uncounted}");
}
