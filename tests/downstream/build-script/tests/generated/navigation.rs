//! Finding and reading instances.

use my_schemas::drawing::{self, FrameExt};
use my_schemas::shop::{self, Customer, CustomerExt, Order, OrderExt, Payment, RushOrder};
use step_runtime::traits::Follow;
use step_runtime::{Computed, Derivable, Id, Instance, Logical, Model, Ref, Report};

use crate::{ORDERS, numbers, orders};

#[test]
fn an_entity_has_its_subtypes_and_complex_instances() {
    let model = orders();
    assert_eq!(numbers(model.refs::<Order>()), [10, 11, 12]);
    assert_eq!(model.all::<RushOrder>().map(|it| it.hours).collect::<Vec<_>>(), [12, 48]);
    let gift = model.find::<shop::GiftOrder>(Id(12)).unwrap();
    assert_eq!((&*gift.greeting, gift.quantity), ("Enjoy", 7));
    assert_eq!(gift.read_as::<RushOrder>().unwrap().hours, 48);
}

#[test]
fn references_and_selects_are_followed() {
    let model = orders();
    let ben = model.get(model.find::<Order>(Id(12)).unwrap().buyer).unwrap();
    assert_eq!(model.get(ben.referrer.unwrap()).unwrap().name, "Ada");
    let payments = model.all::<Order>().map(|order| match &order.paid_by {
        Some(Payment::Money(money)) => money.to_string(),
        Some(Payment::Voucher(code)) => code.to_string(),
        Some(Payment::Account(account)) => model.get(*account).unwrap().iban.clone(),
        None => "unpaid".to_owned(),
    });
    assert_eq!(payments.collect::<Vec<_>>(), ["3", "NL01", "unpaid"]);
}

#[test]
fn derived_and_inverse_attributes_are_methods() {
    let model = orders();
    assert_eq!(numbers(model.find::<Customer>(Id(1)).unwrap().orders()), [10, 11]);
    assert_eq!(model.find::<RushOrder>(Id(11)).unwrap().total(), Ok(Some(1000.0)));
}

#[test]
fn an_attribute_that_a_subtype_derives_has_a_value_either_way() {
    let model = drawing::parse("DATA; #1=DEFAULTFRAME(*,*); ENDSEC;").unwrap();
    let frame = model.find::<drawing::Frame>(Id(1)).unwrap();
    assert_eq!((frame.origin, frame.scale), (Derivable::Derived, 1.0));
    let Ok(Some(Computed::Built(origin))) = frame.origin() else { panic!("no origin was built") };
    assert_eq!(origin.coordinates, [0.0, 0.0]);
}

#[test]
fn users_are_found_by_type_or_all_together() {
    let model = orders();
    assert_eq!(numbers(model.users::<RushOrder>(Id(1))), [11]);
    assert_eq!(numbers(model.record(Id(1)).unwrap().users().map(|it| it.id())), [2, 10, 11]);
}

#[test]
fn casts_and_reads_are_checked() {
    let model = orders();
    let rush = model.cast::<RushOrder>(Id(11)).unwrap();
    assert_eq!(model.get(rush.upcast::<Order>()).unwrap().quantity, 500);
    assert_eq!(model.cast::<RushOrder>(Id(10)), None);
    let error = |id| model.find::<Order>(Id(id)).unwrap_err().to_string();
    assert_eq!(error(1), "#1 is a customer, not an order");
    assert_eq!(error(99), "there is no instance #99");
}

#[test]
fn one_rule_runs_alone() {
    let model = shop::parse(ORDERS.replace("#1,500", "#1,0").replace("#2,7", "#2,$")).unwrap();
    let verdicts = [10, 11, 12].map(|id| model.check(Id(id), Order::some).unwrap());
    assert_eq!(verdicts, [Logical::True, Logical::False, Logical::Unknown]);
    assert_eq!(model.evaluate(shop::FewAccounts::at_most_two), Ok(Logical::True));
    let report = model.validate();
    let finding = report.errors().next().unwrap();
    assert_eq!((finding.instance, finding.rule.as_deref()), (Some(Id(11)), Some("order.some")));
}

#[test]
fn a_model_is_shared_between_threads() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<(Model, Report, Ref<Order>, Instance<Order>)>();
    let model = orders();
    let sum = || model.all::<Order>().map(|it| it.total().unwrap().unwrap()).sum::<f64>();
    let sums = std::thread::scope(|scope| [0; 2].map(|_| scope.spawn(sum)).map(|it| it.join()));
    assert_eq!(sums.map(Result::unwrap), [1073.0; 2]);
}

#[test]
fn a_chain_of_references_is_one_expression() -> Result<(), step_runtime::Error> {
    let model = orders();
    let referrer = |id| {
        Ref::<Order>::new(Id(id)).follow(&model)?.buyer.follow(&model)?.referrer.follow(&model)
    };
    assert_eq!(referrer(12)?.unwrap().name, "Ada");
    assert!(referrer(10)?.is_none());

    let placed = model.find::<Customer>(Id(1))?.orders();
    assert_eq!(placed.follow(&model)?[1].quantity, 500);
    assert!([placed[0], Ref::new(Id(99))].follow(&model).is_err());
    Ok(())
}

#[test]
fn references_have_their_attributes() {
    let model = shop::parse(ORDERS.replace("#3=", "#4=MYSTERY(#1,#1);#3=")).unwrap();
    let shown = |it: step_runtime::Reference| {
        format!("{} {} {}", it.user.id(), it.attribute.unwrap_or("?"), it.target.id())
    };
    let record = |id| model.record(Id(id)).unwrap();
    assert_eq!(
        record(11).references().map(shown).collect::<Vec<_>>(),
        ["#11 buyer #1", "#11 paid_by #3"]
    );
    assert_eq!(
        record(1).uses().map(shown).collect::<Vec<_>>(),
        ["#2 referrer #1", "#4 ? #1", "#4 ? #1", "#10 buyer #1", "#11 buyer #1"]
    );
}

#[test]
fn users_are_found_through_one_attribute() {
    let model = orders();
    let through = |name| model.users_through::<RushOrder>(Id(1), name);
    assert_eq!(numbers(through("Buyer").unwrap()), [11]);
    assert_eq!(through("paid_by"), Ok(vec![]));
    assert_eq!(
        through("buyers").unwrap_err().to_string(),
        "rush_order has no explicit attribute `buyers`; did you mean `buyer`?"
    );
    assert!(through("total").is_err());
}
