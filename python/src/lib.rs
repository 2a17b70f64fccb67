//! `expressc._native`: the part of the Python package that calls the Rust libraries.
//!
//! Results cross as the JSON lines that the command prints, and `python/expressc` makes classes of
//! them. So the two cannot disagree, and results hold nothing but Python values.
//! `python/expressc/_native.pyi` has the types of what is here.
#![cfg(feature = "extension")]

#[cfg(panic = "abort")]
compile_error!("a panic would end the interpreter: build with `--profile wheel`, not `--release`");

mod checker;
mod errors;
mod jobs;
mod loading;
mod model;
mod values;

/// Compiling a schema is mostly small allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::checker::Checker;
    #[pymodule_export]
    use crate::jobs::{diff, migrate, pmi, run};
    #[pymodule_export]
    use crate::loading::Loader;
    #[pymodule_export]
    use crate::model::Model;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
