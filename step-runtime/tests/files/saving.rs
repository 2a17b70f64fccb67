//! A save leaves either all of the old file or all of the new.

use std::fs;

use step_runtime::{HeaderRecord, Parameter, WriteError};

use crate::support::{file, read};

#[test]
fn a_failed_save_leaves_the_old_file_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("año 1.stp");
    read(file("#1=OLD();")).save(&path).unwrap();
    for record in
        [HeaderRecord::new("X", vec![Parameter::Real(f64::NAN)]), HeaderRecord::new("DATA", vec![])]
    {
        let mut model = read(file("#1=NEW();"));
        model.header_mut().records.push(record);
        assert!(matches!(model.save(&path), Err(WriteError::Header(_))));
        assert_eq!(fs::read(&path).unwrap(), file("#1=OLD();"));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[test]
fn a_full_writer_and_a_bad_path_are_errors() {
    let (model, folder) = (read(file("#1=V();")), tempfile::tempdir().unwrap());
    assert!(matches!(model.write(&mut [0; 20][..]), Err(WriteError::Io(_))));
    for path in [folder.path().join("absent/a.stp"), folder.path().to_owned()] {
        assert!(matches!(model.save(path), Err(WriteError::Save { .. })));
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_read_only_folder_keeps_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.stp");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&folder, PermissionsExt::from_mode(0o555)).unwrap();
        // Permissions don't bind root.
        let is_writable = tempfile::tempfile_in(&folder).is_ok();
        let is_saved = read(file("#1=V();")).save(&path).is_ok();
        fs::set_permissions(&folder, PermissionsExt::from_mode(0o755)).unwrap();
        assert_eq!(is_saved, is_writable);
        assert_eq!(fs::read(&path).unwrap(), if is_saved { file("#1=V();") } else { "old".into() });
    }

    #[test]
    fn links_and_permissions_survive() {
        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("a.stp"), folder.path().join("link.stp"));
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
        symlink(&path, &link).unwrap();
        read(file("#1=V();")).save(&link).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&path).unwrap(), file("#1=V();"));
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    }
}
