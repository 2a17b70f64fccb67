//! Checks schemas and prints their diagnostics: `cargo run --example check -- FILE [DIR]...`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let file = arguments.next().ok_or("usage: check FILE [DIR]...")?;
    let loader = arguments
        .fold(express_model::Loader::new().file(file), |loader, dir| loader.include_dir(dir));
    let compilation = loader.check()?;
    for diagnostic in &compilation.diagnostics {
        println!("{}\n", diagnostic.render(&compilation.sources, false));
    }
    println!("{:?}", compilation.declared);
    Ok(())
}
