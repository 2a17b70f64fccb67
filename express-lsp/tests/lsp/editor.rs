//! A small editor with a folder of its own, and a server on another thread.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, PipeWriter, Read, Write, pipe};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use express_lsp::Ending;
use serde_json::{Value, json};
use tempfile::TempDir;

pub const PARTS: &str = "SCHEMA parts;
TYPE side = ENUMERATION OF (left, right); END_TYPE;
TYPE fitting = SELECT (bolt, nut); END_TYPE;

-- Anything in <b>stock</b>.
ENTITY part;
  name : STRING; -- What it is sold as.
END_ENTITY;

ENTITY bolt SUBTYPE OF (part);
  thread : side;
  mate : OPTIONAL nut;
WHERE
  named : name <> '';
END_ENTITY;

ENTITY nut SUBTYPE OF (part);
  width : REAL;
END_ENTITY;
END_SCHEMA;
";

pub const SHOP: &str = "SCHEMA shop;
USE FROM parts;
ENTITY kit;
  bolts : SET OF bolt;
  spare : fitting;
WHERE
  wr1 : 'PARTS.NUT' IN TYPEOF(spare);
  wr2 : SIZEOF(USEDIN(spare, 'PARTS.BOLT.MATE')) = 0;
  wr3 : SIZEOF(QUERY(b <* bolts | EXISTS(b.mate) AND (b.thread = left))) > 0;
END_ENTITY;
END_SCHEMA;
";

pub struct Editor {
    folder: TempDir,
    input: PipeWriter,
    output: Receiver<Value>,
    server: JoinHandle<Ending>,
    /// The text of each file, by its name.
    pub texts: HashMap<String, String>,
    /// The latest diagnostics of each file, by its name.
    published: HashMap<String, Value>,
    pub warnings: Vec<String>,
    pub capabilities: Value,
    counter: i64,
}

impl Editor {
    /// Has not said `initialize`.
    pub fn starting(files: &[(&str, &str)]) -> Self {
        let ((server_input, input), (answers, server_output)) = (pipe().unwrap(), pipe().unwrap());
        let server = thread::spawn(|| {
            express_lsp::serve(BufReader::new(server_input), server_output).unwrap()
        });
        let (sender, output) = channel();
        thread::spawn(move || {
            let (mut answers, mut header) = (BufReader::new(answers), String::new());
            while answers.read_line(&mut header).unwrap() > 0 {
                let length: usize =
                    header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
                let mut body = vec![0; length + 2];
                answers.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let (texts, published, warnings, capabilities) = Default::default();
        let folder = tempfile::tempdir().unwrap();
        let mut editor = Self {
            folder,
            input,
            output,
            server,
            texts,
            published,
            warnings,
            capabilities,
            counter: 0,
        };
        files.iter().for_each(|(name, text)| editor.save(name, text));
        editor
    }

    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::with(files, json!({ "capabilities": {} }))
    }

    /// `params` are those of `initialize`, to which the folder is added.
    pub fn with(files: &[(&str, &str)], mut params: Value) -> Self {
        let mut editor = Self::starting(files);
        params["rootUri"] = editor.uri("").into();
        editor.capabilities = editor.request("initialize", params).unwrap()["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// Has `parts.exp` on disk, and `shop.exp` open.
    pub fn in_shop() -> Self {
        let mut editor = Self::new(&[("lib/parts.exp", PARTS), ("shop.exp", SHOP)]);
        editor.open("shop.exp", SHOP);
        editor
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.path(name).display())
    }

    pub fn name_of(&self, uri: &Value) -> String {
        uri.as_str().unwrap().strip_prefix(&self.uri("")).unwrap().to_owned()
    }

    pub fn save(&mut self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
        self.texts.insert(name.to_owned(), text.to_owned());
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn receive(&mut self) -> Value {
        let message =
            self.output.recv_timeout(Duration::from_secs(120)).expect("the server answers");
        match message["method"].as_str() {
            Some("textDocument/publishDiagnostics") => {
                self.published
                    .insert(self.name_of(&message["params"]["uri"]), message["params"].clone());
            }
            Some("window/showMessage") => {
                self.warnings.push(message["params"]["message"].as_str().unwrap().to_owned())
            }
            _ => {}
        }
        message
    }

    pub fn next_response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive())
            .find(|message| message.get("method").is_none())
            .unwrap()
    }

    /// The result, or else the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.counter += 1;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": self.counter, "method": method, "params": params })
                .to_string(),
        );
        let mut response = self.next_response();
        assert_eq!(response["id"], self.counter);
        response.get_mut("result").map(Value::take).ok_or_else(|| response["error"].take())
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.texts.insert(name.to_owned(), text.to_owned());
        self.published.remove(name);
        let document =
            json!({ "uri": self.uri(name), "languageId": "", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, text: String, change: Value) {
        self.counter += 1;
        self.texts.insert(name.to_owned(), text);
        self.published.remove(name);
        let document = json!({ "uri": self.uri(name), "version": self.counter });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    pub fn rewrite(&mut self, name: &str, text: &str) {
        self.change(name, text.to_owned(), json!({ "text": text }));
    }

    /// Replaces the first `old`, and sends only that.
    pub fn edit(&mut self, name: &str, old: &str, new: &str) {
        let (text, start) = (&self.texts[name], self.texts[name].find(old).expect(old));
        let range =
            json!({ "start": position(text, start), "end": position(text, start + old.len()) });
        self.change(name, text.replacen(old, new, 1), json!({ "range": range, "text": new }));
    }

    /// The parameters for the place of the `@` in `marked`, which without it is a part of the file.
    pub fn at(&self, name: &str, marked: &str) -> Value {
        let text = &self.texts[name];
        let offset =
            text.find(&marked.replace('@', "")).expect(marked) + marked.find('@').expect(marked);
        json!({ "textDocument": { "uri": self.uri(name) }, "position": position(text, offset) })
    }

    pub fn ask(&mut self, method: &str, name: &str, marked: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.at(name, marked)).unwrap()
    }

    /// Asks about all of a file.
    pub fn ask_of(&mut self, method: &str, name: &str) -> Value {
        let text = &self.texts[name];
        let range = json!({ "start": position(text, 0), "end": position(text, text.len()) });
        self.request(
            &format!("textDocument/{method}"),
            json!({ "textDocument": { "uri": self.uri(name) }, "range": range }),
        )
        .unwrap()
    }

    pub fn hover(&mut self, name: &str, marked: &str) -> String {
        self.ask("hover", name, marked)["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    /// Waits until the file has diagnostics that `fit`.
    pub fn diagnostics_where(&mut self, name: &str, fit: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        loop {
            match self.published.get(name).and_then(|it| it["diagnostics"].as_array()) {
                Some(all) if fit(all) => return all.clone(),
                _ => drop(self.receive()),
            }
        }
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.diagnostics_where(name, |_| true)
    }

    /// Each diagnostic as `code: the text that it marks`.
    pub fn findings(&mut self, name: &str) -> Vec<String> {
        let all = self.diagnostics(name);
        all.iter()
            .map(|it| {
                format!("{}: {}", it["code"].as_str().unwrap(), self.text_at(name, &it["range"]))
            })
            .collect()
    }

    pub fn text_at(&self, name: &str, range: &Value) -> &str {
        let text = &self.texts[name];
        &text[offset(text, &range["start"])..offset(text, &range["end"])]
    }

    /// Each location as `file:line text`, with lines from 1.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place = |it: &Value| {
            let name = self.name_of(&it["uri"]);
            format!(
                "{name}:{} {}",
                it["range"]["start"]["line"].as_u64().unwrap() + 1,
                self.text_at(&name, &it["range"])
            )
        };
        locations.as_array().unwrap().iter().map(place).collect()
    }

    /// The text of a file after `edits`, which are in its order.
    pub fn edited(&self, name: &str, edits: &Value) -> String {
        let (before, mut text) = (&self.texts[name], self.texts[name].clone());
        for edit in edits.as_array().unwrap().iter().rev() {
            let range =
                offset(before, &edit["range"]["start"])..offset(before, &edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// The text of a file after the first of its quick fixes.
    pub fn fixed(&mut self, name: &str) -> String {
        let actions = self.ask_of("codeAction", name);
        self.edited(name, &actions[0]["edit"]["changes"][self.uri(name)])
    }

    pub fn leave(self) -> Ending {
        drop(self.input);
        self.server.join().unwrap()
    }
}

/// In UTF-16.
pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, character] =
        ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units: Vec<_> = text[start..].encode_utf16().take(character).collect();
    start + String::from_utf16(&units).unwrap().len()
}

/// One field of each member of a list.
pub fn each<'v>(list: &'v Value, field: &str) -> Vec<&'v str> {
    list.as_array().unwrap().iter().map(|it| it[field].as_str().unwrap()).collect()
}
