//! `--explain`, `--html` and `--bcf`.

use std::fs;

use crate::sandbox::{SHOP, Sandbox};

const FLAT_DIRECTION: &str = "#1=IFCDIRECTION((0.));";

fn shop() -> Sandbox {
    let orders: String = (1..=12).map(|n| format!("#{n}=ORDER(-{n});")).collect();
    Sandbox::new().data("in/a.stp", "SHOP", &orders).data("b.ifc", "IFC_DRAUGHTING", FLAT_DIRECTION)
}

#[test]
fn explain_says_how_many_findings_of_each_rule_are_explained() {
    let sandbox = shop();
    let run = |flags| sandbox.run(&format!("validate in --schema shop.exp --allow few {flags}"));
    let explained = |flags| run(flags).json().iter().filter(|it| it["because"].is_array()).count();
    assert_eq!(explained("--format json"), 10);
    assert_eq!(explained("--format json --explain 0"), 0);
    assert_eq!(explained("--format json --explain all"), 12);
    let printed = |flags| run(flags).exits(1).out.matches("error[where]").count();
    assert_eq!(["", "--explain 0", "--explain 3"].map(printed), [1, 1, 3]);
    run("--explain some").fails("or `all`");
}

#[test]
fn both_are_written_beside_the_usual_output() {
    let sandbox = shop().data("c.stp", "STEP_DRAUGHTING", "#1=ZEBRA();");
    let plain = sandbox.run("validate b.ifc c.stp --format json").exits(1);
    let ran = sandbox.run("validate b.ifc c.stp --format json --html r.html --bcf r.bcf").exits(1);
    assert_eq!(ran.out, plain.out);
    assert_eq!(ran.errors, "note: --bcf is for IFC, and leaves out 1 file: c.stp\n");
    let page = fs::read_to_string(sandbox.path("r.html")).unwrap();
    assert!(page.contains("IfcDirection") && page.contains("ZEBRA"));
    assert!(fs::read(sandbox.path("r.bcf")).unwrap().starts_with(b"PK"));
}

#[test]
fn the_page_tells_of_a_file_that_was_not_checked() {
    let sandbox = shop();
    sandbox.run("validate b.ifc none.ifc --html r.html").fails("cannot read none.ifc");
    assert!(fs::read_to_string(sandbox.path("r.html")).unwrap().contains("cannot read none.ifc"));
}

#[test]
fn without_an_ifc_file_there_is_no_archive() {
    let sandbox = shop().file("r.bcf", "old");
    sandbox.run("validate in --schema shop.exp --bcf r.bcf --html r.html").fails("no IFC file");
    assert_eq!(fs::read_to_string(sandbox.path("r.bcf")).unwrap(), "old");
    assert!(sandbox.path("r.html").exists());
}

#[test]
fn no_input_is_written_over() {
    let sandbox = shop()
        .data("model", "IFC_DRAUGHTING", "")
        .file("main.exp", "SCHEMA main; USE FROM shop; END_SCHEMA;")
        .file("lib/shop.exp", SHOP)
        .file("mine.exp", "RULE any FOR (IfcDirection); WHERE wr1 : TRUE; END_RULE;")
        .file("cache/ifc4.exp", "fetched");
    for (arguments, input) in [
        ("model", "model"),
        ("b.ifc in --schema shop.exp", "in/../in/a.stp"),
        ("b.ifc --schema shop.exp", "shop.exp"),
        ("b.ifc --schema main.exp -I lib", "lib/shop.exp"),
        ("b.ifc --rules mine.exp", "mine.exp"),
    ] {
        let before = fs::read(sandbox.path(input)).unwrap();
        for flag in ["--html", "--bcf"] {
            sandbox
                .run(&format!("validate {arguments} {flag} {input}"))
                .fails("one of the files read");
            assert_eq!(fs::read(sandbox.path(input)).unwrap(), before);
        }
    }
    sandbox.run("validate --html b.ifc model").fails("the name of an exchange file");
    sandbox.run("validate b.ifc --html r --bcf ./r").fails("both name");
}

#[test]
fn a_file_that_cannot_be_written_fails_the_job_and_spares_the_other() {
    let sandbox = shop();
    sandbox.run("validate b.ifc --html no/r.html --bcf r.bcf").fails("cannot write no/r.html");
    assert!(sandbox.path("r.bcf").exists());
}
