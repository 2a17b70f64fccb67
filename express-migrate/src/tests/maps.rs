//! What each statement of a map does.

use super::{check, input, loader, migration, records};
use crate::{Loss, Map, Migration};

const COUNTED: [&str; 2] =
    ["ENTITY a; n : OPTIONAL INTEGER; END_ENTITY;", "ENTITY a; total : OPTIONAL REAL; END_ENTITY;"];

#[test]
fn entities_attributes_and_items_are_renamed() {
    let old = "TYPE hue = ENUMERATION OF (red, azure); END_TYPE; ENTITY a; x : hue; n : INTEGER; END_ENTITY;";
    let new =
        "TYPE hue = ENUMERATION OF (red, blue); END_TYPE; ENTITY b; m : REAL; x : hue; END_ENTITY;";
    let map = "RENAME a.n TO m; RENAME a TO b; RENAME hue.azure TO blue;";
    check(
        [old, new],
        map,
        "#1=A(.AZURE.,2);",
        "#1=B(2.,.BLUE.);",
        "retyped #1 a; converted #1 b.x",
    );
}

#[test]
fn a_renamed_attribute_is_that_of_one_entity() {
    let old = "ENTITY a; n : INTEGER; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;";
    let new = "ENTITY a; n : OPTIONAL INTEGER; END_ENTITY; ENTITY b SUBTYPE OF (a); m : REAL; END_ENTITY;";
    check([old, new], "RENAME b.n TO m;", "#1=A(1); #2=B(2);", "#1=A(1); #2=B($,2.);", "");
}

#[test]
fn the_first_assignment_that_gives_a_value_is_taken() {
    let map = "CONSTANT dozen : INTEGER := 12; END_CONSTANT;
        FUNCTION twice(x : INTEGER) : INTEGER; RETURN (2 * x); END_FUNCTION;
        MAP a; total := twice(n) WHEN n > 5; total := dozen * n; total := 0; END_MAP;";
    let notes = "computed #1 a.total; computed #2 a.total; defaulted #3 a.total";
    check(COUNTED, map, "#1=A(6); #2=A(1); #3=A($);", "#1=A(12.); #2=A(12.); #3=A(0.);", notes);
}

#[test]
fn a_value_that_a_default_overwrites_is_lost() {
    check(
        [COUNTED[0]; 2],
        "MAP a; n := 1; END_MAP;",
        "#1=A(1); #2=A(2);",
        "#1=A(1); #2=A(1);",
        "defaulted #1 a.n; defaulted #2 a.n; lost #2 a.n",
    );
}

#[test]
fn a_computed_value_that_does_not_fit_is_skipped() {
    let both = [COUNTED[0], "ENTITY a; half : OPTIONAL INTEGER; more : OPTIONAL REAL; END_ENTITY;"];
    let map = "MAP a; half := n / 2; END_MAP;";
    check(
        [&both[0].replace("INTEGER", "NUMBER"), both[1]],
        map,
        "#1=A(3.);",
        "#1=A($,$);",
        "skipped #1 a.half; lost #1 a.n",
    );
}

#[test]
fn a_number_that_overflows_is_an_error_with_its_place() {
    let map = "MAP a; total := n * 1.0E308 * 1.0E308; END_MAP;";
    let error =
        migration(COUNTED[0], COUNTED[1], map).unwrap().run(&input("#1=A(3);"), Loss::Allow);
    assert_eq!(error.unwrap_err().to_string(), "m.map:1: #1: a number in it overflows");
}

#[test]
fn instances_are_added_after_the_largest_name() {
    let new = "TYPE size = INTEGER; END_TYPE; TYPE held = SELECT (size, part); END_TYPE;
        ENTITY part; n : INTEGER; END_ENTITY; ENTITY a; all : OPTIONAL LIST OF held; END_ENTITY;";
    let map = "MAP a; all += NEW part(n := n); all += size(n + 1); END_MAP;";
    let notes = "created #8 part; computed #7 a.all; computed #7 a.all";
    check(
        [COUNTED[0], new],
        map,
        "#7=A(1); #2=A($);",
        "#7=A((#8,SIZE(2))); #2=A($); #8=PART(1);",
        notes,
    );
    let full = migration(COUNTED[0], new, map)
        .unwrap()
        .run(&input("#18446744073709551615=A(1);"), Loss::Allow);
    assert_eq!(full.unwrap_err().to_string(), "there is no name left for a new instance");
}

#[test]
fn what_is_dropped_is_not_lost() {
    let map = "MAP a; DROP n WHEN n = 0 : 'it says nothing'; END_MAP;";
    check(COUNTED, map, "#1=A(0); #2=A(1);", "#1=A($); #2=A($);", "dropped #1 a.n; lost #2 a.n");
    check([COUNTED[0]; 2], map, "#1=A(0); #2=A(1);", "#1=A($); #2=A(1);", "dropped #1 a.n");
    check(
        COUNTED,
        "MAP a WHEN n = 0; DROP SELF; END_MAP;",
        "#1=A(0); #2=A($);",
        "#2=A($);",
        "dropped #1 a",
    );
}

#[test]
fn a_map_may_declare_a_loss() {
    let map = "MAP a; total := ABS(n); LOSE 'its sign' WHEN n < 0; END_MAP;";
    check(COUNTED, map, "#1=A(-1);", "#1=A(1.);", "computed #1 a.total; lost #1 a");
}

#[test]
fn a_block_that_is_overruled_assigns_nothing() {
    let new = "ENTITY top; n : OPTIONAL INTEGER; END_ENTITY; ENTITY b SUBTYPE OF (top); END_ENTITY;
        ENTITY c SUBTYPE OF (top); END_ENTITY;";
    let map = "MAP a TO b WHEN n > 0; END_MAP; MAP a TO c; n := -n; END_MAP;";
    check(
        [COUNTED[0], new],
        map,
        "#1=A(1); #2=A(-2);",
        "#1=B(1); #2=C(2);",
        "retyped #1 a; retyped #2 a; computed #2 top.n",
    );
}

#[test]
fn an_earlier_map_decides() {
    let maps = ["MAP a; total := 1; END_MAP;", "MAP a; total := 2; END_MAP;"]
        .map(|it| Map::parse("m", it).unwrap());
    let migration =
        Migration::new(loader("old", COUNTED[0]), loader("new", COUNTED[1]), &maps).unwrap();
    assert_eq!(records(&migration.run(&input("#1=A($);"), Loss::Refuse).unwrap()), ["#1=A(1.);"]);
}

const BOXED: [&str; 2] = [
    "TYPE held = SELECT (leaf, box); END_TYPE; ENTITY leaf; n : INTEGER; END_ENTITY;
    ENTITY box; all : LIST OF held; END_ENTITY; ENTITY user; all : LIST OF held; END_ENTITY;",
    "ENTITY user; all : LIST OF INTEGER; END_ENTITY;",
];
const UNBOX: &str = "MAP leaf; REPLACE BY n; END_MAP; MAP box; REPLACE BY all; END_MAP;";

#[test]
fn instances_are_replaced_by_their_values() {
    let before = "#1=LEAF(5); #2=LEAF(6); #3=BOX((#1,#2)); #4=USER((#3,#1));";
    check(
        BOXED,
        UNBOX,
        before,
        "#4=USER((5,6,5));",
        "replaced #1 leaf; replaced #2 leaf; replaced #3 box",
    );
}

#[test]
fn a_value_that_nothing_comes_to_hold_is_lost() {
    check(BOXED, UNBOX, "#1=LEAF(5); #2=BOX((#1,#2));", "", "lost #1 leaf; replaced #2 box");
}

#[test]
fn a_cycle_of_replacements_ends() {
    let notes = "replaced #1 leaf; replaced #2 box; lost #3 user.all";
    check(BOXED, UNBOX, "#1=LEAF(5); #2=BOX((#2,#1)); #3=USER((#2));", "#3=USER((5));", notes);
}

#[test]
fn replacements_that_double_at_each_link_are_an_error() {
    let boxes: String = (2..30).map(|n| format!("#{n}=BOX((#{0},#{0}));", n - 1)).collect();
    let file = input(&format!("#1=BOX(()); {boxes} #30=USER((#29));"));
    let error = migration(BOXED[0], BOXED[1], UNBOX).unwrap().run(&file, Loss::Allow).unwrap_err();
    assert!(error.to_string().starts_with("#29 is replaced by too many values"), "{error}");
}

#[test]
fn an_expression_that_never_ends_is_an_error_with_its_place() {
    let map = "FUNCTION f(x : INTEGER) : INTEGER; RETURN (f(x + 1) + 1); END_FUNCTION;\nMAP a; total := f(n); END_MAP;";
    let error =
        migration(COUNTED[0], COUNTED[1], map).unwrap().run(&input("#4=A(1);"), Loss::Allow);
    let error = error.unwrap_err().to_string();
    assert!(error.starts_with("m.map:2: ") && error.contains("#4"), "{error}");
}

#[test]
fn a_value_of_a_type_with_a_width_fits_a_plain_string() {
    let old = "ENTITY e; n : STRING; END_ENTITY;";
    let new = "TYPE code = STRING(3); END_TYPE; ENTITY e; label : STRING; END_ENTITY;";
    let map = "MAP e; label := code(n); END_MAP;";
    check([old, new], map, "#1=E('abc');", "#1=E('abc');", "computed #1 e.label");
}
