//! Replaces several files, all of them or none.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::destination;

/// New contents for some files. Each is written to a temporary file beside the old one, and
/// [`commit`](Self::commit) renames them all. Dropping it before that leaves no trace.
#[derive(Default)]
pub struct Replacement {
    drafts: Vec<Draft>,
    /// The folders that were made for the drafts, outermost first.
    folders: Vec<PathBuf>,
    #[cfg(feature = "signals")]
    _signals_wait: super::interruption::Postponement,
}

/// A temporary file. The crate `tempfile` would add seven crates to every user of `step-runtime`.
struct Draft {
    /// Where the content is now.
    path: PathBuf,
    destination: PathBuf,
    /// Whether there was no file at the destination.
    is_new: bool,
}

impl Replacement {
    /// Makes `folder` and the folders above it, where they do not exist.
    pub fn create_folder(&mut self, folder: &Path) -> io::Result<()> {
        let folder = destination(folder)?;
        let missing: Vec<_> = folder.ancestors().take_while(|it| !it.exists()).collect();
        self.folders.extend(missing.into_iter().rev().map(Path::to_owned));
        fs::create_dir_all(&folder)
    }

    /// Prepares to put `bytes` in the file at `path`.
    pub fn add(&mut self, path: &Path, bytes: impl AsRef<[u8]>) -> io::Result<()> {
        // Waiting for the disk is slow for a hundred files, and a new one has no content to protect.
        let must_sync = path.exists();
        self.add_with(path, must_sync, |file| file.write_all(bytes.as_ref()))
    }

    pub(super) fn add_with<E: From<io::Error>>(
        &mut self,
        path: &Path,
        must_sync: bool,
        write: impl FnOnce(&mut File) -> Result<(), E>,
    ) -> Result<(), E> {
        let old = fs::metadata(path).ok();
        let destination = destination(path)?;
        // Each `RandomState` has its own random keys, so the name is 64 bits that no one can guess.
        let name = format!(".tmp{:016x}", RandomState::new().hash_one(()));
        let path = destination.with_file_name(name);
        // This fails rather than open a file, or follow a link, that already has the name.
        let mut file = File::create_new(&path)?;
        self.drafts.push(Draft { path, destination, is_new: old.is_none() });
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        write(&mut file)?;
        Ok(if must_sync { file.sync_all() } else { Ok(()) }?)
    }

    /// Puts every file in its place.
    ///
    /// # Errors
    ///
    /// The file that could not be renamed, and why.
    pub fn commit(mut self) -> Result<(), (PathBuf, io::Error)> {
        // A new name may need room on the disk, so those go first, while all can still be undone.
        self.drafts.sort_by_key(|draft| !draft.is_new);
        for draft in &mut self.drafts {
            let renamed = fs::rename(&draft.path, &draft.destination);
            renamed.map_err(|cause| (draft.destination.clone(), cause))?;
            if draft.is_new {
                draft.path = draft.destination.clone();
            }
        }
        self.drafts.clear();
        self.folders.clear();
        Ok(())
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        // The caller is already reporting the error that matters.
        self.drafts.iter().for_each(|draft| drop(fs::remove_file(&draft.path)));
        self.folders.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prepared(folder: &Path) -> Replacement {
        fs::write(folder.join("kept"), "old").unwrap();
        let mut replacement = Replacement::default();
        replacement.add(&folder.join("kept"), "new").unwrap();
        replacement.create_folder(&folder.join("a/b")).unwrap();
        replacement.add(&folder.join("a/b/added"), "new").unwrap();
        replacement
    }

    #[test]
    fn nothing_changes_before_the_commit() {
        let folder = tempfile::tempdir().unwrap();
        drop(prepared(folder.path()));
        assert_eq!(fs::read_to_string(folder.path().join("kept")).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);

        prepared(folder.path()).commit().unwrap();
        for name in ["kept", "a/b/added"] {
            assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), "new");
        }
    }

    #[test]
    fn a_new_name_that_is_refused_undoes_the_others() {
        let folder = tempfile::tempdir().unwrap();
        let (mut replacement, last) = (prepared(folder.path()), folder.path().join("last"));
        replacement.add(&last, "new").unwrap();
        fs::create_dir(&last).unwrap();
        assert!(replacement.commit().unwrap_err().0.ends_with("last"));
        assert_eq!(fs::read_to_string(folder.path().join("kept")).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}
