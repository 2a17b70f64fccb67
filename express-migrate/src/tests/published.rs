//! The published schemas and files, in the folder that `EXPRESS_CORPUS` names.

use std::collections::BTreeSet;
use std::path::PathBuf;

use express_diff::Handling;
use express_model::Loader;
use step_runtime::{Code, Input, Model, Record, Report, Schema};

use super::samples;
use crate::{Action, Loss, Map, Migration, Note, describe_handling, route};

fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set")).join(path)
}

fn loader(name: &str) -> Loader {
    let long = corpus(&format!("schemas/long/{name}.exp"));
    Loader::new().file(if long.exists() {
        long
    } else {
        corpus(&format!("schemas/editions/{name}.exp"))
    })
}

/// Two published schemas, with the bundled map between them.
pub(super) struct Editions {
    pub old: Schema,
    pub new: Schema,
    pub migration: Migration,
    map: Option<Map>,
}

impl Editions {
    pub fn new(from: &str, to: &str) -> Self {
        let [old, new] = [from, to]
            .map(|it| express_eval::interpret(loader(it).load().unwrap().schema.unwrap()));
        let map = route(old.name(), new.name()).unwrap().remove(0).map;
        let migration = Migration::new(loader(from), loader(to), map.as_slice());
        Self { old, new, migration: migration.unwrap_or_else(|error| panic!("{error}")), map }
    }
}

/// Two up, and two down again.
const STEPS: [(&str, &str); 4] =
    [("ifc2x3", "ifc4"), ("ifc4", "ifc4x3"), ("ifc4x3", "ifc4"), ("ifc4", "ifc2x3")];

/// The errors that make a record unreadable to other programs.
fn malformed(report: &Report) -> Vec<String> {
    use Code::*;
    let all = report.errors().filter(|it| {
        matches!(it.code, Syntax | Arity | UnknownEntity | Type | Dangling | Abstract | DuplicateId)
    });
    all.map(|it| it.message.clone()).collect()
}

/// The losses and new errors that have no reason, or only one that would fit any error.
fn unexplained<'a>(notes: impl IntoIterator<Item = &'a Note>) -> Vec<String> {
    let is_general = |reason: &str| {
        reason.ends_with("has none of that name") || reason.contains("allows less here")
    };
    let grave = notes.into_iter().filter(|it| it.action <= Action::Copied);
    let found = grave.filter(|it| it.reason.as_deref().is_none_or(is_general));
    found.map(|it| format!("{}: {}", it.item, it.message)).collect()
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_bundled_map_suits_each_edition_that_it_names() {
    for (from, to) in [("ifc4x1", "ifc4x3"), ("ifc4x2", "ifc4x3"), ("ifc4", "ifc4x3_add1")] {
        assert!(Editions::new(from, to).map.is_some(), "{from} to {to}");
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_breaking_change_is_handled_or_has_its_reason() {
    for (from, to) in STEPS {
        let (old, new) = (loader(from).load().unwrap(), loader(to).load().unwrap());
        let mut diff = express_diff::compare(&old, &new).unwrap();
        describe_handling(&mut diff, Editions::new(from, to).map.as_slice());
        let unexplained =
            diff.changes().iter().filter(|it| it.handling == Some(Handling::Manual(None)));
        assert_eq!(unexplained.map(|it| &*it.item).collect::<Vec<_>>(), [""; 0]);
    }
}

/// Real files use few of the entities, so this makes up an instance of each, with every attribute set.
#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn every_entity_moves_and_each_loss_has_its_reason() {
    let mut faults = BTreeSet::new();
    for (from, to) in STEPS {
        let editions = Editions::new(from, to);
        for variant in 0..12 {
            let file = super::input(&samples::one_of_each(&editions.old, variant));
            let migrated = editions.migration.run(&file, Loss::Allow).unwrap();
            faults.extend(unexplained(&migrated.notes));
            // Validating takes most of the time, and the other variants add little to it.
            if variant < 3 {
                let before = Model::from_input(&editions.old, &file).validate();
                let after = Model::parse(&editions.new, &migrated.bytes).unwrap().validate();
                faults.extend(malformed(&after));
                faults.extend(unexplained(
                    &editions.migration.unresolved(&migrated, &before, &after),
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{}", Vec::from_iter(faults).join("\n"));
}

fn instances_of<'a>(model: &'a Model, entity: &str) -> impl Iterator<Item = Record<'a>> {
    let (schema, wide) = (model.schema(), model.schema().find_entity(entity).unwrap());
    let is_one =
        move |name| schema.find_entity(name).is_some_and(|id| schema.hierarchy().is_a(id, wide));
    model.records().filter(move |it| is_one(it.type_name()))
}

fn global_ids(model: &Model) -> BTreeSet<(u64, String)> {
    let products = instances_of(model, "IfcProduct");
    products.map(|it| (it.id().0, it.get("GlobalId").unwrap().to_string())).collect()
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn every_sound_file_moves_with_its_products() {
    let folders = std::fs::read_dir(corpus("ifc")).unwrap();
    let files = folders.flat_map(|it| std::fs::read_dir(it.unwrap().path()).unwrap());
    let mut files: Vec<_> = files.map(|it| it.unwrap().path()).collect();
    files.push(concat!(env!("CARGO_MANIFEST_DIR"), "/src/tests/shapes.ifc").into());
    let (mut faults, mut moved) = (Vec::new(), 0);
    for (from, to) in STEPS {
        let Editions { old, new, migration, .. } = Editions::new(from, to);
        let is_down = STEPS[2..].contains(&(from, to));
        for path in &files {
            let input = Input::open(path).unwrap();
            let model = Model::from_input(&old, &input);
            if !model.header().schemas().iter().any(|it| it.eq_ignore_ascii_case(old.name())) {
                continue;
            }
            // A file that is not sound must still get through.
            let (before, migrated) =
                (model.validate(), migration.run(&input, Loss::Allow).unwrap());
            if !malformed(&before).is_empty() {
                continue;
            }
            let result = Model::parse(&new, &migrated.bytes).unwrap();
            let after = result.validate();
            let mut own = malformed(&after);
            if is_down && before.is_valid() {
                own.extend(after.errors().map(|it| it.message.clone()));
            }
            own.extend(
                global_ids(&model)
                    .difference(&global_ids(&result))
                    .map(|it| format!("{it:?} is gone")),
            );
            let unresolved = migration.unresolved(&migrated, &before, &after);
            own.extend(unexplained(migrated.notes.iter().chain(&unresolved)));
            faults.extend(own.iter().map(|fault| format!("{}: {fault}", path.display())));
            moved += 1;
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(moved > 100, "{moved}");
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn a_building_that_goes_up_and_down_keeps_its_elements_properties_and_shapes() {
    const KEPT: [&str; 12] = [
        "IfcProduct",
        "IfcTypeObject",
        "IfcPropertyDefinition",
        "IfcProperty",
        "IfcRelDefines",
        "IfcRelDecomposes",
        "IfcObjectPlacement",
        "IfcProductRepresentation",
        "IfcRepresentation",
        "IfcGeometricRepresentationItem",
        "IfcTopologicalRepresentationItem",
        "IfcProfileDef",
    ];
    let [first, rest @ ..] = STEPS.map(|(from, to)| Editions::new(from, to));
    let round_trip = rest.into_iter().fold(first.migration, |whole, it| whole.then(it.migration));
    for name in ["duplex.ifc", "Office_A_20110811.ifc"] {
        let input = Input::open(corpus("ifc/models").join(name)).unwrap();
        let before = Model::from_input(&first.old, &input);
        let after = Model::parse(&first.old, round_trip.run(&input, Loss::Refuse).unwrap().bytes);
        let after = after.unwrap();
        for entity in KEPT {
            assert_ne!(instances_of(&before, entity).count(), 0, "{entity}");
            for record in instances_of(&before, entity) {
                let again = after.record(record.id()).map(|it| it.to_string());
                assert_eq!(again, Some(record.to_string()), "{name}");
            }
        }
    }
}
