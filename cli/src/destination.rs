//! Keeps a command from writing over what it read.

use std::path::{Component, Path, PathBuf};

use express_model::Compilation;

use crate::error::{Error, Result};

/// The files on disk that went into `compilation`.
pub fn files_of(compilation: &Compilation) -> impl Iterator<Item = &Path> {
    // The loader is given a fetched schema as text, under its path. A bundled one has a bare name.
    let named = compilation.sources.iter().map(|(_, file)| file.path());
    let fetched = named.filter(|path| path.components().count() > 1);
    compilation.files_read.iter().map(PathBuf::as_path).chain(fetched)
}

/// The regular file that writing to `destination` would replace.
pub fn replaced_file(destination: &Path) -> Option<PathBuf> {
    // Step by step, as `new/../a.exp` leads somewhere once `new` has been made.
    let mut path = PathBuf::new();
    for component in std::path::absolute(destination).ok()?.components() {
        match component {
            Component::ParentDir => _ = path.pop(),
            _ => path.push(component),
        }
        if matches!(component, Component::Normal(_)) {
            path = path.canonicalize().unwrap_or(path);
        }
    }
    path.is_file().then_some(path)
}

/// Fails if `destination` is one of `inputs`, by whatever path.
pub fn refuse_input<'a>(
    destination: &Path,
    mut inputs: impl Iterator<Item = &'a Path>,
) -> Result<()> {
    let Some(replaced) = replaced_file(destination) else { return Ok(()) };
    match inputs.any(|input| input.canonicalize().is_ok_and(|input| input == replaced)) {
        true => Err(Error::Overwrite(destination.to_owned())),
        false => Ok(()),
    }
}
