//! Any bytes are checked without a panic, a hang or a stack overflow, and sound declarations give code.

#![no_main]

use express_codegen::{Builder, Error};
use express_model::Loader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let loader = Loader::new().text("fuzz.exp", express_parser::decode(bytes));
    drop(loader.clone().check());
    let generated = Builder::from_loader(loader).keep_going().generate();
    assert!(!matches!(generated, Err(Error::Internal(_))), "{generated:?}");
});
