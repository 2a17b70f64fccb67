//! The work of the commands that join several libraries. Nothing here parses arguments or prints,
//! so the Python package calls it too.

pub mod diff;

use std::path::Path;

use step_runtime::Input;
use step_runtime::files::Encoding;

use crate::error::{Error, Result};

/// Opens an exchange file whose unescaped strings are in `encoding`, if one is named.
pub fn read(path: &Path, encoding: Option<&'static Encoding>) -> Result<Input<'static>> {
    Input::open(path)
        .and_then(|input| encoding.into_iter().try_fold(input, Input::encoding))
        .map_err(|cause| Error::reading(path, cause))
}
