use serde_json::{Value, json};

use crate::editor::{Editor, PARTS, SHOP, each};

#[test]
fn a_definition_is_found_across_files_and_from_strings() {
    let mut editor = Editor::in_shop();
    for (marked, expected) in [
        ("OF @bolt", "lib/parts.exp:10 bolt"),
        ("FROM parts@;", "lib/parts.exp:1 parts"),
        ("b.@mate", "lib/parts.exp:12 mate"),
        ("= le@ft", "lib/parts.exp:2 left"),
        ("(@b.thread", "shop.exp:9 b"),
        ("'PARTS.N@UT'", "lib/parts.exp:17 nut"),
        ("BOLT.@MATE", "lib/parts.exp:12 mate"),
    ] {
        let found = editor.ask("definition", "shop.exp", marked);
        assert_eq!(editor.places(&found), [expected], "{marked}");
    }
    assert_eq!(editor.ask("definition", "shop.exp", "WH@ERE"), json!([]));
}

#[test]
fn references_include_strings_and_files_that_are_not_open() {
    let mut editor = Editor::new(&[("shop.exp", SHOP)]);
    editor.open("parts.exp", PARTS);
    let mut question = editor.at("parts.exp", "@mate :");
    let found = editor.request("textDocument/references", question.clone()).unwrap();
    assert_eq!(editor.places(&found), ["parts.exp:12 mate", "shop.exp:8 MATE", "shop.exp:9 mate"]);
    question["context"] = json!({ "includeDeclaration": false });
    let found = editor.request("textDocument/references", question).unwrap();
    assert_eq!(editor.places(&found), ["shop.exp:8 MATE", "shop.exp:9 mate"]);
    assert_eq!(
        editor.ask("documentHighlight", "parts.exp", "@nut SUB").as_array().unwrap().len(),
        3
    );
}

#[test]
fn a_hover_has_slots_rules_and_remarks() {
    let mut editor = Editor::in_shop();
    let expected = "```express
ENTITY bolt SUBTYPE OF (part)
```

**Slots**

```express
 1  name    STRING        from part
 2  thread  side
 3  mate    OPTIONAL nut
```

**Rules**

```express
bolt.named :
  name <> ''
```";
    assert_eq!(editor.hover("shop.exp", "OF @bolt"), expected);
    assert!(editor.hover("shop.exp", "(@b.thread").contains("b : bolt -- variable in kit"));
    assert!(editor.hover("shop.exp", "@fitting").contains("Any of: bolt, nut"));
    editor.open("lib/parts.exp", PARTS);
    assert!(
        editor.hover("lib/parts.exp", "ENTITY @part").contains(r"Anything in \<b\>stock\</b\>.")
    );
    assert_eq!(
        editor.hover("lib/parts.exp", "@name <>"),
        "```express\npart.name : STRING\n```\n\nWhat it is sold as."
    );
}

#[test]
fn symbols_are_listed_by_file_and_searched_in_the_workspace() {
    let mut editor = Editor::in_shop();
    let symbols = editor.ask_of("documentSymbol", "shop.exp");
    assert_eq!(
        each(&symbols[0]["children"][0]["children"], "name"),
        ["bolts", "spare", "wr1", "wr2", "wr3"]
    );
    assert_eq!(
        editor.ask_of("foldingRange", "shop.exp"),
        json!([{ "startLine": 0, "endLine": 10 }, { "startLine": 2, "endLine": 9 }])
    );
    editor.edit("shop.exp", "kit", "fitted");
    let found = editor.request("workspace/symbol", json!({ "query": "FTT" })).unwrap();
    let locations = found.as_array().unwrap().iter().map(|it| it["location"].clone()).collect();
    assert_eq!(editor.places(&locations), ["shop.exp:3 fitted", "lib/parts.exp:3 fitting"]);
}

#[test]
fn the_type_hierarchy_goes_up_and_down() {
    let mut editor = Editor::in_shop();
    let bolt = editor.ask("prepareTypeHierarchy", "shop.exp", "OF @bolt");
    let above = editor.request("typeHierarchy/supertypes", json!({ "item": bolt[0] })).unwrap();
    let below = editor.request("typeHierarchy/subtypes", json!({ "item": above[0] })).unwrap();
    assert_eq!((each(&above, "name"), each(&below, "name")), (vec!["part"], vec!["bolt", "nut"]));
}

/// Each token as `text:type`.
fn tokens(editor: &Editor, result: &Value) -> Vec<String> {
    let types = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let numbers: Vec<_> =
        result["data"].as_array().unwrap().iter().map(|it| it.as_u64().unwrap()).collect();
    let (mut line, mut column) = (0, 0);
    let token = |token: &[u64]| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let range = json!({ "start": { "line": line, "character": column }, "end": { "line": line, "character": column + token[2] } });
        format!(
            "{}:{}",
            editor.text_at("s.exp", &range),
            types[token[3] as usize].as_str().unwrap()
        )
    };
    numbers.chunks(5).map(token).collect()
}

#[test]
fn semantic_tokens_tell_names_apart() {
    let mut editor = Editor::new(&[]);
    editor.open("s.exp", "SCHEMA s; ENTITY e; (* a𝄞\nb *) e : e; WHERE\nEXISTS(e.e) OR ('é' > 1);\nEND_ENTITY; END_SCHEMA;");
    let all = editor.ask_of("semanticTokens/full", "s.exp");
    let expected = "SCHEMA:keyword, s:namespace, ENTITY:keyword, e:class, (* a𝄞:comment, b *):comment, e:property, e:class, \
        WHERE:keyword, EXISTS:function, e:property, e:property, OR:keyword, 'é':string, 1:number, END_ENTITY:keyword, END_SCHEMA:keyword";
    assert_eq!(tokens(&editor, &all).join(", "), expected);
    let line =
        json!({ "start": { "line": 1, "character": 0 }, "end": { "line": 1, "character": 3 } });
    let params = json!({ "textDocument": { "uri": editor.uri("s.exp") }, "range": line });
    let some = editor.request("textDocument/semanticTokens/range", params).unwrap();
    assert_eq!(tokens(&editor, &some), ["b *):comment", "e:property", "e:class", "WHERE:keyword"]);
}

#[test]
fn formatting_is_that_of_fmt() {
    let mut editor = Editor::new(&[]);
    editor.open("s.exp", "SCHEMA s;\n\nentity e; a:real; end_entity;\n\nEND_SCHEMA;\n");
    let edits = editor.ask_of("formatting", "s.exp");
    let formatted = "SCHEMA s;\n\nENTITY e;\n  a : REAL;\nEND_ENTITY;\n\nEND_SCHEMA;\n";
    assert_eq!(
        (&*editor.edited("s.exp", &edits), &edits[0]["range"]["start"]["line"]),
        (formatted, &json!(2))
    );
    editor.rewrite("s.exp", formatted);
    assert_eq!(editor.ask_of("formatting", "s.exp"), json!([]));
    editor.rewrite("s.exp", "SCHEMA s; ENTITY");
    assert_eq!(editor.ask_of("formatting", "s.exp"), Value::Null);
}

#[test]
fn a_file_that_threads_share_has_all_its_tokens_and_symbols_in_order() {
    let entities: String =
        (0..1200).map(|it| format!("ENTITY e{it};{:120}END_ENTITY;\n", "")).collect();
    let mut editor = Editor::new(&[]);
    editor.open("s.exp", &format!("SCHEMA s;\n{entities}END_SCHEMA;"));
    let names: Vec<_> = (0..1200).map(|it| format!("e{it}")).collect();
    assert_eq!(each(&editor.ask_of("documentSymbol", "s.exp")[0]["children"], "name"), names);
    let all = editor.ask_of("semanticTokens/full", "s.exp");
    let each_entity =
        names.iter().map(|name| format!("ENTITY:keyword {name}:class END_ENTITY:keyword"));
    let expected = format!(
        "SCHEMA:keyword s:namespace {} END_SCHEMA:keyword",
        each_entity.collect::<Vec<_>>().join(" ")
    );
    assert!(tokens(&editor, &all).join(" ") == expected);
}
