//! `reports.toml` against published schemas and real files, in the folder that `EXPRESS_CORPUS` names.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use step_check::show::Instance;
use step_check::{Catalog, Checker, Owners, Source};
use step_runtime::schema::Constraint;
use step_runtime::{Id, Input, Model, Options, Parameter, Record};

fn corpus() -> PathBuf {
    std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set").into()
}

fn schema_path(name: &str) -> PathBuf {
    corpus().join(&Catalog::built_in().look_up(name).unwrap().path)
}

fn model(file: &str, schema: &str) -> Model {
    let checker = Checker::new().schema(Source::File(schema_path(schema)));
    let input = Input::open(corpus().join(file)).unwrap();
    checker.check_input(input, &Options::new().form_only(true)).unwrap().model
}

/// `start` and all that it refers to, directly or not.
fn beneath(model: &Model, start: Id) -> BTreeSet<Id> {
    let (mut pending, mut found) = (vec![Parameter::Reference(start)], BTreeSet::new());
    while let Some(value) = pending.pop() {
        match value {
            Parameter::List(members) => pending.extend(members),
            Parameter::Reference(id) if found.insert(id) => {
                pending.extend(model.record(id).unwrap().parts().flat_map(|(_, values)| values));
            }
            _ => {}
        }
    }
    found
}

fn all<'m>(model: &'m Model, entity: &str) -> Vec<Record<'m>> {
    let all: Vec<_> = model.records().filter(|record| record.is(entity)).collect();
    assert!(!all.is_empty(), "{entity}");
    all
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn every_name_in_the_data_is_in_a_published_schema() {
    let words = |text: &str| -> BTreeSet<_> {
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        words.map(str::to_ascii_lowercase).collect()
    };
    let schemas = ["ifc2x3", "ifc4x3", "ap203", "ap214", "ap242"].map(schema_path);
    let texts = schemas.map(|path| String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned());
    let published = words(&texts.concat());
    let data: toml::Table = toml::from_str(expressc_schemas::REPORTS).unwrap();
    let ownership = &data["ownership"];
    let tables = ["belongs_to", "joins"].map(|key| ownership[key].as_table().unwrap());
    let mut names: Vec<_> = tables.iter().flat_map(|it| it.keys()).map(String::as_str).collect();
    let lists = tables.into_iter().chain(data["geometry"].as_table()).flat_map(|it| it.values());
    let listed = lists.chain([&ownership["unowned"]]).flat_map(|list| list.as_array().unwrap());
    names.extend(listed.map(|name| name.as_str().unwrap()));
    let other_files = data["other_files"].as_table().unwrap().values();
    names.extend(other_files.map(|name| name.as_str().unwrap()));
    names.retain(|name| !published.contains(&name.to_ascii_lowercase()));
    assert_eq!(names, [""; 0]);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_solid_of_a_building_belongs_to_an_element_whose_shape_holds_it() {
    let model = model("ifc/models/duplex.ifc", "ifc2x3");
    let (solids, properties) = (all(&model, "IfcSolidModel"), all(&model, "IfcPropertySet"));
    let owners = Owners::find(&model, solids.iter().chain(&properties).map(|it| it.id()));
    let held: BTreeMap<_, _> =
        all(&model, "IfcProduct").iter().map(|it| (it.id(), beneath(&model, it.id()))).collect();
    for solid in solids {
        match owners.of(solid.id()) {
            Some(owner) => assert!(held[&owner.instance].contains(&solid.id()), "{solid}"),
            None => assert!(held.values().all(|all| !all.contains(&solid.id())), "{solid}"),
        }
    }
    assert!(
        properties.iter().all(|set| owners.of(set.id()).is_some_and(|it| it.global_id.is_some()))
    );
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_solid_of_an_assembly_belongs_to_its_own_part() {
    let model = model("step/as1-oc-214.stp", "ap214");
    let owner = |solid: &Record| Instance::find(&model, solid.id()).unwrap().owner.unwrap().name;
    let mut parts: Vec<_> = all(&model, "manifold_solid_brep").iter().flat_map(owner).collect();
    parts.sort();
    assert_eq!(parts, ["bolt", "l-bracket", "nut", "plate", "rod"]);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_rule_that_has_advice_is_in_a_published_schema() {
    let data: toml::Table = toml::from_str(expressc_schemas::REPORTS).unwrap();
    let mut unmatched = Vec::new();
    for advice in data["advice"].as_array().unwrap() {
        let mentions = advice.get("mentions").map_or("", |it| it.as_str().unwrap());
        let rules = advice["rules"].as_array().unwrap().iter();
        unmatched.extend(rules.map(|rule| (rule.as_str().unwrap(), mentions)));
    }
    for edition in ["ifc2x3", "ifc4", "ap203", "ap214", "ap242", "ap242e2"] {
        let checker = Checker::new().schema(Source::File(schema_path(edition)));
        let input = Input::new(crate::house::file("", "").into_bytes()).unwrap();
        let model = checker.check_input(input, &Options::new().form_only(true)).unwrap().model;
        let tables = model.schema().tables();
        for constraint in tables.constraints() {
            let text = match constraint {
                Constraint::Where(rule) => tables[rule].text.to_ascii_lowercase(),
                _ => String::new(),
            };
            let name = tables.constraint_name(constraint);
            unmatched.retain(|(rule, word)| !(name.answers_to(rule) && text.contains(word)));
        }
    }
    assert_eq!(unmatched, []);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn a_real_assembly_is_told_which_link_is_swapped() {
    let checker = Checker::new().schema(Source::File(schema_path("ap214e1")));
    let file = corpus().join("exports/cocreate_1x08-screwterminal-phoenix.stp");
    let report = checker.check(file).unwrap().report;
    let says = |words| report.errors().any(|error| error.message.contains(words));
    assert!(says("rep_1 and rep_2 of #130510 are swapped") && says("must not be parallel"));
}
