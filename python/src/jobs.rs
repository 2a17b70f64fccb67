//! The command line, and the functions that do one command's work and return its JSON.

use std::ffi::OsString;
use std::path::PathBuf;

use expressc::error::Error;
use expressc::jobs::{self, maps::Maps, read};
use pyo3::prelude::*;

use crate::errors::detached;
use crate::loading::{Loader, find_encoding};

/// Runs a command line, and returns its exit code.
#[pyfunction]
pub fn run(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| expressc::run(arguments) as u8)
}

#[pyfunction]
pub fn pmi(py: Python<'_>, path: PathBuf, encoding: Option<&str>) -> PyResult<String> {
    let encoding = find_encoding(encoding)?;
    detached(py, || {
        let pmi = step_pmi::Pmi::from_input(&read(&path, encoding)?);
        Ok(pmi.to_json_lines(&path.to_string_lossy()))
    })
}

#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "Python passes them by name")]
pub fn diff(
    py: Python<'_>,
    old: PathBuf,
    new: PathBuf,
    old_loader: &Loader,
    new_loader: &Loader,
    data: Option<PathBuf>,
    failing: bool,
    only: Vec<String>,
    maps: Vec<PathBuf>,
    bundled_maps: bool,
) -> PyResult<String> {
    let job = jobs::diff::Job {
        old,
        new,
        old_loader: old_loader.0.clone(),
        new_loader: new_loader.0.clone(),
        data,
        is_failing_only: failing,
        only,
        maps: Maps { files: maps, uses_bundled: bundled_maps },
    };
    detached(py, || {
        let (old, new) = job.load_both()?;
        Ok(job.compare(&old, &new)?.to_json())
    })
}

/// Returns the JSON, and how much would be lost if that is why nothing was written.
#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "Python passes them by name")]
pub fn migrate(
    py: Python<'_>,
    file: PathBuf,
    output: PathBuf,
    old: Option<PathBuf>,
    new: PathBuf,
    loader: &Loader,
    maps: Vec<PathBuf>,
    bundled_maps: bool,
    lossy: bool,
    encoding: Option<&str>,
) -> PyResult<(String, Option<String>)> {
    let job = jobs::migrate::Job {
        file,
        output,
        from: old,
        to: new,
        maps: Maps { files: maps, uses_bundled: bundled_maps },
        is_lossy: lossy,
        loader: loader.0.clone(),
        encoding: find_encoding(encoding)?,
        skips_freeing: false,
    };
    detached(py, || match job.run() {
        Err(Error::WouldLose { loss, outcome }) => Ok((outcome.to_json(), Some(loss))),
        result => Ok((result?.to_json(), None)),
    })
}
