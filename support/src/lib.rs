//! What the crates of expressc share that is neither EXPRESS nor STEP.
//!
//! It is for those crates alone, and may change in any release.

#[cfg(feature = "console")]
pub mod batch;
#[cfg(feature = "files")]
pub mod files;
#[cfg(feature = "layout")]
pub mod layout;
pub mod page;
pub mod spelling;
#[cfg(feature = "console")]
pub mod terminal;
pub mod text;
pub mod threads;
