use std::fs;

use serde_json::json;

use crate::sandbox::{Ran, Sandbox};

const UNTIDY: &str = "schema s; type t=real; end_type; end_schema;";
const TIDY: &str = "SCHEMA s;\n\nTYPE t = REAL;\nEND_TYPE;\n\nEND_SCHEMA;\n";

fn content(sandbox: &Sandbox, name: &str) -> String {
    fs::read_to_string(sandbox.path(name)).unwrap()
}

#[test]
fn files_are_rewritten_in_place_unless_they_are_faulty() {
    let broken = "schema s; type t=real end_type; end_schema;";
    let sandbox = Sandbox::new().file("all/a.exp", UNTIDY).file("all/b/b.exp", broken);
    let sandbox = sandbox.file("all/c.exp", TIDY).file("all/d.txt", UNTIDY);
    let ran =
        sandbox.run("fmt all all/a.exp").fails("b.exp: it has 1 syntax error").fails("b.exp:1:");
    ran.prints("3 files: 1 changed, 1 could not be formatted");
    let names = ["all/a.exp", "all/b/b.exp", "all/c.exp", "all/d.txt"];
    assert_eq!(names.map(|name| content(&sandbox, name)), [TIDY, broken, TIDY, UNTIDY]);
    sandbox.run("fmt gone.exp").fails("cannot read gone.exp");
    sandbox.run("fmt all --width 3").fails("--width");
}

#[test]
fn check_shows_the_differences_and_writes_nothing() {
    let untidy = TIDY.replace("t = REAL", "t=REAL");
    let sandbox = Sandbox::new().file("a.exp", &untidy).file("b.exp", TIDY);
    sandbox.run("fmt --check a.exp b.exp").exits(1).prints("-TYPE t=REAL;\n+TYPE t = REAL;\n");
    sandbox.run("fmt --check b.exp").exits(0).prints("1 file: 0 would change");
    let mut lines = sandbox.run("fmt --check a.exp b.exp --format json").exits(1).json();
    assert!(lines[0]["diff"].take().as_str().unwrap().starts_with("--- a.exp\n+++ a.exp\n@@"));
    let expected = [
        json!({"file": "a.exp", "changed": true, "diff": null}),
        json!({"file": "b.exp", "changed": false}),
        json!({"summary": {"files": 2, "changed": 1, "failed": 0}}),
    ];
    assert_eq!(lines, expected);
    assert_eq!(content(&sandbox, "a.exp"), untidy);
}

#[test]
fn a_dash_is_a_filter() {
    let sandbox = Sandbox::new().file("a.exp", UNTIDY);
    let run = |arguments, input| {
        Ran::of(sandbox.command(arguments).stdin(fs::File::open(sandbox.path(input)).unwrap()))
    };
    assert_eq!(run("fmt -", "a.exp").exits(0).out, TIDY);
    assert_eq!(run("fmt - --format json", "a.exp").exits(0).json()[0]["text"], TIDY);
    run("fmt - --check", "a.exp").exits(1);
    fs::write(sandbox.path("b.exp"), "SCHEMA").unwrap();
    assert_eq!(run("fmt -", "b.exp").exits(2).out, "");
}

#[test]
fn a_model_and_a_fetched_schema_are_left_alone() {
    let sandbox = Sandbox::new().data("a.stp", "SHOP", "").file("cache/ifc4.exp", UNTIDY);
    let model = content(&sandbox, "a.stp");
    sandbox.run("fmt a.stp").fails("STEP data");
    sandbox.run("fmt cache").fails("the cache keeps a fetched schema there");
    assert_eq!([content(&sandbox, "a.stp"), content(&sandbox, "cache/ifc4.exp")], [&model, UNTIDY]);
}

#[test]
fn the_bundled_schemas_are_formatted() {
    let schemas = concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas");
    Ran::of(Sandbox::new().command("fmt --check").arg(schemas)).exits(0);
}
