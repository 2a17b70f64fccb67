//! Every published exchange file is read, written and read again to the same values.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use expressc_tests::{corpus, interpreted, long_form};
use step_runtime::{Code, Input, Model};

/// The long form in the corpus for a name in `FILE_SCHEMA`.
fn edition(name: &str) -> &'static str {
    match name {
        "IFC2X3" => "ifc2x3",
        "IFC4" => "ifc4",
        "IFC4X3_ADD2" => "ifc4x3",
        "CONFIG_CONTROL_DESIGN" => "ap203",
        "CONFIGURATION_CONTROL_3D_DESIGN_ED2_MIM_LF" => "ap203e2",
        "AUTOMOTIVE_DESIGN" => "ap214",
        "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF" => "ap242",
        _ => panic!("no schema is known as {name}"),
    }
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// Each record's name and values, in a form that tells 0.0 from -0.0.
fn values(model: &Model) -> impl Iterator<Item = String> {
    model.records().map(|record| {
        let parts: BTreeMap<_, _> = record.parts().collect();
        format!("{} {parts:?}", record.id())
    })
}

/// With `EXPRESS_WRITTEN` set, the written files are left in that folder for `tests/peers`.
#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn published_files_survive_being_written() {
    let corpus = corpus("");
    let scratch = tempfile::tempdir().unwrap();
    let output = env::var_os("EXPRESS_WRITTEN").map_or(scratch.path().to_owned(), PathBuf::from);
    let paths = [files(&corpus.join("ifc")), files(&corpus.join("step"))].concat();
    assert!(!paths.is_empty());

    let (mut schemas, mut instances) = (BTreeMap::new(), 0);
    for path in &paths {
        let name = path.strip_prefix(&corpus).unwrap();
        let input = Input::open(path).unwrap();
        let edition = edition(input.header().schemas()[0]);
        let schema = schemas.entry(edition).or_insert_with(|| interpreted(long_form(edition)));
        let model = Model::from_input(schema, &input);
        let unread = model.read_findings().iter().find(|finding| finding.code == Code::Syntax);
        assert_eq!(unread, None, "{name:?}");

        let copy = output.join(name);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        model.save(&copy).unwrap();
        let again = Model::read(schema, &copy).unwrap();
        assert_eq!((again.header(), again.len()), (model.header(), model.len()), "{name:?}");
        values(&again).zip(values(&model)).for_each(|(new, old)| assert_eq!(new, old, "{name:?}"));
        assert!(again.to_bytes().unwrap() == fs::read(&copy).unwrap(), "{name:?}");
        instances += model.len();
    }
    println!("{} files, {instances} instances", paths.len());
}
