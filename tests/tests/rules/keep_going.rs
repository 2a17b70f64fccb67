//! An error in a rule or a function costs only what depends on it.

use express_model::Loader;
use expressc_tests::{BackEnds, data, errors};
use step_runtime::{Code, NotEvaluated, Options};

#[test]
fn what_needs_faulty_code_is_not_evaluated_and_the_rest_is() {
    let report = BackEnds::of("faulty_code")
        .verified(crate::file("FAULTY_CODE", "#1=BAR(7);"), &Options::new());
    let mut found = errors(&report);
    found.sort();
    assert_eq!(
        found,
        [
            "#1 not-evaluated bar.by_body",
            "#1 not-evaluated bar.by_constant",
            "#1 not-evaluated bar.by_function",
            "#1 not-evaluated bar.by_name",
            "#1 not-evaluated bar.by_procedure",
            "#1 not-evaluated bar.by_syntax",
            "#1 not-evaluated bar.mistyped",
            "#1 not-evaluated bar.once",
            "#1 not-evaluated bar.unclosed",
            "#1 not-evaluated size.unparsed",
            "#1 where bar.sound",
            "#1 where size.small",
            "global in_a_clause.sound",
            "not-evaluated in_a_clause.unparsed",
            "not-evaluated in_the_body.every_clause",
        ]
    );
    let mut unevaluated = report.findings.iter().filter(|it| it.code == Code::NotEvaluated);
    assert!(unevaluated.all(|it| it.message.ends_with(&NotEvaluated::Faulty.to_string())));
}

#[test]
fn every_error_is_still_reported() {
    let loader = Loader::new().file(data("rules/faulty_code.exp"));
    assert!(loader.clone().load().unwrap().schema.is_none() && loader.could_keep_going());
    let compilation = loader.keep_going(true).load().unwrap();
    let lines: Vec<_> =
        compilation.errors().map(|it| compilation.sources.location(it.span).line).collect();
    assert_eq!(lines, [3, 6, 12, 13, 15, 17, 18, 30, 31, 32, 37, 42]);
}

#[test]
fn an_error_in_a_declaration_still_costs_the_schema() {
    for faulty in [
        "ENTITY bar; n : nowhere; END_ENTITY;",
        "ENTITY bar; n INTEGER; WHERE some : n > > 0; END_ENTITY;",
        "ENTITY bar; DERIVE n : := 1; END_ENTITY;",
        "FUNCTION f(n : ) : BOOLEAN; RETURN (TRUE); END_FUNCTION;",
        "USE FROM nowhere;",
    ] {
        let text = format!("SCHEMA s; {faulty} END_SCHEMA;");
        assert!(!Loader::new().text("s.exp", text).could_keep_going(), "{faulty}");
    }
}

#[test]
fn an_error_in_a_library_is_reported_only_if_its_code_is_interfaced() {
    let library = "SCHEMA lib; ENTITY good; END_ENTITY; ENTITY bad; WHERE wrong : 1 > > 0; END_ENTITY; END_SCHEMA;";
    for (entity, expected) in [("good", 0), ("bad", 1)] {
        let root = format!("SCHEMA s; USE FROM lib ({entity}); END_SCHEMA;");
        let loader = Loader::new().text("s.exp", root).include_text("lib.exp", library);
        let compilation = loader.keep_going(true).load().unwrap();
        assert_eq!((compilation.errors().count(), compilation.schema.is_some()), (expected, true));
    }
}
