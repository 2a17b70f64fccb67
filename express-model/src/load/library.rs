//! The files in which interfaced schemas are looked for.

use std::collections::VecDeque;
use std::fs;
use std::io::{self, Read as _};
use std::path::{Path, PathBuf};

use express_parser::scan;

use super::{Input, LoadError};
use crate::name::{Map, Set};

/// Scans files one at a time, and only until the wanted schema turns up.
pub(super) struct Library {
    /// Folders that are yet to be listed, in order.
    dirs: VecDeque<PathBuf>,
    /// Files that are yet to be scanned, in order.
    unscanned: VecDeque<Input>,
    texts: Vec<Input>,
    listed: Set<PathBuf>,
    /// Scanned files that declare a schema; `None` once taken.
    scanned: Vec<Option<Input>>,
    /// Positions in `scanned`, by the lower-case name of a schema.
    declaring: Map<String, Vec<usize>>,
}

impl Library {
    pub fn new(dirs: Vec<PathBuf>, texts: Vec<Input>) -> Result<Self, LoadError> {
        for path in &dirs {
            fs::read_dir(path).map_err(|cause| LoadError::Read { path: path.clone(), cause })?;
        }
        Ok(Self {
            dirs: dirs.into(),
            unscanned: VecDeque::new(),
            texts,
            listed: Set::default(),
            scanned: Vec::new(),
            declaring: Map::default(),
        })
    }

    /// Hands over the next file that seems to declare the schema whose lower-case name is `key`.
    pub fn take(&mut self, key: &str) -> Option<Input> {
        loop {
            let mut known = self.declaring.get(key).into_iter().flatten();
            if let Some(input) = known.find_map(|&position| self.scanned[position].take()) {
                return Some(input);
            }
            if let Some(input) = self.unscanned.pop_front() {
                self.scan(input);
            } else if let Some(dir) = self.dirs.pop_front() {
                self.list(dir);
            } else if self.texts.is_empty() {
                return None;
            } else {
                self.unscanned.extend(self.texts.drain(..));
            }
        }
    }

    /// Queues the files under `top`, likely ones first. What cannot be read is passed over.
    fn list(&mut self, top: PathBuf) {
        let (mut dirs, mut files) = (VecDeque::from([top]), Vec::new());
        while let Some(dir) = dirs.pop_front() {
            // Links may lead back to a folder that has been listed.
            if !dir.canonicalize().is_ok_and(|real| self.listed.insert(real)) {
                continue;
            }
            let entries = fs::read_dir(&dir).into_iter().flatten().flatten();
            let shown =
                entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
            let mut paths: Vec<_> = shown.map(|entry| entry.path()).collect();
            paths.sort();
            for path in paths {
                match fs::metadata(&path) {
                    Ok(metadata) if metadata.is_dir() => dirs.push_back(path),
                    Ok(metadata) if metadata.is_file() => files.push(path),
                    _ => {}
                }
            }
        }
        files.sort_by_key(|path| !has_express_extension(path));
        self.unscanned.extend(files.into_iter().map(Input::file));
    }

    fn scan(&mut self, input: Input) {
        let bytes;
        let text = match &input.text {
            Some(text) => text.into(),
            None => {
                bytes = read_if_express(&input.path).unwrap_or_default();
                express_parser::decode(&bytes)
            }
        };
        let keys: Vec<_> = scan::schema_names(&text).map(str::to_ascii_lowercase).collect();
        if !keys.is_empty() {
            for key in keys {
                self.declaring.entry(key).or_default().push(self.scanned.len());
            }
            self.scanned.push(Some(input));
        }
    }
}

/// Whether `path` ends with `.exp` or `.express`, in any letter case.
pub fn has_express_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("exp") || extension.eq_ignore_ascii_case("express")
}

/// The bytes of a file; empty if neither its extension nor its first word suggests EXPRESS.
fn read_if_express(path: &Path) -> io::Result<Vec<u8>> {
    const START: u64 = 64 << 10;
    let mut file = fs::File::open(path)?;
    let mut bytes = Vec::new();
    if !has_express_extension(path) {
        file.by_ref().take(START).read_to_end(&mut bytes)?;
        if !scan::opens_with_schema(&express_parser::decode(&bytes)) {
            return Ok(Vec::new());
        }
    }
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}
