//! Several schemas, and one of them with each option.

use std::env;
use std::path::PathBuf;

use express_codegen::{Builder, Error};

fn main() -> Result<(), Error> {
    let shop = || Builder::new().file("../derive/shop.exp");
    shop().serde().full_api().compile()?;
    shop().out_name("customers").only(["customer"]).compile()?;
    shop().out_name("rush").only(["rush_order"]).without_rules().full_api().compile()?;
    shop().out_name("unruly").without_rules().derive("serde::Serialize").compile()?;
    shop().out_name("house").rules_file("schemas/house_rules.exp").explanations().compile()?;
    Builder::new().file("schemas/old_shop.exp").out_name("old_shop").compile()?;
    express_codegen::compile("schemas/parts.exp")?;
    Builder::new().file("schemas/drawing.exp").include_dir("schemas/resources").compile()?;
    Builder::new().file("schemas/kitchen.exp").full_api().compile()?;
    express_codegen::compile("schemas/workshop.exp")?;
    Builder::new().file("schemas/vectors.exp").full_api().explanations().compile()?;
    Builder::new().file("schemas/awkward.exp").serde().full_api().compile()?;

    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or(Error::NoOutDir)?).join("divided");
    Builder::new().text("long.exp", long_schema()).full_api().generate()?.write_folder(folder)
}

/// A schema whose entities and functions are too long for one file each. The parts would be named
/// after words that mean something else in Rust, or in the generated code.
fn long_schema() -> String {
    // A remark is the cheapest way to many lines.
    let remark = format!("(* {} *)", "More.\n".repeat(700));
    let declarations = ["attr", "item", "mod", "self", "type"].map(|word| {
        format!(
            "{remark} ENTITY {word}_holder; next : OPTIONAL type_holder; state : door;
             WHERE wr1 : {word}_is_open(SELF); END_ENTITY;
             {remark} FUNCTION {word}_is_open(it : {word}_holder) : LOGICAL;
               RETURN (is_open(it.state) AND (it.state <> shut));
             END_FUNCTION;"
        )
    });
    format!(
        "SCHEMA long; TYPE door = ENUMERATION OF (open, shut); END_TYPE; {}
         FUNCTION is_open(state : door) : LOGICAL; RETURN (state = open); END_FUNCTION; END_SCHEMA;",
        declarations.join("\n")
    )
}
