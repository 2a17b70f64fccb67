//! Traits for walking a model and for reading selects, and those that bound the arguments of checks
//! and calls.
//!
//! They are not at the crate's root, so that their methods come into scope only when you ask for
//! them: `use step_runtime::traits::*;`.

pub use crate::call::{Argument, Constrained, Fits};
pub use crate::typed::{Follow, NewInstance, Select, Supertype};
pub use crate::validate::Verdict;
