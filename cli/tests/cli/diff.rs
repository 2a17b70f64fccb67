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
