//! The argument that says how to read an exchange file.

use std::path::Path;

use step_runtime::console::{Encoding, encoding_named};
use step_runtime::{Input, ReadError};

#[derive(Debug, clap::Args)]
pub struct Reading {
    /// The encoding of unescaped bytes in strings, such as gbk, shift_jis or windows-1251
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    pub encoding: Option<&'static Encoding>,
}

impl Reading {
    pub fn open(&self, path: &Path) -> Result<Input<'static>, ReadError> {
        self.encoding.into_iter().try_fold(Input::open(path)?, Input::encoding)
    }
}
