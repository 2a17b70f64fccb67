use step_runtime::StepEntity;

#[derive(StepEntity)]
#[step(schema = "shop.exp")]
struct Ordre {}

#[derive(StepEntity)]
#[step(schema = "shop.exp")]
struct Order {
    quantty: i64,
    #[step(rename = "colour")]
    paint: String,
    price: f64,
    #[step(rename = "price")]
    cost: f64,
}

#[derive(Clone, Copy, PartialEq, StepEntity)]
#[step(schema = "shop.exp")]
enum Status {
    Open,
    Shiped,
}

#[derive(Clone, Copy, PartialEq, StepEntity)]
#[step(rename = "status", schema = "shop.exp")]
enum Short {
    Open,
}

#[derive(StepEntity)]
#[step(entiy = "order")]
struct Misspelt {}

#[derive(StepEntity)]
struct Pair(f64, f64);

#[derive(StepEntity)]
enum Mixed {
    Nothing,
    Length(f64),
}

#[derive(StepEntity)]
struct Generic<T> {
    value: T,
}

#[derive(StepEntity)]
#[step(entity = "order", schema = "shop.exp", schema = "old_shop.exp")]
struct InBothEditions {
    quantity: i64,
    price: f64,
}

#[derive(Clone, Copy, PartialEq, StepEntity)]
#[step(rename = "status", schema = "shop.exp", schema = "old_shop.exp")]
enum OnlyTheNewItems {
    Open,
    OnHold,
    Shipped,
}

#[derive(StepEntity)]
#[step(entity = "order", schema = "shop.exp", schema = "old_shop.exp")]
struct WrongInBoth {
    quantity: Vec<i64>,
}

fn main() {}
