//! The two examples that write files, and the helpers of `step-draughting` that they use.

// Their `main` functions only read the command line, and are not called here.
#[allow(dead_code)]
#[path = "../../../block.rs"]
mod block;
#[allow(dead_code)]
#[path = "../../../house.rs"]
mod house;

use std::fs;

use step_check::{Cache, Catalog, Checked, Checker, Profile, Source};
use step_draughting::global_id::{self, Uuid};
use step_runtime::{Input, Model, Options};

use crate::support::corpus;

fn count(model: &Model, entity: &str) -> usize {
    model.records().filter(|record| record.is(entity)).count()
}

#[test]
fn the_house_has_two_walls_and_fits_its_excerpt() {
    let model = house::house().unwrap();
    assert_eq!(["IfcWall", "IfcLocalPlacement", "IfcRoot"].map(|it| count(&model, it)), [2, 4, 10]);
    assert_eq!(model.validate().findings, []);
}

#[test]
fn the_block_is_closed_and_keeps_the_bundled_rules() {
    let model = block::block().unwrap();
    let topology = ["vertex_point", "edge_curve", "oriented_edge", "advanced_face"];
    assert_eq!(topology.map(|it| count(&model, it)), [8, 12, 24, 6]);
    let report = model.validate();
    assert!(report.is_fully_valid(), "{report}");
}

/// What `expressc validate --schema EDITION` says of the file for `model`.
fn checked(model: &Model, edition: &str, profile: Profile) -> Checked {
    let (catalog, folder) = (Catalog::built_in(), tempfile::tempdir().unwrap());
    let (entry, cache) = (catalog.look_up(edition).unwrap(), Cache::at(folder.path()));
    fs::copy(corpus().join(&entry.path), cache.path(entry).unwrap()).unwrap();
    let checker = Checker::new().schema(Source::Published(catalog, entry, cache.clone()));
    let bytes = model.to_bytes().unwrap();
    let checker = checker.cache(cache).profile(profile);
    checker.check_input(Input::new(&bytes[..]).unwrap(), &Options::new()).unwrap()
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_house_has_no_finding_under_ifc4() {
    let report = checked(&house::house().unwrap(), "ifc4", Profile::Full).report;
    assert!(report.is_fully_valid() && report.findings.is_empty(), "{report}");
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_block_has_no_error_under_ap214() {
    let report = checked(&block::block().unwrap(), "ap214", Profile::Exchange).report;
    assert!(report.is_fully_valid(), "{report}");
    assert!(report.findings.iter().all(|it| it.code != step_runtime::Code::Header), "{report}");
}

#[test]
fn a_global_id_is_a_uuid_in_22_digits() {
    assert_eq!(global_id::from_uuid(Uuid::max()), format!("3{}", "$".repeat(21)));
    let id = global_id::new();
    let uuid = global_id::to_uuid(&id).unwrap();
    assert_eq!((global_id::from_uuid(uuid), uuid.get_version_num()), (id, 4));

    let padded = |start: &str| format!("{start:0<22}");
    for wrong in [padded("4"), padded("0-"), padded("é"), "0".repeat(21), "0".repeat(23)] {
        assert_eq!(global_id::to_uuid(&wrong), None, "{wrong}");
    }
}
