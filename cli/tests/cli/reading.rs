//! Encodings, and what a search of a folder leaves out.

use std::fs;

use crate::sandbox::Sandbox;

#[test]
fn a_string_is_measured_in_the_characters_of_its_encoding() {
    let schema = "SCHEMA s; ENTITY wall; name : STRING(5); END_ENTITY; END_SCHEMA;";
    let sandbox = Sandbox::new().file("s.exp", schema).data("a.stp", "S", "#1=WALL('@');");
    let text = fs::read_to_string(sandbox.path("a.stp")).unwrap();
    let (before, after) = text.split_once('@').unwrap();
    let name = b"\xB8\xD6\xBD\xEE\xBB\xEC\xC4\xFD\xCD\xC1";
    fs::write(sandbox.path("a.stp"), [before.as_bytes(), name, after.as_bytes()].concat()).unwrap();

    let run = |more| sandbox.run(&format!("validate a.stp --schema s.exp {more}"));
    run("").exits(1).prints("try --encoding gbk");
    run("--encoding gbk").exits(0).prints("8 | #1=WALL('钢筋混凝土');");
    run("--encoding gkb").fails("there is no encoding `gkb`");
}

#[test]
fn what_a_search_passes_over_is_noted() {
    let sandbox = Sandbox::new().data("in/a.stp", "SHOP", "#1=SHELF();");
    assert_eq!(sandbox.run("validate in --schema shop.exp").exits(0).errors, "");

    let sandbox = sandbox.file("in/b.ste", "").file("in/c.ifcxml", "").file("in/.old/d.stp", "");
    let ran = sandbox.run("validate in --schema shop.exp --strict --format json").exits(0);
    assert_eq!(ran.json().len(), 1);
    assert_eq!(
        ran.errors,
        "note: in: passed over 2 files without the extension of an exchange file: b.ste, c.ifcxml\n\
         note: in: passed over 1 hidden name: .old\n"
    );
}

#[test]
#[cfg(unix)]
fn a_link_to_a_folder_is_noted_unless_it_is_the_one_given() {
    let sandbox = Sandbox::new().data("in/a.stp", "SHOP", "#1=SHELF();");
    std::os::unix::fs::symlink(sandbox.path("in"), sandbox.path("in/again")).unwrap();
    let ran = sandbox.run("validate in/again --schema shop.exp").exits(0);
    assert_eq!(ran.errors, "note: in/again: passed over 1 linked folder: again\n");
}
