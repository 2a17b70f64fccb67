//! Reports on files and folders.

use std::fs;

use step_runtime::Options;
use step_runtime::console::{Choice, Format, Status, Validator};

use crate::support::{file, graph};

fn validate(format: Format, files: &[(&str, &[u8])]) -> (Status, String) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    let (mut validator, mut out) = (Validator::default(), Vec::new());
    validator.format = format;
    let choose = |_: &_| Ok(Choice::new(graph(), Options::new()));
    let status = validator.validate(&[folder.path().into()], &choose, &mut out, &mut Vec::new());
    (status.unwrap(), String::from_utf8(out).unwrap())
}

#[test]
fn a_folder_gives_one_summary_for_each_exchange_file() {
    let good = &file("#1=NODE('',$,());")[..];
    let files =
        [("a.STP", good), ("b.ifc", b""), ("c.stp.gz", good), ("d.gz", b""), ("e.txt", b"")];
    let (status, out) = validate(Format::Json, &files);
    let lines = out.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let errors: Vec<_> = lines.filter_map(|line| line["summary"]["errors"].as_u64()).collect();
    assert_eq!((status, errors), (Status::Faulty, vec![0, 1, 0]));
}

#[test]
fn text_from_a_file_cannot_steer_or_flood_the_terminal() {
    let data = format!("#1=NODE(\x1B[2J{});\n#2=NODE('','\x1B[2J\u{202E}',());", "A".repeat(9999));
    let (status, out) = validate(Format::Text, &[("a.stp", &file(data))]);
    assert_eq!(status, Status::Faulty);
    assert!(!out.contains(['\x1B', '\u{202E}']) && out.len() < 2000, "{out}");
}
