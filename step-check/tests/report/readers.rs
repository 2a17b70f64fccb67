//! The BCF archive, as `bcf-client` reads it.

use std::process::Command;
use std::time::{Duration, SystemTime};

use serde_json::{Value, json};
use step_check::report::{Bcf, FileReport};

use crate::house::{BACK, FRONT, HOSTILE, NORTH, check, explanation, finding_on, house};

fn read(bcf: &Bcf) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("issues.bcf");
    let created = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    std::fs::write(&path, bcf.to_bytes(created).unwrap()).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/report/read_bcf.py");
    let output = Command::new("python3").arg(script).arg(path).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
#[ignore = "needs python3 with bcf-client on PATH"]
fn bcf_client_finds_the_topics_their_text_and_their_selections() {
    let mut checked = check(&house().replace("North wall", HOSTILE));
    finding_on(&mut checked, 10).because = explanation("high", "it is not < 100");
    let mut bcf = Bcf::new();
    bcf.add(&FileReport::new("<a&b>.ifc", &checked));
    let archive = read(&bcf);
    let topics = archive["topics"].as_object().unwrap();
    assert_eq!((&archive["version"], topics.len()), (&json!("2.1"), 4));

    let doors = &topics["Box.low: 1 error"];
    let expected = json!({
        "type": "Error",
        "priority": "High",
        "year": 2001,
        "file": "<a&b>.ifc",
        "project": "000000000000000Project",
        "selected": [FRONT, BACK],
    });
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&doors[key], value));
    let lines: Vec<_> = doors["description"].as_str().unwrap().lines().collect();
    assert_eq!(lines[0], "Line 8: #10, a Box: Box.low is broken");
    assert!(lines[1].contains("it is not < 100") && lines[2].contains("'Front door'"), "{lines:?}");

    let wall = &topics["Property.named: 1 error"];
    assert_eq!((&wall["selected"], &wall["priority"]), (&json!([NORTH]), &json!("Normal")));
    let name = "'</script><img src=x>&amp;]]><!-- \u{FFFD}[2J\u{FFFD}\u{FFFD} #1'";
    assert!(wall["description"].as_str().unwrap().contains(name), "{wall}");
    assert_eq!(topics["required: 1 error"]["selected"], json!([]));
}

#[test]
#[ignore = "needs python3 with bcf-client on PATH"]
fn bcf_client_finds_which_topics_show_spaces_and_openings() {
    let records = house().replace("IFCWALL", "IFCSPACE").replace("IFCDOOR", "IFCOPENINGELEMENT");
    let mut bcf = Bcf::new();
    bcf.add(&FileReport::new("a.ifc", &check(&records)));
    let archive = read(&bcf);
    let visible = |title: &str| &archive["topics"][title]["visible"];
    assert_eq!(visible("size.positive: 1 error"), &json!([{"spaces": true, "openings": false}]));
    assert_eq!(visible("Box.low: 1 error"), &json!([{"spaces": false, "openings": true}]));
}
