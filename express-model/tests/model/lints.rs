//! The examples of the manual's page on lints, and code that is close to a fault but sound.

use std::collections::BTreeSet;

use express_model::{Code, Compilation, Severity};

use crate::{findings, loader};

const PAGE: &str = include_str!("../../../docs/lints.md");

fn checked(text: &str, is_pedantic: bool) -> Compilation {
    let text = match text.starts_with("SCHEMA") {
        true => text.to_owned(),
        false => format!("SCHEMA shop;\n{text}\nEND_SCHEMA;"),
    };
    loader(&text).pedantic(is_pedantic).check().unwrap()
}

#[test]
fn each_example_gives_its_lint_and_every_code_is_on_the_page() {
    let mut listed = BTreeSet::new();
    for section in PAGE.split("\n### ").skip(1) {
        let code = Code::named(section.lines().next().unwrap()).unwrap();
        let (example, rest) =
            section.split_once("```express\n").unwrap().1.split_once("```\n\n> ").unwrap();
        let found = checked(example, code.is_pedantic()).diagnostics;
        let found: Vec<_> = found.iter().map(|it| (it.severity, it.code, &*it.message)).collect();
        assert_eq!(found, [(Severity::Warning, code, rest.lines().next().unwrap())]);
        assert!(!code.is_pedantic() || checked(example, false).diagnostics.is_empty(), "{code}");
        listed.insert(code);
    }
    let others = PAGE.split_once("## Other codes").unwrap().1;
    listed.extend(others.split('`').filter_map(Code::named));
    assert_eq!(listed, Code::ALL.iter().copied().collect());
}

const PARTS: &str = "
    TYPE finish = ENUMERATION OF (plain, painted); END_TYPE;
    TYPE share = REAL; WHERE {0 <= SELF <= 1}; END_TYPE;
    ENTITY part SUPERTYPE OF (ONEOF (bolt, nut)); END_ENTITY;
    ENTITY bolt SUBTYPE OF (part); size : REAL; END_ENTITY;
    ENTITY nut SUBTYPE OF (part); END_ENTITY;
    ENTITY spare SUBTYPE OF (part); shelf : STRING; END_ENTITY;";

/// The codes for an entity that has these `rules`.
fn codes_of_rules(rules: &str) -> Vec<Code> {
    let kit = format!(
        "{PARTS} ENTITY kit; n : INTEGER; note : OPTIONAL STRING; look : finish; waste : share;
         main : part; pin : bolt; few : LIST [1:3] OF INTEGER; is_new : BOOLEAN; is_sold : LOGICAL;
         WHERE {rules}; END_ENTITY;"
    );
    checked(&kit, false).diagnostics.iter().map(|it| it.code).collect()
}

/// The codes for a function with this `body`.
fn codes_of_function(body: &str) -> Vec<Code> {
    let function = format!(
        "{PARTS} FUNCTION f(n : INTEGER; look : finish; all : LIST OF INTEGER) : INTEGER;
         LOCAL k : INTEGER; END_LOCAL; {body} END_FUNCTION;"
    );
    checked(&function, false).diagnostics.iter().map(|it| it.code).collect()
}

#[test]
fn a_rule_is_judged_by_all_that_is_declared() {
    use Code::{ConstantTest, ForbidsDeclared, NeverFails, NeverHolds};
    for (rule, code) in [
        ("waste > 1", NeverHolds),
        ("{5 < n < 6}", NeverHolds),
        ("(n > 3) AND (n < 2)", NeverHolds),
        ("SIZEOF(QUERY(k <* few | k > 0)) > 3", NeverHolds),
        ("('SHOP.BOLT' IN TYPEOF(main)) AND ('SHOP.NUT' IN TYPEOF(main))", NeverHolds),
        ("n > 0; n < 0", NeverHolds),
        ("(look <> plain) OR (look <> painted)", NeverFails),
        ("look IN [plain, painted]", NeverFails),
        ("is_new <> UNKNOWN", NeverFails),
        ("EXISTS(n)", NeverFails),
        ("n = SELF.n", NeverFails),
        ("ABS(n) >= 0", NeverFails),
        ("SIZEOF(QUERY(k <* few | k > n)) <= SIZEOF(few)", NeverFails),
        ("SIZEOF(['SHOP.BOLT', 'SHOP.NUT'] * TYPEOF(main)) <= 1", NeverFails),
        ("(n > 0) AND (0 <= SIZEOF(QUERY(k <* few | k > 0)))", ConstantTest),
        ("(n > 0) OR (SIZEOF(few) = 0)", ConstantTest),
        ("'STRING' IN TYPEOF(note)", ForbidsDeclared),
    ] {
        assert_eq!(codes_of_rules(rule), [code], "{rule}");
    }
}

#[test]
fn a_rule_that_can_hold_and_fail_is_left_alone() {
    for rule in [
        "waste >= 1",
        "{5 < waste * 10 < 6}",
        "EXISTS(note)",
        "LENGTH(note) > 0",
        "NOT EXISTS(note) OR ('STRING' IN TYPEOF(note))",
        "is_sold <> UNKNOWN",
        "few[3] > 0",
        "'SHOP.SPARE' IN TYPEOF(pin)",
        "pin\\spare.shelf <> ''",
        "(1 <= SIZEOF(few)) AND (SIZEOF(few) <= 2)",
        "(look <> plain) OR ((look = plain) AND (n > 0))",
        "('SHOP.BOLT' IN TYPEOF(main)) AND NOT ('SHOP.NUT' IN TYPEOF(main))",
        "n >= 0; n <= 0",
    ] {
        assert_eq!(codes_of_rules(rule), [], "{rule}");
    }
}

#[test]
fn faults_of_flow_are_found_on_any_path() {
    use Code::{DivisionByZero, IndexOutOfBounds, MissingReturn, Unreachable, UnsetVariable};
    for (body, code) in [
        ("CASE look OF plain : RETURN (1); END_CASE;", MissingReturn),
        ("REPEAT i := 1 TO n; RETURN (i); END_REPEAT;", MissingReturn),
        ("IF n > 0 THEN RETURN (1); ELSE RETURN (2); END_IF; RETURN (3);", Unreachable),
        ("REPEAT i := 3 TO 1; RETURN (i); END_REPEAT; RETURN (0);", Unreachable),
        ("REPEAT WHILE TRUE; k := n; END_REPEAT; RETURN (k);", Unreachable),
        ("REPEAT i := 1 TO n BY 0; k := i; END_REPEAT; RETURN (k);", Unreachable),
        ("IF FALSE THEN RETURN (0); END_IF; RETURN (n);", Code::ConstantTest),
        (
            "REPEAT i := 1 TO SIZEOF(all); k := all[1]; END_REPEAT; RETURN (k);",
            Code::IgnoredVariable,
        ),
        ("RETURN (k + 1);", UnsetVariable),
        ("k := 0; RETURN (n DIV k);", DivisionByZero),
        (
            "k := 0; REPEAT i := 0 TO SIZEOF(all); k := all[i]; END_REPEAT; RETURN (k);",
            IndexOutOfBounds,
        ),
        ("RETURN (all[SIZEOF(all) + 1]);", IndexOutOfBounds),
    ] {
        assert_eq!(codes_of_function(body), [code], "{body}");
    }
}

#[test]
fn sound_flow_is_left_alone() {
    for body in [
        "CASE look OF plain : RETURN (1); painted : RETURN (2); END_CASE;",
        "IF n > 0 THEN RETURN (1); END_IF; IF n <= 0 THEN RETURN (2); END_IF;",
        "REPEAT WHILE TRUE; RETURN (n); END_REPEAT;",
        "REPEAT WHILE TRUE; IF n > 0 THEN ESCAPE; END_IF; END_REPEAT; RETURN (n);",
        "REPEAT i := 1 TO n; IF EXISTS(k) THEN RETURN (k); END_IF; k := i; END_REPEAT; RETURN (0);",
        "k := 0; REPEAT i := 1 TO n; k := k + 1; END_REPEAT; RETURN (n DIV k);",
        "REPEAT i := 1 TO SIZEOF(all); IF i > 1 THEN k := all[i - 1]; END_IF; END_REPEAT; RETURN (k);",
    ] {
        assert_eq!(codes_of_function(body), [], "{body}");
    }
}

#[test]
fn a_subtype_is_only_reported_if_a_rule_forbids_it_by_the_way() {
    let codes = |rule: &str| {
        let text = format!(
            "ENTITY item; WHERE {rule}; END_ENTITY; ENTITY mark SUBTYPE OF (item); END_ENTITY;
             ENTITY sign SUBTYPE OF (item); END_ENTITY; ENTITY logo SUBTYPE OF (mark, sign); END_ENTITY;
             ENTITY sized SUBTYPE OF (item); size : REAL; END_ENTITY;"
        );
        checked(&text, false).diagnostics.iter().map(|it| it.code).collect::<Vec<_>>()
    };
    assert_eq!(codes("NOT ('SHOP.LOGO' IN TYPEOF(SELF))"), []);
    assert_eq!(
        codes("SIZEOF(['SHOP.MARK', 'SHOP.SIGN'] * TYPEOF(SELF)) < 2"),
        [Code::ForbidsDeclared]
    );
    assert_eq!(codes("EXISTS(SELF\\sized.size)"), [Code::ForbidsDeclared]);
}

#[test]
fn a_remark_silences_only_its_own_lints_in_its_own_place() {
    let text = "ENTITY a; n : REAL; WHERE
          -- expressc: allow(never-fails) A reason.
          first : EXISTS(n);
          second : EXISTS(SELF.n);
        END_ENTITY;
        (* expressc: allow(never-fails, unknown-name) *)
        ENTITY b; n : REAL; WHERE EXISTS(n); n < n; END_ENTITY;
        ENTITY c; -- expressc: allow(unknown-name)
          n : nothing;
        END_ENTITY;";
    let expected = [
        "warning never-fails: EXISTS(SELF.n)",
        "warning never-holds: n < n",
        "error unknown-name: nothing",
    ];
    assert_eq!(findings(&checked(text, false)), expected);
}

#[test]
fn loading_a_schema_runs_none_of_the_analysis() {
    let text = "SCHEMA s; ENTITY e; n : REAL; WHERE n < n; END_ENTITY; END_SCHEMA;";
    assert_eq!(findings(&loader(text).lints(true).load().unwrap()), [""; 0]);
    assert_eq!(findings(&loader(text).check().unwrap()), ["warning never-holds: n < n"]);
}
