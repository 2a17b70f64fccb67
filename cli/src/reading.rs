//! The argument that says how to read an exchange file.

use step_runtime::files::{Encoding, encoding_named};

#[derive(Debug, clap::Args)]
pub struct Reading {
    /// The encoding of unescaped bytes in strings, such as gbk, shift_jis or windows-1251
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    pub encoding: Option<&'static Encoding>,
}
