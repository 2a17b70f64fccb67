//! Errata and profiles.

use express_model::Loader;
use step_check::{Catalog, Profile};
use step_runtime::{Code, Severity};

use crate::shop::{ALL, Shop, codes};

const SECOND: &str = "SHOP {1 0 10303 9 2}";
const CRATES: &str = "#1=CRATE(0.);#2=CRATE(-1.);#3=CRATE(500.);#4=CRATE(5.);";

#[test]
fn a_rule_is_an_error_as_corrected_and_a_slip_where_it_fails_only_as_published() {
    let report = Shop::with(ALL).check(SECOND, CRATES).report;
    let found: Vec<_> =
        report.findings.iter().map(|it| (it.instance.unwrap().0, it.code)).collect();
    assert_eq!(found, [(1, Code::Slip), (2, Code::Where), (3, Code::Where)]);
    assert!(report.findings.iter().all(|it| it.rule.as_deref() == Some("crate.heavy")));
    assert_eq!(
        report.warnings().next().unwrap().message,
        "#1, a crate: crate.heavy is broken; that is a slip in the schema: \
         an empty crate is fine, and a huge one is not"
    );
}

#[test]
fn errata_are_for_their_own_editions_and_can_be_left_out() {
    let as_written = Shop::with(ALL).adjusted(|it| it.as_written(true));
    for checked in [as_written.check(SECOND, CRATES), Shop::with(ALL).check("SHOP", CRATES)] {
        let errors: Vec<_> = checked.report.errors().map(|it| it.instance.unwrap().0).collect();
        assert_eq!(errors, [1, 2]);
    }
}

#[test]
fn an_allowed_rule_gives_no_slips_either() {
    let shop = Shop::with(ALL).adjusted(|it| it.allow("crate.heavy"));
    assert_eq!(codes(&shop.check(SECOND, CRATES)), []);
}

#[test]
fn an_entity_that_was_left_out_is_a_slip_and_is_checked() {
    let checked = Shop::with(ALL).check(SECOND, "#1=TROLLEY(#9);#2=CRATE(-1.);");
    assert_eq!(codes(&checked), [Code::Dangling, Code::Slip, Code::Where]);
}

#[test]
fn a_correction_of_no_rule_is_an_error_in_the_errata() {
    let compilation = Loader::new()
        .text("shop.exp", "SCHEMA shop; ENTITY order; END_ENTITY; END_SCHEMA;")
        .errata_text("e.exp", "SCHEMA e; ENTITY order; WHERE wr9 : TRUE; END_ENTITY; END_SCHEMA;")
        .load()
        .unwrap();
    let error = compilation.errors().next().unwrap().render(&compilation.sources, false);
    assert!(error.contains("no rule with this label") && error.contains("e.exp"), "{error}");
    assert!(compilation.schema.is_none());
}

#[test]
fn both_profiles_give_the_reason_and_one_heeds_it() {
    use Severity::{Error, Warning};
    for (profile, minor) in [(Profile::Full, Error), (Profile::Exchange, Warning)] {
        let shop = Shop::with(ALL).adjusted(|it| it.profile(profile));
        let report = shop.check("SHOP", "#1=PROTOCOL(-1);#2=BOX(-1.);#3=CRATE(-1.);").report;
        let found: Vec<_> =
            report.findings.iter().map(|it| (it.severity(), it.tolerated)).collect();
        let boxes = Some("boxes are light");
        assert_eq!(found, [(minor, Some("nobody reads it")), (minor, boxes), (Error, None)]);
    }
}

#[test]
fn the_manual_has_a_row_for_each_erratum_and_each_tolerated_rule() {
    let quoted = |names: &[String]| format!("`{}`", names.join("`, `"));
    let catalog = Catalog::built_in();
    let errata = catalog.errata().iter().map(|it| {
        let names: Vec<_> = it.rules.iter().chain(&it.entity).cloned().collect();
        format!(
            "| {} | {} | {} | {} |",
            quoted(&names),
            it.editions.join(", "),
            it.reason,
            it.evidence
        )
    });
    let tolerated = catalog.tolerated().iter().map(|it| match &it.only_for[..] {
        [] => format!("| {} | {} |", quoted(&it.rules), it.reason),
        entities => format!("| {} on {} | {} |", quoted(&it.rules), quoted(entities), it.reason),
    });
    let rows: Vec<_> = errata.chain(tolerated).collect();
    let manual = include_str!("../../../docs/slips.md").lines();
    let listed: Vec<_> = manual.filter(|line| line.starts_with("| `")).collect();
    assert!(listed == rows, "docs/slips.md should have these rows:\n{}", rows.join("\n"));
}
