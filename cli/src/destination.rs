//! Keeps a command from writing over what it read.

use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};

/// Where writing to `destination` would put the file.
fn resolved(destination: &Path) -> Option<PathBuf> {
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
    Some(path)
}

/// Whether writing to one would replace what was written to the other.
pub fn is_same_place(one: &Path, other: &Path) -> bool {
    let is_device = |path: &PathBuf| path.exists() && !path.is_file();
    resolved(one).is_some_and(|path| !is_device(&path) && Some(path) == resolved(other))
}

/// Fails if `destination` is one of `inputs`, by whatever path.
pub fn refuse_input<'a>(
    destination: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let Some(replaced) = resolved(destination).filter(|path| path.is_file()) else { return Ok(()) };
    match inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == replaced))
    {
        true => Err(Error::Overwrite(destination.to_owned())),
        false => Ok(()),
    }
}
