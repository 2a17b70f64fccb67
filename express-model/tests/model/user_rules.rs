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
