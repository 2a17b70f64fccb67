//! The README's first screen shows what the commands really print.

use crate::sandbox::Sandbox;

const SCHEMA: &str = include_str!("../../../docs/shipment.exp");

/// The first block of code that is marked `language`.
fn block(language: &str) -> &'static str {
    let (_, rest) =
        include_str!("../../../README.md").split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

fn shipment() -> Sandbox {
    let file = include_str!("../../../docs/shipment.stp");
    Sandbox::new().file("docs/shipment.exp", SCHEMA).file("docs/shipment.stp", file)
}

#[test]
fn the_rust_is_generated_from_the_schema() {
    assert!(SCHEMA.contains(block("express")));
    let code = shipment().run("generate docs/shipment.exp -o -").exits(0).out;
    let dense = |text: &str| text.split_whitespace().collect::<String>();
    let code = dense(&code);
    let mut rest = code.as_str();
    for line in block("rust,ignore").lines().map(dense) {
        rest = rest.split_once(&line).expect(&line).1;
    }
}

#[test]
fn the_finding_is_printed() {
    let (command, finding) = block("console").split_once('\n').unwrap();
    shipment().run(command.strip_prefix("$ expressc ").unwrap()).exits(1).prints(finding);
}
