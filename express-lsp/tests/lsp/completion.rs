use crate::editor::{Editor, SHOP, each};

/// What is offered at the `@` in `new`, right after that has replaced `old` in `shop.exp`.
fn offered(editor: &mut Editor, old: &str, new: &str) -> Vec<String> {
    editor.rewrite("shop.exp", SHOP);
    editor.diagnostics("shop.exp");
    editor.edit("shop.exp", old, &new.replace('@', ""));
    let ask = |editor: &mut Editor| editor.ask("completion", "shop.exp", new);
    let at_once = ask(editor);
    editor.diagnostics("shop.exp");
    assert_eq!(ask(editor), at_once, "{new} after its check");
    each(&at_once, "label").into_iter().map(str::to_owned).collect()
}

const RULE: &str = "wr1 : 'PARTS.NUT' IN TYPEOF(spare);";

#[test]
fn attributes_and_entities_follow_a_dot_and_a_backslash() {
    let mut editor = Editor::in_shop();
    for (new, expected) in [
        ("wr1 : SELF.@", "bolts spare"),
        ("wr1 : bolts[1].@", "thread mate name"),
        ("wr1 : bolts[1].mate.wi@", "width name"),
        ("wr1 : spare.@ > 0;", "thread mate name width"),
        ("wr1 : spare\\@", "bolt part nut"),
        ("wr1 : spare\\nut.@", "width name"),
        ("wr1 : SELF\\@", "kit"),
        ("wr1 : SIZEOF(QUERY(x <* bolts | x.@", "thread mate name"),
        ("wr1 : SIZEOF(QUERY(x <* QUERY(y <* bolts | TRUE) | x.mate.@", "width name"),
        ("wr1 : SIZEOF(QUERY(x <* USEDIN(spare, 'PARTS.' + 'BOLT.MATE') | x.@", "thread mate name"),
        ("wr1 : bolts[1].thread = side.@", "left right"),
        ("wr1 : 'PARTS.B@", "KIT SIDE FITTING PART BOLT NUT"),
        ("wr1 : USEDIN(spare, 'PARTS.' + 'NUT.@');", "WIDTH NAME"),
        ("wr1 : unknown_name.@", ""),
        ("wr1 : -- spare.@", ""),
        ("wr1 : 'a spare.@", ""),
    ] {
        assert_eq!(offered(&mut editor, RULE, new).join(" "), expected, "{new}");
    }
}

#[test]
fn variables_have_their_declared_types_in_a_function_that_has_no_end_yet() {
    let mut editor = Editor::in_shop();
    let heading = "FUNCTION f(n : INTEGER; k, other : kit) : LIST OF nut;\nLOCAL all : SET [1:n] OF bolt := []; END_LOCAL;\n";
    for (statement, expected) in [
        ("IF k.@", "bolts spare"),
        ("REPEAT i := 1 TO 2; all[i].@", "thread mate name"),
        ("ALIAS a FOR other.bolts[1].mate; RETURN (a.@", "width name"),
        ("RETURN (NVL(all[1], ?).@", "thread mate name"),
    ] {
        let found =
            offered(&mut editor, "END_SCHEMA;", &format!("{heading}{statement}\nEND_SCHEMA;"));
        assert_eq!(found.join(" "), expected, "{statement}");
    }
    let found = offered(&mut editor, "END_SCHEMA;", &format!("{heading}@\nEND_SCHEMA;"));
    assert!(
        ["n", "k", "other", "all", "REPEAT", "SIZEOF"]
            .iter()
            .all(|it| found.contains(&(*it).to_owned())),
        "{found:?}"
    );
}

#[test]
fn each_place_gets_its_kind_of_name() {
    let mut editor = Editor::in_shop();
    for (old, new, has, lacks) in [
        ("spare : fitting;", "spare : @", "fitting bolt side REAL", "left bolts"),
        ("spare : fitting;", "spare : LIST [1:?] OF fi@", "fitting", "left"),
        ("ENTITY kit;", "ENTITY kit SUBTYPE OF (@", "part", "side REAL"),
        ("spare : fitting;", "spare : fitting;\nINVERSE users : SET OF bolt FOR @", "mate", "bolt"),
        ("spare : fitting;", "spare : fitting;\nUNIQUE ur1 : @", "spare", "bolt"),
        ("USE FROM parts;", "USE FROM pa@", "parts", "bolt"),
        ("USE FROM parts;", "USE FROM parts (bolt, @);", "nut side", "kit"),
        (RULE, "wr1 : bolts[1].thread = @", "left right spare SIZEOF", "REAL"),
        (RULE, "wr1 : SIZEOF(QUERY(x <* bolts | @", "x bolts", "wr1"),
        ("END_SCHEMA;", "TYPE t = SELECT (kit, @\nEND_SCHEMA;", "bolt side", "REAL"),
        ("END_SCHEMA;", "ENT@\nEND_SCHEMA;", "ENTITY TYPE", "bolt"),
    ] {
        editor.rewrite("shop.exp", SHOP);
        editor.diagnostics("shop.exp");
        editor.edit("shop.exp", old, &new.replace('@', ""));
        let mut question = editor.at("shop.exp", new);
        let offset = SHOP.find(old).unwrap() + new.find('@').unwrap();
        question["position"] = crate::editor::position(&editor.texts["shop.exp"], offset);
        let items = editor.request("textDocument/completion", question).unwrap();
        let found = each(&items, "label");
        assert!(
            has.split(' ').all(|it| found.contains(&it))
                && !lacks.split(' ').any(|it| found.contains(&it)),
            "{new}: {found:?}"
        );
    }
}
