//! `--keep-going`, on each command that has it.

use crate::sandbox::Sandbox;

const SHOP: &str = "SCHEMA shop;
ENTITY order; quantity : INTEGER;
WHERE
  some : quantity > 0;
  few : quantity < < 9;
END_ENTITY;
END_SCHEMA;";

const COMMANDS: [&str; 3] = [
    "validate order.stp --schema slip.exp",
    "generate slip.exp -o shop.rs",
    "diff slip.exp other.exp",
];

fn shop() -> Sandbox {
    let sandbox = Sandbox::new().file("slip.exp", SHOP).file("other.exp", &SHOP.replace('9', "8"));
    sandbox.data("order.stp", "SHOP", "#1=ORDER(0);")
}

#[test]
fn the_error_names_the_flag_only_where_that_would_help() {
    for command in COMMANDS {
        shop().run(command).fails("--keep-going");
        let ran = shop().run(&command.replace("slip.exp", "faulty.exp")).exits(2);
        assert!(!ran.errors.contains("--keep-going"), "{}", ran.errors);
    }
}

#[test]
fn the_error_is_shown_and_the_job_is_done() {
    let [validated, generated, compared] =
        COMMANDS.map(|it| shop().run(&format!("{it} --keep-going")));
    for ran in [&validated, &generated, &compared] {
        assert!(ran.errors.contains("slip.exp:5:20"), "{}", ran.errors);
    }
    validated.exits(1).prints("order.some is broken").prints("order.few was not evaluated");
    generated.exits(0).prints("2 rules");
    compared.prints("order.few");
}
