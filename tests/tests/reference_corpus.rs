//! The optimised back ends give the findings of the reference evaluation on real files, and on
//! seeded mutations of them, wherever the reference finishes.

use std::fs;
use std::path::{Path, PathBuf};

use express_model::Loader;
use expressc_tests::{Tally, corpus, first_seed, interpreted, long_form, random};
use step_runtime::{Model, Options, Schema};

/// The reference is slow, and tests are built without optimisation. `EXPRESSC_LARGEST` lifts this.
const LARGEST_FILE: u64 = 50_000;

/// Written out, some published rules compare every pair of instances, and are given up on.
const REFERENCE_STEPS: u64 = 200_000;

const MUTATIONS: u64 = 2;

fn files_in(folder: &Path, found: &mut Vec<PathBuf>) {
    let largest = std::env::var("EXPRESSC_LARGEST").map_or(LARGEST_FILE, |it| it.parse().unwrap());
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let is_exchange_file = path.extension().is_some_and(|it| it == "stp" || it == "ifc");
        if path.is_dir() {
            files_in(&path, found);
        } else if is_exchange_file && path.metadata().unwrap().len() <= largest {
            found.push(path);
        }
    }
}

/// Compares on each file whose `FILE_SCHEMA` starts with one of `names`.
fn compare(loader: Loader, generated: Option<&Schema>, names: &[&str]) {
    let (reference, optimised) = (interpreted(loader.clone().plain(true)), interpreted(loader));
    let options = Options::new().partial(generated.is_some());
    let (mut files, mut tally) = (Vec::new(), Tally::default());
    ["ifc", "step", "exports", "pmi"]
        .iter()
        .for_each(|folder| files_in(&corpus(folder), &mut files));
    for path in files {
        let text = fs::read(&path).unwrap();
        let is_named = |model: Model| {
            model.header().schemas().iter().any(|it| names.iter().any(|name| it.starts_with(name)))
        };
        if !Model::parse(&Schema::empty(), &text).is_ok_and(is_named) {
            continue;
        }
        let mutations = (first_seed()..first_seed() + MUTATIONS)
            .map(|seed| random::mutated(&text, seed, 3 + text.len() / 2000));
        for (version, bytes) in mutations.chain([text.clone()]).enumerate() {
            let report = |schema, options| {
                Model::parse(schema, &bytes).unwrap().validate_with(options).unwrap()
            };
            let limited = options.clone().steps(REFERENCE_STEPS);
            let expected = report(&reference, &limited);
            for schema in generated.into_iter().chain([&optimised]) {
                tally.compare_reports(
                    &expected,
                    &report(schema, &options),
                    &format!("{} ({version})", path.display()),
                );
            }
        }
    }
    println!("{}: {tally:?}", reference.name());
    assert!(tally.agreed > 1000, "{tally:?}");
}

fn bundled(root: &str) -> Loader {
    Loader::new().include_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../schemas")).root(root)
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn published_ifc() {
    compare(long_form("ifc2x3"), None, &["IFC2X3"]);
    compare(long_form("ifc4"), None, &["IFC4"]);
    compare(long_form("ifc4x3"), None, &["IFC4X3"]);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn published_step() {
    compare(long_form("ap203"), None, &["CONFIG_CONTROL_DESIGN"]);
    compare(long_form("ap214"), None, &["AUTOMOTIVE_DESIGN"]);
    compare(long_form("ap242"), None, &["AP242", "AP203", "AP209"]);
    compare(
        Loader::new().file(corpus("schemas/editions/ap242e4.exp")),
        None,
        &["AP242", "AP203", "AP209"],
    );
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn bundled_schemas_interpreted_and_generated() {
    let step = bundled("step_draughting");
    compare(step, Some(step_draughting::step::schema()), &["AUTOMOTIVE_DESIGN", "AP2", "CONFIG"]);
    compare(bundled("ifc_draughting"), Some(step_draughting::ifc::schema()), &["IFC2X3"]);
}
