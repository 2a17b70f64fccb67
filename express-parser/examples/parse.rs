//! Parses files, and shows their errors and how long each took.
//!
//! `cargo run --release -p express-parser --example parse -- FILE…`

use std::time::Instant;

use express_parser::{Sources, decode, parse};

fn main() -> std::io::Result<()> {
    let mut sources = Sources::new();
    for path in std::env::args().skip(1) {
        let file = sources.add(&path, decode(&std::fs::read(&path)?));
        let text = sources[file].text();
        let start = Instant::now();
        let parsed = parse(file, text);
        let time = start.elapsed();
        for error in parsed.errors.iter().chain(&parsed.warnings) {
            println!("{path}:{}: {error}", sources.location(error.span));
        }
        println!("{path}: {} bytes in {time:.1?}", text.len());
    }
    Ok(())
}
