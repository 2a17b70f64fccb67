//! A program that calls a checker is told all that the command line tells.

use step_runtime::{Code, Input, Options};

use crate::house::{check, checker, file};

#[test]
fn the_likely_encoding_is_named() {
    let text = file("IFC_HOUSE", "#1=PROPERTY('@',1.);");
    let (before, after) = text.split_once('@').unwrap();
    let name = b"\xB8\xD6\xBD\xEE\xBB\xEC\xC4\xFD\xCD\xC1";
    let input = Input::new([before.as_bytes(), name, after.as_bytes()].concat()).unwrap();
    let report = checker().check_input(input, &Options::new()).unwrap().report;
    assert!(report.findings[0].message.ends_with("try --encoding gbk"), "{report}");
}

#[test]
fn a_file_that_is_not_read_is_a_warning() {
    let links = "REFERENCE;#2=<b.ifc#x>;ENDSEC;DATA;";
    let text = file("IFC_HOUSE", "#1=IFCMAPPEDITEM(#2);").replace("DATA;", links);
    let input = Input::new(text.into_bytes()).unwrap();
    let report = checker().check_input(input, &Options::new()).unwrap().report;
    assert_eq!(
        report.findings.iter().filter(|it| it.code == Code::External).count(),
        1,
        "{report}"
    );
}

#[test]
fn short_names_are_noted() {
    assert!(check("#1=PRPRTY('a',1.);").note.unwrap().contains("short names"));
}
