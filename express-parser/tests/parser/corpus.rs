//! Published schemas.

use std::path::{Path, PathBuf};

use super::*;
use express_parser::{Docs, decode};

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

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn every_schema_parses_and_round_trips() {
    let corpus = std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is not set");
    let mut files = Vec::new();
    collect(&Path::new(&corpus).join("schemas"), &mut files);
    assert!(!files.is_empty());
    for path in files {
        println!("{}", path.display());
        let bytes = std::fs::read(&path).unwrap();
        let text = decode(&bytes);
        let parsed = valid(&text);
        Docs::new(&text, &parsed);
        assert_round_trips(&parsed.schemas, 100);
    }
}
