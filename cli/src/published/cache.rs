//! The folder of fetched schemas: `NAME.exp` for each, byte for byte as it is published.

use std::io;
use std::path::{Path, PathBuf};
use std::{env, fs};

use etcetera::BaseStrategy;
use expressc_support::files;

use super::catalog::{Entry, Sum};

#[derive(Debug, Clone)]
pub struct Cache {
    /// `None` for a user who has no home.
    folder: Option<PathBuf>,
}

/// What the cache holds for an entry.
#[derive(Debug)]
pub enum State {
    Sound(Vec<u8>),
    Absent,
    Damaged,
}

#[derive(Debug, thiserror::Error)]
pub enum CacheError {
    #[error("there is no home folder for the cache; set EXPRESSC_CACHE")]
    NoFolder,
    #[error("{0} is not fetched; run `expressc fetch {0}`")]
    Absent(String),
    #[error(
        "{} is damaged: its SHA-256 sum is not the catalogue's; run `expressc fetch {name}`",
        path.display()
    )]
    Damaged { name: String, path: PathBuf },
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
}

impl Cache {
    pub fn at(folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()) }
    }

    pub fn of_user() -> Self {
        match env::var_os("EXPRESSC_CACHE").filter(|folder| !folder.is_empty()) {
            Some(folder) => Self::at(folder),
            None => {
                let base = etcetera::choose_base_strategy().ok();
                Self { folder: base.map(|base| base.cache_dir().join("expressc")) }
            }
        }
    }

    pub fn folder(&self) -> Result<&Path, CacheError> {
        self.folder.as_deref().ok_or(CacheError::NoFolder)
    }

    pub fn path(&self, entry: &Entry) -> Result<PathBuf, CacheError> {
        Ok(self.folder()?.join(entry.file_name()))
    }

    pub fn state(&self, entry: &Entry) -> Result<State, CacheError> {
        use io::ErrorKind::{NotADirectory, NotFound};
        let Ok(path) = self.path(entry) else { return Ok(State::Absent) };
        match fs::read(&path) {
            Ok(bytes) if Sum::of(&bytes) == entry.sha256 => Ok(State::Sound(bytes)),
            Ok(_) => Ok(State::Damaged),
            Err(cause) if matches!(cause.kind(), NotFound | NotADirectory) => Ok(State::Absent),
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

    /// Other processes see the old file or the new one, and never a part.
    pub fn store(&self, entry: &Entry, bytes: &[u8]) -> Result<(), CacheError> {
        let (folder, path) = (self.folder()?, self.path(entry)?);
        let written = fs::create_dir_all(folder).and_then(|()| files::replace_with(&path, bytes));
        written.map_err(|cause| CacheError::Write { path, cause })
    }
}
