use serde_json::{Value, json};
use step_check::report::FileReport;
use step_runtime::Id;

use crate::house::{HOSTILE, NORTH, check, explanation, finding_on, house};

fn parse(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_finding_has_its_explanation_causes_and_owner() {
    let mut checked = check(&house());
    let finding = finding_on(&mut checked, 3);
    (finding.because, finding.caused_by) = (explanation("SELF", "-4.5"), vec![Id(20)]);
    let because = finding.because.as_mut().unwrap();
    (because.remark, because.is_cut_short) = (Some("Sizes are positive.".into()), true);
    because.steps.push(Default::default());

    let lines = parse(&FileReport::new("a.ifc", &checked).to_json());
    let on = |instance: u64| lines.iter().find(|line| line["instance"] == instance).unwrap();
    let expected = json!({
        "because": [
            { "depth": 0, "expression": "SELF", "value": "-4.5", "instances": [3] },
            { "depth": 0, "expression": "", "value": "" },
        ],
        "remark": "Sizes are positive.",
        "cut_short": true,
        "caused_by": [20],
        "owner": { "instance": 5, "entity": "IfcWall", "name": "North wall", "global_id": NORTH },
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!((&on(3)[key], on(20).get(key)), (value, None), "{key}");
    }
    assert_eq!(lines.last().unwrap()["summary"]["errors"], 4);
}

#[test]
fn a_name_stays_text() {
    let checked = check(&format!("#1=BOX(0.,1.);#2=SHAPE((#1));#3=IFCWALL('w',$,'{HOSTILE}',#2);"));
    let json = FileReport::new("a.ifc", &checked).to_json();
    assert!(!json.contains(['\x1b', '\u{202e}']), "{json}");
    let name = parse(&json)[0]["owner"]["name"].as_str().unwrap().to_owned();
    assert!(name.contains("\x1b[2J\u{202e}"), "{name}");
}
