//! `readers WHO FILE` reads the file, decodes and keeps every value, and prints how many instances
//! or schemas it has. Nothing is freed, so that no reader pays for that.

use std::error::Error;
use std::num::NonZeroUsize;
use std::{env, fs, process};

use ifc_lite_core::{EntityDecoder, EntityScanner};
use step_runtime::{Input, Model, Schema};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [who, path] = &arguments[..] else {
        return Err("usage: readers step-runtime[-alone]|ifc-lite-core|ruststep|espr FILE".into());
    };
    match who.as_str() {
        "step-runtime" => finish(Model::read(&Schema::empty(), path)?, Model::len),
        "step-runtime-alone" => {
            let input = Input::open(path)?.jobs(NonZeroUsize::MIN);
            finish(Model::from_input(&Schema::empty(), &input), Model::len)
        }
        "ifc-lite-core" => {
            let text = fs::read(path)?;
            let (mut scanner, decoder) = (EntityScanner::new(&text), EntityDecoder::new(&text));
            let mut entities = Vec::new();
            while let Some((_, _, start, end)) = scanner.next_entity() {
                entities.push(decoder.decode_at_uncached(start, end)?);
            }
            finish(entities, Vec::len)
        }
        "ruststep" => {
            let exchange = ruststep::parser::parse(&fs::read_to_string(path)?)?;
            finish(exchange, |it| it.data.iter().map(|section| section.entities.len()).sum())
        }
        "espr" => {
            let text = String::from_utf8_lossy(&fs::read(path)?).into_owned();
            let tree = espr::ast::SyntaxTree::parse(&text).map_err(|_| "espr cannot parse it")?;
            finish(tree, |it| it.schemas.len())
        }
        _ => Err(format!("no reader is called {who}").into()),
    }
}

fn finish<T>(read: T, count: impl Fn(&T) -> usize) -> ! {
    println!("{}", count(&read));
    process::exit(0)
}
