//! The exact value of expressions, UNKNOWN apart from TRUE.

use std::fs;

use expressc_tests::{BackEnds, data, errors};
use step_runtime::schema::RuleId;
use step_runtime::{AccessError, Id, Logical, Model, Options};

fn verdicts(model: &Model, id: Id) -> Vec<(String, Result<Logical, AccessError>)> {
    let rules = (0..).map(RuleId).zip(model.schema().tables().rules.iter());
    rules
        .map(|(rule, row)| (row.label.to_string(), model.check(id, |cx, this| cx.rule(rule, this))))
        .collect()
}

#[test]
fn each_operator_gives_what_its_label_says() {
    assert_labels("operators");
}

#[test]
fn each_corner_of_the_standard_gives_what_its_label_says() {
    assert_labels("standard");
}

fn assert_labels(name: &str) {
    let (schema, bytes) =
        (BackEnds::of(name), fs::read(data(&format!("rules/{name}.stp"))).unwrap());
    assert!(
        errors(&schema.validate(&bytes, &Options::new()))
            .iter()
            .all(|it| it.starts_with("#9 where"))
    );
    let reference = Model::parse(&schema.reference, &bytes).unwrap();
    for model in schema.models(&bytes).into_iter().chain([reference]) {
        let is_wrong = |(label, verdict): &(String, Result<Logical, _>)| {
            !verdict
                .as_ref()
                .is_ok_and(|verdict| label.starts_with(&verdict.to_string().to_lowercase()))
        };
        let wrong: Vec<_> = verdicts(&model, Id(9)).into_iter().filter(is_wrong).collect();
        assert_eq!(wrong, []);
    }
}
