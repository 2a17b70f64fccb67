//! What the crates of expressc share that is neither EXPRESS nor STEP.
//!
//! It is for those crates alone, and may change in any release.

#[cfg(feature = "files")]
pub mod files;
#[cfg(feature = "layout")]
pub mod layout;
pub mod page;
pub mod spelling;
pub mod text;
pub mod threads;
