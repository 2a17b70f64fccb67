//! Real files, and the published schemas that `step_pmi.exp` follows.

use std::env;
use std::path::PathBuf;

use express_model::Loader;
use step_pmi::Pmi;
use step_runtime::Schema;
use step_runtime::schema::{AttributeKind, TypeId, TypeKind};

use crate::support::{draw, reasons, texts};

pub fn corpus(path: &str) -> PathBuf {
    PathBuf::from(env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set")).join(path)
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn real_files_are_read_and_drawn_whole() {
    // Tolerances, dimensions and annotations; and the pictures that they need besides their views.
    for (file, counts) in [
        ("pmi/nist_ctc_01_asme1_ap203.stp", [0, 0, 21, 1]),
        ("pmi/nist_ctc_03_asme1_ap242-e1.stp", [13, 9, 30, 4]),
        ("pmi/nist_ctc_05_asme1_ap242.stp", [10, 6, 22, 1]),
        ("pmi/nist_ftc_09_asme1_ap242-e1.stp", [31, 27, 67, 0]),
        // Six of its annotation planes face away from their lettering, or lie across it.
        ("pmi/nist_ftc_11_asme1_ap242-e1.stp", [4, 6, 13, 0]),
        ("step/nist_ctc_02_asme1_ap242.stp", [22, 7, 46, 1]),
        ("step/nist_ctc_04_asme1_ap242.stp", [7, 10, 27, 0]),
    ] {
        let pmi = Pmi::read(corpus(file)).unwrap();
        let planes = pmi.pictures().len() - pmi.views.len();
        assert_eq!(
            [pmi.tolerances.len(), pmi.dimensions.len(), pmi.annotations.len(), planes],
            counts
        );
        assert_eq!(reasons(&pmi), "", "{file}");
        assert!(pmi.annotations.iter().all(|it| !it.marks.is_empty()) && !pmi.edges.is_empty());
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_three_leader_callouts_of_io1_are_drawn_with_their_text() {
    let drawn = texts(&draw(&Pmi::read(corpus("step/io1-cm-214.stp")).unwrap()));
    // One callout has two lines, and the last is in Japanese.
    assert_eq!(drawn.len(), 4);
    assert_eq!(drawn[3].chars().filter(|it| ('ァ'..='ヺ').contains(it)).count(), 4);
}

pub fn load(path: PathBuf) -> Schema {
    express_eval::interpret(Loader::new().file(path).load().unwrap().schema.unwrap())
}

/// The names of the values in a record of `entity`, in their order.
fn slots(schema: &Schema, entity: TypeId, seen: &mut Vec<TypeId>) -> Vec<String> {
    let tables = schema.tables();
    let TypeKind::Entity { supertypes, .. } = &tables[entity].kind else { return Vec::new() };
    if seen.contains(&entity) {
        return Vec::new();
    }
    seen.push(entity);
    let mut names: Vec<_> = supertypes.iter().flat_map(|&it| slots(schema, it, seen)).collect();
    let own = tables.attributes.iter().filter(|it| it.owner == entity && it.redeclares.is_none());
    let explicit =
        own.filter(|it| matches!(it.kind, AttributeKind::Required | AttributeKind::Optional));
    names.extend(explicit.map(|it| it.name.to_lowercase()));
    names
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_entity_has_the_slots_that_it_is_published_with() {
    let ours = load(concat!(env!("CARGO_MANIFEST_DIR"), "/step_pmi.exp").into());
    let published = ["editions/ap242e4", "long/ap242", "long/ap214", "long/ap203e2"];
    let published = published.map(|name| load(corpus(&format!("schemas/{name}.exp"))));
    let mut problems = Vec::new();
    for name in ours.tables().types.iter().filter(|it| it.is_entity()).map(|it| &it.name) {
        let slots_in =
            |schema: &Schema| Some(slots(schema, schema.find_type(name)?, &mut Vec::new()));
        let (found, expected) = (slots_in(&ours), published.iter().find_map(slots_in));
        if found != expected {
            problems.push(format!("{name}: {found:?}, but published as {expected:?}"));
        }
    }
    assert!(problems.is_empty(), "{problems:#?}");
}
