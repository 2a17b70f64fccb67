//! Brings published schemas into the cache.

use std::time::Duration;

use expressc_support::spelling::nearest_of_few;
use step_check::{Cache, CacheError, Catalog, Entry, State, Sum};

use super::Origin;
use super::origin::{DOWNLOAD_TIME, Place, ReadError};
use crate::error::hint;

pub struct Fetcher<'a> {
    catalog: &'a Catalog,
    cache: &'a Cache,
    origin: Origin,
    /// For each file.
    pub(super) time_limit: Duration,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Fetched {
    /// It was there, and sound.
    Kept,
    Downloaded,
    /// It was there, but damaged.
    Replaced,
}

#[derive(Debug, thiserror::Error)]
pub enum FetchError {
    #[error(
        "the catalogue has no `{name}`; {}",
        hint(likely, "`expressc fetch` lists what it has")
    )]
    Unknown { name: String, likely: Option<String> },
    #[error("cannot fetch {name}{}", attempts.iter().map(|it| format!("\n  {it}")).collect::<String>())]
    Unavailable { name: String, attempts: Vec<Attempt> },
    #[error(transparent)]
    Cache(#[from] CacheError),
}

/// Why a place did not give the file.
#[derive(Debug, thiserror::Error)]
pub enum Attempt {
    #[error("{0}: {1}")]
    Unread(Place, ReadError),
    #[error("{0}: its SHA-256 sum is {found}, not {expected}", found = .1, expected = .2)]
    WrongSum(Place, Sum, Sum),
}

impl<'a> Fetcher<'a> {
    pub fn new(catalog: &'a Catalog, cache: &'a Cache, origin: Origin) -> Self {
        Self { catalog, cache, origin, time_limit: DOWNLOAD_TIME }
    }

    /// The entries for `names`, each once, and each after what it needs.
    pub fn plan(&self, names: &[String]) -> Result<Vec<&'a Entry>, FetchError> {
        let mut plan: Vec<&Entry> = Vec::new();
        for name in names {
            let named = self.catalog.look_up(name).ok_or_else(|| FetchError::Unknown {
                name: name.clone(),
                likely: nearest_of_few(name, self.catalog.names()).map(str::to_owned),
            })?;
            for entry in self.catalog.needed_by(named).chain([named]) {
                if !plan.iter().any(|planned| planned.name == entry.name) {
                    plan.push(entry);
                }
            }
        }
        Ok(plan)
    }

    pub fn fetch(&self, entry: &Entry) -> Result<Fetched, FetchError> {
        // Before a download that there would be nowhere to put.
        self.cache.folder()?;
        let fetched = match self.cache.state(entry)? {
            State::Sound(_) => return Ok(Fetched::Kept),
            State::Absent => Fetched::Downloaded,
            State::Damaged => Fetched::Replaced,
        };
        self.cache.store(entry, &self.download(entry)?)?;
        Ok(fetched)
    }

    fn download(&self, entry: &Entry) -> Result<Vec<u8>, FetchError> {
        let mut attempts = Vec::new();
        for place in self.origin.places(entry) {
            match place.read(self.time_limit).map(|bytes| (Sum::of(&bytes), bytes)) {
                Ok((sum, bytes)) if sum == entry.sha256 => return Ok(bytes),
                // Another edition may go by one of its names.
                Ok((sum, _)) => attempts.push(Attempt::WrongSum(place, sum, entry.sha256)),
                Err(error) => {
                    let may_be_elsewhere =
                        matches!(error, ReadError::Missing | ReadError::Refused(_));
                    attempts.push(Attempt::Unread(place, error));
                    if !may_be_elsewhere {
                        break;
                    }
                }
            }
        }
        Err(FetchError::Unavailable { name: entry.name.clone(), attempts })
    }
}
