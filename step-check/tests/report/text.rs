use std::fs;

use step_check::report::{Batch, FileReport, TextStyle};
use step_check::{Catalog, Checked, Profile};
use step_runtime::console::Status;
use step_runtime::{Code, Id, Options};

use crate::house::{HOSTILE, check, checker, explanation, file, finding_on, house, input};

fn text(checked: &Checked) -> String {
    FileReport::new("a.ifc", checked).to_text(TextStyle::default())
}

fn lines_with<'t>(text: &'t str, part: &str) -> Vec<&'t str> {
    text.lines().filter(|line| line.contains(part)).map(str::trim).collect()
}

#[test]
fn the_worst_comes_first_and_a_table_last() {
    let (checked, input) = (check(&house()), input(&house()));
    let text = FileReport::new("a.ifc", &checked).quoting(&input).to_text(TextStyle::default());
    assert_eq!(text, include_str!("house.txt"), "{text}");
}

#[test]
fn a_clean_file_is_one_line() {
    let text = text(&check("#1=BOX(1.,1.);"));
    assert_eq!(text, "a.ifc: 0 errors, 0 warnings in 1 instance of ifc_house\n");
}

#[test]
fn a_rule_is_geometry_by_what_declares_it_or_holds_its_value() {
    for (record, section) in [
        ("#1=CRATE(1.,200.,'');", "broken geometry"),
        ("#1=BOX(0.,1.);", "broken geometry"),
        ("#1=PROPERTY('a',0.);", "broken rules"),
        ("#1=IFCTEXTLITERAL('');", "broken rules"),
        ("#1=box(1.,1.);", "warnings"),
    ] {
        assert_eq!(lines_with(&text(&check(record)), "=="), [format!("== a.ifc: {section} ==")]);
    }
}

#[test]
fn each_flag_in_the_table_silences_its_row() {
    let records = house()
        + "#30=IFCDOOR('d',$,$,$);#31=IFCDOOR('d',$,$,$);
        #32=IFCRELDEFINES((#5),#2);#33=IFCRELDEFINES((#5),#2);";
    let text = text(&check(&records));
    let rules: Vec<_> = text.lines().filter_map(|it| Some(it.split_once("--allow ")?.1)).collect();
    assert_eq!(rules.len(), 6, "{text}");
    let checker = rules.into_iter().fold(checker(), |checker, rule| checker.allow(rule));
    let left = checker.check_input(input(&records), &Options::new()).unwrap().report.findings;
    assert_eq!(left.iter().map(|it| it.code).collect::<Vec<_>>(), [Code::Required]);
}

#[test]
fn an_explanation_stands_in_for_the_rule() {
    let mut checked = check("#1=BOX(1.,200.);#2=BOX(1.,300.);#3=BOX(1.,400.);");
    assert_eq!(lines_with(&text(&checked), "rule:"), ["rule: high < 100"]);
    finding_on(&mut checked, 1).because = explanation("high", "200.0\x1b[2J");
    finding_on(&mut checked, 2).because = explanation("high", "300.0");
    let first = text(&checked);
    assert!(first.lines().nth(3).unwrap().contains("200.0\u{FFFD}[2J"), "{first}");
    assert!(!first.contains("rule:") && !first.contains("300.0"), "{first}");

    let mut style = TextStyle::default();
    style.prints_every_explanation = true;
    let every = FileReport::new("a.ifc", &checked).to_text(style);
    assert!(every.contains("200.0") && every.contains("300.0"), "{every}");
    assert_eq!(lines_with(&every, "also:"), ["also: #3 (line 2)"]);
}

#[test]
fn a_consequence_is_folded_under_its_fault_and_still_counted() {
    let mut checked = check(
        "#1=BOX(1.,200.);#2=BOX(1.,300.);#3=BOX(1.,400.);#8=SHAPE($);#9=IFCMAPPEDITEM(#404);",
    );
    finding_on(&mut checked, 1).caused_by = vec![Id(9)];
    finding_on(&mut checked, 2).caused_by = vec![Id(7), Id(9)];
    // Nothing is reported on #7, so there is nothing to fold this one under.
    finding_on(&mut checked, 3).caused_by = vec![Id(7)];
    let text = text(&checked);
    let paragraph = text.split("\n\n").find(|it| it.starts_with("error[dangling]")).unwrap();
    assert!(paragraph.ends_with("breaks: Box.low at #1 (line 2) and 1 more"), "{text}");
    assert_eq!(lines_with(&text, "error[where]"), ["error[where]: #3, a Box: Box.low is broken"]);
    assert_eq!(lines_with(&text, "--allow"), ["3  error     where     --allow Box.low"]);
}

#[test]
fn tolerated_rules_and_slips_come_last_with_a_line_each() {
    let schema = include_str!("house.exp");
    let catalog = format!(
        "[[schema]]\nname = 'house'\ntitle = ''\nurl = ''\npath = ''\nserves = ['IFC_HOUSE']\nsha256 = '{}'
        [[erratum]]\nrules = ['Box.low']\neditions = ['house']\nreason = 'cranes have grown'
        evidence = ''\nexpress = 'ENTITY Box; WHERE low : high < 1000; END_ENTITY;'
        [[tolerated]]\nrules = ['IfcOwnerHistory']\nreason = 'nobody reads it'",
        step_check::Sum::of(schema.as_bytes())
    );
    let catalog = Box::leak(Box::new(Catalog::parse(&catalog).unwrap()));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("house.exp"), schema).unwrap();
    let checker = step_check::Checker::new().catalog(catalog).profile(Profile::Exchange);
    let records = "#1=BOX(1.,200.);\n#2=BOX(1.,300.);\n#3=IFCOWNERHISTORY(0);\n#4=PROPERTY('',1.);";
    let checked = (checker.cache(step_check::Cache::at(folder.path())))
        .check_input(input(records), &Options::new());
    let text = text(&checked.unwrap());
    let expected = "== a.ifc: tolerated rules ==

warning[where]: IfcOwnerHistory.dated at #3 (line 4): nobody reads it

== a.ifc: slips in the schema ==

warning[slip]: Box.low at #1 (line 2) and 1 more: cranes have grown

  count";
    assert!(text.starts_with("== a.ifc: broken rules ==") && text.contains(expected), "{text}");
}

#[test]
fn a_name_cannot_steer_or_flood_the_terminal() {
    let name = HOSTILE.repeat(500);
    let records = format!("#1=BOX(0.,1.);#2=SHAPE((#1));#3=IFCWALL('{name}',$,'{name}',#2);");
    let text = text(&check(&records));
    assert!(!text.contains(['\x1b', '\u{202e}']) && text.len() < 1000, "{text}");
}

#[test]
fn several_files_end_in_a_table_of_them() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bad.ifc"), file("IFC_HOUSE", "#1=BOX(0.,1.);")).unwrap();
    fs::write(folder.path().join("empty.ifc"), "").unwrap();
    fs::write(folder.path().join("good.ifc"), file("IFC_HOUSE", "")).unwrap();
    let paths = [folder.path().to_owned(), folder.path().join("none.ifc")];
    let (mut out, mut errors) = (Vec::new(), Vec::new());
    let finished = Batch::new(&checker()).run(&paths, &mut out, &mut errors).unwrap();
    let prefix = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    let out = String::from_utf8(out).unwrap().replace(&prefix, "");
    let expected = "
 errors  warnings  worst                schema     file
      1         0  broken geometry      ifc_house  bad.ifc
      1         0  structural faults               empty.ifc
      0         0                       ifc_house  good.ifc
                   not checked                     none.ifc

4 files: 2 with errors, 1 without, 1 not checked
";
    assert!(out.ends_with(expected), "{out}");
    assert!(finished.status == Status::Failed && errors.starts_with(b"error: cannot read"));
}
