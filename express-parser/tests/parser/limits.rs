//! No input panics, hangs or overflows the stack.

use express_parser::{Docs, MAX_DEPTH, MAX_ERRORS, decode};
use proptest::prelude::*;

use super::*;

/// Each way to nest, as: before, what opens a level, the middle, what closes a level, after.
const NESTS: &[[&str; 5]] = &[
    ["RULE r FOR (e); WHERE ", "", "a", " + a", "; END_RULE;"],
    ["RULE r FOR (e); WHERE ", "a * (", "a", ")", "; END_RULE;"],
    ["RULE r FOR (e); WHERE ", "NOT ", "a", "", "; END_RULE;"],
    ["RULE r FOR (e); WHERE ", "", "a", ".a", "; END_RULE;"],
    ["RULE r FOR (e); WHERE ", "a[", "1", "]", "; END_RULE;"],
    ["RULE r FOR (e); WHERE ", "f(1, ", "a", ")", "; END_RULE;"],
    ["RULE r FOR (e); WHERE ", "[1 : ", "a", "]", "; END_RULE;"],
    ["RULE r FOR (e); WHERE ", "{1 < ", "a", " < 2}", "; END_RULE;"],
    ["RULE r FOR (e); WHERE ", "QUERY(x <* y | ", "a", ")", "; END_RULE;"],
    ["PROCEDURE p; ", "", "a", "[1]", " := 1; END_PROCEDURE;"],
    ["PROCEDURE p; ", "BEGIN ", ";", "END;", " END_PROCEDURE;"],
    ["PROCEDURE p; ", "IF a THEN ; ELSE ", ";", "END_IF;", " END_PROCEDURE;"],
    ["PROCEDURE p; ", "CASE a OF 1 : ", ";", "END_CASE;", " END_PROCEDURE;"],
    ["PROCEDURE p; ", "REPEAT; ", ";", "END_REPEAT;", " END_PROCEDURE;"],
    ["PROCEDURE p; ", "ALIAS a FOR b; ", ";", "END_ALIAS;", " END_PROCEDURE;"],
    ["", "FUNCTION f : REAL; ", "", "END_FUNCTION;", ""],
    ["TYPE t = ", "SET OF ", "REAL", "", "; END_TYPE;"],
    ["ENTITY e SUPERTYPE OF (", "ONEOF (", "a", ")", "); END_ENTITY;"],
    ["ENTITY e SUPERTYPE OF (", "a AND (", "a", ")", "); END_ENTITY;"],
];

fn nest([before, open, middle, close, after]: [&str; 5], depth: usize) -> String {
    in_schema(&[before, &open.repeat(depth), middle, &close.repeat(depth), after].concat())
}

#[test]
fn the_deepest_trees_can_be_used() {
    for &form in NESTS {
        let text = nest(form, MAX_DEPTH - 3) + "-- remark";
        let parsed = valid(&text);
        assert!(parsed == parsed.clone());
        Docs::new(&text, &parsed);
        assert_round_trips(&parsed.schemas, 80);
    }
}

#[test]
fn deeper_trees_are_refused() {
    for &form in NESTS {
        for depth in [MAX_DEPTH, 20_000] {
            let errors = parse(FILE, &nest(form, depth)).errors;
            assert_eq!(errors.len(), 1, "{form:?}");
            assert!(errors[0].message.contains("levels deep"), "{form:?}");
        }
    }
}

#[test]
fn what_leaves_no_node_may_be_any_depth() {
    let many = |text: &str| text.repeat(100_000);
    assert_eq!(expr(&(many("(") + "a" + &many(")"))).to_string(), "a");
    valid(&in_schema(&(many("(*") + &many("*)") + &many("\u{A0} ") + &many("--\n"))));
    expr(&(many("''") + "''"));
}

#[test]
fn errors_are_capped() {
    let parsed = parse(FILE, &in_schema(&"FUNCTION f(;\n".repeat(5_000)));
    assert_eq!(parsed.errors.len(), MAX_ERRORS + 1);
    assert!(parsed.schemas[0].incomplete);
}

fn survives(text: &str) {
    let parsed = parse(FILE, text);
    assert!(!parsed.schemas.is_empty() || !parsed.errors.is_empty());
    for error in &parsed.errors {
        assert!(text.get(error.span.range()).is_some(), "{error:?}");
        assert!(error.message.chars().count() < 160, "{error:?}");
    }
    Docs::new(text, &parsed);
    print(&parsed.schemas, 40);
    _ = parse_expression(FILE, text);
}

proptest! {
    #[test]
    fn any_bytes(bytes: Vec<u8>, text: String) {
        survives(&decode(&bytes));
        survives(&in_schema(&text));
    }

    #[test]
    fn any_damage(edits in prop::collection::vec(any::<[prop::sample::Index; 2]>(), 1..30), end: prop::sample::Index) {
        let pieces: Vec<&str> = EVERYTHING.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_').collect();
        let mut damaged = pieces.clone();
        for [to, from] in edits {
            *to.get_mut(&mut damaged) = *from.get(&pieces);
        }
        survives(&damaged.concat());
        survives(&damaged[..end.index(damaged.len())].concat());
    }
}

#[test]
fn tokens_may_be_any_length() {
    for (start, piece) in [
        ("a", "_1"),
        ("", "9"),
        ("1.", "0"),
        ("1.E", "9"),
        ("%", "1"),
        ("", " \n"),
        ("\"", "é"),
        ("", "@"),
    ] {
        let long = start.to_owned() + &piece.repeat(300_000);
        survives(&in_schema(&format!("RULE r FOR (e); WHERE {long}; END_RULE;")));
    }
}
