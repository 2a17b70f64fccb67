//! A rule that passes a limit is reported, and never passes, hangs or overflows the stack.

use expressc_tests::{BackEnds, errors};
use step_runtime::{NotEvaluated, Options, Report};

fn validate(records: &str) -> Report {
    BackEnds::of("runaway").validate(crate::file("RUNAWAY", records), &Options::new())
}

#[test]
fn each_limit_is_named() {
    for (record, cause) in [
        ("#1=LOOP(1);", NotEvaluated::Steps),
        ("#1=RECURSION(1);", NotEvaluated::Depth),
        ("#1=LONG_TEXT(99);", NotEvaluated::Size),
        ("#1=LONG_LIST(999999999999);", NotEvaluated::Size),
        ("#1=NESTING(999999);", NotEvaluated::Size),
        ("#1=OVERFLOW(1.E200);", NotEvaluated::Overflow),
        ("#1=CHAINED(#1);", NotEvaluated::Cycle),
    ] {
        let report = validate(record);
        assert_eq!(report.findings.len(), 1, "{report}");
        assert_eq!(report.findings[0].code.as_str(), "not-evaluated");
        assert!(report.findings[0].message.ends_with(&cause.to_string()), "{report}");
    }
}

#[test]
fn the_same_rules_pass_within_the_limits() {
    let report =
        validate("#1=LONG_TEXT(9);#2=LONG_LIST(9);#3=NESTING(9);#4=OVERFLOW(9.);#5=CHAINED($);");
    assert_eq!((report.findings.len(), report.checked), (0, 5));
}

#[test]
fn a_long_chain_is_evaluated_from_its_far_end() {
    let links: String = (1..20_000).map(|id| format!("#{id}=CHAINED(#{});", id + 1)).collect();
    assert_eq!(errors(&validate(&(links + "#20000=CHAINED($);"))), ["#1 where chained.ends"]);
}
