//! The exchange files that a list of paths stands for.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

const EXTENSIONS: [&str; 7] = ["ifc", "ifczip", "p21", "step", "stepz", "stp", "stpz"];

/// Each file as it is given, and the exchange files beneath each folder in order of name.
pub(super) fn find(paths: &[PathBuf]) -> Vec<Result<PathBuf, String>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(Ok(path.clone()));
            continue;
        }
        let before = files.len();
        let entries = WalkDir::new(path).sort_by_file_name().into_iter();
        let is_hidden = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b".");
        for entry in
            entries.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.file_name()))
        {
            match entry {
                Ok(entry) if is_exchange_file(entry.path()) => files.push(Ok(entry.into_path())),
                Ok(_) => {}
                Err(error) => files.push(Err(error.to_string())),
            }
        }
        if files.len() == before {
            files.push(Err(format!(
                "{} holds no .{} file",
                path.display(),
                EXTENSIONS.join(", .")
            )));
        }
    }
    files
}

fn is_exchange_file(path: &Path) -> bool {
    let has =
        |path: &Path, known| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(known));
    let inner = if has(path, "gz") { &path.with_extension("") } else { path };
    EXTENSIONS.iter().any(|known| has(inner, known)) && !path.is_dir()
}
