//! The folder of fetched schemas: `NAME.exp` for each, byte for byte as it is published.

use std::io;
use std::path::{Path, PathBuf};
use std::{env, fs};

use etcetera::BaseStrategy;
use expressc_support::files;

use crate::catalog::{Entry, Sum};

/// The folder that `expressc fetch` keeps schemas in.
#[derive(Debug, Clone)]
pub struct Cache {
    /// `None` for a user who has no home.
    folder: Option<PathBuf>,
}

/// What the cache holds for an entry.
#[derive(Debug)]
pub enum State {
    /// The file as it is published.
    Sound(Vec<u8>),
    /// No file.
    Absent,
    /// A file with another sum.
    Damaged,
}

/// Why the cache could not give or take a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CacheError {
    /// It is not known where the cache is.
    #[error("there is no home folder for the cache; set EXPRESSC_CACHE")]
    NoFolder,
    /// The entry of this name is not there.
    #[error("{0} is not fetched; run `expressc fetch {0}`")]
    Absent(String),
    /// The file is not the published one.
    #[error(
        "{} is damaged: its SHA-256 sum is not the catalogue's; run `expressc fetch {name}`",
        path.display()
    )]
    Damaged {
        /// The schema's name in the catalogue, such as `ifc4`.
        name: String,
        /// The damaged copy, in the cache's folder.
        path: PathBuf,
    },
    /// The file cannot be read.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The schema's file, in the cache's folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The file cannot be written.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The schema's file, in the cache's folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

impl Cache {
    /// The cache in `folder`.
    pub fn at(folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()) }
    }

    /// The folder that `EXPRESSC_CACHE` names, or else the one in the user's cache folder.
    pub fn of_user() -> Self {
        match env::var_os("EXPRESSC_CACHE").filter(|folder| !folder.is_empty()) {
            Some(folder) => Self::at(folder),
            None => {
                let base = etcetera::choose_base_strategy().ok();
                Self { folder: base.map(|base| base.cache_dir().join("expressc")) }
            }
        }
    }

    /// Where it is.
    pub fn folder(&self) -> Result<&Path, CacheError> {
        self.folder.as_deref().ok_or(CacheError::NoFolder)
    }

    /// Where the file of `entry` is, or would be.
    pub fn path(&self, entry: &Entry) -> Result<PathBuf, CacheError> {
        Ok(self.folder()?.join(entry.file_name()))
    }

    /// Whether `entry` may be there. Reading it tells whether it is sound.
    pub fn holds(&self, entry: &Entry) -> bool {
        self.path(entry).is_ok_and(|path| !fs::metadata(path).is_err_and(|it| is_absence(&it)))
    }

    /// Reads the file of `entry`, and checks its sum.
    pub fn state(&self, entry: &Entry) -> Result<State, CacheError> {
        let Ok(path) = self.path(entry) else { return Ok(State::Absent) };
        match fs::read(&path) {
            Ok(bytes) if Sum::of(&bytes) == entry.sha256 => Ok(State::Sound(bytes)),
            Ok(_) => Ok(State::Damaged),
            Err(cause) if is_absence(&cause) => Ok(State::Absent),
            Err(cause) => Err(CacheError::Read { path, cause }),
        }
    }

    /// The file, if it is there and sound.
    pub fn read(&self, entry: &Entry) -> Result<Vec<u8>, CacheError> {
        let name = entry.name.clone();
        match self.state(entry)? {
            State::Sound(bytes) => Ok(bytes),
            State::Absent => Err(CacheError::Absent(name)),
            State::Damaged => Err(CacheError::Damaged { name, path: self.path(entry)? }),
        }
    }

    /// Writes the file of `entry`. Other processes see the old file or the new one, and never a part.
    pub fn store(&self, entry: &Entry, bytes: &[u8]) -> Result<(), CacheError> {
        let (folder, path) = (self.folder()?, self.path(entry)?);
        let written = fs::create_dir_all(folder).and_then(|()| files::replace_with(&path, bytes));
        written.map_err(|cause| CacheError::Write { path, cause })
    }
}

fn is_absence(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
}
