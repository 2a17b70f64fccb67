//! Rules that a user adds to a schema.

use express_model::Loader;
use express_model::ir::{Condition, Expr};
use step_schema::{FunctionId, RuleId};

use crate::{compiled, findings, loader};

const MAIN: &str = "SCHEMA shop; ENTITY order; n : INTEGER; WHERE wr1 : limit > n; END_ENTITY;
    FUNCTION limit : INTEGER; RETURN (9); END_FUNCTION; END_SCHEMA;";

fn with(rules: &str) -> Loader {
    loader(MAIN).rules_text("rules.exp", rules).lints(true)
}

#[test]
fn bare_declarations_are_appended_and_their_names_win() {
    let rules = "RULE few FOR (order); WHERE wr1 : limit > SIZEOF(order); END_RULE;
        FUNCTION limit : INTEGER; RETURN (2); END_FUNCTION; -- no line end";
    let schema = compiled(with(rules));
    assert_eq!(*schema.tables.schemas, ["shop"]);
    assert_eq!(schema.tables.rule_name(RuleId(1)), "few.wr1");
    assert_eq!(&rules[schema.origins.rules[1].span.range()], "limit > SIZEOF(order)");
    for (check, id) in schema.program.checks.iter().zip(0..) {
        assert!(
            matches!(check.condition, Condition::Compare(_, Expr::Call(called, _), _) if called == FunctionId(id))
        );
    }
}

#[test]
fn a_wrapping_schema_needs_no_interfaces_and_qualifies_names() {
    let loader = with(
        "SCHEMA house; USE FROM another_edition;
         RULE r FOR (order); WHERE 'HOUSE.ORDER' IN TYPEOF(order[1]); END_RULE; END_SCHEMA;",
    );
    assert_eq!(findings(&loader.clone().load().unwrap()), [""; 0]);
    assert!(matches!(compiled(loader).program.checks[1].condition, Condition::Is(..)));
}

#[test]
fn faults_are_placed_in_the_text_as_it_was_written() {
    let compilation =
        with("RULE r FOR (ordre); WHERE SIZEOF(ordre) = 0; END_RULE;").load().unwrap();
    assert_eq!(findings(&compilation), ["error unknown-name: ordre"]);
    assert_eq!(compilation.sources.location(compilation.diagnostics[0].span).to_string(), "1:13");
    let compilation = with("RULE r FOR (order); WHERE").load().unwrap();
    assert!(
        compilation.diagnostics[0].render(&compilation.sources, false).contains("rules.exp:1:")
    );
}

fn rule_names(schema: &express_model::Schema) -> Vec<String> {
    (0..schema.tables.rules.len()).map(|at| schema.tables.rule_name(RuleId::at(at))).collect()
}

#[test]
fn an_entity_with_only_rules_adds_them_and_they_see_the_files_own_names() {
    let rules = "ENTITY Order; WHERE\n -- Few will do.\n small : limit > n; END_ENTITY;
        FUNCTION limit : INTEGER; RETURN (2); END_FUNCTION;";
    let loader =
        with(rules).rules_text("more.exp", "ENTITY order; WHERE some : n > 0; END_ENTITY;");
    assert_eq!(findings(&loader.clone().load().unwrap()), [""; 0]);
    let schema = compiled(loader.docs(true));
    assert_eq!(crate::type_names(&schema), ["order"]);
    assert_eq!(rule_names(&schema), ["order.wr1", "order.small", "order.some"]);
    assert_eq!(schema.origins.rules[1].doc.as_deref(), Some("Few will do."));
    for (check, id) in schema.program.checks.iter().zip(0..2) {
        assert!(
            matches!(check.condition, Condition::Compare(_, Expr::Call(called, _), _) if called == FunctionId(id))
        );
    }
}

#[test]
fn rules_are_added_to_an_entity_that_the_root_interfaces() {
    let schema = compiled(
        loader("SCHEMA top; USE FROM shop (order AS purchase); END_SCHEMA;")
            .include_text("shop.exp", MAIN)
            .rules_text("rules.exp", "ENTITY purchase; WHERE some : n > 0; END_ENTITY;"),
    );
    assert_eq!(rule_names(&schema), ["purchase.wr1", "purchase.some"]);

    let whole = loader("SCHEMA top; USE FROM shop; END_SCHEMA;").include_text("shop.exp", MAIN);
    let schema =
        compiled(whole.rules_text("rules.exp", "ENTITY order; WHERE some : n > 0; END_ENTITY;"));
    assert_eq!(rule_names(&schema), ["order.wr1", "order.some"]);
}

#[test]
fn a_faulty_addition_is_an_error_at_its_place() {
    for (rules, expected) in [
        ("ENTITY ordre; WHERE some : n > 0; END_ENTITY;", "error unknown-name: ordre"),
        ("ENTITY purchase; WHERE some : n > 0; END_ENTITY;", "error unknown-name: n"),
        ("ENTITY limit; WHERE some : n > 0; END_ENTITY;", "error wrong-kind: limit"),
        ("ENTITY order; WHERE WR1 : n > 0; END_ENTITY;", "error duplicate: WR1"),
        ("ENTITY order; WHERE n > 0; END_ENTITY;", "error misplaced: n > 0;"),
        ("ENTITY order; WHERE some : m > 0; END_ENTITY;", "error unknown-name: m"),
        (
            "ENTITY order; WHERE a : n > 0; END_ENTITY; ENTITY order; WHERE A : n > 1; END_ENTITY;",
            "error duplicate: A",
        ),
        (
            "REFERENCE FROM if_present (pallet); ENTITY palet; WHERE a : TRUE; END_ENTITY;",
            "error unknown-name: palet",
        ),
        (
            "REFERENCE FROM if_present (pallet); RULE r FOR (pallet); WHERE TRUE; END_RULE;",
            "error unknown-name: pallet",
        ),
        (
            "REFERENCE FROM if_present (pallet); ENTITY load; base : pallet; END_ENTITY;",
            "error unknown-name: pallet",
        ),
    ] {
        let compilation = with(&format!("SCHEMA ours; {rules} END_SCHEMA;")).load().unwrap();
        assert_eq!(findings(&compilation), [expected]);
        assert!(compilation.schema.is_none());
    }
}

#[test]
fn a_file_that_is_given_twice_counts_once() {
    let rules = "ENTITY order; WHERE some : n > 0; END_ENTITY;";
    let schema = compiled(with(rules).rules_text("rules.exp", rules));
    assert_eq!(rule_names(&schema), ["order.wr1", "order.some"]);
}

#[test]
fn other_entities_are_still_declarations() {
    let schema = compiled(with(
        "ENTITY note; text : STRING; WHERE some : text <> ''; END_ENTITY;
         ENTITY marker; WHERE used : SIZEOF(USEDIN(SELF, '')) > 0; END_ENTITY;
         ENTITY flag SUBTYPE OF (marker); END_ENTITY;
         ENTITY stamp; WHERE alone : SIZEOF(USEDIN(SELF, '')) = 0; END_ENTITY;",
    ));
    assert_eq!(crate::type_names(&schema), ["order", "note", "marker", "flag", "stamp"]);
}

#[test]
fn optional_names_may_be_missing_from_the_main_schema() {
    let rules = "SCHEMA ours; REFERENCE FROM if_present (order, pallet);
        ENTITY pallet; WHERE light : weight < 900; END_ENTITY;
        ENTITY order; WHERE
          loose : NOT ('OURS.PALLET' IN TYPEOF(SELF)) OR (weight_of(SELF\\pallet) > 0);
        END_ENTITY;
        FUNCTION weight_of(it : pallet) : REAL; RETURN (it.weight); END_FUNCTION;
        END_SCHEMA;";
    assert_eq!(findings(&with(rules).load().unwrap()), [""; 0]);
    assert_eq!(rule_names(&compiled(with(rules))), ["order.wr1", "order.loose"]);
    let pallet = "ENTITY pallet SUBTYPE OF (order); weight : REAL; END_ENTITY;";
    let later_edition = compiled(with(rules).errata_text("later.exp", pallet));
    assert_eq!(rule_names(&later_edition), ["order.wr1", "order.loose", "pallet.light"]);
}
