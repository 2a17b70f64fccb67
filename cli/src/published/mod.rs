//! Published schemas, which are not ours to bundle: where they are, and where they are kept.

mod cache;
mod catalog;

pub use cache::{Cache, CacheError, State};
pub use catalog::{Catalog, Entry};
