//! The exchange files that a list of paths stands for.

use std::path::{Path, PathBuf};

use expressc_support::text::{counted, first_few};
use walkdir::{DirEntry, WalkDir};

const EXTENSIONS: [&str; 7] = ["ifc", "ifczip", "p21", "step", "stepz", "stp", "stpz"];

/// The paths that a note lists; the rest are counted.
const PATHS_SHOWN: usize = 5;

/// What [`find`] found.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Found {
    /// Each file to validate, or why a part of the search failed.
    pub files: Vec<Result<PathBuf, String>>,
    /// What was passed over, in a sentence for each folder and reason.
    pub notes: Vec<String>,
}

/// Each file as it is given, and the exchange files beneath each folder in order of name.
pub fn find(paths: &[PathBuf]) -> Found {
    let mut found = Found::default();
    for path in paths {
        if path.is_dir() {
            found.search(path, &EXTENSIONS, has_exchange_extension);
        } else {
            found.files.push(Ok(path.clone()));
        }
    }
    found
}

/// The `.exp` files beneath `folder` in order of name, or why a part of the search failed.
#[doc(hidden)]
pub fn find_schemas(folder: &Path) -> Vec<Result<PathBuf, String>> {
    let mut found = Found::default();
    let is_wanted = |path: &Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("exp"));
    found.search(folder, &["exp"], is_wanted);
    found.files
}

impl Found {
    fn search(&mut self, folder: &Path, extensions: &[&str], is_wanted: fn(&Path) -> bool) {
        let before = self.files.len();
        let (mut hidden, mut links, mut others) = (Vec::new(), Vec::new(), Vec::new());
        let is_visible = |entry: &DirEntry| {
            let is_hidden =
                entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".");
            hidden.extend(is_hidden.then(|| entry.path().to_owned()));
            !is_hidden
        };
        for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible) {
            match entry {
                Ok(entry) if entry.depth() == 0 || entry.file_type().is_dir() => {}
                Ok(entry) if is_wanted(entry.path()) && !entry.path().is_dir() => {
                    self.files.push(Ok(entry.into_path()))
                }
                Ok(entry) if entry.path().is_dir() => links.push(entry.into_path()),
                Ok(entry) => others.push(entry.into_path()),
                Err(error) => self.files.push(Err(error.to_string())),
            }
        }
        if self.files.len() == before {
            let extensions = extensions.join(", .");
            self.files.push(Err(format!("{} holds no .{extensions} file", folder.display())));
        }
        self.note(folder, &others, "file", " without the extension of an exchange file");
        self.note(folder, &hidden, "hidden name", "");
        self.note(folder, &links, "linked folder", "");
    }

    fn note(&mut self, folder: &Path, paths: &[PathBuf], noun: &str, reason: &str) {
        if paths.is_empty() {
            return;
        }
        let names = paths.iter().map(|path| path.strip_prefix(folder).unwrap_or(path).display());
        self.notes.push(format!(
            "{}: passed over {}{reason}: {}",
            folder.display(),
            counted(paths.len(), noun),
            first_few(names, PATHS_SHOWN, ", ")
        ));
    }
}

/// Whether `path` ends as the name of an exchange file does.
pub fn has_exchange_extension(path: &Path) -> bool {
    let has =
        |path: &Path, known| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(known));
    let inner = if has(path, "gz") { &path.with_extension("") } else { path };
    EXTENSIONS.iter().any(|known| has(inner, known))
}
