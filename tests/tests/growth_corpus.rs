//! Under each published edition, the rules take linear time on the benchmark's made-up products.

use std::collections::BTreeMap;
use std::process::Command;

use express_model::Loader;
use expressc_tests::{assert_linear, corpus, interpreted};
use step_runtime::Model;

/// What `bench/shapes.py` prints for these arguments.
fn shapes(arguments: &[&str]) -> String {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../bench/shapes.py");
    let output = Command::new("python3").arg(script).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The EXPRESS with which `expressc validate` corrects `edition`.
fn errata(edition: &str) -> String {
    let file: toml::Table = expressc_schemas::ERRATA.parse().unwrap();
    let all = file["erratum"].as_array().unwrap().iter();
    let own = all.filter(|it| it["editions"].as_array().unwrap().contains(&edition.into()));
    own.map(|it| it["express"].as_str().unwrap()).collect()
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn ten_times_the_size_takes_about_ten_times_the_steps() {
    let (list, mut by_edition) = (shapes(&[]), BTreeMap::<_, Vec<_>>::new());
    for line in list.lines() {
        let (shape, editions) = line.split_once(' ').unwrap();
        let files = ["100", "1000"].map(|size| shapes(&[shape, size]));
        for edition in editions.split(' ') {
            by_edition.entry(edition).or_default().push((shape, files.clone()));
        }
    }
    assert_eq!(by_edition.len(), 9);
    for (edition, cases) in by_edition {
        let paths = ["long", "editions"].map(|it| corpus(&format!("schemas/{it}/{edition}.exp")));
        let path = paths.into_iter().find(|path| path.exists()).unwrap();
        let as_written = Loader::new().file(path);
        let corrected = as_written.clone().errata_text("errata", errata(edition));
        for (state, loader) in [("as written", as_written), ("corrected", corrected)] {
            let schema = interpreted(loader);
            for (shape, files) in &cases {
                let [small, tenfold] = files.clone().map(|it| Model::parse(&schema, it).unwrap());
                assert_linear(&small, &tenfold, &format!("{shape} under {edition}, {state}"));
            }
        }
    }
}
