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

const IDLE: &str = "SCHEMA low; ENTITY a; n : REAL; WHERE EXISTS(n); END_ENTITY;
    CONSTANT spare : REAL := 1.0; END_CONSTANT; END_SCHEMA;";

#[test]
fn a_folder_is_one_set_with_one_summary() {
    let sandbox = Sandbox::new()
        .file("modules/low.exp", IDLE)
        .file("modules/deep/one.EXP", "SCHEMA one; USE FROM low; END_SCHEMA;")
        .file("modules/two.exp", "SCHEMA two; USE FROM one; ENTITY b; END_ENTITY; END_SCHEMA;")
        .file("modules/notes.txt", "no schema")
        .file("empty/notes.txt", "");
    let lines = sandbox.run("check modules modules/low.exp --format json").exits(0).json();
    let summary = json!({"summary": {"file": "modules", "schema": null, "errors": 0, "warnings": 1,
        "entities": 2, "types": 0, "global_rules": 0}});
    assert_eq!((&lines[0]["code"], &lines[1..]), (&json!("never-fails"), &[summary][..]));
    sandbox.run("check empty").fails("empty");
}

#[test]
fn lints_are_added_and_allowed() {
    let sandbox = Sandbox::new().file("low.exp", IDLE);
    sandbox.run("check low.exp --strict --allow never-fails").exits(0);
    sandbox.run("check low.exp --strict --allow never-fails --pedantic").exits(1).prints("`spare`");
    sandbox
        .run("check low.exp --strict --pedantic --allow never-fails,unused-declaration")
        .exits(0);
    sandbox.run("check low.exp --allow never-fail").fails("did you mean `never-fails`?");
    sandbox.run("check faulty.exp --allow unknown-name").exits(1);
}

#[test]
fn the_bundled_schemas_pass_the_strictest_check() {
    let main_schema_of = |rules| match rules {
        "gdt_practices" | "step_soundness" => Some("step_draughting"),
        "ifc_soundness" => Some("ifc_draughting"),
        _ => None,
    };
    let sandbox = Sandbox::new();
    for name in expressc_schemas::BUNDLED.iter().map(|bundled| bundled.name) {
        let subject =
            main_schema_of(name).map_or(name.to_owned(), |it| format!("{it} --rules {name}"));
        sandbox.run(&format!("check {subject} --pedantic --strict")).exits(0);
    }
}

#[test]
fn a_tagged_remark_belongs_to_what_it_names() {
    let text = "SCHEMA s; ENTITY a; n : INTEGER; WHERE WR1 : n > 0; END_ENTITY;
        (*\"s.a.wr:WR1\" It is positive. *) (*\"s.a.ip:IP1\" It is even. *) (*\"s.gone\" Lost. *)
        -- expressc: allow(unused-declaration)
        FUNCTION f : INTEGER; RETURN (1); END_FUNCTION; END_SCHEMA;";
    let sandbox = Sandbox::new().file("s.exp", text);
    let lines = sandbox.run("show s.exp a f --format json").exits(0).json();
    assert_eq!(lines[0]["rules"][0]["remark"], "It is positive.");
    assert_eq!([&lines[0]["remark"], &lines[1]["remark"]], [&json!("It is even."), &json!(null)]);
    let rust = sandbox.run("generate s.exp -o - --full-api").exits(0).out;
    assert!(rust.contains("It is positive.") && !rust.contains("Lost."), "{rust}");
}

#[test]
fn a_published_schema_that_is_interfaced_must_be_fetched() {
    let sandbox = Sandbox::new().file("s.exp", "SCHEMA s; USE FROM IFC4X3_ADD2; END_SCHEMA;");
    sandbox.run("check s.exp").exits(1).prints("run `expressc fetch ifc4x3`");
}
