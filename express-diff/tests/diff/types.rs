//! Defined types, enumerations and selects.

use crate::support::{changes, check, swap};

#[test]
fn an_enumeration_may_grow() {
    let template = "TYPE t = ENUMERATION OF (@); END_TYPE;";
    swap(template, ["a, b", "a, b, c"], "type-changed t api", "type-changed t data api");
    swap(template, ["a, b", "a, c, b"], "type-changed t api", "type-changed t data api");
}

#[test]
fn the_order_of_items_matters_only_to_code_that_compares_them() {
    let template =
        "TYPE t = ENUMERATION OF (@); END_TYPE; ENTITY e; x : t; WHERE w : x <> a; END_ENTITY;";
    swap(template, ["a, b", "b, a"], "type-changed t", "type-changed t");
    let broken = "type-changed t data";
    swap(&template.replace("<>", ">"), ["a, b", "b, a"], broken, broken);
}

const SELECTS: &str =
    "ENTITY a; END_ENTITY; ENTITY b; END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;
    TYPE n = REAL; END_TYPE; TYPE t = SELECT (@); END_TYPE; TYPE outer = SELECT (t); END_TYPE;";

#[test]
fn a_select_may_grow() {
    for pair in [["a", "a, b"], ["a", "n, a"], ["c", "a"]] {
        swap(SELECTS, pair, "type-changed t api", "type-changed t data api");
    }
    swap(SELECTS, ["a, b, n", "n, B, a"], "", "");
}

#[test]
fn a_member_that_another_covers_may_go() {
    swap(SELECTS, ["a, c", "a"], "type-changed t api", "type-changed t api");
}

#[test]
fn an_underlying_type_is_told_once() {
    let template = "TYPE t = @; END_TYPE; TYPE u = t; END_TYPE; ENTITY e; x : t; END_ENTITY;";
    swap(template, ["STRING(4)", "STRING"], "type-changed t", "type-changed t data");
    swap(template, ["INTEGER", "NUMBER"], "type-changed t api", "type-changed t data api");
    let broken = "type-changed t data api";
    swap(template, ["STRING", "ENUMERATION OF (a)"], broken, broken);
}

#[test]
fn a_type_is_data_only_where_a_file_names_it() {
    check("", "TYPE t = REAL; WHERE w : SELF > 0; END_TYPE;", "type-added t", "type-removed t api");
    check(
        "TYPE m = REAL; END_TYPE; TYPE k = SELECT (m); END_TYPE;",
        "TYPE m = REAL; END_TYPE; TYPE k = SELECT (m); END_TYPE; TYPE t = m; END_TYPE;",
        "type-added t",
        "type-removed t data api",
    );
}

#[test]
fn recursive_types_end() {
    let template = "TYPE l = LIST OF k; END_TYPE; TYPE k = SELECT (l, e); END_TYPE;
        TYPE m = LIST OF j; END_TYPE; TYPE j = SELECT (m, e); END_TYPE; ENTITY e; x : @; END_ENTITY;";
    let broken = "attribute-changed e.x data api";
    swap(template, ["l", "m"], broken, broken);
}

#[test]
fn order_is_followed_through_generics_selects_and_lists() {
    let template = "TYPE t = ENUMERATION OF (@); END_TYPE; TYPE k = SELECT (t, e); END_TYPE;
        ENTITY e; p, q : t; WHERE w : f([p, q]); END_ENTITY;
        FUNCTION f (all : LIST OF ELEMENT) : LOGICAL; RETURN (TEST); END_FUNCTION;";
    for element in ["GENERIC", "k", "t"] {
        for (test, change) in
            [("all[1] < all[2]", "type-changed t data"), ("SIZEOF(all) < 3", "type-changed t")]
        {
            let template = template.replace("ELEMENT", element).replace("TEST", test);
            swap(&template, ["a, b", "b, a"], change, change);
        }
    }
}

#[test]
fn another_enumeration_must_keep_an_order_that_is_used() {
    let template =
        "TYPE t = ENUMERATION OF (a, b); END_TYPE; TYPE u = ENUMERATION OF (b, a); END_TYPE;
        ENTITY e; p : LIST OF @; WHERE w : p[1] < p[2]; END_ENTITY;";
    let (broken, safe) = ("attribute-changed e.p data api", "attribute-changed e.p api");
    swap(template, ["t", "u"], broken, broken);
    swap(&template.replace('<', "<>"), ["t", "u"], safe, safe);
    swap(&template.replace("b, a", "a, b"), ["t", "u"], safe, safe);
}

#[test]
fn the_rules_of_a_select_within_a_select_narrow_it() {
    let types = "ENTITY a; n : INTEGER; END_ENTITY; ENTITY b; END_ENTITY;
        TYPE i = SELECT (a); WHERE w : SELF.n > 0; END_TYPE; TYPE j = SELECT (i); END_TYPE;";
    let template = format!("{types} TYPE t = SELECT (@); END_TYPE;");
    let breaks = |template: &str, [old, new]: [&str; 2]| {
        changes(&template.replace('@', old), &template.replace('@', new))[0].breaks.data
    };
    for pair in [["a, b", "i, b"], ["a, b", "j, b"], ["a, i", "i"]] {
        assert!(breaks(&template, pair), "{pair:?}");
    }
    for pair in [["i, b", "a, b"], ["b", "i, b"], ["a", "a, i"], ["i", "j"]] {
        assert!(!breaks(&template, pair), "{pair:?}");
    }
    assert!(breaks(&format!("{types} ENTITY h; v : @; END_ENTITY;"), ["a", "j"]));
}
