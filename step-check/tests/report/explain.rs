//! `because` and `caused_by`, on the rules of `yard.exp`.

use std::sync::LazyLock;

use step_check::explain::{self, Explain};
use step_check::report::{FileReport, TextStyle};
use step_check::{Checked, Checker, Source};
use step_runtime::{Finding, Id, Input, Options};

use crate::house::{HOSTILE, file};

static CHECKER: LazyLock<Checker> = LazyLock::new(|| {
    let schema = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/report/yard.exp");
    Checker::new().schema(Source::File(schema.into())).explain(Explain::First(2))
});

fn input(records: &str) -> Input<'static> {
    Input::new(file("YARD", records).into_bytes()).unwrap()
}

fn check(records: &str) -> Checked {
    CHECKER.check_input(input(records), &Options::new()).unwrap()
}

#[track_caller]
fn first<'c>(checked: &'c Checked, rule: &str) -> &'c Finding {
    let mut findings = checked.report.findings.iter();
    findings.find(|it| it.rule.as_deref() == Some(rule)).expect(rule)
}

#[track_caller]
fn why(checked: &Checked, rule: &str) -> Vec<String> {
    explain::lines(first(checked, rule).because.as_ref().unwrap())
}

/// `#1` to `#count`, each a crate of the weight that `weight` gives, and a list of them all.
fn crates(count: u32, weight: impl Fn(u32) -> f64) -> (String, String) {
    let records = (1..=count).map(|n| format!("#{n}=CRATE('c{n}',{:.2});", weight(n))).collect();
    (records, (1..=count).map(|n| format!("#{n}")).collect::<Vec<_>>().join(","))
}

#[test]
fn each_way_to_write_a_rule_is_explained() {
    let checked = check(include_str!("yard.records"));
    let mut text = String::new();
    for finding in &checked.report.findings {
        let lines = finding.because.iter().flat_map(|it| explain::lines(it));
        text += &lines.fold(finding.message.clone(), |all, line| format!("{all}\n  {line}"));
        text.push('\n');
    }
    assert_eq!(text, include_str!("yard.txt"), "{text}");
}

#[test]
fn a_step_has_its_part_of_the_rule_without_schema_prefixes_and_its_instances() {
    let checked = check("#1=CRATE('a',9.);#2=BERTH(#1,230,2.);");
    let step = &first(&checked, "berth.fitted").because.as_ref().unwrap().steps[0];
    assert_eq!(step.expression, "'COOLER' IN TYPEOF(held)");
    assert_eq!(step.instances, [Id(2), Id(1)]);
}

#[test]
fn text_quotes_the_record_to_mend() {
    let records = "#1=DEPOT('home');\n#2=DOCK(#1);\n#3=BOOKING(#2,.F.);";
    let (checked, input) = (check(records), input(records));
    let text = FileReport::new("a.stp", &checked).quoting(&input).to_text(TextStyle::default());
    assert!(text.contains("3 | #2=DOCK(#1);\n      4 | #3=BOOKING(#2,.F.);\n"), "{text}");
}

#[test]
fn a_rule_that_read_a_faulty_value_names_its_holder() {
    for (records, rule, holder, words) in [
        ("#2=SORTED('cold',#404);", "sorted.by_case", 2, "refers to #404, which is not there"),
        ("#2=SORTED('cold',$);", "sorted.by_case", 2, "#2.held must be a cooler, but is not set"),
        ("#2=SORTED('cold',7);", "sorted.by_case", 2, "is 7, which is of the wrong type"),
        ("#1=CRATE(5,1.);#2=QUERIED((#1));", "queried.has_figs", 1, "#1.label is 5, which is"),
        ("#2=LOOPED((#404));", "looped.search", 2, "#2.crates[1] is missing or of the wrong type"),
    ] {
        let checked = check(records);
        assert_eq!(first(&checked, rule).caused_by, [Id(holder)], "{records}");
        let lines = why(&checked, rule).join("\n");
        assert!(lines.contains(words), "{lines}");
    }
}

#[test]
fn a_fault_that_the_rule_did_not_read_is_no_cause() {
    let checked = check("#1=CRATE($,70.);#2=QUERIED((#1));");
    assert_eq!(first(&checked, "queried.none_heavy").caused_by, []);
    assert_eq!(first(&checked, "queried.has_figs").caused_by, [Id(1)]);
}

#[test]
fn a_member_that_is_listed_twice_is_not_its_own_twin() {
    let checked = check("#1=CRATE('a',4.);#2=LOOPED((#1,#1));");
    assert!(why(&checked, "looped.set_of_labels")[2].ends_with("#1 is listed more than once"));
}

#[test]
fn a_long_cycle_is_explained_by_the_reference_that_closes_it() {
    let links: String = (1..=60).map(|n| format!("#{n}=LINK(#{});", n % 60 + 1)).collect();
    let checked = check(&links);
    for rule in ["link.ends", "link.ends_by_loop"] {
        let lines = why(&checked, rule);
        assert!(lines.len() == 2 && lines[1].contains("#60.next must not be"), "{lines:?}");
    }
}

#[test]
fn a_long_list_is_explained_in_a_few_short_lines() {
    let (records, list) = crates(3_000, |n| if n == 2_999 { 99.0 } else { 4.0 });
    let checked = check(&format!("{records}#9001=LOOPED(({list}));#9002=SUMMED(({list}),1.);"));
    for rule in ["looped.flag", "looped.conjunction", "looped.largest"] {
        assert!(why(&checked, rule)[1].contains("#2999.weight"), "{rule}");
    }
    for because in checked.report.findings.iter().filter_map(|it| it.because.as_ref()) {
        let lines = explain::lines(because);
        assert!(lines.len() <= 7 && lines.iter().all(|it| it.len() < 200), "{lines:?}");
    }
}

#[test]
fn where_the_budget_runs_out_the_steps_so_far_are_given() {
    let (records, list) = crates(100, |n| if n == 100 { 1.0 } else { 4.0 });
    let checked = check(&format!("{records}#9001=LOOPED(({list}));"));
    let lines = why(&checked, "looped.recursion");
    assert_eq!(lines[0], "because light_from(#9001.crates, 1) is FALSE:");
    assert!(
        lines.len() <= 7 && lines.last().unwrap().contains("ran out of its budget"),
        "{lines:?}"
    );
}

#[test]
fn a_value_stays_text() {
    let checked = check(&format!("#1=DEPOT('{HOSTILE}');#2=DEPOT('it''s #1');"));
    let report = FileReport::new("a.stp", &checked);
    let text = report.to_text(TextStyle::default());
    assert!(text.contains("#1.name is '</script>"), "{text}");
    assert!(!(text + &report.to_json()).contains(['\x1b', '\u{202e}']));
    let steps = &first(&checked, "has_home.wr1").because.as_ref().unwrap().steps;
    assert_eq!(
        (&*steps[2].value, &*steps[2].instances),
        ("and #2.name is 'it''s #1'", &[Id(2)][..])
    );
}

#[test]
fn of_two_attributes_with_one_name_the_one_that_is_meant_is_named() {
    for record in ["#1=DOCKET($,'Ann');", "#1=(DOCKET()RECEIVER('Ann')SENDER($));"] {
        let checked = check(record);
        let expected = r"because #1\receiver.name must not be set, but is 'Ann'";
        assert_eq!(why(&checked, "docket.open"), [expected]);
        let expected = r"because #1\sender.name must be set, but it is not";
        assert_eq!(why(&checked, "docket.signed"), [expected]);
    }
    let mistyped = why(&check("#1=DOCKET(7,$);"), "docket.signed");
    assert!(mistyped[0].ends_with("is 7, which is of the wrong type"), "{mistyped:?}");
}

#[test]
fn a_product_of_vectors_is_explained_by_them_and_not_by_its_terms() {
    let checked = check("#1=RAMP((3.,4.));");
    assert_eq!(why(&checked, "ramp.flat")[1..], ["  #1.rise is (3.0, 4.0)"]);
    assert_eq!(why(&checked, "ramp.level")[1..], ["  #1.lean is worked out from #1=RAMP((3.,4.))"]);
}
