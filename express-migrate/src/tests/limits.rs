//! Schemas, maps and files that could take exponential, quadratic or endless work.

use super::{check, input, migration};
use crate::{Error, Loss};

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
