//! Generated code, as a user meets it.

mod closures;
mod deleting;
mod divided;
mod editing;
mod explanations;
mod kinds;
mod losses;
mod names;
mod navigation;
mod options;
mod random_edits;
mod script;
mod typed_functions;
mod typed_rules;
mod writing;

use my_schemas::shop;
use step_runtime::{Id, Model, Report};

const ORDERS: &str = include_str!("../../../derive/orders.stp");

fn orders() -> Model {
    shop::parse(ORDERS).unwrap()
}

fn numbers(ids: impl IntoIterator<Item = impl Into<Id>>) -> Vec<u64> {
    ids.into_iter().map(|id| id.into().0).collect()
}

fn text(model: &Model, id: impl Into<Id>) -> String {
    model.record(id).unwrap().to_string()
}

fn broken(report: &Report) -> Vec<&str> {
    report.errors().map(|it| it.rule.as_deref().unwrap_or(it.code.as_str())).collect()
}
