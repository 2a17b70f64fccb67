//! The bundled schemas agree with the published ones.

use std::collections::BTreeSet;

use express_model::Loader;
use expressc_tests::{corpus, interpreted, long_form};
use step_runtime::schema::{Attribute, AttributeKind, TypeId, TypeKind};
use step_runtime::{Id, Model, Parameter, Schema};

use crate::marked::assert_offenders_are_named;
use crate::population::{Population, Verdict, Verdicts, differences, rules, verdicts};
use crate::{assert_none, bundled};

/// The three AICs, with the whole of each resource that the bundled schemas draw on.
fn short_forms() -> Loader {
    let resources = "application_context basic_attribute draughting_dimension draughting_element \
        external_reference geometric_model geometry measure presentation_appearance \
        presentation_definition presentation_organization presentation_resource \
        product_definition product_property_definition product_property_representation \
        qualified_measure representation shape_aspect_definition shape_dimension shape_tolerance \
        topology";
    let mut text = "SCHEMA published; USE FROM aic_draughting_annotation; \
        USE FROM aic_draughting_elements; USE FROM aic_associative_draughting_elements;"
        .to_owned();
    text.extend(resources.split(' ').map(|name| format!("USE FROM {name}_schema;")));
    Loader::new()
        .text("published.exp", text + "END_SCHEMA;")
        .include_dir(corpus("schemas/aic"))
        .include_dir(corpus("schemas/resources"))
}

/// A bundled schema, and the published ones that it follows, the preferred one first.
struct Edition {
    folders: &'static [&'static str],
    ours: Schema,
    published: Vec<Schema>,
}

impl Edition {
    /// Rules that follow the last of the published schemas, AP242. The third departure,
    /// `draughting_model.wr1`, has no rule to follow there: AP242 says it with a SELECT.
    const CORRECTED: [&str; 2] =
        ["draughting_annotation_occurrence.wr7", "pre_defined_terminator_symbol.wr1"];

    fn both() -> [Self; 2] {
        let step = [short_forms(), long_form("ap214"), long_form("ap242")];
        [
            Self {
                folders: &["ifc"],
                ours: interpreted(bundled("ifc_draughting.exp")),
                published: vec![interpreted(long_form("ifc2x3"))],
            },
            Self {
                folders: &["step", "practices"],
                ours: interpreted(bundled("step_draughting.exp")),
                published: step.map(interpreted).into(),
            },
        ]
    }

    /// The index of the published schema that the entity or type called `name` follows.
    fn source_of(&self, name: &str) -> usize {
        let found = self.published.iter().position(|schema| schema.find_type(name).is_some());
        found.unwrap_or_else(|| panic!("{name} is not published"))
    }

    /// For each published schema, the rules that follow it.
    fn rules_by_source(&self) -> Vec<BTreeSet<String>> {
        let mut groups = vec![BTreeSet::new(); self.published.len()];
        for (rule, owner) in rules(self.ours.tables()) {
            let source = match owner {
                _ if Self::CORRECTED.contains(&&*rule) => self.published.len() - 1,
                Some(owner) => self.source_of(&self.ours.tables()[owner].name),
                None => 0,
            };
            groups[source].insert(rule);
        }
        groups
    }
}

/// What files depend on in one entity or type. Only bundled members of a SELECT count.
fn facts(schema: &Schema, name: &str, ours: &Schema) -> Vec<String> {
    let (tables, id) = (schema.tables(), schema.find_type(name).unwrap());
    let named = |id: &TypeId| tables[*id].name.to_string();
    let mut facts: Vec<_> = match &tables[id].kind {
        TypeKind::Entity { supertypes, is_abstract } => {
            supertypes.iter().map(named).chain([format!("abstract: {is_abstract}")]).collect()
        }
        TypeKind::Defined(underlying) => vec![tables.describe(*underlying)],
        TypeKind::Enumeration(items) => items.iter().map(|&i| tables[i].to_string()).collect(),
        TypeKind::Select(members) => {
            members.iter().map(named).filter(|name| ours.find_type(name).is_some()).collect()
        }
    };
    facts.extend(tables.attributes.iter().filter(|a| a.owner == id).map(|attribute| {
        let kind = match attribute.kind {
            AttributeKind::Derived(_) => "derived".to_owned(),
            AttributeKind::Inverse { through, .. } => format!("for {}", tables[through].name),
            explicit => format!("{explicit:?}"),
        };
        format!("{} : {} {kind}", attribute.name, tables.describe(attribute.domain))
    }));
    facts.extend(rules(tables).into_iter().filter(|r| r.1 == Some(id)).map(|(rule, _)| rule));
    facts.iter().map(|fact| fact.to_lowercase()).collect()
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn attributes_types_and_labels_match_the_published_schemas() {
    let mut problems = Vec::new();
    for edition in Edition::both() {
        let ours = &edition.ours;
        for name in ours.tables().types.iter().map(|declared| &declared.name) {
            let published = &edition.published[edition.source_of(name)];
            let (found, expected) = (facts(ours, name, ours), facts(published, name, ours));
            if found != expected {
                problems.push(format!("{name}: {found:?}, but published as {expected:?}"));
            }
        }
    }
    assert_none(&problems);
}

/// The published verdicts on `rules`, with callouts allowed in a draughting model. Where the
/// published rule never ends, as some don't on a cycle, there is no verdict to differ from.
fn expected(
    model: &Model,
    published: &Verdicts,
    ours: &Verdicts,
    rules: &BTreeSet<String>,
) -> BTreeSet<Verdict> {
    let holds_a_callout = |id: Option<Id>| {
        let items = id.and_then(|id| model.record(id)?.get("items").ok());
        let Some(Parameter::List(items)) = items else { return false };
        items.iter().any(|item| {
            let Parameter::Reference(id) = item else { return false };
            model.record(*id).is_some_and(|record| record.is("draughting_callout"))
        })
    };
    let is_relaxed = |(rule, id): &Verdict| rule == "draughting_model.wr1" && holds_a_callout(*id);
    let broken = published.broken.iter().filter(|v| !is_relaxed(v) || ours.broken.contains(v));
    broken
        .chain(published.not_evaluated.intersection(&ours.broken))
        .filter(|(rule, _)| rules.contains(rule))
        .cloned()
        .collect()
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn verdicts_match_the_published_schemas_but_for_the_three_departures() {
    let mut problems = Vec::new();
    for edition in Edition::both() {
        let groups = edition.rules_by_source();
        let (mut broken_here, mut broken_there) = (BTreeSet::new(), BTreeSet::new());
        for population in edition.folders.iter().flat_map(|folder| Population::all_in(folder)) {
            let model = population.model(&edition.ours);
            let ours = verdicts(&model);
            broken_here.extend(ours.broken.iter().map(|(rule, _)| rule.clone()));
            for (schema, rules) in edition.published.iter().zip(&groups) {
                let published = verdicts(&population.model(schema));
                if published.unknown > 0 {
                    continue;
                }
                let found = ours.broken.iter().filter(|v| rules.contains(&v.0)).cloned().collect();
                let expected = expected(&model, &published, &ours, rules);
                problems.extend(differences(&population.name, &found, &expected));
                let confirmed = published.broken.intersection(&found);
                broken_there.extend(confirmed.map(|(rule, _)| rule.clone()));
            }
        }
        let unconfirmed = broken_here.difference(&broken_there);
        problems.extend(unconfirmed.map(|rule| format!("{rule} never fails as published")));
    }
    assert_none(&problems);
}

/// Whether two derived values are equal but for rounding.
fn are_close(a: &Parameter, b: &Parameter) -> bool {
    match (a, b) {
        (Parameter::Real(a), Parameter::Real(b)) => (a - b).abs() < 1e-12,
        (Parameter::List(a), Parameter::List(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_close(a, b))
        }
        (Parameter::Built(_, a), Parameter::Built(_, b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_close(&a.1, &b.1))
        }
        _ => a == b,
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn derived_attributes_of_valid_instances_match_the_published_schemas() {
    let mut problems = Vec::new();
    for edition in Edition::both() {
        let (tables, mut compared) = (edition.ours.tables(), 0);
        let derived = |attribute: &&Attribute| matches!(attribute.kind, AttributeKind::Derived(_));
        for population in Population::all_in(edition.folders[0]) {
            let marks = population.marks("breaks");
            let (ours, theirs) =
                (population.model(&edition.ours), population.model(&edition.published[0]));
            if theirs.validate().unknown > 0 {
                continue;
            }
            for record in ours.records().filter(|r| marks.iter().all(|m| m.1 != Some(r.id()))) {
                let own = tables.attributes.iter().filter(|a| record.is(&tables[a.owner].name));
                for Attribute { name, .. } in own.filter(derived) {
                    let found = record.get(name).unwrap();
                    let expected = theirs.record(record.id()).unwrap().get(name).unwrap();
                    compared += 1;
                    if !are_close(&found, &expected) {
                        problems.push(format!("{record} {name}: {found:?}, not {expected:?}"));
                    }
                }
            }
        }
        assert!(compared > 20, "only {compared} values of {:?} were compared", edition.folders);
    }
    assert_none(&problems);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_practices_work_on_ap214_and_ap242() {
    assert_offenders_are_named(long_form("ap214"));
    assert_offenders_are_named(long_form("ap242"));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn a_real_file_is_read_whole_and_breaks_wr16_but_not_wr7() {
    let schema = interpreted(bundled("step_draughting.exp"));
    let found = verdicts(&Model::read(&schema, corpus("step/io1-cm-214.stp")).unwrap());
    assert_eq!((found.unknown, found.not_evaluated.len()), (0, 0));
    assert_none(&found.faults);
    let wr16 = |id| ("draughting_annotation_occurrence.wr16".to_owned(), Some(Id(id)));
    let of_occurrences = |(rule, _): &Verdict| rule.starts_with("draughting_annotation_occ");
    let broken: Vec<_> = found.broken.into_iter().filter(of_occurrences).collect();
    assert_eq!(broken, [7490, 7900, 8330].map(wr16));
}
