//! The shortest use of both a build script and the derive.

mod shop {
    step_runtime::include_schema!("shop");
}

#[derive(step_runtime::StepEntity)]
#[step(entity = "order", schema = "shop.exp", rule(small = "quantity < 100"))]
struct Quantity {
    quantity: i64,
}

fn main() -> Result<(), step_runtime::Error> {
    let model = shop::read("orders.stp")?;
    for order in model.all::<shop::Order>() {
        println!("{}: {}", order.id(), order.quantity);
    }
    let valid = model.validate().is_valid();
    let count = model.all::<Quantity>().count();
    println!("{count} orders, valid: {valid}");
    print!("{}", model.validate_as::<Quantity>());
    Ok(())
}
