//! The changes that concern one declaration.

use express_diff::{Error, TextStyle, compare};

use crate::support::schema;

/// `leaf` is a `middle`, which is a `top`, and so is `sibling`. Each argument is an entity's body.
pub fn family(top: &str, middle: &str, sibling: &str) -> String {
    format!(
        "ENTITY top; {top} END_ENTITY; ENTITY middle SUBTYPE OF (top); {middle} END_ENTITY;
        ENTITY leaf SUBTYPE OF (middle); END_ENTITY;
        ENTITY sibling SUBTYPE OF (top); {sibling} END_ENTITY; ENTITY user; of_top : top; END_ENTITY;"
    )
}

fn try_only(old: &str, new: &str, name: &str) -> Result<String, Error> {
    let (old, new) = (schema(old), schema(new));
    let mut diff = compare(&old, &new).unwrap();
    diff.retain_named(&[name])?;
    let lines: Vec<_> =
        diff.changes().iter().map(|it| format!("{} {}", it.code(), it.item)).collect();
    Ok(lines.join("; "))
}

#[track_caller]
fn only(old: &str, new: &str, name: &str) -> String {
    try_only(old, new, name).unwrap()
}

#[test]
fn an_entity_has_every_kind_of_member_of_its_supertypes() {
    let old = family("x : OPTIONAL REAL;", "", "");
    let new = family(
        "x : REAL; DERIVE d : REAL := 1.0; INVERSE i : user FOR of_top; UNIQUE u : x;",
        "WHERE w : x > 0;",
        "WHERE v : x > 1;",
    );
    assert_eq!(
        only(&old, &new, "LEAF"),
        "rule-added middle.w; attribute-added top.d; attribute-added top.i; \
         attribute-changed top.x; rule-added top.u"
    );
    assert_eq!(only(&new, &old, "leaf"), only(&old, &new, "leaf").replace("added", "removed"));
    assert!(!only(&old, &new, "top").contains("middle"));
    assert_eq!(only(&old, &new, "user"), "");

    assert_eq!(only(&old, &new, "leaf.x"), "attribute-changed top.x");
    assert_eq!(only(&old, &new, "leaf.W"), "rule-added middle.w");
    assert_eq!(only(&new, &new, "leaf.u"), "");
    assert!(try_only(&old, &new, "leaf.v").is_err());
}

#[test]
fn a_misspelt_inherited_member_gets_a_hint() {
    let both = family("height : REAL;", "", "");
    let error = try_only(&both, &both, "leaf.heigth").unwrap_err();
    assert!(error.to_string().ends_with("did you mean `leaf.height`?"), "{error}");
}

#[test]
fn supertypes_count_in_the_schema_that_has_them() {
    let schema = |supertype, label, value| {
        format!(
            "ENTITY former; WHERE {label} : {value} > 0; kept : {value} > 1; END_ENTITY;
            ENTITY later; WHERE {label} : {value} > 2; kept : {value} > 3; END_ENTITY;
            ENTITY e SUBTYPE OF ({supertype}); END_ENTITY;"
        )
    };
    assert_eq!(
        only(&schema("former", "gone", 5), &schema("later", "fresh", 6), "e"),
        "entity-changed e; rule-removed former.gone; rule-changed former.kept; \
         rule-added later.fresh; rule-changed later.kept"
    );
}

#[test]
fn each_of_several_supertypes_counts() {
    let schema = |rule| {
        format!(
            "ENTITY p; {rule} END_ENTITY; ENTITY q; {rule} END_ENTITY;
            ENTITY both SUBTYPE OF (p, q); END_ENTITY;"
        )
    };
    assert_eq!(
        only(&schema(""), &schema("WHERE w : 1 > 0;"), "both"),
        "rule-added p.w; rule-added q.w"
    );
}

#[test]
fn what_moves_up_is_inherited_from_where_it_arrives() {
    let rule = "WHERE w : 1 > 0;";
    for name in ["leaf", "top.w", "sibling.w"] {
        assert_eq!(
            only(&family("", "", rule), &family(rule, "", ""), name),
            "rule-moved sibling.w"
        );
    }
    assert_eq!(
        only(&family("", "", "x : REAL;"), &family("x : REAL;", "", ""), "leaf"),
        "attribute-moved sibling.x; record-changed top"
    );
}

#[test]
fn a_change_that_two_subtypes_share_is_found_from_both() {
    let family = |narrow| {
        format!(
            "ENTITY p; x : NUMBER; END_ENTITY; ENTITY q SUBTYPE OF (p); SELF\\p.x : INTEGER; END_ENTITY;
            ENTITY a SUBTYPE OF ({narrow}); END_ENTITY; ENTITY b SUBTYPE OF ({narrow}); END_ENTITY;"
        )
    };
    assert_eq!(only(&family("p"), &family("q"), "b.x"), "attribute-changed a.x");
}

#[test]
fn what_stays_with_the_supertype_is_left_out() {
    let old = family("", "", "");
    assert_eq!(only(&old, &old.replace("ENTITY top;", "ENTITY top ABSTRACT;"), "leaf"), "");
    let (old, new) = (family("x : REAL;", "", ""), family("", "x : REAL;", ""));
    assert_eq!(only(&old, &new, "leaf"), "attribute-moved top.x");
}

#[test]
fn what_is_renamed_answers_to_both_names() {
    let (old, new) = (family("x : REAL;", "", ""), family("y : REAL;", "", ""));
    for name in ["top.x", "leaf.x", "leaf.y"] {
        assert_eq!(only(&old, &new, name), "attribute-renamed top.y");
    }
    let old = family("", "m : REAL; WHERE w : m > 0;", "");
    let new = family("", "m : REAL;", "").replace("middle", "centre");
    for name in ["leaf", "middle", "centre"] {
        assert_eq!(only(&old, &new, name), "entity-renamed centre; rule-removed middle.w");
    }
    let [old, new] =
        ["f", "g"].map(|it| format!("FUNCTION {it} : REAL; RETURN (1.0); END_FUNCTION;"));
    assert_eq!(only(&old, &new, "f"), "function-renamed g");
}

#[test]
fn a_defined_type_has_the_rules_of_its_base() {
    let types = |rule| format!("TYPE size = REAL; {rule} END_TYPE; TYPE width = size; END_TYPE;");
    assert_eq!(only(&types(""), &types("WHERE w : SELF > 0;"), "width"), "rule-added size.w");
}

#[test]
fn every_report_says_that_it_is_filtered() {
    let rule = "WHERE w : 1 > 0;";
    let (old, new) = (schema(&family("", "", "")), schema(&family("", rule, rule)));
    let mut diff = compare(&old, &new).unwrap();
    assert!(!(diff.to_text(TextStyle::Plain) + &diff.to_json()).contains("filtered"));
    diff.retain_named(&["leaf"]).unwrap();
    let note = "filtered to 1 of 2 changes: only what concerns leaf";
    assert!(diff.to_text(TextStyle::Plain).contains(note) && diff.to_html().contains(note));
    diff.retain(|_| false);
    assert!(diff.to_html().contains("filtered to 0 of 2 changes"));
    assert!(diff.to_json().contains(r#""unfiltered":2"#));
}
