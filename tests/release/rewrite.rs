//! `rewrite FROM TO` reads an exchange file and saves it again.

use std::env;
use std::error::Error;

use step_runtime::{Model, Schema};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [from, to] = &arguments[..] else { return Err("usage: rewrite FROM TO".into()) };
    Ok(Model::read(&Schema::empty(), from)?.save(to)?)
}
