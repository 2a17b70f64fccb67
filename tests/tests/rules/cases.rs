//! The small cases of `data/cases/expected.jsonl`.

use std::collections::BTreeSet;
use std::fs;

use express_model::Loader;
use expressc_tests::{BackEnds, data, interpreted};
use serde_json::Value;
use step_runtime::{Code, Finding, Model, Options, Report};

fn cases(group: &str) -> Vec<Value> {
    let lines = fs::read_to_string(data("cases/expected.jsonl")).unwrap();
    let all = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let cases: Vec<_> = all.filter(|case| case["group"] == group).collect();
    assert!(!cases.is_empty());
    cases
}

fn argument(case: &Value, position: usize) -> std::path::PathBuf {
    data("cases").join(case["run"][position].as_str().unwrap())
}

fn strings(list: &Value) -> BTreeSet<String> {
    list.as_array().into_iter().flatten().map(|each| each.as_str().unwrap().to_owned()).collect()
}

/// `#7 entity.rule` for a broken rule, and `#7` for a malformed instance.
fn key(finding: &Finding) -> String {
    let rule = finding
        .rule
        .as_ref()
        .filter(|_| matches!(finding.code, Code::Where | Code::Unique | Code::Global));
    let words = finding
        .instance
        .map(|id| id.to_string())
        .into_iter()
        .chain(rule.map(|it| it.to_lowercase()));
    words.collect::<Vec<_>>().join(" ")
}

fn assert_expected(case: &Value, report: &Report) {
    let may_give_up = strings(&case["codes"]).contains(Code::NotEvaluated.as_str());
    let errors = report.errors().filter(|it| !may_give_up || it.code != Code::NotEvaluated);
    let expected = strings(&case["errors"]);
    // The cases don't say which rules a malformed instance breaks.
    let counts = |key: &String| key.split_once(' ').is_none_or(|(id, _)| !expected.contains(id));
    assert_eq!(
        errors.map(key).filter(counts).collect::<BTreeSet<_>>(),
        expected,
        "{}",
        case["run"]
    );
    let codes: BTreeSet<_> =
        report.findings.iter().map(|finding| finding.code.to_string()).collect();
    assert!(codes.is_superset(&strings(&case["codes"])), "{}: {codes:?}", case["run"]);
}

#[test]
fn expressions_constraints_and_verdicts_in_both_back_ends_and_the_reference() {
    for case in ["expressions", "constraints", "verdicts"].into_iter().flat_map(cases) {
        let schema = BackEnds::of(argument(&case, 3).file_stem().unwrap().to_str().unwrap());
        assert_expected(
            &case,
            &schema.verified(fs::read(argument(&case, 1)).unwrap(), &Options::new()),
        );
    }
}

#[test]
fn forms_of_values_and_files() {
    for case in cases("forms") {
        let schema = interpreted(Loader::new().file(argument(&case, 3)));
        assert_expected(&case, &Model::read(&schema, argument(&case, 1)).unwrap().validate());
    }
}

#[test]
fn faulty_schemas_are_reported_on_their_line() {
    for case in cases("faulty") {
        let compilation = Loader::new().file(argument(&case, 1)).check().unwrap();
        let found = compilation.diagnostics.iter().map(|diagnostic| {
            serde_json::json!([
                diagnostic.severity.as_str(),
                compilation.sources.location(diagnostic.span).line
            ])
        });
        assert_eq!(found.collect::<Vec<_>>(), [case["at"].clone()], "{}", case["run"]);
    }
}
