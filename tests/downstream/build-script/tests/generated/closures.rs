//! Rules in Rust, in the same report as the schema's.

use std::num::NonZeroUsize;

use my_schemas::old_shop;
use my_schemas::shop::{self, Customer, Order, OrderExt};
use step_runtime::{AccessError, Code, Error, Id, Instance, Logical, Model, Options};

use crate::{ORDERS, broken, orders};

fn options() -> Options {
    let without_orders = |model: &Model| {
        let customers = model.read_all::<Customer>()?;
        let idle = customers.iter().filter(|it| shop::CustomerExt::orders(*it).len() < 2);
        Ok::<_, AccessError>(idle.map(Instance::to_ref).collect::<Vec<_>>())
    };
    Options::new()
        .rule("order.is_tagged", |order: &Instance<Order>| !order.tags.is_empty())
        .rule("order.is_small", |order: &Instance<Order>| order.total().map(|it| it < Some(50.0)))
        .model_rule("customers_return", without_orders)
}

#[test]
fn closures_report_beside_the_rules_of_the_schema() -> Result<(), Error> {
    let model = shop::parse(ORDERS.replace("#1,500", "#1,-1"))?;
    let report = model.validate_with(&options())?;
    assert_eq!(
        report.to_string(),
        "12:1: error[where]: #11, a rush_order: order.some is broken\n\
         12:1: error[where]: #11, a rush_order: order.is_tagged is broken\n\
         13:1: error[where]: #12, a gift_order & rush_order: order.is_small is broken\n\
         9:1: error[global]: customers_return is broken by #2, a customer\n"
    );
    assert_eq!(report.checked, model.validate().checked + 3 + 3 + 1);
    Ok(())
}

#[test]
fn allow_knows_their_names() -> Result<(), Error> {
    let run = |name| orders().validate_with(&options().allow(name));
    assert_eq!(broken(&run("ORDER.IS_SMALL")?), ["order.is_tagged", "customers_return"]);
    assert_eq!(broken(&run("order")?), ["customers_return"]);
    assert_eq!(run("customer_return").unwrap_err().suggestion.unwrap(), "customers_return");
    assert!(orders().validate_with(&options().form_only(true))?.is_valid());
    Ok(())
}

#[test]
fn a_closure_that_cannot_run_does_not_pass() -> Result<(), Error> {
    let options = Options::new()
        .rule("unknown", |_: &Instance<Customer>| Logical::Unknown)
        .rule("fails", |_: &Instance<shop::Account>| Err::<bool, _>("the bank is closed"))
        .rule("foreign", |_: &Instance<old_shop::Order>| true);
    let model = shop::parse("DATA; #1=CUSTOMER('A',$); #2=CUSTOMER($,$); #3=ACCOUNT(''); ENDSEC;")?;
    let report = model.validate_with(&options)?;
    let unevaluated = report.errors().filter(|it| it.code == Code::NotEvaluated);
    assert_eq!(
        unevaluated.map(|it| &*it.message).collect::<Vec<_>>(),
        [
            "#2, a customer: unknown was not evaluated, as #2, attribute name: expected a string, found $",
            "#3, an account: fails was not evaluated, as the bank is closed",
            "foreign was not evaluated, as this order is generated from shop, but the model is of \
             another module's shop",
        ]
    );
    Ok(())
}

#[test]
fn they_run_on_one_instance_and_on_a_struct() -> Result<(), Error> {
    let mut model = orders();
    let order = model.find::<Order>(Id(11))?;
    assert_eq!(broken(&order.validate_with(&options())?), ["order.is_tagged", "order.is_small"]);
    let order = Order { quantity: 1, ..order.into_inner() };
    assert_eq!(broken(&model.validate_value_with(&order, &options())?), ["order.is_tagged"]);
    Ok(())
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() -> Result<(), Error> {
    let records: String = (1..=5000).map(|id| format!("#{id}=CUSTOMER('{id}',$);\n")).collect();
    let model = shop::parse(format!("DATA;\n{records}ENDSEC;"))?;
    let lacks = |digit| move |it: &Instance<Customer>| !it.name.ends_with(digit);
    let options = Options::new().rule("a", lacks("7")).rule("b", lacks("77"));
    let report = model.validate_with(&options)?;
    assert_eq!(report.errors().count(), 500 + 50);
    assert_eq!(report, model.validate_with(&options.jobs(NonZeroUsize::MIN))?);
    Ok(())
}
