use std::fs;

use serde_json::{Value, json};

use crate::corpus::{corpus, fetch};
use crate::sandbox::{Ran, SHOP, Sandbox};

const USER: &str = "SCHEMA user; USE FROM shop; ENTITY visit; END_ENTITY; END_SCHEMA;";

fn sandbox() -> Sandbox {
    Sandbox::new().file("user.exp", USER).file("library/shop.exp", SHOP)
}

#[test]
fn the_long_form_needs_no_library() {
    let sandbox = sandbox();
    let ran = sandbox.run("longform user.exp -I library -o long.exp --format json").exits(0);
    let summary = json!({"summary": {"file": "user.exp", "schema": "user_lf", "output": "long.exp",
        "entities": 3, "types": 1, "global_rules": 1}});
    assert_eq!(ran.json(), [summary]);
    sandbox.run("check long.exp --strict").exits(0);
    sandbox.run("fmt --check long.exp").exits(0);
    sandbox.run("diff user.exp long.exp -I library").exits(0);
    let printed = sandbox.run("longform user.exp -I library -o -").exits(0).out;
    assert_eq!(printed, fs::read_to_string(sandbox.path("long.exp")).unwrap());
    sandbox.run("longform user.exp -I library -o - --name whole").prints("SCHEMA whole;");
}

#[test]
fn it_replaces_an_earlier_long_form_and_no_other_schema() {
    let sandbox = sandbox().data("model.stp", "SHOP", "");
    sandbox.run("longform user.exp -I library -o long.exp").exits(0);
    sandbox.run("longform user.exp -I library -o long.exp --name other").exits(0);
    sandbox.run("longform long.exp -o long.exp").fails("it is one of the files read");
    sandbox.run("longform user.exp -I library -o library/shop.exp").fails("one of the files read");
    sandbox.run("longform user.exp -I library -o faulty.exp").fails("it is a schema");
    sandbox.run("longform user.exp -I library -o model.stp").fails("exchange file");
}

#[test]
fn nothing_is_written_from_faulty_input() {
    let sandbox = sandbox().file("two.exp", "SCHEMA a; END_SCHEMA; SCHEMA b; END_SCHEMA;");
    sandbox.run("longform user.exp -o long.exp").fails("schema `shop` was not found");
    sandbox.run("longform shop.exp -o long.exp --name entity").fails("cannot be the name");
    sandbox.run("longform two.exp -o long.exp").fails("--root");
    assert!(!sandbox.path("long.exp").exists());
    sandbox.run("longform two.exp --root b -o -").exits(0).prints("SCHEMA b_lf;");
}

/// The findings on `file`, apart from those about the name of its schema.
fn findings(sandbox: &Sandbox, file: &str, schema: &str) -> Vec<[Value; 3]> {
    let ran = sandbox.run(&format!("validate {file} --schema {schema} --as-written --format json"));
    let lines =
        ran.json().into_iter().filter(|it| it["code"].is_string() && it["code"] != "header");
    let mut all: Vec<_> =
        lines.map(|it| ["instance", "code", "rule"].map(|key| it[key].clone())).collect();
    all.sort_by_cached_key(|it| format!("{it:?}"));
    all
}

#[test]
fn the_long_forms_of_the_bundled_schemas_break_no_data() {
    let sandbox =
        Sandbox::new().file("a.stp", include_str!("../../../schemas/samples/bracket.stp"));
    for name in ["aic_504", "aic_520", "step_draughting"] {
        sandbox.run(&format!("longform {name} -o long.exp")).exits(0);
        sandbox.run(&format!("diff {name} long.exp")).exits(0);
        assert_eq!(findings(&sandbox, "a.stp", name), findings(&sandbox, "a.stp", "long.exp"));
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_long_forms_of_published_schemas_give_the_same_findings() {
    const AP203: &str =
        "ap203_configuration_controlled_3d_design_of_mechanical_parts_and_assemblies";
    let (sandbox, modules) = (Sandbox::new(), corpus().join("stepmod"));
    fetch(&sandbox, "aic-504 aic-520");
    let short_forms = ["arm", "mim"].map(|it| {
        format!("{0}/modules/{AP203}/{it}.exp -I {0}/modules -I {0}/resources", modules.display())
    });
    let files = fs::read_dir(corpus().join("step")).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        files.filter(|it| it.is_file() && it.metadata().unwrap().len() < 100_000).collect();
    files.sort();
    assert!(files.len() >= 3);
    for short in short_forms.iter().map(String::as_str).chain(["aic-504", "aic-520"]) {
        sandbox.run(&format!("longform {short} -o long.exp")).exits(0);
        sandbox.run("check long.exp").exits(0);
        Ran::of(sandbox.command(&format!("diff {short}")).arg("long.exp")).exits(0);
        for file in files.iter().take(3).map(|it| it.display().to_string()) {
            let expected = findings(&sandbox, &file, short);
            assert!(
                !expected.is_empty() && expected == findings(&sandbox, &file, "long.exp"),
                "{short}: {file}"
            );
        }
    }
}
