//! Several files, checked as one set.

use express_model::{Compilation, Loader};

use crate::findings;

const LOW: &str = "SCHEMA low; ENTITY a; WHERE 'HIGH.B' IN TYPEOF(SELF); END_ENTITY;
    ENTITY c; n : REAL; WHERE EXISTS(n); END_ENTITY; END_SCHEMA;";
const HIGH: &str = "SCHEMA high; USE FROM low; ENTITY b SUBTYPE OF (a); END_ENTITY; END_SCHEMA;";

fn checked(texts: &[&str]) -> Compilation {
    let add = |loader: Loader, (at, text): (usize, &&str)| loader.text(format!("{at}.exp"), *text);
    texts.iter().enumerate().fold(Loader::new(), add).check().unwrap()
}

#[test]
fn a_finding_is_given_once_and_a_string_may_name_a_higher_schema() {
    let other = "SCHEMA other; USE FROM low; END_SCHEMA;";
    assert_eq!(findings(&checked(&[HIGH, LOW, other])), ["warning never-fails: EXISTS(n)"]);
    assert_eq!(findings(&checked(&[LOW]))[0], "warning type-string: 'HIGH.B'");
}

#[test]
fn the_warnings_of_a_library_are_left_out_but_not_its_errors() {
    let with = |low: &str| {
        findings(
            &Loader::new().text("high.exp", HIGH).include_text("low.exp", low).check().unwrap(),
        )
    };
    assert_eq!(with(LOW), [""; 0]);
    assert_eq!(
        with("SCHEMA low; ENTITY a; n : rael; END_ENTITY; END_SCHEMA;"),
        ["error unknown-name: rael"]
    );
}

#[test]
fn the_help_for_a_wrong_qualifier_names_the_declaring_schema() {
    let low = "SCHEMA low; ENTITY a; WHERE 'LOW_ARM.B' IN TYPEOF(SELF); END_ENTITY;
        ENTITY b SUBTYPE OF (a); END_ENTITY; END_SCHEMA;";
    let found = checked(&["SCHEMA top; USE FROM low; END_SCHEMA;", low]).diagnostics;
    assert_eq!(
        found.iter().map(|it| it.help.as_deref()).collect::<Vec<_>>(),
        [Some("write 'LOW.B'")]
    );
}

#[test]
fn unrelated_schemas_and_rival_editions_do_not_see_each_other() {
    let alone = "SCHEMA high; ENTITY b; END_ENTITY; END_SCHEMA;";
    assert_eq!(findings(&checked(&[LOW, alone]))[0], "warning type-string: 'HIGH.B'");
    let base = "SCHEMA base; ENTITY a; END_ENTITY; END_SCHEMA;";
    let edition = "SCHEMA shop; USE FROM base; ENTITY b SUBTYPE OF (a); END_ENTITY; END_SCHEMA;";
    assert_eq!(findings(&checked(&[edition, edition, base])), [""; 0]);
}
