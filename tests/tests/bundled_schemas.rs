//! Holds the bundled schemas to the populations in `data/bundled`, and to the published schemas.
//!
//! A population says what is wrong with it in comments, which are model-labelled:
//!
//! | Comment | Where | Meaning |
//! |---|---|---|
//! | `breaks a.wr1, a.wr2` | After an instance | The instance breaks exactly these rules |
//! | `breaks rule.label` | On a line of its own | The file breaks this global rule |
//! | `offends rule.label` | After an instance | That rule's finding names the instance |

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use express_model::Loader;
use step_runtime::schema::{
    Attribute, AttributeKind, Domain, DomainId, RuleId, RuleOwner, Tables, TypeId, TypeKind,
};
use step_runtime::{Code, Id, Model, Parameter, Record, Schema};

/// A rule's name in lower case, and the instance that breaks it unless the rule is global.
type Verdict = (String, Option<Id>);

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn bundled_file(name: &str) -> PathBuf {
    repository().join("schemas").join(name)
}

fn bundled(name: &str) -> Loader {
    Loader::new().file(bundled_file(name)).include_dir(repository().join("schemas"))
}

fn with_practices(loader: Loader) -> Loader {
    loader.rules_file(bundled_file("gdt_practices.exp"))
}

fn interpret(loader: Loader) -> Schema {
    let compilation = loader.load().unwrap();
    let errors: Vec<_> = compilation.errors().map(|error| error.message.clone()).collect();
    express_eval::interpret(compilation.schema.unwrap_or_else(|| panic!("{errors:#?}")))
}

/// Each folder of populations, and the schema that it is written for.
fn suites() -> [(&'static str, Loader); 3] {
    [
        ("ifc", bundled("ifc_draughting.exp")),
        ("step", bundled("step_draughting.exp")),
        ("practices", with_practices(bundled("step_draughting.exp"))),
    ]
}

struct Population {
    name: String,
    text: String,
}

impl Population {
    fn all_in(folder: &str) -> Vec<Self> {
        let entries = fs::read_dir(repository().join("tests/data/bundled").join(folder)).unwrap();
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        assert!(!paths.is_empty());
        let read = |path: PathBuf| Self {
            name: format!("{folder}/{}", path.file_name().unwrap().display()),
            text: fs::read_to_string(path).unwrap(),
        };
        paths.into_iter().map(read).collect()
    }

    fn model(&self, schema: &Schema) -> Model {
        Model::parse(schema, &self.text).unwrap()
    }

    /// The rules in the comments that start with `word`.
    fn marks(&self, word: &str) -> BTreeSet<Verdict> {
        let opening = format!("/* {word} ");
        let mut marks = BTreeSet::new();
        for line in self.text.lines() {
            let Some((_, comment)) = line.split_once(&opening) else { continue };
            let name = line.strip_prefix('#').and_then(|record| record.split_once('='));
            let id = name.map(|(number, _)| Id(number.parse().unwrap()));
            let (rules, _) = comment.split_once(" */").unwrap();
            marks.extend(rules.split(", ").map(|rule| (rule.to_lowercase(), id)));
        }
        marks
    }
}

/// What validation said about rules.
struct Verdicts {
    broken: BTreeSet<Verdict>,
    not_evaluated: BTreeSet<Verdict>,
    /// Every other finding.
    faults: Vec<String>,
    unknown: usize,
}

fn verdicts(model: &Model) -> Verdicts {
    let report = model.validate();
    let (mut broken, mut not_evaluated, mut faults) = (BTreeSet::new(), BTreeSet::new(), vec![]);
    for finding in &report.findings {
        let verdict = finding.rule.as_ref().map(|rule| (rule.to_lowercase(), finding.instance));
        match finding.code {
            Code::Where | Code::Unique | Code::Global => broken.extend(verdict),
            Code::NotEvaluated if verdict.is_some() => not_evaluated.extend(verdict),
            Code::Header => {}
            _ => faults.push(finding.to_string()),
        }
    }
    Verdicts { broken, not_evaluated, faults, unknown: report.unknown }
}

/// Every rule's name in lower case, and the entity or type that declares it.
fn rules(tables: &Tables) -> Vec<(String, Option<TypeId>)> {
    let clauses = tables.rules.iter().enumerate().map(|(at, rule)| {
        let owner = if let RuleOwner::Type(owner) = rule.owner { Some(owner) } else { None };
        (tables.rule_name(RuleId::at(at)), owner)
    });
    let unique = tables.unique_rules.iter();
    clauses
        .chain(unique.map(|r| (format!("{}.{}", tables[r.owner].name, r.label), Some(r.owner))))
        .map(|(name, owner)| (name.to_lowercase(), owner))
        .collect()
}

fn differences<'a>(
    place: &'a str,
    found: &'a BTreeSet<Verdict>,
    expected: &'a BTreeSet<Verdict>,
) -> impl Iterator<Item = String> {
    found.symmetric_difference(expected).map(move |verdict @ (rule, id)| {
        let what = if found.contains(verdict) { "unexpected" } else { "missing" };
        format!("{place}: {what} {rule} {}", id.map(|id| id.to_string()).unwrap_or_default())
    })
}

#[track_caller]
fn assert_none(problems: &[String]) {
    assert!(problems.is_empty(), "{} problems:\n{}", problems.len(), problems.join("\n"));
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
    let schema = interpret(bundled("ifc_draughting.exp"));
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
        let schema = interpret(loader);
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
fn assert_offenders_are_named(main: Loader) {
    let schema = interpret(with_practices(main));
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
        let schema = interpret(loader);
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

// The published schemas

fn corpus() -> PathBuf {
    std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is not set").into()
}

fn long_form(name: &str) -> Loader {
    Loader::new().file(corpus().join(format!("schemas/long/{name}.exp")))
}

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
        .include_dir(corpus().join("schemas/aic"))
        .include_dir(corpus().join("schemas/resources"))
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
                ours: interpret(bundled("ifc_draughting.exp")),
                published: vec![interpret(long_form("ifc2x3"))],
            },
            Self {
                folders: &["step", "practices"],
                ours: interpret(bundled("step_draughting.exp")),
                published: step.map(interpret).into(),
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
        let tables = edition.ours.tables();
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
                    if !are_close(&found, &expected) {
                        problems.push(format!("{record} {name}: {found:?}, not {expected:?}"));
                    }
                }
            }
        }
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
    let schema = interpret(bundled("step_draughting.exp"));
    let found = verdicts(&Model::read(&schema, corpus().join("step/io1-cm-214.stp")).unwrap());
    assert_eq!((found.unknown, found.not_evaluated.len()), (0, 0));
    assert_none(&found.faults);
    let wr16 = |id| ("draughting_annotation_occurrence.wr16".to_owned(), Some(Id(id)));
    let of_occurrences = |(rule, _): &Verdict| rule.starts_with("draughting_annotation_occ");
    let broken: Vec<_> = found.broken.into_iter().filter(of_occurrences).collect();
    assert_eq!(broken, [7490, 7900, 8330].map(wr16));
}
