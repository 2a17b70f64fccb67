//! Schemas that are large enough to be lowered on several threads.

use express_model::ir::{Condition, Expr, Literal};
use express_model::{Compilation, Loader};

const ENTITIES: i64 = 1200;

/// An entity for each number, with the rule that `rule` gives for it.
fn load(rule: impl Fn(i64) -> String) -> Compilation {
    let entity = |n| format!("ENTITY e{n}; size : INTEGER; WHERE {}; END_ENTITY;\n", rule(n));
    let text = format!("SCHEMA s;\n{}END_SCHEMA;", (0..ENTITIES).map(entity).collect::<String>());
    Loader::new().text("s.exp", text).load().unwrap()
}

#[test]
fn checks_keep_the_order_of_their_rules() {
    let program = load(|n| format!("size > {n}")).schema.unwrap().program;
    let limits = program.checks.iter().map(|check| match check.condition {
        Condition::Compare(_, _, Expr::Literal(Literal::Integer(limit))) => limit,
        _ => panic!("{check:?}"),
    });
    assert_eq!(limits.collect::<Vec<_>>(), (0..ENTITIES).collect::<Vec<_>>());
}

#[test]
fn each_fault_is_reported_once_and_the_first_thousand_have_suggestions() {
    let diagnostics = load(|_| "sise > 0".to_owned()).diagnostics;
    let have_help: Vec<_> = diagnostics.iter().map(|it| it.help.is_some()).collect();
    assert_eq!(have_help, (0..ENTITIES).map(|n| n < 1000).collect::<Vec<_>>());
}

#[test]
fn the_deepest_rules_fit_on_every_thread() {
    let nested = |depth| format!("{}size{} > 0", "ABS(".repeat(depth), ")".repeat(depth));
    let sound = load(|n| nested(if n % 100 == 0 { 490 } else { 1 }));
    assert_eq!(sound.schema.unwrap().program.checks.len(), 1200);
    let too_deep = load(|n| nested(if n % 100 == 0 { 5000 } else { 1 }));
    assert_eq!(too_deep.errors().count(), 12);
}

#[test]
fn a_schema_with_many_names_gets_fewer_suggestions() {
    let entity = |n| format!("ENTITY entity_{n}; next : entiti_{n}; END_ENTITY;\n");
    let text = format!("SCHEMA s;\n{}END_SCHEMA;", (0..5000).map(entity).collect::<String>());
    let diagnostics = Loader::new().text("s.exp", text).load().unwrap().diagnostics;
    let have_help: Vec<_> = diagnostics.iter().map(|it| it.help.is_some()).collect();
    assert_eq!(have_help, (0..5000).map(|n| n < 100).collect::<Vec<_>>());
}
