//! The command line, and the functions that do one command's work and return its JSON.

use std::ffi::OsString;
use std::path::PathBuf;

use express_migrate::{Loss, Maps, Migrator};
use expressc::jobs::{self, read};
use pyo3::prelude::*;
use step_check::Source;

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
        maps: maps.into_iter().fold(Maps::new().bundled(bundled_maps), Maps::file),
    };
    detached(py, || {
        let (old, new) = job.load_both()?;
        Ok(job.compare(&old, &new)?.to_json())
    })
}

/// Returns the JSON, and the error's message if data would be lost and so nothing was written.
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
    let encoding = find_encoding(encoding)?;
    detached(py, || {
        let mut migrator = Migrator::new(Source::find(new)?)
            .loader(loader.0.clone())
            .maps(maps.into_iter().fold(Maps::new().bundled(bundled_maps), Maps::file))
            .loss(if lossy { Loss::Allow } else { Loss::Refuse });
        if let Some(old) = old {
            migrator = migrator.old_schema(Source::find(old)?);
        }
        match encoding.into_iter().fold(migrator, Migrator::encoding).migrate(file, output) {
            Err(ref error @ express_migrate::Error::NotWritten(ref outcome)) => {
                Ok((outcome.to_json(), Some(error.to_string())))
            }
            result => Ok((result?.to_json(), None)),
        }
    })
}
