//! The options that say how to compile a schema and how to read a file.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use step_check::Source;
use step_runtime::console::{Encoding, encoding_named};

use crate::errors::detached;

/// Compiles schemas. It has no main file.
#[pyclass(frozen, module = "expressc._native")]
pub struct Loader(pub express_model::Loader);

#[pymethods]
impl Loader {
    #[new]
    #[pyo3(signature = (*, include, keep_going, root = None, rules = Vec::new()))]
    fn new(
        py: Python<'_>,
        include: Vec<PathBuf>,
        keep_going: bool,
        root: Option<String>,
        rules: Vec<PathBuf>,
    ) -> PyResult<Self> {
        use express_model::Loader;
        let loader = include.iter().fold(Loader::new().keep_going(keep_going), Loader::include_dir);
        let loader = root.into_iter().fold(loader, Loader::root);
        let add_rules = |loader, rules| Source::find(rules)?.add_as_rules_to(loader);
        detached(py, || Ok(Self(rules.into_iter().try_fold(loader, add_rules)?)))
    }
}

pub fn find_encoding(name: Option<&str>) -> PyResult<Option<&'static Encoding>> {
    name.map(encoding_named).transpose().map_err(PyValueError::new_err)
}
