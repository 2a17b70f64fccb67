//! Faulty maps.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{input, migration};
use crate::{Error, Loss};

const OLD: &str = "TYPE hue = ENUMERATION OF (red); END_TYPE;
    ENTITY order; count : INTEGER; tint : hue; END_ENTITY; ENTITY gone; END_ENTITY;";
const NEW: &str =
    "TYPE hue = ENUMERATION OF (red); END_TYPE; ENTITY vague ABSTRACT; n : REAL; END_ENTITY;
    ENTITY note; text : STRING; END_ENTITY;
    ENTITY order; count : INTEGER; tint : hue; remark : OPTIONAL note; END_ENTITY;";

fn error(map: &str) -> String {
    migration(OLD, NEW, map).expect_err(map).to_string()
}

#[test]
fn each_fault_has_its_place() {
    for (map, expected) in [
        ("MAP", "1:4: expected a name, found the end of the map"),
        ("MAP order;\n count := 1;", "2:13: expected an assignment"),
        ("MAP order; count := 1 + ; END_MAP;", "1:24: "),
        ("<<<<<<< ours\nMAP order; END_MAP;", "1:1: `<<<<<<<` marks an unresolved merge conflict"),
        ("MAP ordr; END_MAP;", "1:5: "),
        ("MAP order TO ordr; END_MAP;", "1:14: new has no entity `ordr`; did you mean `order`?"),
        ("MAP order TO vague; END_MAP;", "1:14: vague is abstract in new"),
        ("MAP order; cont := 1; END_MAP;", "1:12: order of new has no explicit attribute `cont`"),
        ("MAP order;\n count := 2 * cont; END_MAP;", "2:15: "),
        ("MAP order; count := 'x'; END_MAP;", "1:21: expected INTEGER, but this is a string"),
        ("MAP order; tint := rex; END_MAP;", "1:20: hue of new has no item `rex`"),
        ("MAP order; count += 1; END_MAP;", "1:12: `+=` needs an aggregate"),
        ("MAP order; remark := NEW note(); END_MAP;", "1:26: note needs a value for text"),
        (
            "MAP order; count := NEW note(text := ''); END_MAP;",
            "1:25: expected INTEGER, but this is note",
        ),
        ("MAP order WHEN count; END_MAP;", "1:16: expected a condition"),
        ("MAP gone; count := 1; END_MAP;", "1:5: new has no such entity; name one with TO"),
        ("MAP order; count := 1; DROP SELF; END_MAP;", "1:29: an instance that is dropped"),
        ("MAP gone TO note; REPLACE BY 1; END_MAP;", "1:30: an instance that is replaced"),
        ("RENAME order.count TO total;", "1:23: order of new has no explicit attribute `total`"),
        ("RENAME hue.pink TO red;", "1:12: hue of old has no item `pink`"),
        ("RENAME hue TO note;", "1:15: new has no type `note`"),
        ("LEAVE order.nothing : 'why';", "1:7: neither schema has `order.nothing`"),
        ("MIGRATE a TO b;", "1:9: this map is not for old to new"),
        ("FUNCTION f : INTEGER;", "1:22: expected `END_FUNCTION`"),
        ("CONSTANT a : INTEGER := b; b : INTEGER := a; END_CONSTANT;", "1:"),
        ("MAP order, ordr; END_MAP;", "1:12: unknown entity `ordr`; did you mean `order`?"),
        ("MAP order WHEN LOST cont; END_MAP;", "1:21: order of old has no"),
        ("MAP order; count := FOR LOST (key, held) held; END_MAP;", "1:21: "),
        ("MAP order; WARN; END_MAP;", "1:16: expected a text in quotes"),
        ("MAP order; ADD NEW note(); END_MAP;", "1:20: note needs a value for text"),
        ("SHARE gone;", "1:7: new has no entity `gone`"),
        ("PRUNE WHOLE note;", "1:13: old has no entity `note`"),
        ("HEADER 'a' 'b';", "1:15: expected `TO`"),
        ("MAP order; END_MAP; (* never closed\nMAP gone; END_MAP;", "1:21: "),
        ("MAP order; remark := NEW note(text := 'never closed); END_MAP;", "1:"),
    ] {
        let found = error(map);
        assert!(found.starts_with(&format!("m.map:{expected}")), "{map}\n{found}");
    }
}

#[test]
fn deep_values_are_an_error() {
    for (open, close) in [("[", "]"), ("ABS(", ")"), ("-(", ")"), ("", " + 1")] {
        let value = format!("{}1{}", open.repeat(5000), close.repeat(5000));
        assert!(error(&format!("MAP order; count := {value}; END_MAP;")).starts_with("m.map:1:"));
    }
}

#[test]
fn a_map_that_is_wrong_throughout_gives_its_first_errors() {
    let found = error(&"MAP order; nothing := 1; END_MAP;\n".repeat(500));
    assert_eq!(found.lines().count(), 50);
}

const WORDS: &str = "MAP END_MAP ; ; ; order gone note TO WHEN := += DROP SELF LOSE REPLACE BY NEW ( ) [ ] , : . \\
    count tint remark text hue red 1 'é' ' ? RENAME LEAVE COVER * FUNCTION END_FUNCTION CONSTANT END_CONSTANT (* é";

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_map_runs_or_has_a_located_error(
        at in 0..40_usize,
        removed in 0..3_usize,
        words in prop::collection::vec(prop::sample::select(WORDS.split_whitespace().collect::<Vec<_>>()), 0..3),
    ) {
        let sound = "MAP order WHEN count > 0 ; remark := NEW note ( text := tint ) ; DROP count : 'x' ; END_MAP ;
            MAP gone ; REPLACE BY [ 1 , 2 ] ; END_MAP ; RENAME hue . red TO red ;";
        let mut all: Vec<_> = sound.split_whitespace().collect();
        all.splice(at..at + removed, words);
        match migration(OLD, NEW, &all.join(" ")) {
            Ok(migration) => prop_assert!(migration.run(&input("#1=ORDER(1,.RED.); #2=GONE();"), Loss::Allow).is_ok()),
            Err(error) => prop_assert!(matches!(error, Error::Map(_)), "{error}"),
        }
    }
}
