//! Turns the libraries' errors into exceptions.
//!
//! The command's messages advise flags. Here the advice names keyword arguments instead.

use std::io;
use std::path::Path;

use express_model::LoadError;
use expressc::error::{Error, Side};
use pyo3::exceptions::{PyAttributeError, PyOSError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;
use step_check::{CacheError, OutputError, ProfileError, SchemaError as Unusable};
use step_runtime::{AccessError, ReadError as Unreadable};

import_exception!(expressc._errors, EvaluationError);
import_exception!(expressc._errors, MigrationError);
import_exception!(expressc._errors, ReadError);
import_exception!(expressc._errors, SchemaError);
import_exception!(expressc._errors, UnknownNameError);

/// Runs `work` while other Python threads run.
pub fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(work).map_err(|error| exception(py, &error))
}

pub fn exception(py: Python<'_>, error: &Error) -> PyErr {
    match error {
        Error::Read { cause: Unreadable::Io { path, cause }, .. }
        | Error::Profile(ProfileError::Read { path, cause })
        | Error::Write(OutputError::Write { path, cause }) => os_error(py, path, cause),
        Error::Read { .. } => ReadError::new_err(error.to_string()),
        Error::Data(error) => exception(py, error),
        Error::Write(_) => PyValueError::new_err(error.to_string()),
        Error::Profile(cause) => PyValueError::new_err(cause.to_string()),
        Error::Schema(cause) => schema_error(py, cause),
        Error::LoadSide { side: Side::Old, cause } => load_error(py, cause, "root"),
        Error::LoadSide { side: Side::New, cause } => load_error(py, cause, "new_root"),
        Error::UnknownRule(cause) => UnknownNameError::new_err(cause.to_string()),
        Error::Diff(cause @ express_diff::Error::UnknownName { .. }) => {
            UnknownNameError::new_err(cause.to_string())
        }
        Error::Check(step_check::Error::Read(cause)) => ReadError::new_err(cause.to_string()),
        Error::Check(cause) => SchemaError::new_err(format!("{cause}; name one with schema=")),
        Error::Migration(express_migrate::Error::NoOldSchema { cause, .. }) => {
            SchemaError::new_err(format!("{cause}; name one with from_="))
        }
        Error::Migration(cause @ express_migrate::Error::OnlyStandIn { .. }) => {
            SchemaError::new_err(cause.to_string())
        }
        Error::Migration(cause) => MigrationError::new_err(cause.to_string()),
        _ => SchemaError::new_err(error.to_string()),
    }
}

pub fn access_error(error: AccessError) -> PyErr {
    let message = error.to_string();
    match error {
        AccessError::NoAttribute { .. } => PyAttributeError::new_err(message),
        AccessError::UnknownName { .. } | AccessError::Missing(_) => {
            UnknownNameError::new_err(message)
        }
        _ => EvaluationError::new_err(message),
    }
}

fn schema_error(py: Python<'_>, error: &Unusable) -> PyErr {
    match error {
        Unusable::Read { path, cause } | Unusable::Cache(CacheError::Read { path, cause }) => {
            os_error(py, path, cause)
        }
        Unusable::Load(cause) => load_error(py, cause, "root"),
        Unusable::Faulty { compilation, could_keep_going } => {
            let advice = match could_keep_going {
                true => ", only in rules or functions; keep_going=True uses all the rest",
                false => "",
            };
            let diagnostics: Vec<_> =
                compilation.errors().map(|it| it.render(&compilation.sources, false)).collect();
            SchemaError::new_err((format!("{error}{advice}"), diagnostics))
        }
        _ => SchemaError::new_err(error.to_string()),
    }
}

fn load_error(py: Python<'_>, error: &LoadError, root_keyword: &str) -> PyErr {
    match error {
        LoadError::Read { path, cause } => os_error(py, path, cause),
        LoadError::AmbiguousRoot { .. } => {
            SchemaError::new_err(format!("{error}; choose with {root_keyword}="))
        }
        _ => SchemaError::new_err(error.to_string()),
    }
}

/// The `OSError` that Python's own `open` would raise, with its subclass, `errno` and `filename`.
fn os_error(py: Python<'_>, path: &Path, cause: &io::Error) -> PyErr {
    let Some(code) = cause.raw_os_error() else {
        return io::Error::new(cause.kind(), format!("{}: {cause}", path.display())).into();
    };
    let message = cause.to_string();
    let message = message.trim_end_matches(&format!(" (os error {code})"));
    // On Windows the code is no errno, and Python works that out from the fourth argument.
    let arguments = (code, message, path.as_os_str(), cfg!(windows).then_some(code));
    py.get_type::<PyOSError>().call1(arguments).map_or_else(|failure| failure, PyErr::from_value)
}
