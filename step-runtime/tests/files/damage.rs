//! A bad record costs that record alone, and survives a write.

use proptest::prelude::*;
use proptest::sample::select;
use step_runtime::{Code, EditError, Id, Model, Schema};

use crate::support::{HEAD, codes, file, read, readable, seeded, written};

const BAD_RECORDS: &[&str] = &[
    "#2=V('a',,);",
    "#2=V('a',);",
    "#2=V('a);",
    "#2=V(a');",
    "#2=V('it's');",
    "#2=V('it's; so',#1);",
    "#2=V('a,'b');",
    "#2=V('a;#7=V(1);',,);",
    r"#2=V('\S\'',,);",
    "#2=V((1,2);",
    "#2=V(1));",
    "#2=V(1",
    "#2=V(1,",
    "#2=V(#1;#3);",
    "#2=V 1);",
    "#2=(A()B();",
    "#2=();",
    "#2=;",
    "#2=",
    "#2 V(1);",
    "#2=V(1 2);",
    "#2=V(1 /* open);",
    "#2=V(,/* #7=V(); */);",
    "#2=V(.A);",
    "#2=V(\"5F\");",
    "#2=V(\"0F);",
    "#2=V(1.5.2);",
    "#2=V(1.E999);",
    "#2=V(-1.#IND);",
    "#2=V(-nan(ind).);",
    "#2=V(T(1,2));",
    "#2=V(#);",
    "#2=V(#99999999999999999999);",
    "#2=!();",
    "#2=V(\0);",
];

const GARBAGE: &[&str] =
    &["junk", "it's junk; really", "2=V(1);", "#=V(1);", "#3);", "// note", "<<<<<<< HEAD", "*/"];

/// Reads `bad` between good records, and gives the instances of the errors.
fn errors_around(bad: &str, line_end: &str) -> Vec<Option<Id>> {
    let lines = ["#1=V('a');", bad, "#3=V('c');", "/* remark */", "#4=V('*/');"];
    let model = read(file(lines.join(line_end)));
    assert_eq!(readable(&model), "#1=V('a');#3=V('c');#4=V('*/');", "{bad} {line_end:?}");
    assert!(written(&model).contains(bad), "{bad}");
    assert!(codes(&model).iter().all(|&code| code == Code::Syntax), "{bad}");
    model.read_findings().iter().map(|finding| finding.instance).collect()
}

#[test]
fn a_bad_record_is_one_error() {
    for bad in BAD_RECORDS {
        let ends = ["\n", "\r\n", "\r", ""].into_iter();
        for line_end in ends.filter(|end| !end.is_empty() || bad.ends_with(';')) {
            assert_eq!(errors_around(bad, line_end), [Some(Id(2))], "{bad} {line_end:?}");
        }
    }
}

#[test]
fn garbage_is_one_error_about_no_instance() {
    for garbage in GARBAGE {
        assert_eq!(errors_around(garbage, "\n"), [None], "{garbage}");
    }
}

#[test]
fn bad_records_in_a_row_are_each_reported() {
    let model = read(file("#1=V('a);\n#2=V('b);\n#3=V(1,\n#4=V('d');"));
    let instances: Vec<_> = model.read_findings().iter().filter_map(|it| it.instance).collect();
    assert_eq!(instances, [Id(1), Id(2), Id(3)]);
    assert_eq!(readable(&model), "#4=V('d');");
}

#[test]
fn messages_name_the_cause() {
    for (bad, cause) in [
        ("#1=V('a);\n#2=V('b');", "the string is never closed"),
        ("#1=V('it's');", "not doubled"),
        ("#1=V(1.#INF);", "NaN or an infinity"),
        ("#1=V(nan.);", "NaN or an infinity"),
        ("#1=V(1,\u{A0}2);", "no-break space"),
        ("#1=V(1\n#2=V();", "found the end of the record"),
        ("#1=V(#O12);", "not of edition 3"),
    ] {
        let model = read(file(bad));
        let [finding] = model.read_findings() else { panic!("{:?}", model.read_findings()) };
        assert!(finding.code == Code::Syntax && finding.message.contains(cause), "{finding}");
    }
}

#[test]
fn an_unclosed_comment_hides_nothing_silently() {
    let model = read(file("#1=V(); /* open\n#2=V();"));
    assert_eq!((readable(&model), codes(&model)), ("#1=V();#2=V();".into(), vec![Code::Syntax]));

    // By the standard this is one comment.
    let model = read(file("/* open\n#1=V();\n/* closed */\n#2=V();"));
    assert_eq!((readable(&model), codes(&model)), ("#2=V();".into(), vec![Code::Nonstandard]));
}

#[test]
fn a_file_cut_anywhere_is_reported_and_keeps_its_whole_records() {
    let records = [r"#1=V('a''b\X2\00E9\X0\',(1.5,#23));", "#23=(A(.T.)B(\"0F\"));"];
    let whole = String::from_utf8(file(records.join(" /* c */\n"))).unwrap();
    for len in "ISO-10303-21".len()..whole.trim_end().len() {
        let (cut, is_in_data) = (&whole[..len], len < whole.rfind("ENDSEC").unwrap());
        let model = read(cut);
        let is_cut_off = |it: &step_runtime::Finding| it.message.contains("cut off");
        assert!(!model.read_findings().is_empty(), "{cut}");
        assert!(!is_in_data || model.read_findings().iter().any(is_cut_off), "{cut}");
        assert!(!codes(&model).contains(&Code::DuplicateId), "{cut}");
        for record in records.into_iter().filter(|record| cut.contains(record)) {
            assert!(readable(&model).contains(record), "{cut}");
        }
    }
}

#[test]
fn the_first_record_with_a_name_keeps_it_and_the_second_survives() {
    let model = read(file("#1=V('a');\n#1=V('b;\n#2=');\n#2=V(#1);"));
    assert_eq!(codes(&model), [Code::DuplicateId]);
    assert_eq!(model.record(Id(1)).unwrap().to_string(), "#1=V('a');");
    assert!(written(&model).contains("#1=V('a');\n#1=V('b;#2=');\n#2=V(#1);"));
}

#[test]
fn an_unreadable_record_holds_on_to_what_it_names_until_it_is_removed() {
    let mut model = read(file("#1=V();\n#2=V(#1,,#9);"));
    assert_eq!(model.remove(Id(1)), Err(EditError::InUse { id: Id(1), users: vec![Id(2)] }));
    assert_eq!(model.insert_record("V", &[]), Ok(Id(10)));
    model.remove_all([Id(1), Id(2)]).unwrap();
    assert_eq!((codes(&model), written(&model).into_bytes()), (vec![], file("#10=V();")));
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "#1=", "#2=V(", "#3=V(1);", "#4", "V(", "(", ")", ");", ",", ";", "=", "'", "''", "'a'", "\n",
    "\n", "\r", " ", "/*", "*/", "/", "*", "\\", r"\S\", r"\X2\", "1", ".", "!", "@1", "é", "<", ">",
    "<a>", "DATA", "data", "DATA;", "ENDSEC;", "HEADER;", "ANCHOR;", "REFERENCE;", "&SCOPE ",
    "ENDSCOPE ", "FILE_NAME(", "END-ISO-10303-21;",
];

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_damage_is_written_the_same_way_twice(
        start in select(&["ISO-10303-21;HEADER;", HEAD, "DATA;", "DATA;ENDSEC;ANCHOR;"][..]),
        pieces in prop::collection::vec(select(PIECES), 0..20),
    ) {
        let text = format!("{start}{}", pieces.concat());
        let errors = |model: &Model| {
            let findings = model.read_findings().iter().filter(|it| it.code == Code::DuplicateId);
            findings.map(|it| it.instance).collect::<Vec<_>>()
        };
        let model = read(&text);
        let again = Model::parse(&Schema::empty(), model.to_bytes()?)?;
        prop_assert_eq!(errors(&again), errors(&model));
    }
}

#[test]
fn a_merge_conflict_is_called_one() {
    let conflict = "<<<<<<< ours\n#1=A();\n=======\n#2=B();\n>>>>>>> theirs\n#3=C();";
    let error = Model::parse(&Schema::empty(), conflict).unwrap_err().to_string();
    assert!(error.ends_with("it starts with an unresolved merge conflict"), "{error}");

    let model = read(file(conflict));
    let faults: Vec<_> = model.read_findings().iter().map(|finding| finding.fault).collect();
    assert_eq!((faults, model.len()), (vec![step_runtime::Fault::MergeConflict; 3], 3));
}
