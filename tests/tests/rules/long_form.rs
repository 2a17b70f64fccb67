//! A long form gives files the verdicts of its short form.

use std::collections::BTreeSet;

use express_model::Loader;
use expressc_tests::{data, first_seed, interpreted, random};
use fastrand::Rng;
use step_runtime::{Code, Fault, Model, Report, Schema};

const ROOTS: u64 = 60;
const POPULATIONS: u64 = 8;

/// What a root may interface from each module.
const MODULES: [(&str, &str); 3] = [
    ("base", "part bolt nut rivet spare stocked joint note fastener"),
    ("left", "tag screwed_joint fine_joint marked_part warm left_holder"),
    ("right", "weld seam cold right_holder"),
];

fn root(rng: &mut Rng) -> String {
    let mut text = "SCHEMA top;\n".to_owned();
    for (module, names) in MODULES {
        for keyword in ["USE", "REFERENCE"] {
            let mut items: Vec<_> =
                names.split(' ').filter(|_| rng.u8(..4) == 0).map(str::to_owned).collect();
            if let Some(first) = items.first_mut().filter(|_| rng.u8(..4) == 0) {
                *first += &format!(" AS {keyword}_{module}");
            }
            match rng.u8(..12) {
                0 if module != "left" => text += &format!("{keyword} FROM {module};\n"),
                _ if items.is_empty() => {}
                _ => text += &format!("{keyword} FROM {module} ({});\n", items.join(", ")),
            }
        }
    }
    // `most` is a local where `limit` is used, and `green` is an item.
    if rng.bool() {
        text +=
            "REFERENCE FROM base (limit AS most); CONSTANT green : INTEGER := 1; END_CONSTANT;\n";
    }
    text + "ENTITY own; n : INTEGER; WHERE ABS(n) < 3; END_ENTITY; END_SCHEMA;"
}

fn short_form(root: &str) -> Loader {
    Loader::new().text("top.exp", root).include_dir(data("modular"))
}

/// The instances that have an error, those that are unused, and the number of global errors.
fn verdicts(report: &Report) -> (BTreeSet<u64>, BTreeSet<u64>, usize) {
    let unused = report.findings.iter().filter(|it| it.code == Code::Unused);
    (
        report.errors().filter_map(|it| Some(it.instance?.0)).collect(),
        unused.filter_map(|it| Some(it.instance?.0)).collect(),
        report.errors().filter(|it| it.instance.is_none()).count(),
    )
}

fn populations(schema: &Schema, seed: u64) -> impl Iterator<Item = String> {
    let tables = schema.tables();
    let entities: Vec<_> = tables.type_ids().filter(|&id| tables[id].is_entity()).collect();
    let seeds = seed * POPULATIONS..(seed + 1) * POPULATIONS;
    seeds.map(move |seed| random::population_of(schema, &entities, seed))
}

#[test]
fn random_populations_of_random_roots_get_the_same_verdicts() {
    let (mut sound, mut faulty) = (0, 0);
    for seed in first_seed()..first_seed() + ROOTS {
        let root = root(&mut Rng::with_seed(seed));
        let text =
            short_form(&root).long_form(None).unwrap_or_else(|it| panic!("{root}\n{it:?}")).text;
        let [short, long] =
            [short_form(&root), Loader::new().text("long.exp", &text)].map(interpreted);
        for file in populations(&long, seed) {
            let [expected, found] =
                [&short, &long].map(|it| verdicts(&Model::parse(it, &file).unwrap().validate()));
            assert_eq!(expected, found, "seed {seed}:\n{text}\n{file}");
            faulty += expected.0.len();
            sound += file.matches('=').count() - expected.0.len();
        }
    }
    assert!(sound > 1000 && faulty > 1000, "{sound} sound instances and {faulty} faulty ones");
}

/// Other tools run these rules as they are written, and so does expressc once their labels differ.
#[test]
fn the_rules_that_stand_for_constraints_fail_where_those_do() {
    let mut failures = [[0; 2]; 2];
    for seed in first_seed()..first_seed() + ROOTS {
        let root = root(&mut Rng::with_seed(seed));
        let text = short_form(&root).long_form(None).unwrap().text;
        let text =
            text.replace("is_used_by_another", "used").replace("has_listed_subtype", "total");
        let [short, long] =
            [short_form(&root), Loader::new().text("long.exp", &text)].map(interpreted);
        // One file with many instances would nearly always break both.
        let files = populations(&long, 4 * seed).step_by(4).flat_map(|file| {
            let lines: Vec<_> = file.lines().map(str::to_owned).collect();
            (2..6).map(move |end| lines[..end].join("\n") + "ENDSEC;")
        });
        for file in files {
            let [expected, found] =
                [&short, &long].map(|it| Model::parse(it, &file).unwrap().validate());
            for (at, (fault, label)) in
                [(Fault::Unused, ".used"), (Fault::MissingSubtype, ".total")]
                    .into_iter()
                    .enumerate()
            {
                let is_broken = found
                    .errors()
                    .any(|it| it.rule.as_ref().is_some_and(|rule| rule.ends_with(label)));
                assert_eq!(
                    expected.findings.iter().any(|it| it.fault == fault),
                    is_broken,
                    "{text}\n{file}"
                );
                failures[at][usize::from(is_broken)] += 1;
            }
        }
    }
    assert!(failures.as_flattened().iter().all(|&count| count > 10), "{failures:?}");
}

#[test]
fn the_long_form_of_a_long_form_has_the_same_declarations() {
    for seed in first_seed()..first_seed() + ROOTS / 4 {
        let once = short_form(&root(&mut Rng::with_seed(seed))).long_form(None).unwrap();
        let twice = Loader::new().text("long.exp", &once.text).long_form(None).unwrap();
        assert_eq!(once.declared, twice.declared);
        let [old, new] =
            [once, twice].map(|it| Loader::new().text("long.exp", it.text).load().unwrap());
        let changes: Vec<_> = express_diff::compare(&old, &new)
            .unwrap()
            .changes()
            .iter()
            .map(|it| it.code())
            .collect();
        assert_eq!(changes, ["schema-renamed"], "seed {seed}");
    }
}

#[test]
fn every_rewrite_has_its_form() {
    let root = "-- The shop.\nSCHEMA top; USE FROM left; USE FROM right (weld, seam, cold);
        REFERENCE FROM base (spare, limit AS most); CONSTANT green : INTEGER := 1; END_CONSTANT; END_SCHEMA;";
    let text = short_form(root).long_form(None).unwrap().text;
    assert_eq!(text, short_form(root).long_form(None).unwrap().text);
    insta::assert_snapshot!(text);
}
