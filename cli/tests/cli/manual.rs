//! The manual's first page on checking shows what the command really prints.

use crate::sandbox::Sandbox;

const SCHEMA: &str = include_str!("../../../docs/shipment.exp");

/// The first block of code that is marked `language`.
fn block(language: &str) -> &'static str {
    let (_, rest) =
        include_str!("../../../docs/checking.md").split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

fn shipment() -> Sandbox {
    let file = include_str!("../../../docs/shipment.stp");
    Sandbox::new().file("docs/shipment.exp", SCHEMA).file("docs/shipment.stp", file)
}

#[test]
fn the_express_is_from_the_schema() {
    assert!(SCHEMA.contains(block("express")));
}

#[test]
fn the_finding_is_printed() {
    let (command, finding) = block("console").split_once('\n').unwrap();
    shipment().run(command.strip_prefix("$ expressc ").unwrap()).exits(1).prints(finding);
}

/// The Rust beside it is a doctest in `tests/downstream/derive`.
#[test]
fn the_readme_quotes_the_bundled_schema() {
    let (_, rest) = include_str!("../../../README.md").split_once("```express\n").unwrap();
    let (start, _) = rest.split_once(" …").unwrap();
    assert!(include_str!("../../../schemas/ifc_draughting.exp").contains(start));
}
