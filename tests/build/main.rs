//! Generates Rust for every test schema, so that the tests can hold it to the interpreter.

#[path = "../src/random/schema.rs"]
mod random;

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs};

use express_codegen::Builder;

const FOLDERS: [&str; 4] =
    ["data/cases/constraints", "data/cases/expressions", "data/cases/verdicts", "data/rules"];

/// Rust is slow to build, so most random schemas are only interpreted.
const COMPILED_RANDOM_SCHEMAS: u64 = 2;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo:rerun-if-env-changed=EXPRESSC_SEED");
    let seed: u64 = env::var("EXPRESSC_SEED").map_or(Ok(10303), |seed| seed.parse())?;
    println!("cargo:rustc-env=FIRST_SEED={seed}");

    println!("cargo:rerun-if-changed=../schemas/ifc_soundness.exp");

    let mut schemas = Vec::new();
    for offset in 0..COMPILED_RANDOM_SCHEMAS {
        let (path, text) =
            (out_dir.join(format!("random{offset}.exp")), random::schema(seed + offset));
        fs::write(&path, &text)?;
        Builder::new().text(&path, text).out_name(stem(&path)).compile()?;
        schemas.push(path);
    }
    for folder in FOLDERS {
        println!("cargo:rerun-if-changed={folder}");
        for entry in fs::read_dir(Path::new(&env::var("CARGO_MANIFEST_DIR")?).join(folder))? {
            let path = entry?.path();
            if path.extension().is_some_and(|extension| extension == "exp") {
                let builder = Builder::new().file(&path).keep_going();
                let generated = rules_for(&path).into_iter().fold(builder, Builder::rules_file);
                let generated = generated.generate()?;
                assert_eq!(
                    generated.errors().is_empty(),
                    !stem(&path).starts_with("faulty"),
                    "{path:?}"
                );
                generated.write_file(out_dir.join(stem(&path) + ".rs"))?;
                schemas.push(path);
            }
        }
    }
    schemas.sort();

    let (mut modules, mut rows) = (String::new(), String::new());
    for path in &schemas {
        let name = stem(path);
        writeln!(modules, "mod {name} {{ step_runtime::include_schema!({name:?}); }}")?;
        writeln!(rows, "({name:?}, {path:?}, {:?}, {name}::schema),", rules_for(path))?;
    }
    Ok(fs::write(
        out_dir.join("compiled.rs"),
        format!("{modules}const COMPILED: &[Compiled] = &[{rows}];"),
    )?)
}

/// The bundled rules file that is compiled with a test schema, if any.
fn rules_for(schema: &Path) -> Option<&'static str> {
    let rules = concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas/ifc_soundness.exp");
    (stem(schema) == "ifc_shapes").then_some(rules)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
