use std::fs;

use crate::sandbox::{SHOP, Sandbox};

#[test]
fn a_file_and_standard_output_get_the_same_code() {
    let sandbox = Sandbox::new();
    sandbox.run("generate shop.exp -o shop.rs").exits(0).prints("shop.rs: 2 entities");
    let code = fs::read_to_string(sandbox.path("shop.rs")).unwrap();
    assert!(code.contains("pub struct Order"));
    assert_eq!(sandbox.run("generate shop.exp -o -").exits(0).out, code);
    assert_eq!(sandbox.run("generate shop.exp -o - --format json").summaries("code"), [code]);
}

#[test]
fn a_package_is_named_after_its_folder() {
    let sandbox = Sandbox::new().file("local/Cargo.toml", "");
    sandbox.run("generate shop.exp --crate orders --runtime-path local").exits(0);
    let manifest = fs::read_to_string(sandbox.path("orders/Cargo.toml")).unwrap();
    assert!(manifest.contains("\"orders\"") && manifest.contains("local"), "{manifest}");
    assert!(sandbox.path("orders/examples/validate.rs").is_file());
}

#[test]
fn only_a_package_with_explanations_depends_on_more_than_the_runtime() {
    let sandbox = Sandbox::new();
    let dependencies = |flags: &str| {
        sandbox.run(&format!("generate shop.exp --crate shop {flags}")).exits(0);
        let manifest = fs::read_to_string(sandbox.path("shop/Cargo.toml")).unwrap();
        let lines = manifest.lines().skip_while(|&line| line != "[dependencies]").skip(1);
        lines.map_while(|line| Some(line.split_once(' ')?.0.to_owned())).collect::<Vec<_>>()
    };
    assert_eq!(dependencies("--explanations"), ["step-explain", "step-runtime"]);
    assert_eq!(dependencies("--full-api"), ["step-runtime"]);
    assert!(!sandbox.path("shop/src/explanations.rs").exists());
}

#[test]
fn options_reach_the_generator() {
    let rule = "RULE none FOR (order); WHERE SIZEOF(order) = 0; END_RULE;";
    let sandbox = Sandbox::new().file("mine.exp", rule);
    let run = |options| sandbox.run(&format!("generate shop.exp -o - --format json {options}"));
    assert_eq!(run("--only shelf").summaries("entities"), [1]);
    assert_eq!(run("--only shelf,order").summaries("entities"), [2]);
    assert_eq!(run("").summaries("rules"), [2]);
    assert_eq!(run("--rules mine.exp").summaries("rules"), [3]);
    assert_eq!(run("--no-rules").summaries("rules"), [0]);
    run("--serde --derive my::Trait").prints("Serialize").prints("my::Trait");
    assert_eq!(run("--only-with-subtypes shelf").summaries("entities"), [1]);
    run("--kinds --conveniences").prints("pub mod kinds").prints("pub fn new(");
    let full = run("--full-api").prints("pub mod kinds").prints("pub fn new(");
    full.prints("pub struct OrderRules").prints("pub mod typed");
    assert!(!run("--kinds --conveniences").out.contains("OrderRules"));
    run("--only shelv").fails("did you mean `shelf`?");
}

#[test]
fn a_failure_leaves_the_old_output() {
    let sandbox = Sandbox::new().file("old.rs", "// old");
    sandbox.run("generate faulty.exp -o old.rs").fails("faulty.exp:3:10");
    sandbox.run("generate shop.exp -o old.rs/new.rs").fails("cannot write");
    assert_eq!(fs::read_to_string(sandbox.path("old.rs")).unwrap(), "// old");
}

#[test]
fn there_is_one_destination() {
    let sandbox = Sandbox::new();
    sandbox.run("generate shop.exp").fails("required");
    sandbox.run("generate shop.exp -o a.rs --crate a").fails("cannot be used with");
    sandbox.run("generate shop.exp -o a.rs --runtime-path .").fails("cannot be used with");
}

#[test]
fn no_input_is_written_over() {
    let sandbox = Sandbox::new()
        .file("top.exp", "SCHEMA top; USE FROM shop; END_SCHEMA;")
        .file("lib/shop.exp", SHOP)
        .file("mine.exp", "RULE none FOR (order); WHERE SIZEOF(order) = 0; END_RULE;")
        .file("other.rs", "fn main() {}");
    let run = |file| sandbox.run(&format!("generate top.exp -I lib --rules mine.exp -o {file}"));
    for file in ["top.exp", "./lib/../top.exp", "new/../top.exp", "lib/shop.exp", "mine.exp"] {
        run(file).fails("one of the files read");
    }
    run("other.rs").exits(0);
    run("other.rs").exits(0);
}

#[test]
fn only_a_generated_package_is_written_over() {
    let sandbox = Sandbox::new().file("shop.exp", SHOP).file("Cargo.toml", "# mine");
    sandbox.run("generate shop.exp --crate .").fails("a package that expressc did not write");
    assert_eq!(std::fs::read_to_string(sandbox.path("Cargo.toml")).unwrap(), "# mine");
    assert!(!sandbox.path("src").exists());
    for _ in 0..2 {
        sandbox.run("generate shop.exp --crate shop").exits(0);
    }
}
