//! A program that calls a checker is told all that the command line tells.

use step_runtime::{Code, Finding, Input, Options};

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

#[test]
fn each_file_that_an_instance_stands_for_is_named_once() {
    let data = "#1=DOCUMENT_FILE('nut.stp','',$,$,'',$);#2=DOCUMENT_FILE('nut.stp','',$,$,'',$);
        #3=DOCUMENT_FILE('D-17','',$,$,'',$);#4=EXTERNAL_SOURCE(IDENTIFIER('parts/'));
        #5=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('bolt.stp',$,#4,(#3));
        #6=DOCUMENT_FILE('A0 print','',$,$,'',$);#7=DOCUMENT_REPRESENTATION_TYPE('physical',#6);
        #8=DOCUMENT_FILE(' ','',$,$,'',$);";
    let checked = check(data);
    let warnings = || checked.report.warnings().filter(|it| it.code == Code::External);
    let named: Vec<_> =
        warnings().map(|it| (it.instance.unwrap().0, it.found.as_deref())).collect();
    let expected = [(1, "'nut.stp'"), (3, "'bolt.stp'"), (8, "a file with no name")];
    assert_eq!(named, expected.map(|(id, name)| (id, Some(name))));
    assert!(warnings().nth(1).unwrap().message.ends_with("its location is 'parts/'"));
    assert_eq!(Finding::repeats(warnings(), Some(&checked.model)).len(), 3);
}
