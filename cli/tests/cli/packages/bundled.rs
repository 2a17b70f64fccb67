//! The typed rules of the bundled schemas, on every population in `tests/data/bundled`.

use std::collections::HashMap;
use std::fmt::Write as _;
use std::{env, fs};

use express_codegen::api::{self, Subject};
use express_model::{Loader, Schema};
use heck::ToSnakeCase;
use step_runtime::schema::{Hierarchy, RuleId, RuleOwner, TypeId};

use super::{Package, repository};
use crate::sandbox::{Ran, Sandbox};

/// The function `call_every_rule` for `tests/programs/agreement.rs`.
fn calls(schema: &Schema) -> String {
    let (tables, hierarchy) = (&schema.tables, &schema.hierarchy);
    let paths: HashMap<_, _> =
        api::items(schema).unwrap().into_iter().map(|it| (it.subject, it.path)).collect();
    let mut code = String::new();
    for (number, rule) in (0..).zip(tables.rules.iter()) {
        let (declarer, label) = paths[&Subject::Rule(RuleId(number))].split_once("::").unwrap();
        let RuleOwner::Type(owner) = rule.owner else {
            let call = format!("bundled::rules::{declarer}Rules::of(model).{label}()");
            writeln!(code, "verdicts.of_model({number}, {call});").unwrap();
            continue;
        };
        // A value of a select is bound only by the rules of the select that its attribute names.
        let is_select = !tables[owner].is_entity() && Hierarchy::is_select_like(tables, owner);
        let inherits = |&id: &TypeId| id == owner || (!is_select && hierarchy.is_a(id, owner));
        for heir in tables.type_ids().filter(inherits) {
            let name = &paths[&Subject::Type(heir)];
            let method = match heir == owner {
                true => format!("{label}()"),
                false => format!("{}().{label}()", tables[owner].name.to_snake_case()),
            };
            let model = if is_select { "model" } else { "" };
            let line = match tables[heir].is_entity() {
                true => format!(
                    "for it in model.read_all::<bundled::{name}>().unwrap() {{ \
                     verdicts.of_instance({number}, it.id(), it.rules().{method}); }}"
                ),
                false => format!(
                    "verdicts.of_values({number}, {}, |it: bundled::{name}| it.rules({model}).{method});",
                    heir.0
                ),
            };
            writeln!(code, "{line}").unwrap();
        }
    }
    format!("fn call_every_rule(model: &Model, verdicts: &mut Verdicts) {{\n{code}}}\n")
}

fn assert_agreement(name: &str, rules: Option<&str>, populations: &str) {
    let (schemas, sandbox) = (repository().join("schemas"), Sandbox::new());
    let (mut loader, mut arguments) = (
        Loader::new().file(schemas.join(format!("{name}.exp"))).include_dir(&schemas),
        format!("{name} --full-api"),
    );
    if let Some(rules) = rules {
        loader = loader.rules_file(schemas.join(format!("{rules}.exp")));
        arguments += &format!(" --rules {rules}");
    }
    let package = Package::generate(&sandbox, "bundled", &arguments, "agreement");
    package.add("tests/calls/calls.rs", &calls(&loader.load().unwrap().schema.unwrap()));

    let folders = populations.split(' ').map(|it| repository().join("tests/data/bundled").join(it));
    let files =
        folders.flat_map(|folder| fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()));
    let mut test = package.cargo("test --test agreement");
    Ran::of(test.env("POPULATIONS", env::join_paths(files).unwrap())).exits(0).prints("1 passed");
}

#[test]
#[ignore = "builds a package: .ci/run runs it"]
fn typed_and_dynamic_calls_agree_on_ifc() {
    assert_agreement("ifc_draughting", None, "ifc");
}

#[test]
#[ignore = "builds a package: .ci/run runs it"]
fn typed_and_dynamic_calls_agree_on_step() {
    assert_agreement("step_draughting", Some("gdt_practices"), "step practices");
}
