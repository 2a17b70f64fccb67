//! Writing a file so that a failure leaves the old one whole, and writing to a pipe.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

/// Replaces the file at `path` atomically with what `write` writes.
///
/// The bytes go to a temporary file in the same folder, which is then renamed. The file keeps its
/// permissions. If `path` is a symbolic link, the file that it points to is replaced.
///
/// # Errors
///
/// The error of `write` or of the system. The file is then as it was.
pub fn replace<E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<(), E>,
) -> Result<(), E> {
    let old = fs::metadata(path).ok();
    // A pipe or a device has no old content to keep, and must not be swapped for a file.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return write(&mut File::create(path)?);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let (draft, mut file) = Draft::create_in(path.parent().unwrap_or(&path))?;
    if let Some(old) = old {
        file.set_permissions(old.permissions())?;
    }
    write(&mut file)?;
    file.sync_all()?;
    drop(file);
    Ok(draft.rename_to(&path)?)
}

/// The path of a temporary file. Dropping it removes the file, unless that has been renamed.
///
/// The crate `tempfile` does the same, but would add seven crates to every user of `step-runtime`.
struct Draft {
    path: PathBuf,
    is_renamed: bool,
}

impl Draft {
    fn create_in(folder: &Path) -> io::Result<(Self, File)> {
        // Each `RandomState` has its own random keys, so the name is 64 bits that no one can guess.
        let path = folder.join(format!(".tmp{:016x}", RandomState::new().hash_one(())));
        // This fails rather than open a file, or follow a link, that already has the name.
        let file = File::create_new(&path)?;
        Ok((Self { path, is_renamed: false }, file))
    }

    fn rename_to(mut self, path: &Path) -> io::Result<()> {
        fs::rename(&self.path, path)?;
        self.is_renamed = true;
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.is_renamed {
            // The caller is already reporting the error that matters.
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// As [`replace`], with bytes that are already in memory.
pub fn replace_with(path: &Path, bytes: impl AsRef<[u8]>) -> io::Result<()> {
    replace(path, |file| io::Write::write_all(file, bytes.as_ref()))
}

/// Ignores the error from writing to a pipe whose reader has exited, as `head` does. That is no
/// failure, and the exit code should still give the result of the whole job.
pub fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_failure_halfway_leaves_the_old_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        replace_with(&path, "old").unwrap();
        let failed = replace(&path, |file| {
            file.write_all(b"half of the n")?;
            Err(io::Error::from(io::ErrorKind::StorageFull))
        });
        assert_eq!(failed.unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_refused_rename_leaves_no_temporary_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        assert!(replace(&path, |_| fs::create_dir(&path)).is_err());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn overlapping_writes_do_not_mix_and_the_last_to_finish_wins() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        let outer = |file: &mut File| {
            file.write_all(b"out")?;
            replace_with(&path, "inner text")?;
            file.write_all(b"er")
        };
        replace(&path, outer).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "outer");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_and_the_permissions_stay() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("out"), folder.path().join("link"));
        replace_with(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&path, &link).unwrap();
        replace_with(&link, "new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    }
}
