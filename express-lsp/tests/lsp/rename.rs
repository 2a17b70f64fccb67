use crate::editor::{Editor, PARTS, SHOP};

/// The text of each changed file, in the order of their names; or else why it was refused.
fn renamed(
    editor: &mut Editor,
    name: &str,
    marked: &str,
    new: &str,
) -> Result<Vec<String>, String> {
    let mut question = editor.at(name, marked);
    question["newName"] = new.into();
    let edit = editor
        .request("textDocument/rename", question)
        .map_err(|it| it["message"].as_str().unwrap().to_owned())?;
    let mut changes: Vec<_> = edit["changes"].as_object().unwrap().iter().collect();
    changes.sort_by_key(|it| it.0);
    Ok(changes
        .into_iter()
        .map(|(uri, edits)| editor.edited(&editor.name_of(&uri.as_str().into()), edits))
        .collect())
}

/// As [`renamed`], in a file of its own.
fn alone(marked: &str, new: &str) -> Result<String, String> {
    let mut editor = Editor::new(&[]);
    editor.open("s.exp", &marked.replace('@', ""));
    renamed(&mut editor, "s.exp", marked, new).map(|texts| texts.concat())
}

#[test]
fn a_rename_reaches_other_files_and_strings() {
    let mut editor = Editor::in_shop();
    let expected = [
        PARTS.replace("mate", "partner"),
        SHOP.replace("mate", "partner").replace("MATE", "PARTNER"),
    ];
    assert_eq!(renamed(&mut editor, "shop.exp", "b.@mate", "partner").unwrap(), expected);
    let expected =
        [PARTS.replace("parts", "Stock"), SHOP.replace("parts", "Stock").replace("PARTS", "STOCK")];
    assert_eq!(renamed(&mut editor, "shop.exp", "'PA@RTS.NUT'", "Stock").unwrap(), expected);
    assert_eq!(editor.ask("prepareRename", "shop.exp", "PARTS.@NUT")["placeholder"], "nut");
}

#[test]
fn redeclarations_tags_and_split_strings_go_along() {
    let text =
        "SCHEMA s; ENTITY long_rod; next : long_rod; END_ENTITY; (*\"long_rod.next\" Or none. *)
        ENTITY b SUBTYPE OF (long_rod); SELF\\long_rod.next : b; UNIQUE next;
        WHERE SIZEOF(USEDIN(next, 'S.LONG_' + 'ROD.NEXT')) = 1; END_ENTITY; END_SCHEMA;";
    let expected = text.replace("next", "after").replace("NEXT", "AFTER");
    assert_eq!(alone(&text.replace("UNIQUE next", "UNIQUE @next"), "after").unwrap(), expected);
    let expected = text.replace("long_rod", "bar").replace("LONG_' + 'ROD", "BAR");
    assert_eq!(alone(&text.replace("ENTITY long", "ENTITY @long"), "bar").unwrap(), expected);
}

#[test]
fn of_two_names_for_one_thing_only_the_one_at_hand_changes() {
    let text = "SCHEMA a; ENTITY bolt; END_ENTITY; END_SCHEMA;
        SCHEMA b; USE FROM a (bolt AS screw); ENTITY kit; part : screw; END_ENTITY; END_SCHEMA;";
    assert_eq!(
        alone(&text.replace(": screw", ": @screw"), "pin").unwrap(),
        text.replace("screw", "pin")
    );
    assert_eq!(
        alone(&text.replace("(bolt", "(@bolt"), "pin").unwrap(),
        text.replace("bolt", "pin")
    );
}

#[test]
fn a_rename_that_would_change_a_meaning_is_refused() {
    let text = "SCHEMA s; CONSTANT most : INTEGER := 9; END_CONSTANT;
        ENTITY a; size : REAL; tag : STRING; WHERE size < most; END_ENTITY;
        ENTITY b; tag : STRING; mass : REAL; END_ENTITY; TYPE either = SELECT (a, b); END_TYPE;
        FUNCTION f(x : either) : STRING; RETURN (x.tag); END_FUNCTION; END_SCHEMA;";
    let refusal =
        |old: &str, new| alone(&text.replacen(old, &format!("@{old}"), 1), new).unwrap_err();
    assert_eq!(refusal("size", "2nd"), "`2nd` is not an EXPRESS name");
    assert_eq!(refusal("size", "Entity"), "`Entity` is a reserved word");
    assert_eq!(refusal("size", "tag"), "something else is called `tag` where this name is used");
    assert_eq!(refusal("size", "most"), "something else is called `most` where this name is used");
    assert_eq!(refusal("either", "b"), "something else is called `b` where this name is used");
    assert!(refusal("tag", "label").contains("s.exp:4:52 may be that of `a` or of `b`"));
    assert_eq!(
        alone(&text.replacen("size", "@size", 1), "mass").unwrap(),
        text.replace("size", "mass")
    );

    let faulty = text.replacen("size", "@size", 1).replace("size < most", "size < < most");
    assert!(
        alone(&faulty, "width")
            .unwrap_err()
            .starts_with("because of an error, it is not known what `size` means at")
    );
}

#[test]
fn what_is_declared_outside_the_workspace_is_not_renamed() {
    let options = serde_json::json!({ "initializationOptions": { "include": [".library"] } });
    let mut editor = Editor::with(&[(".library/parts.exp", PARTS)], options);
    editor.open("shop.exp", SHOP);
    assert!(
        renamed(&mut editor, "shop.exp", "@fitting", "spare_part")
            .unwrap_err()
            .ends_with("which is outside the workspace")
    );
}
