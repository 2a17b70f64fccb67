use step_runtime::{Id, Ref, StepEntity, schema};

#[derive(StepEntity)]
struct Unlisted {}

type Alias = f64;

#[derive(StepEntity)]
struct Fields {
    other: Ref<Unlisted>,
    size: Alias,
    any: Id,
    #[step(set)]
    single: f64,
    gaps: Vec<Option<f64>>,
}

#[derive(StepEntity)]
struct Reserved {
    r#type: f64,
}

#[derive(StepEntity)]
#[step(in_schema, rule(misspelt = "wieght > 0"), unique(pair = [weight, colour]))]
struct Crate {
    weight: f64,
}

#[derive(StepEntity)]
#[step(subtype_of = Crate)]
struct Forgetful {
    lid: bool,
}

#[derive(StepEntity)]
struct Late {
    lid: bool,
    #[step(flatten)]
    base: Crate,
}

#[derive(StepEntity)]
struct Bounded {
    #[step(bounds = 1..3)]
    sizes: Vec<f64>,
}

#[derive(StepEntity)]
#[step(schema = "shop.exp")]
struct Customer {
    #[step(unique)]
    name: String,
}

#[derive(StepEntity)]
#[step(schema = "shop.exp", subtype_of = Customer)]
struct RushOrder {}

fn main() {
    schema!(a: Fields);
    schema!(b: Reserved);
    schema!(c: Crate);
    schema!(d: Crate, Forgetful);
}
