//! Published schemas, which are not ours to bundle: where they are, and where they are kept.

mod cache;
mod catalog;
mod fetcher;
mod origin;
#[cfg(test)]
mod tests;

pub use cache::{Cache, CacheError, State};
pub use catalog::{Catalog, Entry};
pub use fetcher::{FetchError, Fetched, Fetcher};
pub use origin::Origin;
