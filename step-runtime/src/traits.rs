//! Traits for walking a model and for reading selects.
//!
//! They are not at the crate's root, so that their methods come into scope only when you ask for
//! them: `use step_runtime::traits::*;`.

pub use crate::typed::{Follow, Select, Supertype};
