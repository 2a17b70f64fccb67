use step_runtime::{Id, StepEntity};

#[derive(StepEntity)]
#[step(schema = "shop.exp")]
#[step(rule(name = "quantty < 100"))]
#[step(rule(syntax = "quantity <"))]
#[step(rule(no_logical = "quantity + 1"))]
#[step(rule(mismatch = "quantity < 'many'"))]
#[step(rule(attribute = "buyer.nmae <> ''"))]
#[step(rule(item = "state <> shiped"))]
#[step(rule(type_name = "'SHOP.RUSH_ODER' IN TYPEOF(SELF)"))]
struct Order {
    quantity: i64,
}

#[derive(StepEntity)]
struct Metres(f64);

#[derive(StepEntity)]
#[step(rule(name = "cuont > 0"))]
#[step(rule(no_logical = "count + 1"))]
#[step(rule(mismatch = "count = 'one'"))]
#[step(rule(opaque = "height > 0.0"))]
#[step(rule(attribute = "owner.name <> ''"))]
#[step(rule(type_of = "'SHOP.CUSTOMER' IN TYPEOF(owner)"))]
#[step(rule(this = "SELF.count > 0"))]
#[step(rule(rust = no_verdict))]
struct Shelf {
    count: i64,
    height: Metres,
    owner: Id,
}

fn no_verdict(shelf: &Shelf) -> i64 {
    shelf.count
}

fn main() {}
