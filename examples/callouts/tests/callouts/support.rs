//! Running the example, and loading schemas.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use express_model::Loader;
use step_draughting::step_runtime::Schema;

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub fn corpus() -> PathBuf {
    env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS names the published files").into()
}

/// The schema at `path`, interpreted, with the rules of `gdt_practices`.
pub fn with_practices(path: PathBuf) -> Schema {
    let schemas = repository().join("schemas");
    let loader = Loader::new().file(path).include_dir(&schemas);
    let compilation = loader.rules_file(schemas.join("gdt_practices.exp")).load().unwrap();
    express_eval::interpret(compilation.schema.unwrap())
}

/// Runs the example in a new folder that holds `in.stp`, and gives the file `out` too.
pub fn run(input: impl AsRef<[u8]>, arguments: &[&str]) -> (Output, Option<String>) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.stp"), input).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_callouts"));
    let output = command.args(arguments).current_dir(&folder).output().unwrap();
    (output, fs::read_to_string(folder.path().join("out")).ok())
}

fn succeed(input: impl AsRef<[u8]>, arguments: &[&str]) -> (String, Option<String>) {
    let (output, file) = run(input, arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    (String::from_utf8(output.stdout).unwrap(), file)
}

pub fn write() -> String {
    succeed("", &["write", "out"]).1.unwrap()
}

pub fn list(input: impl AsRef<[u8]>) -> String {
    succeed(input, &["list", "in.stp"]).0
}

pub fn draw(input: impl AsRef<[u8]>) -> String {
    succeed(input, &["draw", "in.stp", "out"]).1.unwrap()
}
