//! Whatever comes gets an answer.

use express_lsp::Ending;
use serde_json::{Value, json};

use crate::editor::{Editor, PARTS, SHOP, position};

#[test]
fn a_session_has_its_phases() {
    let mut editor = Editor::starting(&[]);
    assert_eq!(editor.request("shutdown", Value::Null).unwrap_err()["code"], -32002);
    editor.request("initialize", Value::Null).unwrap();
    assert_eq!(editor.request("initialize", json!({})).unwrap_err()["code"], -32600);
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(
        editor.request("workspace/symbol", json!({ "query": "" })).unwrap_err()["code"],
        -32600
    );
    editor.notify("exit", Value::Null);
    assert_eq!(editor.leave(), Ending::ShutDown);
    assert_eq!(Editor::new(&[]).leave(), Ending::Abandoned);
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_is_read() {
    let mut editor = Editor::in_shop();
    let deep = format!(r#"{{"id":{}}}"#, "[".repeat(100_000));
    for (body, id, code) in [
        ("{ not json", Value::Null, -32700),
        ("", Value::Null, -32700),
        ("7", Value::Null, -32600),
        (&deep, Value::Null, -32700),
        (r#"{"id":"a"}"#, json!("a"), -32600),
        (r#"{"id":2,"method":"zebra"}"#, json!(2), -32601),
        (r#"{"id":3,"method":"textDocument/hover"}"#, json!(3), -32602),
        (
            r#"{"id":4,"method":"textDocument/hover","params":{"textDocument":{"uri":"file:///none"}}}"#,
            json!(4),
            -32602,
        ),
    ] {
        editor.send(body);
        let response = editor.next_response();
        assert_eq!(
            (&response["id"], &response["error"]["code"]),
            (&id, &json!(code)),
            "{response}"
        );
    }
    for header in [&b"Content-Length: many\r\n\r\n"[..], b"\xFF\xFE\r\n\r\n"] {
        editor.send_bytes(header);
        assert_eq!(editor.next_response()["error"]["code"], -32700);
    }
    editor.notify("textDocument/didChange", json!({ "textDocument": 7 }));
    let mut question = editor.at("shop.exp", "@kit");
    question["position"] = json!({ "line": u32::MAX, "character": u32::MAX });
    assert_eq!(editor.request("textDocument/hover", question), Ok(Value::Null));
    assert!(editor.warnings[0].starts_with("textDocument/didChange was ignored"));
    assert!(editor.hover("shop.exp", "@kit").contains("ENTITY kit"));
}

#[test]
fn half_a_surrogate_pair_loses_no_document() {
    let mut editor = Editor::new(&[]);
    let document = format!(
        r#"{{"uri":"{}","languageId":"express","version":1,"text":"(*\ud834 \ud834\udd1e\\ud834*) ?"}}"#,
        editor.uri("s.exp")
    );
    editor.send(&format!(
        r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{document}}}}}"#
    ));
    assert_eq!(editor.diagnostics("s.exp")[0]["range"]["start"]["character"], 15);
}

#[test]
fn a_file_that_is_too_large_is_told_so() {
    let mut editor = Editor::new(&[]);
    editor.open("s.exp", &format!("SCHEMA s; END_SCHEMA;\n{}", " ".repeat(16 << 20)));
    assert!(editor.diagnostics("s.exp")[0]["message"].as_str().unwrap().contains("too large"));
    assert_eq!(editor.ask("hover", "s.exp", "SCHEMA @s"), Value::Null);
    editor.rewrite("s.exp", "SCHEMA s; END_SCHEMA;");
    assert_eq!(editor.findings("s.exp"), [""; 0]);
}

#[test]
fn every_request_is_answered_at_every_stage_of_typing_a_file() {
    let records = "ISO-10303-21;HEADER;FILE_SCHEMA(('PARTS'));ENDSEC;DATA;\n#1=NUT('é',4.);\n#2=(BOLT(.LEFT.,#1)PART('c'));";
    let mut editor = Editor::new(&[("parts.exp", PARTS)]);
    for (name, text) in [("shop.exp", SHOP), ("a.stp", records)] {
        editor.open(name, "");
        for (end, _) in text.char_indices() {
            editor.rewrite(name, &text[..end]);
            let at = position(text, end);
            let question = json!({ "textDocument": { "uri": editor.uri(name) }, "position": at, "range": { "start": position(text, 0), "end": at } });
            for method in [
                "completion",
                "hover",
                "references",
                "documentSymbol",
                "semanticTokens/full",
                "inlayHint",
                "codeAction",
                "formatting",
            ] {
                let answer = editor.request(&format!("textDocument/{method}"), question.clone());
                assert!(answer.is_ok(), "{method} after {}: {answer:?}", &text[..end]);
            }
        }
    }
}
