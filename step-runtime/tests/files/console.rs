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

/// The numbered lines of a text report.
fn quoted(bytes: &[u8]) -> Vec<String> {
    let (_, out) = validate(Format::Text, &[("a.stp", bytes)]);
    out.lines().filter(|line| line.get(7..9) == Some(" |")).map(|it| it.trim().into()).collect()
}

#[test]
fn a_record_is_quoted_as_the_file_spells_it() {
    let record = r"#1 = NODE( 'caf\X\E9', 1.50E0, /* none */ $ );";
    assert_eq!(quoted(&file(record)), [format!("8 | {record}")]);
    let lines = quoted(&file("#2=NODE('',$,());\r#1=NODE('a',\r\n  $,$);\n#3=NODE('',$,());"));
    assert_eq!(lines, ["9 | #1=NODE('a',", "10 |   $,$);"]);
    let one_line =
        file(b"#1=NODE('\xC3\xA9',$,());#2=NODE('\xE9',$,());#3=NODE($,$,());#4=NODE('',$,());");
    assert_eq!(
        quoted(&one_line),
        ["8 | #1=NODE('é',$,());", "8 | #2=NODE('é',$,());", "8 | #3=NODE($,$,());"]
    );
    let twice = quoted(&file("#1=NODE('a',$,());\n#1=NODE('b',$,());"));
    assert_eq!(twice, ["8 | #1=NODE('a',$,());", "9 | #1=NODE('b',$,());"]);
}

#[test]
fn a_long_record_is_cut_short() {
    let lines = quoted(&file(format!("#1=NODE('',$,({}#1));", "#1,\n".repeat(50))));
    assert_eq!((lines.len(), lines[7].as_str()), (8, "15 | #1,…"));
}

#[test]
fn a_large_file_is_read_again_to_be_quoted() {
    let data = format!("/*{}*/\n#1 = NODE($,$,());", " ".repeat(9 << 20));
    assert_eq!(quoted(&file(data)), ["9 | #1 = NODE($,$,());"]);
}

#[test]
fn the_warning_of_raw_bytes_names_the_likely_encoding() {
    for (encoding, text, advice) in [
        (encoding_rs::GBK, "钢筋混凝土", "try --encoding gbk"),
        (encoding_rs::SHIFT_JIS, "ボルトの一覧表", "try --encoding shift_jis"),
        (encoding_rs::WINDOWS_1251, "Стена наружная", "try --encoding windows-1251"),
        (encoding_rs::WINDOWS_1252, "Außenwand Tür", "looks right, and --encoding NAME"),
    ] {
        let bytes = file(encoding.encode(&format!("#1=NODE('{text}',$,());")).0);
        let (status, out) = validate(Format::Json, &[("a.stp", &bytes)]);
        assert!(status == Status::Clean && out.contains(advice), "{out}");
    }
}

#[test]
fn each_file_that_is_referred_to_is_one_warning() {
    let links = "REFERENCE;\n#2=<b.stp#x>;\n#3=<c.stp#y>;\n@4=<b.stp#z>;\nENDSEC;\nDATA;";
    let text = String::from_utf8(file("#1=NODE('',@4,(#2,#3));")).unwrap().replace("DATA;", links);
    let (status, out) = validate(Format::Json, &[("a.stp", text.as_bytes())]);
    let lines: Vec<_> = out.lines().collect();
    assert_eq!((status, lines.len()), (Status::Clean, 3), "{out}");
    assert!(lines[0].contains("\"line\":8") && lines[0].contains("2 names from 'b.stp'"), "{out}");
    assert!(lines[1].contains("\"line\":9") && lines[1].contains("1 name from 'c.stp'"), "{out}");
}

#[test]
fn short_names_are_told_from_other_unknown_names() {
    let is_noted =
        |data| validate(Format::Text, &[("a.stp", &file(data))]).1.contains("short name");
    assert!(is_noted("#1=ND('',$,());#2=CRTPNT();"));
    assert!(!is_noted("#1=NOD('',$,());"));
    assert!(!is_noted("#1=PERSON();#2=PLANE();"));
    assert!(!is_noted("#1=ND();#2=NODE('',$,());#3=CARTESIAN_POINT();"));
}

#[test]
fn a_generated_validator_takes_an_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let (data, report) = (folder.path().join("a.stp"), folder.path().join("report"));
    fs::write(&data, file(b"#1=NODE('\x95\x5C',$,());")).unwrap();
    let run = |name: &str| {
        let (arguments, mut errors) =
            ([data.clone().into(), "--encoding".into(), name.into()], Vec::new());
        let out = fs::File::create(&report).unwrap();
        let status = step_runtime::console::run(&graph(), arguments, out, &mut errors);
        (status, fs::read_to_string(&report).unwrap() + str::from_utf8(&errors).unwrap())
    };
    for (name, expected, text) in [
        ("Shift-JIS", Status::Clean, "#1=NODE('表',$,());"),
        ("CP932", Status::Clean, "read as Shift_JIS"),
        ("klingon", Status::Failed, "there is no encoding `klingon`"),
        ("utf-16", Status::Failed, "recognised without"),
    ] {
        let (status, out) = run(name);
        assert!(status == expected && out.contains(text), "{out}");
    }
}
