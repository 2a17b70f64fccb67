//! Inputs on which a careless reader would overflow its stack or take quadratic time.

use step_runtime::{Code, Model, limits};

use crate::support::{codes, file, graph, read, readable};

const MANY: usize = 50_000;

#[test]
fn deep_nesting_costs_one_record() {
    for opening in ["(", "T("] {
        let nested = |depth| format!("#1=V({}1{});", opening.repeat(depth), ")".repeat(depth));
        assert_eq!(codes(&read(file(nested(usize::from(limits::NESTING) - 1)))), []);
        let model = read(file(nested(MANY) + "#2=V();"));
        assert_eq!((readable(&model), codes(&model)), ("#2=V();".into(), vec![Code::Syntax]));
    }
}

#[test]
fn faults_that_each_reach_the_end_of_the_file_are_each_reported() {
    let tail = format!("*/ {},);", ",1".repeat(MANY).split_off(1));
    for (opening, tail) in
        [("V(/*", ""), ("V(/*", &tail), ("V('a", ""), (r"\S\';", ""), (r"V('\S\'',/*", "*/")]
    {
        let records: String = (0..MANY).map(|n| format!("#{n}={opening}\n")).collect();
        let model = Model::parse(&graph(), file(records + tail)).unwrap();
        assert_eq!(codes(&model), [Code::Syntax; MANY], "{opening}");
    }
}

#[test]
fn endless_garbage_is_not_all_listed() {
    let model = read(file("junk;\n".repeat(MANY) + "#1=V();"));
    assert_eq!(model.read_findings().len(), limits::STRAY_FINDINGS);
    assert_eq!(readable(&model), "#1=V();");
}

#[test]
fn no_message_echoes_a_long_text() {
    let long = "A".repeat(MANY);
    let data = format!(
        "#1={long}();#2=NODE(.{long}.,'{long}',{long}(1));#3=NODE({long});#4=({});{long}",
        "NODE('',$,())B()".repeat(MANY / 10)
    );
    let text = String::from_utf8(file(data)).unwrap().replace("GRAPH", &long);
    let report = Model::parse(&graph(), text).unwrap().validate();
    assert!(report.findings.len() >= 8, "{report}");
    assert!(report.findings.iter().all(|finding| finding.message.len() < 300));
}
