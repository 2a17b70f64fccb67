//! Published schemas.

use std::path::{Path, PathBuf};

use super::*;
use express_parser::{Docs, Formatter, decode};

fn collect(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            collect(&path, files);
        } else if path.extension().is_some_and(|extension| extension == "exp") {
            files.push(path);
        }
    }
}

fn files_in(folders: &[&str]) -> Vec<PathBuf> {
    let corpus = std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is not set");
    let mut files = Vec::new();
    folders.iter().for_each(|folder| collect(&Path::new(&corpus).join(folder), &mut files));
    assert!(!files.is_empty());
    files
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn every_schema_is_formatted_once_and_for_all_and_keeps_its_documentation() {
    for path in files_in(&["schemas", "stepmod"]) {
        println!("{}", path.display());
        let bytes = std::fs::read(&path).unwrap();
        let formatted = Formatter::new().format_bytes(FILE, &bytes).unwrap();
        assert!(Formatter::new().format_bytes(FILE, &formatted).unwrap() == formatted);
        let [before, after] = [&bytes, &formatted].map(|it| format::documentation(&decode(it)));
        assert_eq!(before.iter().zip(&after).find(|(old, new)| old != new), None);
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn every_schema_parses_and_round_trips() {
    for path in files_in(&["schemas"]) {
        println!("{}", path.display());
        let bytes = std::fs::read(&path).unwrap();
        let text = decode(&bytes);
        let parsed = valid(&text);
        Docs::new(&text, &parsed);
        assert_round_trips(&parsed.schemas, 100);
    }
}
