//! Writes into a folder that may hold an earlier site, and the user's own files.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use foldhash::HashSet;

use super::SiteError;

/// Every file of a site has this near its start.
pub const MARK: &str = "Written by expressc doc";
const BYTES_READ: u64 = 200;

fn failed(path: &Path) -> impl FnOnce(io::Error) -> SiteError {
    move |cause| SiteError::Write { path: path.to_owned(), cause }
}

/// The first bytes of the file at `path`. `None` for a link, a folder or a device.
fn start_of(path: &Path) -> Option<String> {
    path.symlink_metadata().ok().filter(fs::Metadata::is_file)?;
    let mut start = Vec::new();
    File::open(path).ok()?.take(BYTES_READ).read_to_end(&mut start).ok()?;
    Some(String::from_utf8_lossy(&start).into_owned())
}

/// Makes the folder of the `pages`, unless one of the `files` would replace something of the user's.
pub fn prepare<'p>(
    pages: &Path,
    mut files: impl Iterator<Item = &'p Path>,
) -> Result<(), SiteError> {
    // An interrupted run may have left a file empty.
    let is_ours = |path| start_of(path).is_some_and(|it| it.is_empty() || it.contains(MARK));
    match files.find(|&path| path.symlink_metadata().is_ok() && !is_ours(path)) {
        Some(path) => Err(SiteError::Occupied(path.to_owned())),
        None => fs::create_dir_all(pages).map_err(failed(pages)),
    }
}

pub fn write(path: &Path, text: &str) -> Result<(), SiteError> {
    fs::write(path, text).map_err(failed(path))
}

/// Removes the `pages` of an earlier site that are none of the `kept` ones.
pub fn remove_others<'p>(
    pages: &Path,
    kept: impl Iterator<Item = &'p Path>,
) -> Result<(), SiteError> {
    let kept: HashSet<_> = kept.collect();
    for entry in fs::read_dir(pages).map_err(failed(pages))? {
        let path = entry.map_err(failed(pages))?.path();
        let is_other_page =
            path.extension().is_some_and(|it| it == "html") && !kept.contains(&*path);
        if is_other_page && start_of(&path).is_some_and(|start| start.contains(MARK)) {
            fs::remove_file(&path).map_err(failed(&path))?;
        }
    }
    Ok(())
}
