//! The catalogue against the published files, in the mirror that `EXPRESS_CORPUS` names.

use crate::sandbox::{Ran, Sandbox};

fn fetch(sandbox: &Sandbox, name: &str) -> Ran {
    let corpus = std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set");
    let corpus = std::fs::canonicalize(corpus).unwrap();
    Ran::of(sandbox.command(&format!("fetch {name} --format json --mirror")).arg(corpus)).exits(0)
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_entry_comes_with_all_that_it_interfaces() {
    let rows = Sandbox::new().run("fetch --format json").json();
    let published = rows.iter().filter(|row| row["state"] == "absent");
    let names: Vec<_> = published.map(|row| row["name"].as_str().unwrap()).collect();
    assert!(names.contains(&"aic-520"));
    for name in names {
        let sandbox = Sandbox::new();
        fetch(&sandbox, name);
        let ran = sandbox.run(&format!("check {name} --format json"));
        assert!(ran.errors.is_empty() && !ran.out.contains("unknown-schema"), "{ran:#?}");
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn a_fetched_schema_is_chosen_by_the_header() {
    let sandbox = Sandbox::new().data("a.ifc", "IFC4X3_ADD2", "").data("b.ifc", "IFC2X3", "");
    assert_eq!(fetch(&sandbox, "ifc4x3").summaries("result"), ["downloaded"]);
    assert_eq!(fetch(&sandbox, "ifc4x3 ifc2x3").summaries("result"), ["kept", "downloaded"]);
    let ran = sandbox.run("validate a.ifc b.ifc --format json").exits(0);
    assert_eq!(ran.summaries("schema"), ["IFC4X3_ADD2", "IFC2X3"]);
}
