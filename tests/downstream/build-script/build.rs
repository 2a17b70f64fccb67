//! Several schemas, and one of them with each option.

use express_codegen::{Builder, Error};

fn main() -> Result<(), Error> {
    let shop = || Builder::new().file("../derive/shop.exp");
    shop().serde().kinds().conveniences().compile()?;
    shop().out_name("customers").only(["customer"]).compile()?;
    shop().out_name("rush").only(["rush_order"]).without_rules().kinds().compile()?;
    shop().out_name("unruly").without_rules().derive("serde::Serialize").compile()?;
    shop().out_name("house").rules_file("schemas/house_rules.exp").compile()?;
    Builder::new().file("schemas/old_shop.exp").out_name("old_shop").compile()?;
    express_codegen::compile("schemas/parts.exp")?;
    Builder::new().file("schemas/drawing.exp").include_dir("schemas/resources").compile()?;
    Builder::new().file("schemas/awkward.exp").serde().kinds().conveniences().compile()
}
