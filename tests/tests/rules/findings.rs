//! What findings say.

use std::num::NonZeroUsize;

use expressc_tests::{BackEnds, errors};
use step_runtime::{Id, Model, Options, Report};

fn validate(records: &str, options: &Options) -> Report {
    BackEnds::of("shelving").validate(crate::file("SHELVING", records), options)
}

const FAULTY: &str = "\
#1=BOOK(6.,'1');
#2=BOOK(7,'1');
#3=JAR(-1.);
#4=SHELF((#1,#2,#3,#3));
#5=SHELF(());
#6=CRATE((#1,#3,LOAD(12.),1.,#99,$));
#7=CRATE(#1);
#8=SHELVE(());
#9=BOOK(1.);
#10=(CRATE(())SHELF((#9)));
#11=SHELF($);
#11=SHELF(());";

#[test]
fn each_kind_of_finding_explains_itself() {
    insta::assert_snapshot!(validate(FAULTY, &Options::new()));
}

#[test]
fn a_global_rule_names_its_offenders() {
    let report = validate("#1=SHELF(());#2=SHELF(());#3=CRATE(());#4=CRATE(());", &Options::new());
    assert_eq!(errors(&report), ["global no_empty_shelf.wr1", "global one_crate.1"]);
    assert_eq!(report.findings[0].witnesses, [Id(1), Id(2)]);
    assert_eq!(report.findings[1].witnesses, [Id(3), Id(4)]);
}

#[test]
fn a_mistyped_value_is_reported_once_and_reads_as_indeterminate() {
    let report = validate("#1=JAR('heavy');#2=SHELF((#1));", &Options::new());
    assert_eq!(errors(&report), ["#1 type"]);
}

#[test]
fn unset_values_never_clash() {
    assert!(validate("#1=BOOK(1.,$);#2=BOOK(1.,$);#3=SHELF((#1,#2));", &Options::new()).is_valid());
}

#[test]
fn a_rule_is_allowed_by_its_name_in_any_case_or_by_its_owner() {
    let options = Options::new()
        .allow("ITEM.Shelved")
        .allow("item.home")
        .allow("mass")
        .allow("book.one_copy");
    assert!(validate("#1=BOOK(-1.,'1');#2=BOOK(1.,'1');", &options).is_valid());
}

#[test]
fn a_misspelt_rule_is_refused_with_the_likely_name() {
    let model = Model::new(&BackEnds::of("shelving").compiled);
    let refusal = model.validate_with(&Options::new().allow("shelf.ligth")).unwrap_err();
    assert_eq!(refusal.suggestion.as_deref(), Some("shelf.light"));
}

#[test]
fn findings_do_not_depend_on_the_number_of_threads() {
    let records: String =
        (1..2000).map(|id| format!("#{id}=BOOK({}.,'{}');\n", id % 3, id % 7)).collect();
    let with = |jobs| validate(&records, &Options::new().jobs(NonZeroUsize::new(jobs).unwrap()));
    assert!(with(1).findings.len() > 2000);
    assert_eq!(with(1), with(5));
}
