//! Keeps a command from writing over what it read.

use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};

/// The regular file that writing to `destination` would replace.
fn replaced_file(destination: &Path) -> Option<PathBuf> {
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
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let Some(replaced) = replaced_file(destination) else { return Ok(()) };
    match inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == replaced))
    {
        true => Err(Error::Overwrite(destination.to_owned())),
        false => Ok(()),
    }
}
