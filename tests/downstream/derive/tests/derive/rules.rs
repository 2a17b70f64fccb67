//! `rule(…)`.

use my_schemas::shop;
use step_runtime::Logical::{False, True, Unknown};
use step_runtime::{
    AccessError, Code, Id, Model, NotEvaluated, Ref, Report, Rules, Schema, StepEntity,
};

use crate::{ORDERS, model, orders};

#[derive(StepEntity)]
#[step(entity = "order", schema = "shop.exp")]
#[step(rule(
    small = "quantity < bulk",
    unsent = "state < shipped",
    cheap = "total < 100.0",
    direct = "referrers(buyer) = 0",
    no_gift = "NOT ('SHOP.GIFT_ORDER' IN TYPEOF(SELF))",
    in_cash = "NOT EXISTS(paid_by) OR ('SHOP.MONEY' IN TYPEOF(paid_by))",
    even = Self::is_even,
    by_ada = is_by_ada,
))]
struct Order {
    quantity: i64,
    buyer: Ref<shop::Customer>,
    state: shop::Status,
    paid_by: Option<shop::Payment>,
}

impl Order {
    fn is_even(&self) -> bool {
        self.quantity % 2 == 0
    }
}

fn is_by_ada(order: &Order, model: &Model) -> Result<bool, AccessError> {
    Ok(model.get(order.buyer)?.name == "Ada")
}

#[derive(StepEntity)]
#[step(rule(
    long = "(* it's long *) length > 2 * width -- a plank, not a tile",
    named = "(LENGTH(name) > 0) AND (name <> 'length')",
    holes = "SIZEOF(QUERY(hole <* holes | NOT ({0 < hole < length}))) = 0",
    huge = "length ** 400.0 > 0.0",
))]
struct Plank {
    name: Option<String>,
    length: f64,
    width: f64,
    holes: Vec<f64>,
}

fn summary(report: &Report) -> Vec<String> {
    let line = |it: &step_runtime::Finding| {
        format!("{} {} {}", it.instance.unwrap(), it.code, it.rule.as_deref().unwrap_or("-"))
    };
    report.findings.iter().map(line).collect()
}

#[test]
fn rules_use_all_that_the_schema_has() {
    let report = orders().validate_as::<Order>();
    assert_eq!(
        summary(&report),
        [
            "#11 where order.small",
            "#11 where order.cheap",
            "#11 where order.in_cash",
            "#12 where order.unsent",
            "#12 where order.direct",
            "#12 where order.no_gift",
            "#12 where order.even",
            "#12 where order.by_ada",
        ]
    );
    assert_eq!((report.instances, report.checked), (3, 3 * Order::RULES.len()));
    assert_eq!(report.findings[0].rule_text.as_deref(), Some("quantity < bulk"));
    assert_eq!(report.findings[0].position.unwrap().line, 12);
}

#[test]
fn rules_find_their_names_in_another_edition() {
    let records = "#1=CUSTOMER($); #2=CUSTOMER(#1); #3=ORDER(.OPEN.,200,#2);";
    let model = model(my_schemas::old_shop::schema(), records);
    assert_eq!(model.check(Id(3), Order::small), Ok(False));
    assert_eq!(model.check(Id(3), Order::unsent), Ok(True));
    assert_eq!(model.check(Id(3), Order::direct), Ok(False));
    assert!(model.check(Id(3), Order::cheap).is_err(), "this edition has no total");
}

#[test]
fn witnesses_are_named() {
    #[derive(StepEntity)]
    #[step(schema = "shop.exp", rule(thrifty = "SIZEOF(QUERY(o <* orders | o.total > 99.0)) = 0"))]
    struct Customer;
    let findings = orders().validate_as::<Customer>().findings;
    assert_eq!((findings.len(), &findings[0].witnesses[..]), (1, &[Id(11)][..]));
}

#[test]
fn one_rule_runs_on_one_instance() {
    let model = orders();
    assert_eq!(model.check(Id(10), Order::small), Ok(True));
    assert_eq!(model.find::<Order>(Id(11)).unwrap().check(Order::small), Ok(False));
    assert!(model.check(Id(1), Order::small).is_err(), "a customer is no order");
}

#[test]
fn one_rule_runs_on_a_value_unless_it_needs_more() {
    let model = orders();
    let order = Order {
        quantity: 100,
        buyer: Ref::new(Id(2)),
        state: shop::Status::OnHold,
        paid_by: Some(shop::Payment::Voucher("X".into())),
    };
    assert_eq!(model.check_value(&order, Order::small), Ok(False));
    assert_eq!(model.check_value(&order, Order::unsent), Ok(True));
    assert_eq!(model.check_value(&order, Order::direct), Ok(False));
    assert_eq!(model.check_value(&order, Order::in_cash), Ok(False));
    assert_eq!(model.check_value(&order, Order::cheap), Err(NotEvaluated::Unchecked));
}

#[test]
fn what_cannot_be_evaluated_is_reported() {
    let records = "#1=CUSTOMER('Ada',#1); #2=ORDER(#1,2,1.,.OPEN.,$,());
        #3=CUSTOMER(7,$); #4=ORDER(#3,2,1.,.OPEN.,$,()); #5=ORDER(#3,'two',1.,.SHIPPED.,$,());";
    assert_eq!(
        summary(&model(shop::schema(), records).validate_as::<Order>()),
        [
            "#2 not-evaluated order.direct",
            "#4 not-evaluated order.by_ada",
            "#5 type -",
            "#5 where order.unsent",
            "#5 not-evaluated order.even",
            "#5 not-evaluated order.by_ada",
        ]
    );
}

#[test]
fn a_rule_of_a_schema_does_not_pass_in_a_model_without_it() {
    let report = Model::parse(&Schema::empty(), ORDERS).unwrap().validate_as::<Order>();
    let small = report.findings.iter().find(|it| it.rule.as_deref() == Some("order.small"));
    assert_eq!(small.unwrap().code, Code::NotEvaluated);
}

#[test]
fn rules_without_a_schema_have_three_values() {
    let records = "#1=PLANK($,3.,1.,(1.,2.)); #2=PLANK('',2.,1.,(2.)); #3=PLANK('a',9.,1.,());";
    let model = model(&Schema::empty(), records);
    assert_eq!(model.check(Id(1), Plank::named), Ok(Unknown));
    assert_eq!(
        summary(&model.validate_as::<Plank>()),
        [
            "#2 where plank.long",
            "#2 where plank.named",
            "#2 where plank.holes",
            "#3 not-evaluated plank.huge"
        ]
    );
    let plank = Plank { name: Some("length".into()), length: 3.0, width: 1.0, holes: vec![] };
    assert_eq!(model.check_value(&plank, Plank::long), Ok(True));
    assert_eq!(model.check_value(&plank, Plank::named), Ok(False));
}

#[test]
fn rules_without_a_schema_run_on_a_model_with_one() {
    #[derive(StepEntity)]
    #[step(rule(small = "quantity < 100", paid = "EXISTS(paid_by) AND EXISTS(buyer)"))]
    struct Order {
        buyer: Id,
        quantity: i64,
        price: f64,
        state: shop::Status,
        paid_by: Option<shop::Payment>,
    }
    let report = orders().validate_as::<Order>();
    assert_eq!(summary(&report), ["#11 where order.small", "#12 where order.paid"]);
}

#[test]
fn a_rule_that_a_dangling_reference_stops_names_it() {
    #[derive(StepEntity)]
    #[step(rule(heavy = "mass > 1"))]
    struct Bolt {
        mass: f64,
        washers: Vec<Id>,
    }
    let report = model(&Schema::empty(), "#1=BOLT(2.,(#1,#9));").validate_as::<Bolt>();
    assert!(
        report.findings[0].message.ends_with(
            "bolt.heavy was not evaluated, as washers refers to #9, and there is no such instance"
        ),
        "{report}"
    );
}
