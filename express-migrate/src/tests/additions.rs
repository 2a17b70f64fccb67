//! The statements that add what the new schema needs, and save what it has no place for.

use super::{check, input, migration, records};
use crate::{Action, Loss};

#[test]
fn a_block_may_name_several_entities() {
    let old = "ENTITY a; n : INTEGER; END_ENTITY; ENTITY b; m, n : INTEGER; END_ENTITY;";
    let new = "ENTITY c; kind : STRING; total : INTEGER; END_ENTITY;";
    check(
        [old, new],
        "MAP a, b TO c; kind := ENTITY; total := 2 * n; END_MAP; MAP b; DROP m; END_MAP;",
        "#1=A(1); #2=B(2,3);",
        "#1=C('a',2); #2=C('b',6);",
        "retyped #1 a; computed #1 c.kind; computed #1 c.total; \
         retyped #2 b; computed #2 c.kind; computed #2 c.total; dropped #2 b.m",
    );
}

#[test]
fn when_lost_holds_only_for_what_has_no_place() {
    let schema = |items, more| {
        format!(
            "TYPE hue = ENUMERATION OF ({items}); END_TYPE;
             ENTITY a; x : OPTIONAL hue; text : OPTIONAL STRING; END_ENTITY; {more}"
        )
    };
    let old = schema("red, azure", "ENTITY b SUBTYPE OF (a); END_ENTITY;");
    check(
        [&old, &schema("red, other", "")],
        "MAP a WHEN LOST x AND NOT EXISTS(text); x := other; text := x; END_MAP;
         MAP a WHEN LOST ENTITY; text := ENTITY; END_MAP;",
        "#1=A(.RED.,$); #2=A(.AZURE.,$); #3=A($,$); #4=A(.AZURE.,'t'); #5=B($,$);",
        "#1=A(.RED.,$); #2=A(.OTHER.,'AZURE'); #3=A($,$); #4=A($,'t'); #5=A($,'b');",
        "defaulted #2 a.x; computed #2 a.text; lost #4 a.x; retyped #5 b; computed #5 a.text",
    );
}

#[test]
fn an_attribute_may_be_called_as_the_words_of_a_map_are() {
    let both = "ENTITY a; lost : BOOLEAN; add, warn : OPTIONAL INTEGER; END_ENTITY;";
    let map = "MAP a WHEN lost AND TRUE; add := 1; warn := 2; END_MAP;";
    let notes = "defaulted #1 a.add; defaulted #1 a.warn";
    check([both; 2], map, "#1=A(.T.,$,$); #2=A(.F.,$,$);", "#1=A(.T.,1,2); #2=A(.F.,$,$);", notes);
}

#[test]
fn for_lost_saves_each_value_that_fits_one_of_its_choices() {
    let old = "ENTITY a; kept, n, unwanted : INTEGER; text : OPTIONAL STRING; next : OPTIONAL a; END_ENTITY;";
    let new = "ENTITY a; more : OPTIONAL SET OF extra; kept : INTEGER; END_ENTITY;
        ENTITY extra; name : STRING; figure : OPTIONAL INTEGER; words : OPTIONAL STRING; END_ENTITY;";
    check(
        [old, new],
        "MAP a; DROP unwanted;
           more += FOR LOST (key, held) NEW extra(name := key, figure := held)
             ELSE NEW extra(name := key, words := held);
         END_MAP;",
        "#1=A(1,2,3,'t',#1);",
        "#1=A((#2,#3),1); #2=EXTRA('n',2,$); #3=EXTRA('text',$,'t');",
        "created #2 extra; created #3 extra; computed #1 a.more; dropped #1 a.unwanted; lost #1 a.next",
    );
}

#[test]
fn add_makes_an_instance_that_nothing_refers_to() {
    let old = "ENTITY a; remark : OPTIONAL STRING; END_ENTITY;";
    let new = "ENTITY a; END_ENTITY; ENTITY note; about : a; text : STRING; END_ENTITY;";
    let map = "MAP a; ADD NEW note(about := SELF, text := remark); END_MAP;";
    let after = "#1=A(); #2=A(); #3=NOTE(#1,'r');";
    check([old, new], map, "#1=A('r'); #2=A($);", after, "created #3 note");
}

const LINES: [&str; 2] = [
    "ENTITY line; xs : LIST OF REAL; END_ENTITY;",
    "ENTITY line; path : chain; END_ENTITY; ENTITY chain; points : LIST OF point; END_ENTITY;
     ENTITY point; x : REAL; END_ENTITY;",
];

const TO_POINTS: &str = "
    ENTITY point; x : REAL; END_ENTITY; ENTITY chain; points : LIST OF point; END_ENTITY;
    FUNCTION chain_of(xs : LIST OF REAL) : chain;
      LOCAL points : LIST OF point := []; END_LOCAL;
      REPEAT i := 1 TO SIZEOF(xs); points := points + point(xs[i]); END_REPEAT;
      RETURN (chain(points));
    END_FUNCTION;
    MAP line; path := chain_of(xs); END_MAP;";

#[test]
fn a_function_builds_the_new_entities_that_the_map_declares_and_equal_ones_are_shared() {
    let made = |map: &str| {
        let migrated = migration(LINES[0], LINES[1], map).unwrap();
        records(&migrated.run(&input("#1=LINE((1.,2.,1.));"), Loss::Refuse).unwrap()).join(" ")
    };
    assert_eq!(
        made(TO_POINTS),
        "#1=LINE(#5); #2=POINT(1.); #3=POINT(2.); #4=POINT(1.); #5=CHAIN((#2,#3,#4));"
    );
    assert_eq!(
        made(&format!("SHARE point; {TO_POINTS}")),
        "#1=LINE(#4); #2=POINT(1.); #3=POINT(2.); #4=CHAIN((#2,#3,#2));"
    );
}

#[test]
fn an_instance_with_many_new_parts_has_one_note() {
    let file = input(&format!("#1=LINE(({}));", ["1."; 20].join(",")));
    let migrated =
        migration(LINES[0], LINES[1], TO_POINTS).unwrap().run(&file, Loss::Refuse).unwrap();
    assert_eq!((records(&migrated).len(), migrated.count(Action::Created)), (22, 1));
    assert!(migrated.notes[0].message.ends_with("is added for #1, with 20 parts"));
}

#[test]
fn a_shared_instance_of_a_failed_attempt_is_made_again() {
    let old = "ENTITY a; n : OPTIONAL INTEGER; END_ENTITY;";
    let new = "ENTITY a; p : OPTIONAL pair; q, r : unit; END_ENTITY; ENTITY unit; k : INTEGER; END_ENTITY;
        ENTITY pair; u : unit; n : INTEGER; END_ENTITY;";
    check(
        [old, new],
        "SHARE unit;
         MAP a; p := NEW pair(u := NEW unit(k := 1), n := n); q := NEW unit(k := 2); r := NEW unit(k := 1); END_MAP;",
        "#1=A($);",
        "#1=A($,#2,#3); #2=UNIT(2); #3=UNIT(1);",
        "created #2 unit; defaulted #1 a.q; created #3 unit; defaulted #1 a.r",
    );
}

#[test]
fn pruned_instances_go_with_the_parts_that_they_need() {
    let both = "ENTITY item; parts : SET OF item; END_ENTITY;
        ENTITY group; items : SET OF item; spare : OPTIONAL item; END_ENTITY;";
    check(
        [both; 2],
        "PRUNE WHOLE item; PRUNE group; MAP item WHEN SELF IN parts; LOSE SELF : 'a circle'; END_MAP;",
        "#1=ITEM((#1)); #2=ITEM(()); #3=ITEM((#1,#2)); #4=GROUP((#1,#3),#2); #5=GROUP((#2,#3),#1);",
        "#2=ITEM(()); #5=GROUP((#2),$);",
        "lost #1 item; lost #3 item; lost #4 group; lost #5 group.items; lost #5 group.spare",
    );
}

#[test]
fn pruning_looks_into_typed_values() {
    let both = "TYPE items = SET OF item; END_TYPE; TYPE some = SELECT (item, items); END_TYPE;
        ENTITY item; END_ENTITY; ENTITY group; held : some; END_ENTITY;";
    let map = "PRUNE group; MAP item; LOSE SELF; END_MAP;";
    check([both; 2], map, "#1=ITEM(); #2=GROUP(ITEMS((#1)));", "", "lost #1 item; lost #2 group");
}

#[test]
fn a_warning_is_no_loss() {
    let both = "ENTITY a; n : INTEGER; END_ENTITY;";
    let (map, file) = ("MAP a; WARN 'n is now in watts' WHEN n > 0; END_MAP;", "#1=A(1); #2=A(0);");
    check([both; 2], map, file, file, "warned #1 a");
    assert!(Action::Copied < Action::Warned && Action::Warned < Action::Dropped);
}

#[test]
fn the_description_is_revised_and_that_is_said() {
    let both = "ENTITY a; END_ENTITY;";
    let migration = migration(both, both, "HEADER 'view*]' TO 'View [none]' : 'why';").unwrap();
    for (before, after, notes) in [
        ("'a','VIEW [x], Option [y]'", "'a','View [none], Option [y]'", 1),
        ("'View [none]'", "'View [none]'", 0),
        ("'view [x'", "'view [x'", 0),
    ] {
        let text =
            format!("ISO-10303-21;HEADER;FILE_DESCRIPTION(({before}),'2;1');ENDSEC;DATA;ENDSEC;");
        let migrated = migration
            .run(&step_runtime::Input::new(text.as_bytes()).unwrap(), Loss::Refuse)
            .unwrap();
        assert_eq!(migrated.count(Action::Warned), notes);
        assert!(String::from_utf8(migrated.bytes).unwrap().contains(&format!("(({after}),'2;1')")));
    }
}
