//! The published schemas, which are not part of this repository.

use std::fs;
use std::path::PathBuf;

use express_model::{Code, Loader};
use serde_json::Value;

use crate::{compiled, type_names};

fn corpus() -> PathBuf {
    std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set").into()
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn every_check_case_passes() {
    let list = fs::read_to_string(corpus().join("expected.jsonl")).unwrap();
    let cases = list.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let cases: Vec<_> = cases.filter(|case| case["run"][0] == "check").collect();
    assert!(!cases.is_empty());
    for case in cases {
        let path = |index: usize| case["run"][index].as_str().map(|path| corpus().join(path));
        let loader =
            path(3).into_iter().fold(Loader::new().file(path(1).unwrap()), Loader::include_dir);
        let compilation = loader.clone().check().unwrap();
        let counts = compilation.declared;
        for (key, count) in [
            ("entities", counts.entities),
            ("types", counts.types),
            ("global_rules", counts.global_rules),
        ] {
            assert_eq!(case["summary"][key], count, "{case}");
        }
        assert!(compilation.errors().all(|error| error.code != Code::Syntax), "{case}");
        if case["exit"] == 0 {
            assert_eq!(compilation.errors().next(), None, "{case}");
            compiled(loader);
        }
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_draughting_aics_compile_together() {
    let text =
        "SCHEMA callouts; USE FROM aic_draughting_annotation; USE FROM aic_draughting_elements;
        USE FROM aic_associative_draughting_elements; END_SCHEMA;";
    let folders = ["aic", "resources"].map(|name| corpus().join("schemas").join(name));
    let schema = compiled(folders.into_iter().fold(crate::loader(text), Loader::include_dir));
    let names = type_names(&schema);
    for implicit in ["planar_extent", "symbol_target", "positive_length_measure"] {
        assert!(names.contains(&implicit), "{implicit}");
    }
    assert!(!names.contains(&"b_spline_surface"));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_names_of_published_schemas_are_linked() {
    let long_forms: Vec<_> = fs::read_dir(corpus().join("schemas/long")).unwrap().collect();
    assert!(!long_forms.is_empty());
    for entry in long_forms {
        assert_eq!(crate::index::unlinked(Loader::new().file(entry.unwrap().path())), [""; 0]);
    }
}
