use my_schemas::shop;
use step_runtime::{Ref, StepEntity};

#[derive(Clone, Copy, PartialEq, StepEntity)]
enum Colour {
    Red,
}

#[derive(StepEntity)]
#[step(schema = "shop.exp")]
struct Order {
    buyer: Ref<shop::Account>,
    quantity: Option<i64>,
    price: String,
    state: Colour,
    paid_by: shop::Payment,
    tags: Vec<shop::Status>,
}

#[derive(StepEntity)]
#[step(schema = "shop.exp")]
struct Customer {
    referrer: Option<Ref<Order>>,
    orders: Vec<Ref<shop::RushOrder>>,
}

#[derive(StepEntity)]
#[step(schema = "shop.exp")]
enum Payment {
    Money(i64),
    Vouchers(String),
    Customer(Ref<Customer>),
}

#[derive(StepEntity)]
enum Nested {
    Inner(Payment),
}

#[derive(StepEntity)]
struct Letter {
    initial: char,
}

fn main() {}
