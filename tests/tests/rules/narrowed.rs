//! A `NUMBER` that is redeclared as `INTEGER` is still written as a real.

use expressc_tests::{BackEnds, errors};
use step_runtime::{Id, Options, Parameter};

fn faults(records: &str) -> Vec<String> {
    errors(&BackEnds::of("narrowed").validate(crate::file("NARROWED", records), &Options::new()))
}

#[test]
fn a_whole_number_may_have_a_point_or_not() {
    assert_eq!(faults("#1=HEAD_COUNT(3.,(1.,2.));#2=HEAD_COUNT(3,(1,2));"), [""; 0]);
}

#[test]
fn rules_see_the_integer() {
    assert_eq!(
        faults("#1=HEAD_COUNT(4.,());#2=HEAD_COUNT(-1.,());"),
        ["#1 where head_count.unpaired", "#2 where tally.counted"]
    );
}

#[test]
fn a_fraction_is_mistyped_and_so_is_a_real_for_a_plain_integer() {
    assert_eq!(
        faults("#1=HEAD_COUNT(3.5,());#2=HEAD_COUNT(3.,(0.5));#3=SERIAL(3.);"),
        ["#1 type", "#2 type", "#3 type"]
    );
}

#[test]
fn it_is_read_as_an_integer_and_keeps_its_point() {
    for model in BackEnds::of("narrowed").models(crate::file("NARROWED", "#1=HEAD_COUNT(3.,(1.));"))
    {
        let record = model.record(Id(1)).unwrap();
        assert_eq!(record.get("amount"), Ok(Parameter::Integer(3)));
        assert_eq!(record.get("history"), Ok(Parameter::List(vec![Parameter::Integer(1)])));
        assert!(record.to_string().contains("(3.,(1.))"), "{record}");
    }
}
