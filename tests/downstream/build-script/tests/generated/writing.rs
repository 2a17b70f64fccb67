//! Constructors and setters that convert, the builder, and attributes as constants.

use std::time::SystemTime;

use my_schemas::kitchen::{
    self, Apple, Dish, Food, Fruit, Grain, Grams, Heat, Ingredient, Portions, ServedDish, Tool,
};
use my_schemas::shop::{self, Account, Customer, Order, RushOrder, StandingOrder, Status};
use step_runtime::convert::IntoValue;
use step_runtime::{
    AccessError, Code, Complex, DeleteOptions, EditError, Error, HeaderField, Id, Model, Ref,
    Unset, list,
};

use crate::{numbers, orders, text};

/// A model with the apple `#1`, the grain `#2` and the tool `#3`.
fn pantry() -> (Model, Ref<Apple>, Ref<Grain>, Ref<Tool>) {
    let m = kitchen::new_model().into_builder();
    let (apple, grain, tool) = (m.add(Apple::new("a")), m.add(Grain::new("g")), m.add(Tool::new()));
    (m.finish().unwrap(), apple, grain, tool)
}

#[test]
fn subtypes_and_plain_values_go_in_at_any_depth() -> Result<(), Error> {
    let (mut model, apple, grain, tool) = pantry();
    let layers = (1..=2).map(|count| vec![f64::from(count); count as usize]);
    let dish = Dish::new(&model.get(apple)?, layers, list![grain, tool, Grams(2.0)])
        .with_side(grain)
        .with_topping(Portions::from(vec![Grams(1.0)]))
        .with_sizes([0.5, 1.5])
        .with_notes(["hot", "sweet"].iter())
        .with_slots([Some(apple), None])
        .with_oven_(Heat::Low);
    let dish = model.insert(dish)?;
    assert_eq!(
        text(&model, dish),
        "#4=DISH(#1,((1.),(2.,2.)),(#2,#3,GRAMS(2.)),#2,PORTIONS((1.)),(0.5,1.5),('hot','sweet'),\
         (#1,$),.LOW.,$);"
    );
    Ok(())
}

#[test]
fn a_select_gets_the_variant_that_reading_gives() -> Result<(), Error> {
    let (mut model, apple, grain, _) = pantry();
    let pear = model.insert(Fruit::new("p"))?;
    let dish = Dish::new(apple, list![], list![apple, &pear, grain]);
    let [as_apple, as_food] = [Ingredient::Apple(apple), Ingredient::Food(pear.upcast())];
    assert_eq!(dish.ingredients[..2], [as_apple, as_food]);
    let stored = model.insert(dish.clone())?;
    assert_eq!(*model.get(stored)?, dish);
    Ok(())
}

#[test]
fn a_setter_takes_an_option_and_can_unset() {
    let (_, apple, grain, _) = pantry();
    let dish = Dish::new(apple, list![], list![]).with_side(Some(grain)).with_topping(Some(apple));
    assert_eq!((dish.side, &dish.topping), (Some(grain.upcast()), &Some(Ingredient::Apple(apple))));

    let mut dish = dish.with_side(Unset).with_topping(None::<Ref<Tool>>);
    assert_eq!((dish.side, &dish.topping), (None, &None));
    dish.side = apple.into_value();
    assert_eq!(dish.side, Some(Ref::<Food>::new(Id(1))));
}

#[test]
fn a_part_converts_its_arguments_too() -> Result<(), Error> {
    let (model, apple, grain, _) = pantry();
    let m = model.into_builder();
    let dish = Complex::new(Dish::new(grain, list![], list![]));
    let dish = m.add(dish.and(ServedDish::part([apple], "warm", Some([grain]))));
    assert_eq!(
        text(&m.finish()?, dish),
        "#4=SERVED_DISH(#2,(),(),$,$,$,$,$,$,$,(#1),'warm',(#2));"
    );
    Ok(())
}

#[test]
fn each_refusal_comes_once_with_its_record_and_its_line() {
    let m = shop::new_model().into_builder();
    let order = |buyer: Ref<Customer>, price| Order::new(buyer, 1, price, Status::Open, ["t"]);
    let (lost, line) =
        (m.add(Customer::new("Ada").with_referrer(Ref::<Customer>::new(Id(99)))), line!());
    m.add(order(lost, 1.0));
    m.add(order(lost, f64::NAN));
    m.add(Complex::new(order(lost, 1.0)).and(RushOrder::part(1)).and(StandingOrder::part()));
    m.add(Tool::new());

    let error = m.finish().unwrap_err();
    let refusals = error.refusals.iter().map(|it| match it.error {
        EditError::Illegal { code, .. } => (code, &*it.record),
        _ => panic!("{it}"),
    });
    assert_eq!(
        refusals.collect::<Vec<_>>(),
        [
            (Code::Dangling, "#1=CUSTOMER('Ada',#99)"),
            (Code::Type, "#3=ORDER(#1,1,NaN,.OPEN.,$,('t'))"),
            (Code::Complex, "#4=(ORDER(#1,1,1.,.OPEN.,$,('t'))RUSH_ORDER(1)STANDING_ORDER())"),
            (Code::UnknownEntity, "#5=TOOL(…)"),
        ]
    );
    let first = error.refusals[0].location;
    assert!(first.file() == file!() && first.line().abs_diff(line) <= 1, "{first}");
    let opening =
        format!("the model refused 4 instances:\n{first}: there is no instance #99\n  #1=CUSTOMER");
    assert!(error.to_string().starts_with(&opening), "{error}");
}

#[test]
fn an_attribute_is_a_constant() -> Result<(), Error> {
    let model = orders();
    let (ada, account) = (Ref::<Customer>::new(Id(1)), Ref::<Account>::new(Id(3)));
    assert_eq!(numbers(model.used_in(ada, Order::BUYER)?), [10, 11]);
    assert_eq!(numbers(model.used_in(ada, RushOrder::BUYER)?), [11]);
    assert_eq!(numbers(model.used_in(ada, Customer::REFERRER)?), [2]);
    assert_eq!(numbers(model.used_in(account, Order::PAID_BY)?), [11]);

    let foreign = model.used_in(Ref::<Tool>::new(Id(1)), Dish::KEY_);
    assert!(matches!(foreign, Err(AccessError::OtherSchema { .. })));
    Ok(())
}

#[test]
fn typed_delete_options_do_what_their_names_do() -> Result<(), Error> {
    let deleted = |options: DeleteOptions| orders().delete_with([Id(11)], &options).map(numbers);
    assert_eq!(deleted(DeleteOptions::new())?, [3, 11]);
    assert_eq!(deleted(DeleteOptions::new().keep_all::<Account>())?, [11]);

    let of_account = |options: DeleteOptions| orders().delete_with([Id(3)], &options).map(numbers);
    assert_eq!(of_account(DeleteOptions::new())?, [3]);
    assert_eq!(of_account(DeleteOptions::new().weak_role(Order::PAID_BY))?, [3, 11]);
    assert!(deleted(DeleteOptions::new().keep_all::<Tool>()).is_err());
    Ok(())
}

#[test]
fn a_header_is_filled_in_one_call_and_has_no_time_otherwise() -> Result<(), Error> {
    let (mut model, ..) = pantry();
    assert_eq!(model.header().get(HeaderField::TimeStamp), [""]);

    let before_1970 = SystemTime::UNIX_EPOCH - std::time::Duration::from_secs(1);
    model.header_mut().fill("it's.stp", "Zoë", "Acme", before_1970);
    let again = kitchen::parse(model.to_bytes()?)?;
    assert_eq!(again.validate().findings, []);
    let fields = [HeaderField::Name, HeaderField::Author, HeaderField::TimeStamp];
    assert_eq!(
        fields.map(|it| again.header().get(it)[0]),
        ["it's.stp", "Zoë", "1970-01-01T00:00:00Z"]
    );
    Ok(())
}
