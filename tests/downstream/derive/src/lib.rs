//! Runs the Rust in the manual's pages as doctests.

#[cfg(doctest)]
#[doc = include_str!("../../../../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/rust.md")]
mod rust {}

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/derive.md")]
mod derive {}

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/mapping.md")]
mod mapping {}

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/rust-rules.md")]
mod rust_rules {}

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/rust-writing.md")]
mod rust_writing {}
