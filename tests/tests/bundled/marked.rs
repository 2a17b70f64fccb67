//! The bundled schemas break exactly what their populations' comments say.

use std::collections::BTreeSet;
use std::fs;

use express_model::Loader;
use expressc_tests::interpreted;
use step_runtime::schema::{Domain, DomainId, TypeId};
use step_runtime::{Id, Model, Parameter, Record, Schema};

use crate::population::{Population, differences, rules, verdicts};
use crate::{assert_none, bundled, bundled_file, repository, with_practices};

/// Each folder of populations, and the schema that it is written for.
fn suites() -> [(&'static str, Loader); 3] {
    [
        ("ifc", bundled("ifc_draughting.exp")),
        ("step", bundled("step_draughting.exp")),
        ("practices", with_practices(bundled("step_draughting.exp"))),
    ]
}

#[test]
fn the_schemas_have_no_warnings_and_every_declaration_has_a_remark() {
    for (_, loader) in suites() {
        let compilation = loader.lints(true).docs(true).load().unwrap();
        let mut problems: Vec<_> =
            compilation.diagnostics.iter().map(|found| found.message.clone()).collect();
        let origins = compilation.schema.unwrap().origins;
        let all = [origins.types, origins.rules, origins.unique_rules, origins.functions];
        let bare = all.iter().flatten().filter(|origin| origin.doc.is_none());
        problems.extend(bare.map(|origin| compilation.sources.snippet(origin.span).to_owned()));
        assert_none(&problems);
    }
}

#[test]
fn the_sample_has_one_misnamed_text() {
    let schema = interpreted(bundled("ifc_draughting.exp"));
    let report = Model::read(&schema, bundled_file("samples/callouts.ifc")).unwrap().validate();
    let errors: Vec<_> = report.errors().collect();
    let [error] = errors[..] else { panic!("{report}") };
    assert_eq!(error.rule.as_deref(), Some("IfcStructuredDimensionCallout.WR31"));
    assert_eq!((error.instance, &error.witnesses[..]), (Some(Id(24)), &[Id(23)][..]));
}

#[test]
fn each_population_breaks_exactly_the_marked_rules() {
    let mut problems = Vec::new();
    for (folder, loader) in suites() {
        let schema = interpreted(loader);
        for population in Population::all_in(folder) {
            let (name, found) = (&population.name, verdicts(&population.model(&schema)));
            problems.extend(differences(name, &found.broken, &population.marks("breaks")));
            problems.extend(found.faults.iter().map(|fault| format!("{name}: {fault}")));
            problems.extend(found.not_evaluated.iter().map(|v| format!("{name}: gave up {v:?}")));
        }
    }
    assert_none(&problems);
}

/// Compares the witnesses of the practices with the marks.
pub fn assert_offenders_are_named(main: Loader) {
    let schema = interpreted(with_practices(main));
    let practices = fs::read_to_string(bundled_file("gdt_practices.exp")).unwrap();
    let mut problems = Vec::new();
    for population in Population::all_in("practices") {
        let mut named = BTreeSet::new();
        for finding in population.model(&schema).validate().findings {
            let rule = finding.rule.unwrap_or_default();
            let owner = rule.split('.').next().unwrap();
            if practices.contains(&format!("\nRULE {owner} FOR")) {
                assert!(!finding.witnesses.is_empty(), "{}", finding.message);
                named.extend(finding.witnesses.iter().map(|&id| (rule.clone(), Some(id))));
            }
        }
        problems.extend(differences(&population.name, &named, &population.marks("offends")));
    }
    assert_none(&problems);
}

#[test]
fn the_practices_name_the_offending_instances() {
    assert_offenders_are_named(bundled("step_draughting.exp"));
}

/// Whether `value`, of type `domain`, is or holds a value of the defined type `wanted`.
fn holds(schema: &Schema, domain: DomainId, value: &Parameter, wanted: TypeId) -> bool {
    let is_wanted = |named| schema.hierarchy().is_a(named, wanted);
    match (schema.tables()[domain], value) {
        (_, Parameter::Unset) => false,
        (_, Parameter::Typed(name, _)) => schema.find_type(name).is_some_and(is_wanted),
        (Domain::Named(named), _) => is_wanted(named),
        (Domain::Aggregate(aggregate), Parameter::List(members)) => {
            members.iter().any(|member| holds(schema, aggregate.element, member, wanted))
        }
        _ => false,
    }
}

/// Whether the rules of the entity or type `owner` bear on `record`.
fn is_subject(schema: &Schema, record: Record<'_>, owner: TypeId) -> bool {
    let tables = schema.tables();
    if tables[owner].is_entity() {
        return record.is(&tables[owner].name);
    }
    tables.attributes.iter().filter(|a| record.is(&tables[a.owner].name)).any(|attribute| {
        let value = record.get(&attribute.name);
        value.is_ok_and(|value| holds(schema, attribute.domain, &value, owner))
    })
}

#[test]
fn every_rule_has_a_passing_and_a_failing_case() {
    let (mut all, mut passed, mut failed) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for (folder, loader) in suites() {
        let schema = interpreted(loader);
        let rules = rules(schema.tables());
        all.extend(rules.iter().map(|(rule, _)| rule.clone()));
        for population in Population::all_in(folder) {
            let (model, marks) = (population.model(&schema), population.marks("breaks"));
            failed.extend(marks.iter().map(|(rule, _)| rule.clone()));
            for (rule, owner) in &rules {
                let is_kept = |id| !marks.contains(&(rule.clone(), id));
                let passes = || match *owner {
                    Some(owner) => model.records().any(|record| {
                        is_kept(Some(record.id())) && is_subject(&schema, record, owner)
                    }),
                    // These two have instances for every global rule to look at.
                    None => {
                        let full = ["step/geometry.stp", "practices/followed.stp"];
                        full.contains(&&*population.name) && is_kept(None)
                    }
                };
                if !passed.contains(rule) && passes() {
                    passed.insert(rule.clone());
                }
            }
        }
    }
    let table = fs::read_to_string(repository().join("tests/data/bundled/unbreakable.tsv"));
    let rule_of = |row: &str| row.split_once('\t').unwrap().0.to_lowercase();
    let unbreakable: BTreeSet<_> = table.unwrap().lines().skip(1).map(rule_of).collect();
    assert_eq!(&all - &passed, BTreeSet::new(), "these never pass");
    assert_eq!(&all - &failed, unbreakable, "these never fail");
}
