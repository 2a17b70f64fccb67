//! Downloads of published schemas, which are not ours to bundle.

mod fetcher;
mod origin;
#[cfg(test)]
mod tests;

pub use fetcher::{FetchError, Fetched, Fetcher};
pub use origin::Origin;
