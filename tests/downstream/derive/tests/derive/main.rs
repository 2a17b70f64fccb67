//! `#[derive(StepEntity)]`, as a user meets it.
#![deny(warnings)]

mod by_name;
mod by_position;
mod declared;
mod editions;
mod errors;
mod numbers;
mod rules;

use std::process::Command;

use my_schemas::shop;
use step_runtime::{Model, Schema};

const ORDERS: &str = include_str!("../../orders.stp");

fn orders() -> Model {
    shop::parse(ORDERS).unwrap()
}

fn model(schema: &Schema, records: &str) -> Model {
    Model::parse(schema, format!("DATA; {records} ENDSEC;")).unwrap()
}

#[test]
fn the_shortest_program_runs() {
    let output = Command::new(env!("CARGO_BIN_EXE_downstream-derive")).output().unwrap();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap().lines().collect::<Vec<_>>(),
        [
            "#10: 2",
            "#11: 500",
            "#12: 7",
            "3 orders, valid: true",
            "12:1: error[where]: #11, a rush_order: order.small is broken"
        ]
    );
}
