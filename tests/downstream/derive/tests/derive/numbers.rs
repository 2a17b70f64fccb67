//! Fields of each of Rust's number types.

use step_runtime::{Error, Id, Model, Schema, StepEntity};

use crate::{model, orders};

#[derive(Debug, Clone, Default, PartialEq, StepEntity)]
#[step(rule(ordered = "tiny <= large"))]
struct Counts {
    tiny: u8,
    small: Vec<i16>,
    large: u64,
    index: usize,
    wide: i128,
    ratio: f32,
}

#[test]
fn they_are_written_and_read_back() -> Result<(), Error> {
    let mut model = Model::new(&Schema::empty());
    let counts =
        Counts { tiny: 255, small: vec![-1], large: 1 << 62, index: 7, wide: -9, ratio: 0.1 };
    let stored = model.insert(counts.clone())?;
    let text = model.record(stored).unwrap().to_string();
    assert_eq!(text, "#1=COUNTS(255,(-1),4611686018427387904,7,-9,0.1);");
    assert_eq!(*model.get(stored)?, counts);
    assert!(model.validate_as::<Counts>().is_fully_valid());
    Ok(())
}

#[test]
fn a_value_that_does_not_fit_is_an_error_both_ways() {
    let refusal = |values: &str| {
        let model = model(&Schema::empty(), &format!("#1=COUNTS({values});"));
        model.find::<Counts>(Id(1)).unwrap_err().to_string()
    };
    assert_eq!(
        [refusal("256,(),0,0,0,0."), refusal("0,(),-1,0,0,0."), refusal("0,(),0,0,0,1.E39")],
        [
            "#1, attribute 1: expected an unsigned integer of 8 bits, found the integer 256",
            "#1, attribute 3: expected an unsigned integer, found the integer -1",
            "#1, attribute 6: expected a real that fits an f32, found the real 1.E39",
        ]
    );

    let mut model = Model::new(&Schema::empty());
    let error = model.insert(Counts { large: u64::MAX, ..Counts::default() }).unwrap_err();
    assert_eq!(error.to_string(), "a file cannot hold 18446744073709551615");
    assert!(model.insert(Counts { ratio: f32::INFINITY, ..Counts::default() }).is_err());
}

#[test]
fn they_are_checked_against_a_schema() -> Result<(), Error> {
    #[derive(StepEntity)]
    #[step(schema = "shop.exp")]
    struct Order {
        quantity: usize,
        price: f32,
    }
    let model = orders();
    let order = model.find::<Order>(Id(10))?;
    assert_eq!((order.quantity, order.price), (2, 1.5));
    Ok(())
}
