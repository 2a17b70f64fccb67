use serde_json::json;

use crate::editor::{Editor, PARTS, SHOP};

const NONE: [&str; 0] = [];

#[test]
fn diagnostics_follow_edits_and_have_their_fixes() {
    let mut editor = Editor::in_shop();
    assert_eq!(editor.findings("shop.exp"), NONE);
    for (right, wrong, code) in [
        ("fitting", "fiting", "unknown-name"),
        ("thread", "thraed", "unknown-attribute"),
        ("MATE", "MAET", "role-string"),
        ("END_ENTITY", "END_ENTIY", "syntax"),
    ] {
        editor.edit("shop.exp", right, wrong);
        assert_eq!(editor.diagnostics("shop.exp")[0]["code"], code);
        assert_eq!(editor.fixed("shop.exp"), SHOP);
        editor.rewrite("shop.exp", SHOP);
        assert_eq!(editor.findings("shop.exp"), NONE);
    }
}

#[test]
fn places_are_right_beyond_ascii() {
    let text = "SCHEMA s;\r\nENTITY e; (* é𝄞孔 *) a : nope; b REAL; END_ENTITY;\r\nEND_SCHEMA;";
    let mut editor = Editor::new(&[]);
    editor.open("s.exp", text);
    assert_eq!(editor.findings("s.exp"), ["unknown-name: nope", "syntax: REAL"]);
    editor.edit("s.exp", "nope; b", "e; b :");
    assert_eq!(editor.findings("s.exp"), NONE);

    let offer =
        json!({ "capabilities": { "general": { "positionEncodings": ["utf-8", "utf-16"] } } });
    let mut editor = Editor::with(&[], offer);
    editor.open("s.exp", text);
    assert_eq!(editor.capabilities["positionEncoding"], "utf-8");
    assert_eq!(
        editor.diagnostics("s.exp")[0]["range"]["start"]["character"],
        text.lines().nth(1).unwrap().find("nope").unwrap()
    );
}

#[test]
fn an_edit_reaches_the_files_that_interface_it_and_closing_takes_it_back() {
    let mut editor = Editor::new(&[("lib/parts.exp", PARTS), ("shop.exp", SHOP)]);
    editor.open("lib/parts.exp", &PARTS.replace("fitting", "fastener"));
    assert_eq!(editor.findings("shop.exp"), ["unknown-name: fitting"]);
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.uri("lib/parts.exp") } }),
    );
    editor.diagnostics_where("shop.exp", <[_]>::is_empty);
}

#[test]
fn a_new_interface_and_a_new_file_are_found() {
    let mut editor = Editor::new(&[("lib/parts.exp", PARTS)]);
    editor.open("kit.exp", "SCHEMA kit; ENTITY kit; b : bolt; END_ENTITY; END_SCHEMA;");
    assert_eq!(editor.findings("kit.exp"), ["unknown-name: bolt"]);
    editor.edit("kit.exp", "ENTITY", "USE FROM parts; USE FROM tools; ENTITY");
    assert_eq!(editor.findings("kit.exp"), ["unknown-schema: tools"]);
    editor.save("tools.exp", "SCHEMA tools; END_SCHEMA;");
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    editor.diagnostics_where("kit.exp", <[_]>::is_empty);
}

#[test]
fn of_two_editions_the_nearer_is_interfaced() {
    let old = PARTS.replace("fitting", "fastener");
    let mut editor = Editor::new(&[("a/parts.exp", &old), ("b/parts.exp", PARTS)]);
    editor.open("a/shop.exp", SHOP);
    editor.open("b/shop.exp", SHOP);
    assert_eq!(editor.findings("a/shop.exp"), ["unknown-name: fitting"]);
    assert_eq!(editor.findings("b/shop.exp"), NONE);
}

#[test]
fn a_file_outside_any_folder_finds_those_beside_it() {
    let mut editor = Editor::starting(&[("parts.exp", PARTS)]);
    editor.request("initialize", json!({ "rootUri": null, "capabilities": {} })).unwrap();
    editor.open("shop.exp", SHOP);
    assert_eq!(editor.findings("shop.exp"), NONE);
}

#[test]
fn options_choose_the_lints_and_the_library() {
    let text = "SCHEMA s; USE FROM parts; CONSTANT n : INTEGER := 1; END_CONSTANT;
        ENTITY e; WHERE 'parts.nut' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";
    let options =
        json!({ "pedantic": true, "allow": ["impossible-type", "zebra"], "include": [".hidden"] });
    let mut editor =
        Editor::with(&[(".hidden/parts.exp", PARTS)], json!({ "initializationOptions": options }));
    editor.open("s.exp", text);
    assert_eq!(editor.findings("s.exp"), ["unused-declaration: n"]);
    assert_eq!(editor.warnings, ["allow: there is no lint `zebra`"]);
}

#[test]
fn a_file_of_rules_has_only_its_syntax_checked_and_says_so() {
    let mut editor = Editor::new(&[]);
    editor.open("ours.exp", "ENTITY wall; WHERE tall : height > ; END_ENTITY; RULE r FOR (door); WHERE FALSE; END_RULE;");
    assert_eq!(editor.findings("ours.exp"), ["syntax: ;", "not-checked: "]);
}
