//! What needs no map.

use super::{check, input, migration};
use crate::Loss;

/// `a.x` changes its type. The values are those of `#1`.
#[track_caller]
fn retype([was, is]: [&str; 2], before: &str, after: &str, notes: &str) {
    let schema = |domain| {
        format!(
            "TYPE span = REAL; END_TYPE; TYPE mass = REAL; END_TYPE; TYPE tag = STRING; END_TYPE;
            TYPE either = SELECT (span, tag); END_TYPE; TYPE any = SELECT (span, mass, tag); END_TYPE;
            TYPE hue = ENUMERATION OF (red, blue); END_TYPE; TYPE warm = ENUMERATION OF (red); END_TYPE;
            ENTITY a; x : {domain}; END_ENTITY;"
        )
    };
    let (before, after) = (format!("#1=A({before});"), format!("#1=A({after});"));
    check([&schema(was), &schema(is)], "", &before, &after, notes);
}

#[test]
fn attributes_are_reordered_renamed_and_added() {
    let old = "ENTITY a; n : INTEGER; s : STRING; b : BOOLEAN; END_ENTITY;";
    let new =
        "ENTITY a; s : STRING; n : INTEGER; flag : BOOLEAN; more : OPTIONAL REAL; END_ENTITY;";
    check(
        [old, new],
        "",
        "#9=A(1,'é',.T.); #2=A(2,'',.F.);",
        r"#9=A('\X2\00E9\X0\',1,.T.,$); #2=A('',2,.F.,$);",
        "",
    );
}

#[test]
fn an_attribute_moves_between_the_parts_of_a_complex_instance() {
    let schema = |a, b| {
        format!(
            "ENTITY a; {a} END_ENTITY; ENTITY b SUBTYPE OF (a); {b} END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;"
        )
    };
    let (old, new) = (schema("", "n : OPTIONAL INTEGER;"), schema("n : OPTIONAL INTEGER;", ""));
    check([&old, &new], "", "#1=(A()B(4)C()); #2=C();", "#1=(A(4)B()C()); #2=C($);", "");
    check([&new, &old], "", "#1=(A(4)B()C()); #2=C(5);", "#1=(A()B(4)C()); #2=C();", "lost #2 a.n");
}

#[test]
fn a_removed_attribute_is_lost_only_if_it_has_a_value() {
    let both = ["ENTITY a; x : OPTIONAL LIST OF REAL; END_ENTITY;", "ENTITY a; END_ENTITY;"];
    check(both, "", "#1=A($); #2=A(());", "#1=A(); #2=A();", "");
    check(both, "", "#1=A((1.));", "#1=A();", "lost #1 a.x");
}

#[test]
fn numbers_change_kind_only_where_they_keep_their_value() {
    retype(["INTEGER", "REAL"], "3", "3.", "");
    retype(["REAL", "INTEGER"], "3.", "3", "");
    retype(["REAL", "INTEGER"], "3.5", "$", "lost #1 a.x");
    retype(["INTEGER", "REAL"], "9007199254740993", "$", "lost #1 a.x");
    retype(["LIST OF REAL", "LIST OF INTEGER"], "(1.,2.5)", "$", "lost #1 a.x");
    retype(["LOGICAL", "BOOLEAN"], ".U.", "$", "lost #1 a.x");
}

#[test]
fn values_enter_and_leave_selects() {
    retype(["span", "any"], "2.", "SPAN(2.)", "");
    retype(["any", "span"], "SPAN(2.)", "2.", "");
    retype(["any", "span"], "MASS(2.)", "$", "lost #1 a.x");
    retype(["any", "either"], "MASS(2.)", "$", "lost #1 a.x");
    retype(["REAL", "either"], "2.", "SPAN(2.)", "converted #1 a.x");
    // Either a span or a mass would be a guess.
    retype(["REAL", "any"], "2.", "$", "lost #1 a.x");
}

#[test]
fn values_enter_and_leave_aggregates() {
    retype(["span", "LIST OF any"], "2.", "(SPAN(2.))", "");
    retype(["SET OF REAL", "REAL"], "(2.)", "2.", "");
    retype(["SET OF REAL", "REAL"], "(2.,3.)", "2.", "lost #1 a.x");
    retype(["SET OF any", "SET OF span"], "(MASS(1.),SPAN(2.))", "(2.)", "lost #1 a.x");
}

#[test]
fn items_must_be_in_the_new_enumeration() {
    retype(["hue", "warm"], ".RED.", ".RED.", "");
    retype(["hue", "warm"], ".BLUE.", "$", "lost #1 a.x");
    retype(["hue", "STRING"], ".RED.", "'RED'", "converted #1 a.x");
}

#[test]
fn a_value_that_was_wrong_already_stays() {
    retype(["INTEGER", "REAL"], "'three'", "'three'", "");
}

#[test]
fn a_star_comes_and_goes() {
    let schema = |more| {
        format!("ENTITY a; n : INTEGER; END_ENTITY; ENTITY b SUBTYPE OF (a); {more} END_ENTITY;")
    };
    let (written, derived) = (schema(""), schema(r"DERIVE SELF\a.n : INTEGER := 2;"));
    check([&written, &derived], "", "#1=B(2); #2=B(3);", "#1=B(*); #2=B(*);", "lost #2 a.n");
    check([&derived, &written], "", "#1=B(*);", "#1=B(2);", "computed #1 a.n");
}

#[test]
fn a_renamed_entity_keeps_its_instances() {
    let schema = |name| {
        format!("ENTITY {name}; n : INTEGER; END_ENTITY; ENTITY user; x : {name}; END_ENTITY;")
    };
    check(
        [&schema("a"), &schema("b")],
        "",
        "#1=A(1); #2=USER(#1);",
        "#1=B(1); #2=USER(#1);",
        "retyped #1 a",
    );
}

#[test]
fn a_removed_entity_becomes_its_nearest_supertype() {
    let new = "ENTITY a; n : INTEGER; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;";
    let old = format!("{new} ENTITY c SUBTYPE OF (b); x : OPTIONAL REAL; END_ENTITY;");
    check([&old, new], "", "#1=C(1,$);", "#1=B(1);", "retyped #1 c");
    check([&old, new], "", "#1=C(1,2.);", "#1=B(1);", "retyped #1 c; lost #1 c.x");
}

#[test]
fn a_lost_instance_leaves_no_dangling_reference() {
    let new = "ENTITY a ABSTRACT; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;
        ENTITY user; one : OPTIONAL a; all : SET OF a; END_ENTITY;";
    let old = format!("{new} ENTITY c SUBTYPE OF (a); END_ENTITY;");
    let (before, after) = ("#1=B(); #2=C(); #3=USER(#2,(#1,#2));", "#1=B(); #3=USER($,(#1));");
    check([&old, new], "", before, after, "lost #2 c; lost #3 user.all; lost #3 user.one");
}

#[test]
fn faulty_records_stay_as_they_are() {
    let both = ["ENTITY a; x : a; END_ENTITY;", "ENTITY a; n : OPTIONAL REAL; x : a; END_ENTITY;"];
    let before = "#1=A(#1); #2=A(#99); #3=A(); #4=STRANGER(#1);";
    let after = "#1=A($,#1); #2=A($,#99); #3=A(); #4=STRANGER(#1);";
    check(both, "", before, after, "copied #3 a; copied #4 STRANGER");
}

#[test]
fn the_header_names_the_new_schema_and_keeps_the_rest() {
    let text = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('mine'),'2;1');\n\
        FILE_NAME('a','b',('c'),('d'),'e','f','g');\nFILE_SCHEMA(('OLD'));\nENDSEC;\n\
        DATA;\n#1=A();\nENDSEC;\nEND-ISO-10303-21;\n";
    let migration = migration("ENTITY a; END_ENTITY;", "ENTITY a; END_ENTITY;", "").unwrap();
    let migrated = migration.run(&step_runtime::Input::new(text.as_bytes()).unwrap(), Loss::Refuse);
    assert_eq!(String::from_utf8(migrated.unwrap().bytes).unwrap(), text.replace("OLD", "NEW"));
}

#[test]
fn a_chain_never_reuses_a_name() {
    let (first, second) = ("ENTITY a; END_ENTITY; ENTITY b; END_ENTITY;", "ENTITY a; END_ENTITY;");
    let third = "ENTITY a; x : c; END_ENTITY; ENTITY c; END_ENTITY;";
    let last = migration(second, third, "MAP a; x := NEW c(); END_MAP;").unwrap();
    let chain = migration(first, second, "").unwrap().then(last);
    let migrated = chain.run(&input("#1=A(); #2=B();"), Loss::Allow).unwrap();
    assert_eq!(super::records(&migrated), ["#1=A(#3);", "#3=C();"]);
}
