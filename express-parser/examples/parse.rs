//! Parses files, and shows their errors and how long each took at best.
//!
//! `cargo run --release -p express-parser --example parse -- FILE…`

use std::time::{Duration, Instant};

use express_parser::{Sources, decode, parse};

fn main() -> std::io::Result<()> {
    let mut sources = Sources::new();
    for path in std::env::args().skip(1) {
        let file = sources.add(&path, decode(&std::fs::read(&path)?));
        let text = sources[file].text();
        let timed = || {
            let start = Instant::now();
            let parsed = parse(file, text);
            (start.elapsed(), parsed)
        };
        let (first, parsed) = timed();
        let best = (0..20).map(|_| timed().0).fold(first, Duration::min);
        for error in &parsed.errors {
            println!("{path}:{}: {error}", sources.location(error.span));
        }
        println!("{path}: {} bytes, first {first:.1?}, best {best:.1?}", text.len());
    }
    Ok(())
}
