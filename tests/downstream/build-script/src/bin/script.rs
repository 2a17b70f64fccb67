//! A build script that tests can run: `script SCHEMA FOLDER [unwrap|warn|twice|correct|keep]`.

use std::env;

use express_codegen::{Builder, Error};

fn main() -> Result<(), Error> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let builder = Builder::new().file(&arguments[0]).include_dir(&arguments[1]);
    match arguments.get(2).map(String::as_str) {
        Some("unwrap") => builder.compile().unwrap(),
        Some("warn") => builder.show_warnings().compile()?,
        Some("twice") => builder.clone().compile().and(builder.out_name("again").compile())?,
        Some("correct") => builder.correct_slips().compile()?,
        Some("keep") => builder.as_written().compile()?,
        _ => builder.compile()?,
    }
    Ok(())
}
