use serde_json::json;

use crate::sandbox::{SHOP, Sandbox};

const USER: &str = "SCHEMA user; USE FROM shop (order); END_SCHEMA;";

#[test]
fn each_input_has_its_findings_and_then_its_summary() {
    let ran = Sandbox::new().run("check faulty.exp shop.exp --format json").exits(1);
    let mut lines = ran.json();
    assert!(lines[0]["message"].take().as_str().unwrap().contains("ordr"));
    let expected = [
        json!({"file": "faulty.exp", "line": 3, "column": 10, "severity": "error",
            "code": "unknown-name", "message": null, "help": "did you mean `order`?"}),
        json!({"summary": {"file": "faulty.exp", "schema": "faulty", "errors": 1, "warnings": 0,
            "entities": 1, "types": 0, "global_rules": 0}}),
        json!({"summary": {"file": "shop.exp", "schema": "shop", "errors": 0, "warnings": 0,
            "entities": 2, "types": 1, "global_rules": 1}}),
    ];
    assert_eq!(lines, expected);
}

#[test]
fn text_shows_the_line() {
    let ran = Sandbox::new().run("check faulty.exp").exits(1).prints("faulty.exp:3:10");
    ran.prints("next : ordr;").prints("faulty.exp: 1 error, 0 warnings in 1 entity, 0 types");
}

#[test]
fn interfaces_are_found_in_the_other_inputs_and_in_folders() {
    let sandbox = Sandbox::new().file("user.exp", USER).file("library/any name.exp", SHOP);
    sandbox.run("check user.exp").exits(1).prints("unknown-schema");
    sandbox.run("check user.exp shop.exp").exits(0);
    sandbox.run("check user.exp -I library").exits(0);
    sandbox.run("check user.exp -I nowhere").fails("cannot read nowhere");
}

#[test]
fn the_schema_is_named_however_far_down_it_is() {
    let remark = format!("(*{}*)", "SCHEMA decoy; é\n".repeat(2000));
    let entities: String = (0..2000).map(|n| format!("ENTITY e{n}; END_ENTITY;\n")).collect();
    let text = format!("{remark} SCHEMA late;\n{entities} END_SCHEMA;");
    let sandbox = Sandbox::new().file("late.exp", &text).file("empty.exp", "");
    let ran = sandbox.run("check late.exp empty.exp --format json").exits(1);
    assert_eq!(ran.summaries("schema"), [json!("late"), json!(null)]);
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let ran = Sandbox::new().run("check gone.exp shop.exp");
    ran.fails("cannot read gone.exp").prints("shop.exp: 0 errors");
}

#[test]
fn warnings_fail_only_a_strict_check() {
    let text = "SCHEMA s; ENTITY e; WHERE 'S.NO' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";
    let sandbox = Sandbox::new().file("s.exp", text);
    sandbox.run("check s.exp").exits(0).prints("warning[type-string]");
    sandbox.run("check s.exp --strict").exits(1);
}

#[test]
fn schemas_have_names() {
    let sandbox = Sandbox::new();
    let ran = sandbox.run("check ifc_draughting AIC_504 step_draughting --format json").exits(0);
    let schemas = ["ifc_draughting", "aic_draughting_annotation", "step_draughting"];
    assert_eq!(ran.summaries("schema"), schemas);
    sandbox.run("check ifc_drafting").fails("did you mean `ifc_draughting`?");
    sandbox.run("check ap242").fails("run `expressc fetch ap242`");
}

#[test]
fn a_file_hides_a_name_and_a_folder_does_not() {
    let sandbox = Sandbox::new().file("aic_504", SHOP).file("aic_506/Cargo.toml", "");
    let ran = sandbox.run("check aic_504 aic_506 --format json").exits(0);
    assert_eq!(ran.summaries("schema"), ["shop", "aic_draughting_elements"]);
}

#[test]
fn rules_are_checked_against_their_schema() {
    let own = "RULE named FOR (datun); WHERE some : TRUE; END_RULE;";
    let sandbox = Sandbox::new().file("own.exp", own);
    sandbox.run("check step_draughting --rules gdt_practices").exits(0);
    let ran = sandbox.run("check step_draughting --rules own.exp").exits(1);
    assert!(ran.out.contains("own.exp:1:17"), "{}", ran.out);
    assert!(ran.out.contains("did you mean `datum`?"), "{}", ran.out);
}
