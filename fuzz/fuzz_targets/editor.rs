//! Any text is opened as a schema or an exchange file, and every request about it gets one answer.

#![no_main]

use std::io::Cursor;

use serde_json::{Value, json};

const METHODS: [&str; 15] = [
    "completion",
    "codeAction",
    "definition",
    "documentHighlight",
    "documentSymbol",
    "foldingRange",
    "formatting",
    "hover",
    "inlayHint",
    "prepareRename",
    "prepareTypeHierarchy",
    "references",
    "rename",
    "semanticTokens/full",
    "semanticTokens/range",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let language = if text.contains('#') { "step" } else { "express" };
    let document =
        json!({ "uri": "untitled:1", "languageId": language, "version": 1, "text": text });
    let mut messages = vec![
        json!({ "id": 0, "method": "initialize", "params": {} }),
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
    ];
    // Its own bytes choose the places, so that the fuzzer can move them.
    let lines = text.lines().count().max(1);
    for pair in bytes.rchunks_exact(2).take(4) {
        let position = json!({ "line": usize::from(pair[0]) % lines, "character": pair[1] % 64 });
        let range = json!({ "start": position, "end": { "line": lines / 2, "character": 3 } });
        let params = json!({ "textDocument": { "uri": "untitled:1" },
            "position": position, "range": range, "newName": "name" });
        let ask = |method| {
            json!({ "id": 1, "method": format!("textDocument/{method}"),
            "params": params })
        };
        messages.extend(METHODS.map(ask));
        let change = json!({ "range": { "start": position, "end": position }, "text": "." });
        let params = json!({ "textDocument": { "uri": "untitled:1", "version": 2 },
            "contentChanges": [change] });
        messages.push(json!({ "method": "textDocument/didChange", "params": params }));
    }
    let framed = |body: String| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let input: String = messages.iter().map(Value::to_string).map(framed).collect();
    let mut output = Vec::new();
    express_lsp::serve(Cursor::new(input), &mut output).expect("memory can be written");
    let answers =
        String::from_utf8_lossy(&output).matches("\r\n\r\n{\"jsonrpc\":\"2.0\",\"id\":").count();
    assert_eq!(answers, messages.iter().filter(|it| it.get("id").is_some()).count());
});
