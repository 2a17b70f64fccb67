//! The exact value of expressions, UNKNOWN apart from TRUE.

use std::collections::HashSet;
use std::fs;

use expressc_tests::{BackEnds, data, errors};
use step_runtime::schema::{AttributeKind, RuleId};
use step_runtime::{AccessError, Id, Logical, Model, Options};

fn verdicts(model: &Model, id: Id) -> Vec<(String, Result<Logical, AccessError>)> {
    let rules = (0..).map(RuleId).zip(model.schema().tables().rules.iter());
    rules
        .map(|(rule, row)| (row.label.to_string(), model.check(id, |cx, this| cx.rule(rule, this))))
        .collect()
}

#[test]
fn each_operator_gives_what_its_label_says() {
    let (schema, bytes) =
        (BackEnds::of("operators"), fs::read(data("rules/operators.stp")).unwrap());
    assert!(
        errors(&schema.validate(&bytes, &Options::new()))
            .iter()
            .all(|it| it.starts_with("#9 where"))
    );
    for model in schema.models(&bytes) {
        let is_wrong = |(label, verdict): &(String, Result<Logical, _>)| {
            !verdict
                .as_ref()
                .is_ok_and(|verdict| label.starts_with(&verdict.to_string().to_lowercase()))
        };
        let wrong: Vec<_> = verdicts(&model, Id(9)).into_iter().filter(is_wrong).collect();
        assert_eq!(wrong, []);
    }
}

#[test]
fn both_back_ends_agree_on_random_expressions_and_functions() {
    let (schema, bytes) = (BackEnds::of("random"), fs::read(data("random.stp")).unwrap());
    schema.validate(&bytes, &Options::new().partial(true));
    let [compiled, interpreted] = schema.models(&bytes);
    let attributes = compiled.schema().tables().attributes.iter();
    let derived: Vec<_> =
        attributes.filter(|it| matches!(it.kind, AttributeKind::Derived(_))).collect();

    let mut outcomes = HashSet::new();
    for id in (10..=14).map(Id) {
        for (mine, theirs) in verdicts(&compiled, id).into_iter().zip(verdicts(&interpreted, id)) {
            assert_eq!(mine, theirs, "{id}");
            outcomes.insert(mine.1.ok());
        }
        for attribute in &derived {
            let value = |model: &Model| model.record(id).unwrap().get(&attribute.name);
            assert_eq!(value(&compiled), value(&interpreted), "{id} {}", attribute.name);
        }
    }
    assert_eq!(outcomes.len(), 4, "TRUE, FALSE, UNKNOWN and not evaluated all occur");
}
