//! Entities, supertypes and subtype constraints.

use express_diff::{Error, TextStyle, compare};
use express_model::Loader;

use crate::support::{changes, check, file, lines, schema, swap};

#[test]
fn an_entity_comes_and_goes_with_all_that_it_declares() {
    let entity = "ENTITY b; x : REAL; UNIQUE u : x; WHERE w : x > 0; END_ENTITY;";
    swap("ENTITY a; END_ENTITY; @", ["", entity], "entity-added b", "entity-removed b data api");
}

#[test]
fn a_new_subtype_in_a_oneof_leaves_its_supertype_alone() {
    check(
        "ENTITY p SUPERTYPE OF (ONEOF (a)); END_ENTITY; ENTITY a SUBTYPE OF (p); END_ENTITY;",
        "ENTITY p SUPERTYPE OF (ONEOF (b, a)); END_ENTITY; ENTITY a SUBTYPE OF (p); END_ENTITY;
        ENTITY b SUBTYPE OF (p); END_ENTITY;",
        "entity-added b",
        "entity-removed b data api",
    );
}

#[test]
fn abstract_is_narrower() {
    let template = "ENTITY p @; END_ENTITY; ENTITY c SUBTYPE OF (p); END_ENTITY;";
    let all = |old, new| changes(&template.replace('@', old), &template.replace('@', new));
    assert!(matches!(&all("", "ABSTRACT")[..], [only] if only.breaks.data));
    assert!(matches!(&all("ABSTRACT", "")[..], [only] if !only.breaks.data));
}

#[test]
fn a_new_supertype_breaks_data_by_what_it_brings() {
    let with = |p: &str| format!("ENTITY c @; END_ENTITY; ENTITY p; {p} END_ENTITY;");
    let (pair, lost) = (["", "SUBTYPE OF (p)"], "entity-changed c data api");
    swap(&with(""), pair, "entity-changed c", lost);
    swap(&with("WHERE w : FALSE;"), pair, "entity-changed c data", lost);
    let shifted = "entity-changed c data api; record-changed c data api";
    swap(&with("x : REAL;"), pair, shifted, shifted);
}

#[test]
fn a_supertype_can_be_factored_out_safely() {
    check(
        "ENTITY c; x : REAL; WHERE w : x > 0; END_ENTITY;",
        "ENTITY p ABSTRACT; x : REAL; WHERE w : x > 0; END_ENTITY; ENTITY c SUBTYPE OF (p); END_ENTITY;",
        "entity-changed c; attribute-moved c.x; rule-moved c.w api; entity-added p",
        "entity-changed c api; entity-removed p api; attribute-moved p.x api; rule-moved p.w api",
    );
}

const THREE: &str = "ENTITY p; END_ENTITY; ENTITY a SUBTYPE OF (p); END_ENTITY;
    ENTITY b SUBTYPE OF (p); END_ENTITY; ENTITY c SUBTYPE OF (p); END_ENTITY;
    SUBTYPE_CONSTRAINT k FOR p; @ END_SUBTYPE_CONSTRAINT;";

#[test]
fn a_constraint_breaks_data_if_it_allows_less() {
    for pair in [
        ["", "ONEOF (a, b);"],
        ["ONEOF (a, b);", "ONEOF (a, b, c);"],
        ["ONEOF (a ANDOR b, c);", "ONEOF (a, b, c);"],
        ["a ANDOR b;", "a AND b;"],
        ["", "TOTAL_OVER (a, b);"],
        ["TOTAL_OVER (a, b, c);", "TOTAL_OVER (a, b);"],
    ] {
        swap(THREE, pair, "entity-changed p data", "entity-changed p");
    }
}

#[test]
fn the_spelling_of_a_constraint_is_no_change() {
    swap(THREE, ["ONEOF (a, b, c);", "ONEOF (c, ONEOF (b, a));"], "", "");
    swap(THREE, ["ONEOF (a, b) ANDOR c;", "ONEOF (b, a);"], "", "");
    let inline =
        THREE.replace('@', "").replace("ENTITY p;", "ENTITY p SUPERTYPE OF (ONEOF (a, b));");
    check(&inline, &THREE.replace('@', "ONEOF (a, b);"), "", "");
}

#[test]
fn a_short_form_equals_its_long_form() {
    let short = "SCHEMA s; USE FROM library (a); END_SCHEMA;
        SCHEMA library; TYPE t = REAL; END_TYPE; ENTITY unused; END_ENTITY;
        ENTITY a; x : t; WHERE w : 'LIBRARY.T' IN TYPEOF(x); END_ENTITY; END_SCHEMA;";
    let long =
        "ENTITY a; x : t; WHERE w : 'S.T' IN TYPEOF(x); END_ENTITY; TYPE t = REAL; END_TYPE;";
    assert_eq!(lines(&file("short.exp", short), &schema(long)), "");
}

#[test]
fn letter_case_is_no_change_but_is_noted_if_rust_names_follow_it() {
    let (old, new) = (
        schema("ENTITY BigBox; TheSize : REAL; END_ENTITY;"),
        schema("ENTITY BIGBOX; THESIZE : REAL; END_ENTITY;"),
    );
    let diff = compare(&old, &new).unwrap();
    assert!(diff.changes().is_empty() && diff.to_text(TextStyle::Plain).contains("respells"));
}

#[test]
fn a_rust_name_that_another_declaration_takes_is_a_change() {
    let all = changes(
        "ENTITY a_b; x : REAL; END_ENTITY;",
        "ENTITY a__b; END_ENTITY; ENTITY a_b; x : REAL; END_ENTITY;",
    );
    let items = |text| express_codegen::api::items(schema(text).schema.as_ref().unwrap()).unwrap();
    let after = items("ENTITY a__b; END_ENTITY; ENTITY a_b; x : REAL; END_ENTITY;");
    let is_kept = items("ENTITY a_b; x : REAL; END_ENTITY;")
        .iter()
        .all(|it| after.iter().any(|new| new.path == it.path));
    assert_eq!(all.iter().any(|change| change.breaks.api), !is_kept);
}

#[test]
fn a_faulty_schema_is_an_error() {
    let faulty = Loader::new().text("s.exp", "SCHEMA s; ENTITY").load().unwrap();
    assert!(matches!(compare(&faulty, &schema("")), Err(Error::NoSchema)));
}
