//! A folder of inputs with its own cache, and what the binary prints there.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const SHOP: &str = "SCHEMA shop;
TYPE count = INTEGER; END_TYPE;
ENTITY order; quantity : count; WHERE some : quantity > 0; END_ENTITY;
ENTITY shelf; END_ENTITY;
RULE few FOR (order); WHERE wr1 : SIZEOF(order) < 9; END_RULE;
END_SCHEMA;";

pub const FAULTY: &str = "SCHEMA faulty;\nENTITY order;\n  next : ordr;\nEND_ENTITY;\nEND_SCHEMA;";

pub struct Sandbox(TempDir);

impl Sandbox {
    /// Holds `shop.exp` and `faulty.exp`.
    pub fn new() -> Self {
        let folder = tempfile::Builder::new().prefix("café au lait").tempdir().unwrap();
        Self(folder).file("shop.exp", SHOP).file("faulty.exp", FAULTY)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn file(self, name: &str, text: &str) -> Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    /// Adds an exchange file whose first record is on line 8.
    pub fn data(self, name: &str, file_schema: &str, records: &str) -> Self {
        let text = format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
             FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('{file_schema}'));\nENDSEC;\n\
             DATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
        );
        self.file(name, &text)
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("EXPRESSC_CACHE", "cache");
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }
}

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub errors: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Self { code: output.status.code(), out, errors }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.out.contains(text), "{self:#?}");
        self
    }

    /// Exits with 2, for the reason `text`.
    #[track_caller]
    pub fn fails(self, text: &str) -> Self {
        assert!(self.errors.contains(text), "{self:#?}");
        self.exits(2)
    }

    pub fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One field of each summary.
    pub fn summaries(&self, field: &str) -> Vec<Value> {
        self.json().iter().filter_map(|line| Some(line.get("summary")?[field].clone())).collect()
    }
}
