//! `expressc migrate`.

use std::fs;

use serde_json::json;

use crate::sandbox::{Ran, SHOP, Sandbox};

/// `less.exp` has no room for a quantity, and `more.exp` needs a price.
fn sandbox() -> Sandbox {
    let edition = |order| format!("SCHEMA later; ENTITY order; {order} END_ENTITY; END_SCHEMA;");
    Sandbox::new()
        .file("less.exp", &edition(""))
        .file("more.exp", &edition("price : REAL; quantity : INTEGER;"))
        .file("price.map", "MAP order; price := 1.5 * quantity; END_MAP;")
        .data("a.stp", "SHOP", "#7=ORDER(2);")
}

const MIGRATE: &str = "migrate a.stp --from shop.exp -o b.stp";

fn written(sandbox: &Sandbox) -> String {
    fs::read_to_string(sandbox.path("b.stp")).unwrap()
}

#[test]
fn a_map_fills_what_the_schemas_cannot() {
    let sandbox = sandbox();
    let ran =
        sandbox.run(&format!("{MIGRATE} --to more.exp --map price.map --format json")).exits(0);
    let note = json!({"action": "computed", "instance": 7, "item": "order.price", "message": "order.price is set to 3."});
    let summary = json!({"file": "a.stp", "output": "b.stp", "from": "shop", "to": "later", "instances": 1,
        "instances_after": 1, "lost": 0, "unresolved": 0, "errors_before": 0, "errors_after": 0});
    assert_eq!(ran.json(), [note, json!({"summary": summary})]);
    assert!(written(&sandbox).contains("FILE_SCHEMA(('LATER'));\nENDSEC;\nDATA;\n#7=ORDER(3.,2);"));
}

#[test]
fn a_new_error_is_listed_and_the_file_is_written() {
    let sandbox = sandbox();
    sandbox
        .run(&format!("{MIGRATE} --to more.exp"))
        .exits(1)
        .prints("unresolved order.price (1)")
        .prints("why: later needs a value");
    assert!(written(&sandbox).contains("#7=ORDER($,2);"));
}

#[test]
fn a_loss_stops_the_job_unless_it_is_allowed() {
    let sandbox = sandbox().file("b.stp", "as it was");
    sandbox
        .run(&format!("{MIGRATE} --to less.exp"))
        .prints("#7: order.quantity was 2")
        .fails("--lossy");
    assert_eq!(written(&sandbox), "as it was");
    let ran = sandbox.run(&format!("{MIGRATE} --to less.exp --lossy --format json")).exits(0);
    assert_eq!((&ran.json()[0]["action"], ran.summaries("lost")), (&json!("lost"), vec![json!(1)]));
    assert!(written(&sandbox).contains("#7=ORDER();"));
}

#[test]
fn no_input_is_overwritten() {
    let sandbox = sandbox();
    for output in ["a.stp", "./new/../a.stp", "shop.exp", "more.exp", "price.map"] {
        sandbox
            .run(&format!(
                "migrate a.stp --from shop.exp --to more.exp --map price.map -o {output}"
            ))
            .fails("will not write");
    }
    assert_eq!(fs::read_to_string(sandbox.path("shop.exp")).unwrap(), SHOP);
}

#[test]
fn a_job_that_cannot_be_done_writes_nothing() {
    let sandbox =
        sandbox().file("bad.map", "MAP order;\n  prize := 1;\nEND_MAP;").file("text.stp", "hello");
    for (arguments, reason) in [
        ("a.stp --from shop.exp --to more.exp --map bad.map", "bad.map:2:3: "),
        ("a.stp --from shop.exp --to more.exp --map none.map", "none.map"),
        ("a.stp --from shop.exp --to faulty.exp", "ordr"),
        ("a.stp --to more.exp", "--from"),
        ("a.stp --from shop.exp --to ifc4", "fetch"),
        ("none.stp --from shop.exp --to more.exp", "none.stp"),
        ("text.stp --from shop.exp --to more.exp", "text.stp"),
    ] {
        sandbox.run(&format!("migrate {arguments} -o b.stp")).fails(reason);
        assert!(!sandbox.path("b.stp").exists(), "{arguments}");
    }
}

#[test]
fn the_old_schema_is_that_of_the_header_and_no_stand_in() {
    let sandbox = sandbox()
        .data("own.ifc", "IFC_DRAUGHTING", "#1=IFCDIRECTION((1.,0.));")
        .data("real.ifc", "IFC2X3", "");
    let ran = sandbox.run("migrate own.ifc --to ifc_draughting -o b.stp --format json").exits(0);
    assert_eq!(ran.summaries("from"), ["ifc_draughting"]);
    sandbox.run("migrate real.ifc --to ifc_draughting -o b.stp").fails("fetch ifc2x3");
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn two_bundled_maps_are_chained() {
    let records = "#1=IFCPRESENTATIONSTYLEASSIGNMENT((#2));\n#2=IFCCURVESTYLE('c',$,$,$);\n#3=IFCSTYLEDITEM($,(#1),$);";
    let sandbox = Sandbox::new()
        .data("a.ifc", "IFC2X3", records)
        .file("own.map", "MIGRATE IFC2X3 TO IFC4; MAP IfcStyledItem; Name := 'mine'; END_MAP;")
        .file("vague.map", "MAP IfcStyledItem; Name := 'mine'; END_MAP;");
    let corpus =
        fs::canonicalize(std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set"))
            .unwrap();
    Ran::of(sandbox.command("fetch ifc2x3 ifc4x3 --mirror").arg(&corpus)).exits(0);
    sandbox.run("migrate a.ifc --to ifc4x3 -o b.stp").fails("fetch ifc4");
    Ran::of(sandbox.command("fetch ifc4 --mirror").arg(&corpus)).exits(0);
    sandbox
        .run("migrate a.ifc --to ifc4x3 --map vague.map -o b.stp")
        .fails("MIGRATE IFC2X3 TO IFC4;");
    sandbox.run("migrate a.ifc --to ifc4x3 --map own.map -o b.stp").prints("from ifc2x3 to ifc4x3");
    assert!(
        written(&sandbox)
            .contains("DATA;\n#2=IFCCURVESTYLE('c',$,$,$,$);\n#3=IFCSTYLEDITEM($,(#2),'mine');")
    );
}
