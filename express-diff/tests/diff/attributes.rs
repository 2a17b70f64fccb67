//! Attributes, and the slots of records.

use crate::support::{changes, check, swap};

const ONE: &str = "ENTITY a; @ END_ENTITY;";

#[test]
fn a_new_slot_breaks_data_even_if_optional() {
    swap(
        ONE,
        ["x : REAL;", "x : REAL; y : OPTIONAL REAL;"],
        "record-changed a data api; attribute-added a.y data api",
        "record-changed a data api; attribute-removed a.y data api",
    );
}

#[test]
fn a_rename_keeps_the_slot_and_the_rules() {
    let template =
        "ENTITY a; @ : REAL; DERIVE d : REAL := @; UNIQUE u : @; WHERE w : @ > 0; END_ENTITY;
        ENTITY b SUBTYPE OF (a); SELF\\a.@ : INTEGER; END_ENTITY;
        ENTITY c; p : a; WHERE w : p.@ < 9; END_ENTITY;";
    swap(template, ["x", "width"], "attribute-renamed a.width api", "attribute-renamed a.x api");
    let template = "ENTITY a; @ : b; END_ENTITY; ENTITY b; INVERSE users : SET [1:?] OF a FOR @;
        WHERE w : SIZEOF(USEDIN(SELF, 'S.A.@')) = 1; END_ENTITY;";
    swap(template, ["X", "Y"], "attribute-renamed a.Y api", "attribute-renamed a.X api");
    swap(
        ONE,
        ["DERIVE d : REAL := 1.0;", "DERIVE e : REAL := 1.0;"],
        "attribute-renamed a.e api",
        "attribute-renamed a.d api",
    );
}

#[test]
fn another_name_and_type_is_no_rename() {
    swap(
        ONE,
        ["x : REAL;", "y : STRING;"],
        "record-changed a data api; attribute-removed a.x data api; attribute-added a.y data api",
        "record-changed a data api; attribute-added a.x data api; attribute-removed a.y data api",
    );
}

#[test]
fn a_slot_that_another_supertype_filled_is_no_rename() {
    let all = changes(
        "ENTITY p; x : REAL; END_ENTITY; ENTITY c SUBTYPE OF (p); y : REAL; END_ENTITY;",
        "ENTITY p; x : REAL; END_ENTITY; ENTITY c; z : REAL; END_ENTITY;",
    );
    assert!(all.iter().all(|change| change.code() != "attribute-renamed"));
}

#[test]
fn swapped_slots_mean_something_else() {
    let all =
        changes("ENTITY a; x, y, z : REAL; END_ENTITY;", "ENTITY a; z, x, y : REAL; END_ENTITY;");
    let lines: Vec<_> = all.iter().map(crate::support::line).collect();
    assert_eq!(lines, ["record-changed a data", "attribute-moved a.z data"]);
    assert_eq!(all[0].message, "shifts x from 1 to 2, y from 2 to 3 and z from 3 to 1");
}

#[test]
fn a_move_breaks_data_only_if_a_slot_shifts() {
    let family =
        |p, c| format!("ENTITY p {p} END_ENTITY; ENTITY c SUBTYPE OF (p); {c} END_ENTITY;");
    let low = family("ABSTRACT;", "x, y : REAL;");
    check(
        &low,
        &family("ABSTRACT; x : REAL;", "y : REAL;"),
        "attribute-moved c.x api",
        "attribute-moved p.x api",
    );
    check(
        &low,
        &family("ABSTRACT; y : REAL;", "x : REAL;"),
        "record-changed c data; attribute-moved c.y data api",
        "record-changed c data; attribute-moved p.y data api",
    );
    check(
        &family(";", "x : REAL;"),
        &family("; x : REAL;", ""),
        "attribute-moved c.x data api; record-changed p data api",
        "record-changed p data api; attribute-moved p.x data api",
    );
}

#[test]
fn a_move_shifts_the_parts_of_complex_records() {
    let family = |limit, p, own| {
        format!(
            "ENTITY p ABSTRACT SUPERTYPE {limit}; {p} END_ENTITY;
            ENTITY c SUBTYPE OF (p); {own} END_ENTITY; ENTITY d SUBTYPE OF (p); {own} END_ENTITY;"
        )
    };
    let breaks = |limit| {
        let all = changes(&family(limit, "", "x : REAL;"), &family(limit, "x : REAL;", ""));
        all.iter().map(|change| change.breaks.data).collect::<Vec<_>>()
    };
    assert_eq!((breaks("OF (ONEOF (c, d))"), breaks("")), (vec![false; 2], vec![true; 2]));
}

#[test]
fn a_shift_is_told_once_with_its_subtypes() {
    let template =
        "ENTITY a; @ x : REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); y : REAL; END_ENTITY;
        ENTITY c SUBTYPE OF (b); END_ENTITY;";
    let all = changes(&template.replace('@', ""), &template.replace('@', "id : STRING;"));
    assert_eq!(all.len(), 2);
    assert_eq!(all[0].message, "has 2 slots, and had 1; gains id at 1; shifts x from 1 to 2");
    assert_eq!(all[0].subtypes, ["b", "c"]);
}

#[test]
fn optional_is_wider_than_required() {
    swap(
        ONE,
        ["x : REAL;", "x : OPTIONAL REAL;"],
        "attribute-changed a.x api",
        "attribute-changed a.x data api",
    );
}

#[test]
fn widening_is_safe_and_narrowing_is_not() {
    let template =
        "ENTITY a; x : @; END_ENTITY; ENTITY p; END_ENTITY; ENTITY c SUBTYPE OF (p); END_ENTITY;
        TYPE size = REAL; END_TYPE; TYPE positive = size; WHERE w : SELF > 0; END_TYPE;
        TYPE choice = SELECT (p, size); END_TYPE;";
    for (narrow, wide, api) in [
        ("INTEGER", "REAL", " api"),
        ("REAL", "NUMBER", " api"),
        ("BOOLEAN", "LOGICAL", " api"),
        ("STRING(4)", "STRING(8)", ""),
        ("STRING(4) FIXED", "STRING(4)", ""),
        ("BINARY(4)", "BINARY", ""),
        ("SET [1:?] OF REAL", "SET OF REAL", ""),
        ("LIST [1:3] OF REAL", "LIST [1:4] OF REAL", ""),
        ("LIST OF UNIQUE REAL", "LIST OF REAL", ""),
        ("SET OF REAL", "BAG OF REAL", ""),
        ("BAG OF REAL", "LIST OF REAL", ""),
        ("ARRAY [1:3] OF REAL", "LIST [1:?] OF REAL", ""),
        ("ARRAY [1:3] OF REAL", "ARRAY [1:3] OF OPTIONAL REAL", " api"),
        ("LIST OF LIST OF c", "LIST OF LIST OF p", " api"),
        ("c", "choice", " api"),
        ("positive", "size", " api"),
        ("positive", "REAL", " api"),
    ] {
        let (safe, broken) =
            (format!("attribute-changed a.x{api}"), format!("attribute-changed a.x data{api}"));
        swap(template, [narrow, wide], &safe, &broken);
    }
}

#[test]
fn what_is_written_or_meant_differently_breaks_both_ways() {
    let template =
        "ENTITY a; x : @; END_ENTITY; TYPE size = REAL; END_TYPE; TYPE mass = REAL; END_TYPE;
        TYPE choice = SELECT (size); END_TYPE;";
    let broken = "attribute-changed a.x data api";
    for pair in [["REAL", "STRING"], ["size", "choice"], ["size", "mass"], ["REAL", "SET OF REAL"]]
    {
        swap(template, pair, broken, broken);
    }
    let broken = "attribute-changed a.x data";
    swap(template, ["ARRAY [0:2] OF REAL", "ARRAY [1:3] OF REAL"], broken, broken);
    swap(
        ONE,
        ["n : INTEGER; x : LIST [1:n] OF REAL;", "n : INTEGER; x : LIST [1:n + 1] OF REAL;"],
        broken,
        broken,
    );
}

#[test]
fn a_redeclaration_narrows_or_derives() {
    let template = "ENTITY p; x : NUMBER; END_ENTITY; ENTITY c SUBTYPE OF (p); @ END_ENTITY;";
    swap(
        template,
        ["", "SELF\\p.x : INTEGER;"],
        "attribute-changed c.x data api",
        "attribute-changed c.x api",
    );
    swap(template, ["", "SELF\\p.x : NUMBER;"], "", "");
    let broken = "attribute-changed c.x data api";
    swap(template, ["", "DERIVE SELF\\p.x : NUMBER := 1;"], broken, broken);
}

#[test]
fn a_derived_attribute_has_no_slot() {
    swap(ONE, ["", "DERIVE d : REAL := 1.0;"], "attribute-added a.d", "attribute-removed a.d api");
    let broken = "record-changed a data api; attribute-changed a.d data api";
    swap(ONE, ["d : REAL;", "DERIVE d : REAL := 1.0;"], broken, broken);
    let broken = "attribute-changed a.d data";
    swap(ONE, ["DERIVE d : REAL := 1.0;", "DERIVE d : REAL := 2.0;"], broken, broken);
}

#[test]
fn an_inverse_breaks_data_by_its_bounds() {
    let template = "ENTITY a; @ END_ENTITY; ENTITY b; x : a; END_ENTITY;";
    let [any, some] = ["INVERSE i : SET OF b FOR x;", "INVERSE i : SET [1:?] OF b FOR x;"];
    swap(template, ["", any], "attribute-added a.i", "attribute-removed a.i api");
    swap(template, ["", some], "attribute-added a.i data", "attribute-removed a.i api");
    swap(template, [any, some], "attribute-changed a.i data", "attribute-changed a.i");
    swap(
        template,
        ["INVERSE i : b FOR x;", some],
        "attribute-changed a.i api",
        "attribute-changed a.i data api",
    );
}

#[test]
fn unique_over_more_attributes_is_wider() {
    let template = "ENTITY a; x, y : REAL; @ END_ENTITY;";
    swap(template, ["", "UNIQUE u : x;"], "rule-added a.u data", "rule-removed a.u");
    swap(
        template,
        ["UNIQUE u : x;", "UNIQUE u : x, y;"],
        "rule-changed a.u",
        "rule-changed a.u data",
    );
    swap(
        template,
        ["UNIQUE u : x, y;", "UNIQUE v : y, x;"],
        "rule-renamed a.v",
        "rule-renamed a.u",
    );
}

#[test]
fn the_computed_bounds_of_an_inverse_are_code() {
    let template = "ENTITY a; n : INTEGER; INVERSE i : SET [0:BOUND] OF b FOR x; END_ENTITY;
        ENTITY b; x : a; END_ENTITY; FUNCTION f (v : INTEGER) : INTEGER; RETURN (BODY); END_FUNCTION;";
    let bound = template.replace("BOUND", "@").replace("BODY", "v");
    swap(&bound, ["f(n)", "F(SELF.N)"], "", "");
    let changed = "attribute-changed a.i data";
    swap(&bound, ["f(n)", "f(n - 1)"], changed, changed);
    let all = "attribute-changed a.i data; function-changed f data";
    swap(&template.replace("BOUND", "f(n)").replace("BODY", "@"), ["v", "v - 1"], all, all);
}

#[test]
fn an_inverse_bag_counts_each_reference() {
    let template = |most, rule, through| {
        format!(
            "ENTITY a; INVERSE i : @ [0:{most}] OF b FOR x; {rule} END_ENTITY; ENTITY b; x : {through}; END_ENTITY;"
        )
    };
    let breaking = |template: String| {
        let all =
            crate::support::changes(&template.replace('@', "SET"), &template.replace('@', "BAG"));
        all.into_iter().filter(|it| it.breaks.data).map(|it| it.item).collect::<Vec<_>>()
    };
    for through in ["LIST OF a", "SET OF SET OF a"] {
        assert_eq!(breaking(template("1", "", through)), ["a.i"]);
        assert!(breaking(template("?", "", through)).is_empty());
        assert_eq!(breaking(template("?", "WHERE w : SIZEOF(i) < 2;", through)), ["a.w"]);
    }
    for through in ["a", "SET OF a", "LIST OF UNIQUE a"] {
        assert!(breaking(template("1", "WHERE w : SIZEOF(i) < 2;", through)).is_empty());
    }
}
