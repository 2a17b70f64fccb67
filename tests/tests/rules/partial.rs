//! A rule whose result could depend on an unknown instance is neither passed nor broken.

use expressc_tests::{BackEnds, errors};
use step_runtime::{Options, Report};

fn validate(records: &str, is_partial: bool) -> Report {
    let options = Options::new().partial(is_partial).allow("one_crate").allow("no_empty_shelf");
    BackEnds::of("shelving").validate(crate::file("SHELVING", records), &options)
}

fn counts(report: &Report) -> (usize, usize, usize) {
    (report.unknown, report.checked, report.unchecked)
}

#[test]
fn an_unknown_member_leaves_only_the_rule_that_looks_at_it_unchecked() {
    let report = validate("#1=VASE(9.);#2=SHELF((#1));", true);
    assert_eq!((report.findings.len(), counts(&report)), (0, (1, 1, 2)));
}

#[test]
fn a_known_offender_settles_a_rule_whatever_the_unknown_members_are() {
    let report = validate("#1=VASE(9.);#2=JAR(9.);#3=SHELF((#1,#2));", true);
    assert_eq!(errors(&report), ["#3 where shelf.light"]);
    assert_eq!(report.findings[0].witnesses, [step_runtime::Id(2)]);
}

#[test]
fn an_unknown_user_leaves_usedin_and_inverses_unchecked() {
    let report = validate("#1=JAR(1.);#2=RACK((#1));", true);
    assert_eq!((report.findings.len(), counts(&report)), (0, (1, 1, 2)));
    let alone = validate("#1=JAR(1.);#2=RACK(());", true);
    assert_eq!(errors(&alone), ["#1 inverse item.home", "#1 where item.shelved"]);
}

#[test]
fn the_known_parts_of_a_complex_instance_are_checked() {
    let report = validate("#1=(GLAZED('x')ITEM(-1.)JAR());#2=SHELF((#1));", true);
    assert_eq!((errors(&report), report.unknown), (vec!["#1 where mass.positive".to_owned()], 1));
}

#[test]
fn a_value_that_an_unknown_part_derives_is_unknown() {
    let report = validate("#1=(GLAZED()ITEM(*)JAR());#2=SHELF((#1));", true);
    assert_eq!((report.findings.len(), report.unchecked), (0, 2));
}

#[test]
fn without_partial_an_unknown_or_unreadable_record_is_the_only_error() {
    assert_eq!(errors(&validate("#1=JAR(1.);#2=RACK((#1));", false)), ["#2 unknown-entity"]);
    let report = validate("#1=JAR(1.);#2=SHELF((#1),,);", false);
    assert_eq!((errors(&report), report.unchecked), (vec!["#2 syntax".to_owned()], 2));
}

#[test]
fn a_population_may_have_unknown_members() {
    let schema = BackEnds::of("shelving");
    let file = crate::file("SHELVING", "#1=RACK();#2=SHELF(());#3=CRATE(());");
    let report = schema.validate(file, &Options::new().partial(true));
    assert_eq!(
        (errors(&report), report.unchecked),
        (vec!["global no_empty_shelf.wr1".to_owned()], 1)
    );
}

#[test]
fn an_unknown_part_may_be_what_a_select_admits() {
    let report = validate("#1=(ITEM(1.)VASE());#2=SHELF((#1));#3=LABEL(#1);", true);
    assert_eq!((report.findings.len(), report.unchecked), (0, 1));
}

#[test]
fn an_unknown_instance_may_be_of_an_entity_that_only_a_string_names() {
    for vase in ["VASE(1.)", "(ITEM(1.)VASE())"] {
        let report = validate(&format!("#1={vase};#2=SHELF((#1));#3=SAUCER(#1);"), true);
        assert_eq!(errors(&report), [""; 0]);
        let alone = validate(&format!("#1={vase};#2=SHELF((#1));"), true);
        assert_eq!(report.unchecked, alone.unchecked + 1, "the saucer's rule is unchecked");
    }
    let known = validate("#1=JAR(1.);#2=SHELF((#1));#3=SAUCER(#1);", true);
    assert_eq!(errors(&known), ["#3 where saucer.for_pots"]);
}
