//! `expressc diff`.

use crate::sandbox::{SHOP, Sandbox};

/// `renamed.exp` breaks only Rust, `strict.exp` only data, and `grown.exp` nothing.
fn sandbox() -> Sandbox {
    Sandbox::new()
        .file("renamed.exp", &SHOP.replace("quantity", "amount"))
        .file("strict.exp", &SHOP.replace("> 0", "> 5"))
        .file("grown.exp", &SHOP.replace("END_SCHEMA;", "ENTITY till; END_ENTITY; END_SCHEMA;"))
}

#[test]
fn fail_on_chooses_the_exit_code() {
    let sandbox = sandbox();
    for (new, codes) in [
        ("shop", [0, 0, 0, 0, 0]),
        ("grown", [0, 0, 0, 1, 0]),
        ("renamed", [0, 0, 1, 1, 0]),
        ("strict", [1, 1, 0, 1, 0]),
    ] {
        let options = ["", "--fail-on data", "--fail-on api", "--fail-on any", "--fail-on never"];
        for (option, code) in options.into_iter().zip(codes) {
            sandbox.run(&format!("diff shop.exp {new}.exp {option}")).exits(code);
        }
    }
}

#[test]
fn json_has_both_locations_and_a_summary() {
    let ran = sandbox().run("diff shop.exp renamed.exp --format json").exits(0);
    let change = &ran.json()[0];
    assert_eq!([&change["change"], &change["item"]], ["attribute-renamed", "order.amount"]);
    assert_eq!([&change["old"]["file"], &change["new"]["file"]], ["shop.exp", "renamed.exp"]);
    assert_eq!(ran.summaries("api"), [1]);
}

#[test]
fn data_is_counted_and_a_page_is_written() {
    let sandbox = sandbox().data("a.stp", "SHOP", "#1=ORDER(1);\n#2=ORDER(9);\n#3=SHELF();");
    let ran = sandbox.run("diff shop.exp strict.exp --data a.stp --html page.html").exits(1);
    ran.prints("in 2 of 3 instances").prints("finds 1 fault: #1");
    assert!(std::fs::read_to_string(sandbox.path("page.html")).unwrap().contains("order.some"));
}

#[test]
fn each_side_may_have_its_own_library_and_root() {
    let sandbox = sandbox()
        .file(
            "top.exp",
            "SCHEMA a; USE FROM shop; END_SCHEMA; SCHEMA b; USE FROM shop; END_SCHEMA;",
        )
        .file("one/shop.exp", SHOP)
        .file("two/shop.exp", &SHOP.replace("> 0", "> 5"));
    let ran = sandbox.run("diff top.exp top.exp -I one --new-include two --root a --new-root b");
    ran.exits(1).prints("a → b").prints("rule-changed order.some");
}

#[test]
fn a_bundled_schema_equals_itself() {
    sandbox().run("diff step_draughting step_draughting").exits(0).prints("no changes");
}

#[test]
fn what_cannot_be_done_exits_with_2() {
    let sandbox = sandbox();
    sandbox.run("diff shop.exp faulty.exp").fails("ordr");
    sandbox.run("diff absent.exp shop.exp").fails("cannot read absent.exp");
    sandbox.run("diff shop.exp shop.exp --data absent.stp").fails("absent.stp");
    sandbox.run("diff shop.exp shop.exp --data faulty.exp").fails("faulty.exp");
    sandbox.run("diff shop.exp shop.exp --html absent/page.html").fails("cannot write");
}

#[test]
fn the_page_replaces_no_input() {
    let sandbox = sandbox().data("a.stp", "SHOP", "#1=ORDER(1);");
    for file in ["shop.exp", "./strict.exp", "a.stp"] {
        let before = std::fs::read(sandbox.path(file)).unwrap();
        sandbox
            .run(&format!("diff shop.exp strict.exp --data a.stp --html {file}"))
            .fails("one of the files read");
        assert_eq!(std::fs::read(sandbox.path(file)).unwrap(), before);
    }
}

#[test]
fn an_ambiguous_root_is_told_with_its_side() {
    let sandbox = sandbox().file("two.exp", "SCHEMA a; END_SCHEMA; SCHEMA b; END_SCHEMA;");
    sandbox.run("diff two.exp shop.exp").fails("OLD: ").fails("choose with --root");
    sandbox.run("diff shop.exp two.exp").fails("NEW: ").fails("choose with --new-root");
}

/// `a.stp` has one error from a new slot, one from a stricter rule, and one of its own.
fn measured() -> Sandbox {
    let later =
        SHOP.replace("> 0", "> 5").replace("ENTITY shelf;", "ENTITY shelf; tag : OPTIONAL STRING;");
    sandbox().file("later.exp", &later).data(
        "a.stp",
        "SHOP",
        "#1=SHELF(); #2=ORDER(3); #3=ORDER('x');",
    )
}

#[test]
fn the_failures_add_up_to_the_errors_of_validate() {
    let sandbox = measured();
    let ran = sandbox.run("diff shop.exp later.exp --data a.stp --format json");
    let failures: Vec<_> = ran.json().iter().map(|line| line["failures"].as_u64()).collect();
    assert_eq!(failures, [Some(1), Some(1), None, None]);
    assert_eq!(ran.summaries("other_errors"), [1]);
    let validated = sandbox.run("validate a.stp --schema later.exp --format json");
    assert_eq!(
        (ran.summaries("errors"), validated.summaries("errors")),
        (vec![3.into()], vec![3.into()])
    );
}

#[test]
fn failing_and_only_narrow_the_list() {
    let sandbox = measured();
    let items = |options: &str| -> Vec<_> {
        let lines = sandbox.run(&format!("diff shop.exp later.exp --format json {options}")).json();
        lines.iter().filter_map(|line| Some(line["item"].as_str()?.to_owned())).collect()
    };
    assert_eq!(items("--data a.stp --failing"), ["order.some", "shelf"]);
    assert_eq!(items("--only SHELF"), ["shelf", "shelf.tag"]);
    assert_eq!(items("--only order.some,shelf.tag"), ["order.some", "shelf.tag"]);
    sandbox.run("diff shop.exp later.exp --only few").exits(0);
    sandbox.run("diff shop.exp later.exp --only shelv").fails("did you mean `shelf`?");
    sandbox.run("diff shop.exp later.exp --failing").fails("--data");
}

#[test]
fn only_gives_what_an_entity_inherits_and_says_that_it_filters() {
    let shop =
        SHOP.replace("END_SCHEMA;", "ENTITY rush SUBTYPE OF (order); END_ENTITY; END_SCHEMA;");
    let sandbox = measured().file("old.exp", &shop).file("new.exp", &shop.replace("> 0", "> 5"));
    let ran = sandbox.run("diff old.exp new.exp --only rush").exits(1);
    ran.prints("rule-changed order.some").prints("only what concerns rush");
    sandbox.run("diff shop.exp later.exp --data a.stp --failing --html page.html").exits(1);
    let page = std::fs::read_to_string(sandbox.path("page.html")).unwrap();
    assert!(page.contains("filtered to 2 of 3 changes: only what causes errors in the file"));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_page_names_published_editions_and_not_the_cache() {
    let sandbox = Sandbox::new();
    crate::corpus::fetch(&sandbox, "ifc4 ifc4x3");
    sandbox.run("diff ifc4 ifc4x3 --only IfcOpeningElement --html page.html").exits(1);
    let page = std::fs::read_to_string(sandbox.path("page.html")).unwrap();
    assert!(page.contains("IFC 4 ADD2 TC1 → IFC 4.3 ADD2") && page.contains("NotContained"));
    assert!(page.contains("\"ifc4.exp:") && !page.contains("cache/"));
}

#[test]
fn each_breaking_change_says_what_migrate_does() {
    let sandbox = measured().file("own.map", "LEAVE order.some : 'ask the buyer';");
    let lines = sandbox.run("diff shop.exp later.exp --map own.map --format json").json();
    let handling: Vec<_> = lines.iter().filter_map(|line| line["migrate"].as_str()).collect();
    assert_eq!(
        (handling, &lines[0]["migrate_reason"]),
        (vec!["manual", "automatic", "automatic"], &"ask the buyer".into())
    );
    sandbox.run("diff shop.exp later.exp").prints("migrate handles 2 by itself and 0 with a map");
}
