//! A build script that tests can run: `script SCHEMA FOLDER [unwrap]`.

use std::env;

use express_codegen::{Builder, Error};

fn main() -> Result<(), Error> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let outcome = Builder::new().file(&arguments[0]).include_dir(&arguments[1]).compile();
    if arguments.len() > 2 {
        outcome.unwrap();
        return Ok(());
    }
    outcome
}
