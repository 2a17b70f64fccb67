//! Schemas, maps and files that could take exponential, quadratic or endless work.

use std::fs;

use allocation_counter::measure;
use step_check::{Checker, Source};

use super::{check, input, migration};
use crate::{Error, Loss, Migrator};

#[test]
fn a_type_that_is_reached_in_many_ways_is_judged_once() {
    let level = |n: u32| {
        format!(
            "TYPE s{n} = SELECT (a{n}, b{n}, c{n}); END_TYPE; TYPE a{n} = LIST OF s{0}; END_TYPE;
            TYPE b{n} = SET OF s{0}; END_TYPE; TYPE c{n} = BAG OF s{0}; END_TYPE;",
            n + 1
        )
    };
    let schema = (0..30).map(level).collect::<String>()
        + "TYPE s30 = INTEGER; END_TYPE; ENTITY e; v : s0; END_ENTITY;";
    check([&schema, &schema], "", "#1=E(A0(()));", "#1=E(A0(()));", "");
}

const NESTS: &str = "TYPE a = LIST OF s; END_TYPE; TYPE s = SELECT (a, e); END_TYPE;
    ENTITY e; v : s; END_ENTITY;";

#[test]
fn a_value_whose_new_type_is_a_list_of_itself_is_lost() {
    let old =
        "TYPE a = INTEGER; END_TYPE; TYPE s = SELECT (a); END_TYPE; ENTITY e; v : s; END_ENTITY;";
    check([old, NESTS], "", "#1=E(A(1));", "#1=E($);", "lost #1 e.v");
}

#[test]
fn a_conversion_that_is_tried_twice_at_each_level_is_an_error() {
    let old = NESTS.replace("(a, e)", "(a, word)") + "TYPE word = STRING; END_TYPE;";
    let (open, word, close) = ("A((".repeat(40), "x".repeat(1000), "))".repeat(40));
    let file = input(&format!("#1=E({open}WORD('{word}'){close});"));
    let error = migration(&old, NESTS, "").unwrap().run(&file, Loss::Allow).unwrap_err();
    assert!(matches!(error, Error::TooMuchWork(id) if id.0 == 1), "{error}");
}

#[test]
fn a_large_value_cannot_be_copied_into_any_number_of_records() {
    let old = "ENTITY big; t : STRING; END_ENTITY; ENTITY e; b : big; END_ENTITY;";
    let new = "ENTITY big; t : STRING; END_ENTITY; ENTITY e; t : STRING; END_ENTITY;";
    let migration = migration(old, new, "MAP e; t := b.t; END_MAP;").unwrap();
    let run = |users: u32| {
        let users: String = (2..2 + users).map(|id| format!("#{id}=E(#1);")).collect();
        migration.run(&input(&format!("#1=BIG('{}');{users}", "x".repeat(50_000))), Loss::Refuse)
    };
    assert!(run(10).is_ok());
    assert!(matches!(run(1000), Err(Error::TooMuchWork(_))));
}

#[test]
fn a_mesh_takes_little_more_memory_than_its_two_models() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, text: &str| {
        fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    };
    let schema = |name: &str, more: &str| {
        let mesh = format!("ENTITY mesh; {more} faces : LIST OF LIST OF INTEGER; END_ENTITY;");
        Source::find(file(&format!("{name}.exp"), &format!("SCHEMA {name}; {mesh} END_SCHEMA;")))
    };
    let old = schema("old", "").unwrap();
    let new = schema("new", "name : OPTIONAL STRING;").unwrap();
    let faces = ["(1,2,3)"; 10_000].join(",");
    let input = file("old.stp", &format!("DATA; #1=MESH(({faces})); ENDSEC;"));
    let output = folder.path().join("new.stp");

    let checker = Checker::new().schema(old.clone());
    let checking = measure(|| drop(checker.check(&input).unwrap())).bytes_max;
    let migrator = Migrator::new(new).old_schema(old);
    let migrating = measure(|| drop(migrator.migrate(&input, &output).unwrap())).bytes_max;
    assert!(fs::read_to_string(output).unwrap().contains(&format!("#1=MESH($,({faces}));")));
    assert!(migrating < 2 * checking, "{migrating} bytes, and {checking} to validate");
}
