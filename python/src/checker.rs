//! Validates and opens files, each under the schema that is given or that it declares.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{io, slice};

use expressc::error::Error;
use expressc::jobs::read;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use step_check::explain::Explain;
use step_check::report::Batch;
use step_check::{CustomProfile, Source};
use step_runtime::console::{Encoding, Format, Status};
use step_runtime::{Input, Options, ReadError};

use crate::errors::detached;
use crate::loading::{Loader, find_encoding};
use crate::model::Model;

/// The fields of Python's `Checker` that need no conversion first.
#[derive(FromPyObject)]
struct Settings {
    schema: Option<PathBuf>,
    as_written: bool,
    profile: PathBuf,
    partial: bool,
    encoding: Option<String>,
    jobs: Option<NonZeroUsize>,
}

#[pyclass(frozen, module = "expressc._native")]
pub struct Checker {
    checker: step_check::Checker,
    options: Options,
    encoding: Option<&'static Encoding>,
    jobs: Option<NonZeroUsize>,
}

#[pymethods]
impl Checker {
    #[new]
    fn new(
        py: Python<'_>,
        settings: Settings,
        loader: &Loader,
        allow: Vec<String>,
        explain: &str,
    ) -> PyResult<Self> {
        let explain: Explain = explain.parse().map_err(|_| {
            PyValueError::new_err(format!("explain is a count or 'all', not {explain}"))
        })?;
        let checker = step_check::Checker::new().loader(loader.0.clone()).explain(explain);
        let profile = detached(py, || Ok(CustomProfile::find(&settings.profile)?))?;
        let checker = checker.as_written(settings.as_written).custom_profile(profile);
        let mut checker = allow.into_iter().fold(checker, step_check::Checker::allow);
        let encoding = find_encoding(settings.encoding.as_deref())?;
        detached(py, || {
            if let Some(schema) = &settings.schema {
                checker = checker.schema(Source::find(schema)?);
            }
            checker.prepare()?;
            checker.check_allowed()?;
            let options = Options::new().partial(settings.partial);
            Ok(Self { checker, options, encoding, jobs: settings.jobs })
        })
    }

    fn validate(&self, py: Python<'_>, path: PathBuf) -> PyResult<String> {
        detached(py, || self.json_report(&path))
    }

    fn check_allowed(&self, py: Python<'_>) -> PyResult<()> {
        detached(py, || Ok(self.checker.check_allowed()?))
    }

    fn unknown_in_profile(&self, py: Python<'_>) -> Vec<String> {
        py.detach(|| self.checker.unknown_in_profile().iter().map(ToString::to_string).collect())
    }

    fn open(&self, py: Python<'_>, path: PathBuf) -> PyResult<Model> {
        detached(py, || self.model(read(&path, self.encoding)?))
    }

    /// Reads what [`Model::to_bytes`] gave.
    fn parse(&self, py: Python<'_>, bytes: &[u8]) -> PyResult<Model> {
        detached(py, || self.model(Input::new(bytes).map_err(step_check::Error::Read)?))
    }
}

impl Checker {
    /// Runs the command's own batch on one file, so that the findings are always the command's.
    fn json_report(&self, path: &PathBuf) -> Result<String, Error> {
        // A batch would search a folder.
        if path.is_dir() {
            return Err(self.why_unreadable(path));
        }
        let failure = OnceLock::new();
        let keep_failure = |error| {
            failure.get_or_init(|| error);
            String::new()
        };
        let mut batch = Batch::new(&self.checker);
        batch.validator.format = Format::Json;
        batch.validator.jobs = self.jobs;
        batch.validator.encoding = self.encoding;
        batch.options = self.options.clone();
        batch.describe_failure = &keep_failure;
        let mut json = Vec::new();
        let finished = batch.run(slice::from_ref(path), &mut json, &mut io::sink());
        match finished.map_err(Error::Output)?.status {
            Status::Failed => {
                Err(failure.into_inner().map_or_else(|| self.why_unreadable(path), Error::from))
            }
            _ => Ok(String::from_utf8_lossy(&json).into_owned()),
        }
    }

    /// A batch says only in words why it could not read a file. Trying again gives the error itself.
    fn why_unreadable(&self, path: &Path) -> Error {
        read(path, self.encoding).err().unwrap_or_else(|| {
            let cause = io::Error::other("it changed while it was read");
            Error::reading(path, ReadError::Io { path: path.to_owned(), cause })
        })
    }

    /// Checks only the form of each record, which is what chooses between editions.
    fn model(&self, input: Input) -> Result<Model, Error> {
        let input = self.jobs.into_iter().fold(input, Input::jobs);
        let options = self.jobs.into_iter().fold(self.options.clone(), Options::jobs);
        Ok(Model::new(self.checker.check_input(input, &options.form_only(true))?))
    }
}
