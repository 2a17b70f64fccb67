//! Generates Rust for every test schema, so that the tests can hold it to the interpreter.

mod random;

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs};

use express_codegen::Builder;

const FOLDERS: [&str; 3] = ["data/cases/constraints", "data/cases/expressions", "data/rules"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo:rerun-if-env-changed=EXPRESSC_SEED");
    let seed = env::var("EXPRESSC_SEED").map_or(Ok(10303), |seed| seed.parse())?;
    let (random, text) = (out_dir.join("random.exp"), random::schema(seed));
    fs::write(&random, &text)?;
    Builder::new().text(&random, text).compile()?;

    let mut schemas = vec![random];
    for folder in FOLDERS {
        println!("cargo:rerun-if-changed={folder}");
        for entry in fs::read_dir(Path::new(&env::var("CARGO_MANIFEST_DIR")?).join(folder))? {
            let path = entry?.path();
            if path.extension().is_some_and(|extension| extension == "exp") {
                Builder::new().file(&path).out_name(stem(&path)).compile()?;
                schemas.push(path);
            }
        }
    }
    schemas.sort();

    let (mut modules, mut rows) = (String::new(), String::new());
    for path in &schemas {
        let name = stem(path);
        writeln!(modules, "mod {name} {{ step_runtime::include_schema!({name:?}); }}")?;
        writeln!(rows, "({name:?}, {path:?}, {name}::schema),")?;
    }
    Ok(fs::write(
        out_dir.join("compiled.rs"),
        format!("{modules}const COMPILED: &[Compiled] = &[{rows}];"),
    )?)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
