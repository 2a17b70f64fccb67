//! The findings on published STEP files are exactly those of `data/step_findings.tsv`.

use std::collections::BTreeMap;
use std::fs;

use express_model::Loader;
use expressc_tests::{corpus, data, interpreted, long_form};
use step_runtime::Model;

/// How many findings each rule, or each code that has no rule, gives.
type Counts = BTreeMap<String, usize>;

fn expected(file: &str) -> Counts {
    let table = fs::read_to_string(data("step_findings.tsv")).unwrap();
    let rows = table.lines().filter(|line| !line.starts_with('#')).skip(1);
    rows.filter_map(|row| match row.split('\t').collect::<Vec<_>>()[..] {
        [name, finding, count, _fault, _reason] => {
            (name == file).then(|| (finding.to_owned(), count.parse().unwrap()))
        }
        _ => panic!("not five columns: {row}"),
    })
    .collect()
}

fn found(model: &Model) -> Counts {
    let mut counts = Counts::new();
    for finding in model.validate().findings {
        let name = finding.rule.as_deref().unwrap_or(finding.code.as_str());
        *counts.entry(name.to_ascii_lowercase()).or_default() += 1;
    }
    counts
}

fn check(schema: &str, files: &[&str]) {
    let schema = interpreted(long_form(schema));
    for file in files {
        let model = Model::read(&schema, corpus(&format!("step/{file}.stp"))).unwrap();
        assert_eq!(found(&model), expected(file), "{file}");
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn ap203() {
    check("ap203", &["ventilator"]);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn ap203_second_edition() {
    check("ap203e2", &["io1-tu-203"]);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn ap214() {
    check("ap214", &["as1-oc-214", "dm1-id-214", "io1-cm-214"]);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn ap242() {
    check(
        "ap242",
        &["nist_ctc_01_asme1_ap242", "nist_ctc_02_asme1_ap242", "nist_ctc_04_asme1_ap242"],
    );
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn a_leader_callout_under_the_aics_and_under_ap242() {
    let aics = Loader::new()
        .file(data("cases/draughting/callouts.exp"))
        .include_dir(corpus("schemas/aic"))
        .include_dir(corpus("schemas/resources"));
    for (name, schema) in [("aic", interpreted(aics)), ("ap242", interpreted(long_form("ap242")))] {
        let model = Model::read(&schema, data("cases/draughting/leader_callout.stp")).unwrap();
        assert_eq!(found(&model), expected(&format!("leader_callout/{name}")), "{name}");
    }
}
