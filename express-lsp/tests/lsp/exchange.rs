use serde_json::json;

use crate::editor::{Editor, PARTS, SHOP, each};

fn file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'4;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

const RECORDS: &str = "#1=NUT('é𝄞 #2, it''s',4.); /* #1 */ #2=BOLT('b',.LEFT.,#1);
#12=(BOLT(.RIGHT.,#1)PART('c'));
#13=NUT('d',5.);#14=KIT((#2,#12),#13);";

fn with_records(records: &str) -> Editor {
    let mut editor = Editor::new(&[("parts.exp", PARTS), ("shop.exp", SHOP)]);
    editor.open("a.stp", &file("SHOP", records));
    editor
}

#[test]
fn a_name_leads_to_its_record_and_to_its_users() {
    let mut editor = with_records(RECORDS);
    let found = editor.ask("definition", "a.stp", "(#2,#1@2)");
    assert_eq!(editor.places(&found), ["a.stp:9 #12"]);
    let mut question = editor.at("a.stp", "@#1=");
    question["context"] = json!({ "includeDeclaration": false });
    let found = editor.request("textDocument/references", question).unwrap();
    assert_eq!(editor.places(&found), ["a.stp:8 #1", "a.stp:9 #1"]);
    assert_eq!(editor.ask("definition", "a.stp", "𝄞 @#2"), json!([]));
    let found = editor.ask("definition", "a.stp", "=B@OLT");
    assert_eq!(editor.places(&found), ["parts.exp:10 "]);
}

#[test]
fn a_value_has_the_name_and_the_type_of_its_attribute() {
    let mut editor = with_records(RECORDS);
    assert_eq!(editor.hover("a.stp", ",4@.)"), "```express\nnut.width : REAL\n```");
    let reference = editor.hover("a.stp", ".LEFT.,@#1");
    assert!(
        reference.starts_with(
            "```express\nbolt.mate : OPTIONAL nut\n```\n\n```step\n#1=NUT('é𝄞 #2, it''s',4.);"
        ),
        "{reference}"
    );
    assert!(editor.hover("a.stp", "=K@IT").contains("bolts  SET OF bolt"));

    let hints = editor.ask_of("inlayHint", "a.stp");
    let expected = [
        "name: STRING",
        "width: REAL",
        "name: STRING",
        "thread: side",
        "mate: OPTIONAL nut",
        "thread: side",
        "mate: OPTIONAL nut",
        "name: STRING",
    ];
    assert_eq!(each(&hints, "label")[..8], expected);
    assert_eq!(hints[1]["position"], editor.at("a.stp", ",@4.)")["position"]);
}

#[test]
fn findings_are_at_their_values_with_explanations_and_fixes() {
    let mut editor = with_records(RECORDS);
    assert_eq!(editor.findings("a.stp"), [""; 0]);
    editor.edit("a.stp", "'b',.LEFT.", "'',.LEFT.");
    let broken = editor.diagnostics("a.stp");
    assert_eq!(editor.findings("a.stp"), ["where: #2=BOLT"]);
    assert!(
        broken[0]["message"]
            .as_str()
            .unwrap()
            .contains("bolt.named is broken\nbecause #2.name must not be"),
        "{broken:?}"
    );
    for (right, wrong) in [(".RIGHT.", ".RIHGT."), ("KIT", "KITT")] {
        editor.rewrite("a.stp", &file("SHOP", &RECORDS.replace(right, wrong)));
        assert!(editor.findings("a.stp")[0].ends_with(wrong));
        assert_eq!(editor.fixed("a.stp"), file("SHOP", RECORDS));
    }
}

#[test]
fn a_string_that_is_still_open_spoils_only_its_own_record() {
    let mut editor = with_records("#1=NUT('a,4.);\n#2=BOLT('b',.LEFT.,#1);");
    assert!(editor.findings("a.stp")[0].starts_with("syntax"));
    let found = editor.ask("definition", "a.stp", ".LEFT.,@#1");
    assert_eq!(editor.places(&found), ["a.stp:8 #1"]);
}

#[test]
fn a_bundled_schema_needs_no_file_and_an_unknown_one_is_told() {
    let mut editor = Editor::new(&[]);
    let records = "#1=IFCCARTESIANPOINT((0.,1.));\n#2=IFCPOLYLINE((#1,#9));";
    editor.open("a.ifc", &file("IFC_DRAUGHTING", records));
    assert!(editor.findings("a.ifc")[0].ends_with("(#1,#9)"));
    assert!(editor.hover("a.ifc", "@#9").contains("There is no #9"));

    editor.open("b.ifc", &file("ZOO", records));
    assert!(
        editor.diagnostics("b.ifc")[0]["message"]
            .as_str()
            .unwrap()
            .contains("FILE_SCHEMA names `ZOO`")
    );
    let found = editor.ask("definition", "b.ifc", "(@#1,");
    assert_eq!(editor.places(&found), ["b.ifc:8 #1"]);
}

#[test]
fn saving_a_schema_validates_its_files_again() {
    let mut editor = with_records(RECORDS);
    assert_eq!(editor.findings("a.stp"), [""; 0]);
    editor.save("parts.exp", &PARTS.replace("name <> ''", "name <> 'b'"));
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(editor.diagnostics_where("a.stp", |all| !all.is_empty())[0]["code"], "where");
}
