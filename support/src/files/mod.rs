//! Writing a file so that a failure leaves the old one whole, and writing to a pipe.

#[cfg(feature = "signals")]
mod interruption;
mod replacement;

use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf};

#[cfg(feature = "signals")]
pub use interruption::finish_writes_before_exiting;
pub use replacement::Replacement;

/// Linux's limit on the links in one path.
const MOST_LINKS: usize = 40;

/// Replaces the file at `path` atomically with what `write` writes.
///
/// The bytes go to a temporary file in the same folder, which is then renamed. The file keeps its
/// permissions. If `path` is a symbolic link, the file that it points to is replaced or made.
///
/// # Errors
///
/// The error of `write` or of the system. The file is then as it was.
pub fn replace<E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<(), E>,
) -> Result<(), E> {
    if is_stream(path) {
        return write(&mut File::create(path)?);
    }
    let mut replacement = Replacement::default();
    replacement.add_with(path, true, write)?;
    Ok(replacement.commit().map_err(|(_, cause)| cause)?)
}

/// Whether `path` is something other than a file, such as a pipe or a device. That has no old
/// content to keep, and must not be swapped for a file.
pub fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|it| !it.is_file())
}

/// The absolute path of the file that writing to `path` would make or replace. Unlike
/// [`fs::canonicalize`], it also follows a link to a file that does not exist yet.
///
/// # Errors
///
/// If the links form a circle, or the current folder is gone.
pub fn destination(path: &Path) -> io::Result<PathBuf> {
    let mut links_left = MOST_LINKS;
    follow(&std::path::absolute(path)?, &mut links_left)
}

fn follow(path: &Path, links_left: &mut usize) -> io::Result<PathBuf> {
    // Step by step, as `new/../a.exp` leads somewhere once `new` has been made.
    let mut reached = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = reached.pop(),
            _ => reached.push(component),
        }
        if !matches!(component, Component::Normal(_)) {
            continue;
        }
        if let Ok(real) = reached.canonicalize() {
            reached = real;
        } else if let Ok(target) = reached.read_link() {
            let circle = || io::Error::other("too many levels of symbolic links");
            *links_left = links_left.checked_sub(1).ok_or_else(circle)?;
            reached.pop();
            reached = follow(&reached.join(target), links_left)?;
        }
    }
    Ok(reached)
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

    #[cfg(unix)]
    #[test]
    fn a_dangling_link_is_followed_and_a_circle_is_an_error() {
        use std::os::unix::fs::symlink;
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        fs::create_dir(path("sub")).unwrap();
        for (link, target) in [("first", "sub/second"), ("sub/second", "../out"), ("own", "own")] {
            symlink(target, path(link)).unwrap();
        }
        replace_with(&path("first"), "new").unwrap();
        assert!(path("first").is_symlink() && path("sub/second").is_symlink());
        assert_eq!(fs::read_to_string(path("out")).unwrap(), "new");
        assert!(replace_with(&path("own"), "new").is_err());
        assert!(path("own").is_symlink());
    }
}
