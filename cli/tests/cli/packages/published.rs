//! Packages of the published schemas in the mirror that `EXPRESS_CORPUS` names.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::Package;
use crate::corpus::{corpus, fetch};
use crate::sandbox::{Ran, Sandbox};

/// The exchange files in `folder`, at any depth, whose header names AP214.
fn ap214_files(folder: &Path) -> Vec<PathBuf> {
    let is_ap214 = |path: &PathBuf| {
        let Ok(input) = step_runtime::Input::open(path) else { return false };
        input.header().schemas().iter().any(|it| it.to_uppercase().starts_with("AUTOMOTIVE_DESIGN"))
    };
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let within = |path: PathBuf| match path.is_dir() {
        true => ap214_files(&path),
        false => Some(path).filter(is_ap214).into_iter().collect(),
    };
    paths.flat_map(within).collect()
}

/// The errors of a JSON report, without what only the command knows: owners and profiles.
fn errors(ran: &Ran) -> Vec<Value> {
    let mut errors = ran.json();
    errors.retain(|line| line["severity"] == "error");
    for error in errors.iter_mut().filter_map(Value::as_object_mut) {
        error.retain(|key, _| key != "owner" && key != "tolerated");
    }
    errors
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn a_validator_for_ap214_gives_the_errors_and_reasons_of_the_command() {
    let sandbox = Sandbox::new();
    fetch(&sandbox, "ap214");
    let arguments = "ap214 --errata --explanations --full-api";
    let package = Package::generate(&sandbox, "ap214", arguments, "ap214_functions");
    Ran::of(&mut package.cargo("test --test ap214_functions")).exits(0).prints("5 passed");

    let files = ap214_files(&corpus());
    let command = Ran::of(sandbox.command("validate --schema ap214 --format json").args(&files));
    let expected = errors(&command.exits(1));
    assert!(expected.iter().any(|error| error.get("because").is_some()));

    // So that it cannot be reading the schema at run time.
    fs::remove_dir_all(sandbox.path("cache")).unwrap();
    let mut validator = package.cargo("run --example validate -- --format json");
    let found = errors(&Ran::of(validator.args(&files)).exits(1));
    assert_eq!(found.len(), expected.len());
    for (found, mut expected) in found.iter().zip(expected) {
        // Only the command ends a message with advice.
        let message = found["message"].as_str().unwrap();
        assert!(expected["message"].as_str().unwrap().starts_with(message), "{message}");
        expected["message"] = message.into();
        assert_eq!(*found, expected);
    }
    println!("{} errors in {} files", found.len(), files.len());
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_functions_of_ifc4_have_rust_types() {
    let sandbox = Sandbox::new();
    fetch(&sandbox, "ifc4");
    let package = Package::generate(&sandbox, "ifc4", "ifc4 --full-api", "ifc4_functions");
    Ran::of(&mut package.cargo("test --test ifc4_functions")).exits(0).prints("4 passed");
}
