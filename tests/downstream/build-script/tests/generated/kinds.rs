//! Enums of subtypes, selects, and the conveniences.

use my_schemas::shop::kinds::OrderKind;
use my_schemas::shop::{self, Customer, Label, Money, Order, Payment, RushOrder, Status, Voucher};
use my_schemas::{awkward, rush_orders};
use step_runtime::traits::Select;
use step_runtime::{Id, Number, Ref};

use crate::{ORDERS, orders, text};

fn to<T>(id: u64) -> Ref<T> {
    Ref::new(Id(id))
}

#[test]
fn a_kind_is_one_subtype_several_or_none() {
    let model = orders();
    let kind = |id| model.kind(to::<Order>(id));
    assert_eq!(kind(10), Ok(OrderKind::Other(to(10))));
    assert_eq!(kind(11), Ok(OrderKind::RushOrder(to(11))));
    let both = vec![OrderKind::RushOrder(to(12)), OrderKind::GiftOrder(to(12))];
    assert_eq!(kind(12), Ok(OrderKind::Several(both)));
    assert_eq!(kind(1).unwrap_err().to_string(), "#1 is a customer, not an order");
}

#[test]
fn a_subset_has_the_kinds_that_it_generates() {
    use rush_orders::kinds::OrderKind::{Other, RushOrder};
    let model = rush_orders::parse(ORDERS.replace("#10=ORDER", "#10=STANDING_ORDER")).unwrap();
    // The match has no wildcard, so the enum has just these variants.
    let is_rush = model.refs::<rush_orders::Order>().map(|it| match model.kind(it).unwrap() {
        RushOrder(_) => true,
        Other(_) => false,
    });
    assert_eq!(is_rush.collect::<Vec<_>>(), [false, true, true]);
}

#[test]
fn a_combination_that_the_schema_forbids_has_no_kind() {
    let model =
        awkward::parse("DATA; #1=REF(); #2=(LEFT()REF()RIGHT()); #3=LEFT(); ENDSEC;").unwrap();
    let kind = |id| model.kind(to::<awkward::Ref>(id)).map_err(|error| error.to_string());
    assert_eq!(kind(1).unwrap_err(), "#1: a ref is abstract, and needs a subtype");
    assert_eq!(kind(2).unwrap_err(), "#2: a ref cannot be all of left, right");
    assert_eq!(kind(3), Ok(awkward::kinds::RefKind::Left(to(3))));
}

#[test]
fn the_schemas_own_names_come_first() {
    use awkward::kinds::BoxKind;
    let mut model = awkward::parse("DATA; #1=BOX(); #2=OTHER(); ENDSEC;").unwrap();
    let several = model.insert(awkward::Several::new_(awkward::Value(1.0))).unwrap();
    let kinds = [to(1), to(2), several.upcast()].map(|it| model.kind::<awkward::Box>(it).unwrap());
    assert_eq!(kinds, [BoxKind::Other_(to(1)), BoxKind::Other(to(2)), BoxKind::Several(several)]);
}

#[test]
fn a_select_is_read_without_a_match() {
    let payments: [Payment; 3] = [Money(2.5).into(), Voucher::from("X1").into(), to(3).into()];
    assert_eq!(payments.each_ref().map(Select::type_name), ["money", "voucher", "account"]);
    assert_eq!(payments.each_ref().map(Select::to_f64), [Some(2.5), None, None]);
    assert_eq!(payments.each_ref().map(Select::to_text), [None, Some("X1".into()), None]);
    assert_eq!(payments.each_ref().map(Select::to_id), [None, None, Some(Id(3))]);
    assert_eq!(payments.each_ref().map(Payment::to_string), ["2.5", "X1", "#3"]);
}

#[test]
fn small_types_print_parse_and_compare() {
    assert_eq!(format!("{:>8}", Status::OnHold), " ON_HOLD");
    assert_eq!(("on_hold".parse(), "2.5".parse()), (Ok(Status::OnHold), Ok(Money(2.5))));
    assert_eq!(
        "lost".parse::<Status>().unwrap_err().to_string(),
        "expected a status, found 'lost'"
    );
    assert!("dear".parse::<Money>().is_err() && "#".parse::<Id>().is_err());
    assert_eq!(["#7", "7"].map(str::parse), [Ok(Id(7)), Ok(Id(7))]);
    assert_eq!(["2", "2."].map(str::parse), [Ok(Number::Integer(2)), Ok(Number::Real(2.0))]);

    let name: Label = "Ada".parse().unwrap();
    assert_eq!([name == "Ada", "Ada" == name, name == *"Ada", *"Ben" != name], [true; 4]);
}

#[test]
fn a_constructor_takes_the_required_attributes() {
    let mut model = shop::new_model();
    let ada = model.insert(Customer::new("Ada")).unwrap();
    let rush =
        model.insert(RushOrder::new(ada, 2, 1.5, Status::Open, step_runtime::list![], 6)).unwrap();
    assert_eq!(text(&model, rush), "#2=RUSH_ORDER(#1,2,1.5,.OPEN.,$,(),6);");
    assert_eq!(Ref::<Order>::from(&model.get(rush).unwrap()), rush.upcast());
}
