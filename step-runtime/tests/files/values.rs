//! Any value that a model accepts is written, and read back exactly.

use proptest::prelude::*;
use proptest::sample::select;
use step_runtime::{Binary, Model, Parameter, Schema, limits};

use crate::support::{codes, file, first_value, read, seeded};

fn round_trip(value: &Parameter) -> Parameter {
    let mut model = Model::new(&Schema::empty());
    model.insert_record("V", &[value.clone(), Parameter::String(",".into())]).unwrap();
    let bytes = model.to_bytes().unwrap();
    assert!(bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')));
    let again = read(bytes);
    assert_eq!(codes(&again), []);
    first_value(&again).unwrap()
}

fn bits(value: Option<Parameter>) -> Option<u64> {
    if let Some(Parameter::Real(real)) = value { Some(real.to_bits()) } else { None }
}

fn strings() -> impl Strategy<Value = String> {
    let tricky =
        ["'", "\\", r"\S\", r"\X2\", r"\X0\", r"\N\", "00E9", ",", ")", "\n", "/*", ";#2="];
    let piece = prop_oneof![
        any::<char>().prop_map(String::from),
        select(tricky.to_vec()).prop_map(String::from)
    ];
    prop::collection::vec(piece, 0..12).prop_map(|pieces| pieces.concat())
}

fn reals() -> impl Strategy<Value = f64> {
    let any_bits = any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |it| it.is_finite());
    prop_oneof![any_bits, -1e6..1e6, any::<i32>().prop_map(|n| f64::from(n) / 1000.0)]
}

fn parameters() -> impl Strategy<Value = Parameter> {
    let leaf = prop_oneof![
        Just(Parameter::Unset),
        Just(Parameter::Derived),
        (any::<i64>(), 0..64).prop_map(|(n, shift)| Parameter::Integer(n >> shift)),
        reals().prop_map(Parameter::Real),
        strings().prop_map(Parameter::String),
        prop::collection::vec(any::<bool>(), 0..40).prop_map(|it| Parameter::Binary(Binary(it))),
        "[A-Z_][A-Z0-9_]{0,5}".prop_map(Parameter::Enumeration),
    ];
    leaf.prop_recursive(3, 12, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Parameter::List),
            inner.prop_map(|value| Parameter::typed("T", value)),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn strings_survive(text in strings()) {
        let value = Parameter::String(text);
        prop_assert_eq!(round_trip(&value), value);
    }

    #[test]
    fn reals_survive_in_the_fewest_digits(real in reals()) {
        prop_assert_eq!(bits(Some(round_trip(&Parameter::Real(real)))), Some(real.to_bits()));
        let text = Parameter::Real(real).to_string();
        let digits = text.split('E').next().unwrap().replace(['-', '.'], "").trim_matches('0').len();
        let shorter = digits.checked_sub(2).map(|decimals| format!("{real:.decimals$e}").parse());
        prop_assert_ne!(shorter, Some(Ok(real)));
    }

    #[test]
    fn decimals_are_rounded_rightly(text in r"-?[0-9]{1,12}\.[0-9]{0,12}(E-?[0-9]{1,2})?") {
        let value = first_value(&read(file(format!("#1=V({text});"))));
        prop_assert_eq!(bits(value), Some(text.parse::<f64>()?.to_bits()));
    }

    #[test]
    fn nested_values_survive(value in parameters()) {
        prop_assert_eq!(round_trip(&value), value);
    }
}

#[test]
fn every_character_survives() {
    let value = Parameter::String(('\0'..=char::MAX).collect());
    assert!(round_trip(&value) == value);
}

#[test]
fn numbers_at_the_edges_survive() {
    for integer in [i64::MIN, i64::MAX, 1 << 47, -(1 << 47), 10i64.pow(18), 10i64.pow(18) - 1] {
        assert_eq!(round_trip(&Parameter::Integer(integer)), Parameter::Integer(integer));
    }
    for (real, text) in [
        (-0.0, "-0."),
        (100.0, "100."),
        (1e-5, "1.E-5"),
        (1e15, "1.E15"),
        (5e-324, "5.E-324"),
        (f64::MAX, "1.7976931348623157E308"),
    ] {
        assert_eq!(Parameter::Real(real).to_string(), text);
        assert_eq!(bits(Some(round_trip(&Parameter::Real(real)))), Some(real.to_bits()));
    }
}

#[test]
fn a_value_that_would_not_read_back_is_refused() {
    let nested =
        |depth| (1..depth).fold(Parameter::List(vec![]), |it, _| Parameter::List(vec![it]));
    assert_eq!(round_trip(&nested(limits::NESTING - 1)), nested(limits::NESTING - 1));
    for value in [
        Parameter::Real(f64::NAN),
        Parameter::List(vec![Parameter::Real(f64::NEG_INFINITY)]),
        Parameter::Enumeration("A B".into()),
        Parameter::typed("2D", Parameter::Unset),
        Parameter::Foreign("#12".into()),
        Parameter::Built(vec![], vec![]),
        nested(limits::NESTING),
    ] {
        let mut model = Model::new(&Schema::empty());
        assert!(model.insert_record("V", std::slice::from_ref(&value)).is_err(), "{value}");
        assert!(model.is_empty());
    }
}
