//! Making, changing and saving models.

use my_schemas::drawing;
use my_schemas::shop::{
    self, Customer, CustomerExt, GiftOrder, Money, Order, OrderExt, RushOrder, StandingOrder,
    Status,
};
use step_runtime::{Code, Complex, EditError, Id, Model, Ref};

use crate::{broken, numbers, orders, text};

fn order(buyer: Ref<Customer>) -> Order {
    let (price, state) = (Money(2.5), Status::Open);
    Order { buyer, quantity: 2, price, state, paid_by: None, tags: vec!["é".into()] }
}

#[test]
fn a_model_is_made_from_nothing_and_saved() {
    let mut model = shop::new_model();
    let ada = model.insert(Customer { name: "Ada".into(), referrer: None }).unwrap();
    let first = model.insert(order(ada)).unwrap();
    assert_eq!(text(&model, first), r"#2=ORDER(#1,2,2.5,.OPEN.,$,('\X2\00E9\X0\'));");

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new.stp");
    model.save(&path).unwrap();
    let again = shop::read(&path).unwrap();
    assert_eq!(again.validate().findings, []);
    assert_eq!(*again.get(first).unwrap(), order(ada));
    assert_eq!(again.to_bytes().unwrap(), std::fs::read(&path).unwrap());
}

#[test]
fn parts_make_the_mapping_that_their_entities_need() {
    let mut model = orders();
    let plain = || Complex::new(Order { tags: vec![], ..order(Ref::new(Id(1))) });
    let both = plain().and(RushOrder::part(6)).and(GiftOrder::part("Hi"));
    let both = model.insert_complex(both).unwrap();
    let one = model.insert_complex(plain().and(RushOrder::part(6))).unwrap();
    assert_eq!(
        text(&model, both),
        "#13=(GIFT_ORDER('Hi')ORDER(#1,2,2.5,.OPEN.,$,())RUSH_ORDER(6));"
    );
    assert_eq!(text(&model, one), "#14=RUSH_ORDER(#1,2,2.5,.OPEN.,$,(),6);");
}

#[test]
fn a_derived_slot_is_written_as_a_star() {
    let mut model = drawing::new_model();
    let frame = model.insert(drawing::DefaultFrame {}).unwrap();
    assert_eq!(text(&model, frame), "#1=DEFAULTFRAME(*,*);");
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut model = orders();
    let before = model.to_bytes().unwrap();
    let (ada, first) = (Ref::new(Id(1)), Ref::<Order>::new(Id(10)));
    let exclusive = Complex::new(order(ada)).and(RushOrder::part(1)).and(StandingOrder::part());
    let refusals = [
        model.insert_complex(exclusive).unwrap_err(),
        model.insert(order(Ref::new(Id(99)))).unwrap_err(),
        model.update(first, |it| it.buyer = Ref::new(Id(3))).unwrap_err(),
        model.update(first, |it| it.price = Money(f64::NAN)).unwrap_err(),
    ];
    let codes = refusals.map(|refusal| match refusal {
        EditError::Illegal { code, .. } => code,
        other => panic!("{other}"),
    });
    assert_eq!(codes, [Code::Complex, Code::Dangling, Code::Type, Code::Type]);
    assert_eq!(model.remove(ada).unwrap_err().to_string(), "#1 is still used by #2, #10, #11");
    assert_eq!(model.to_bytes().unwrap(), before);
}

#[test]
fn indexes_and_derived_values_follow_every_edit() {
    let mut model = orders();
    let (ada, ben) = (Ref::<Customer>::new(Id(1)), Ref::<Customer>::new(Id(2)));
    let gift = Ref::<Order>::new(Id(12));
    let orders_of =
        |model: &Model, buyer: Ref<Customer>| numbers(model.get(buyer).unwrap().orders());
    assert_eq!(orders_of(&model, ben), [12]);
    assert_eq!(model.get(gift).unwrap().total(), Ok(Some(70.0)));

    model.update(gift, |it| (it.buyer, it.quantity) = (ada, -1)).unwrap();
    assert_eq!((orders_of(&model, ada), orders_of(&model, ben)), (vec![10, 11, 12], vec![]));
    assert_eq!(model.get(gift).unwrap().total(), Ok(Some(-10.0)));
    assert_eq!(model.find::<GiftOrder>(gift).unwrap().greeting, "Enjoy");
    assert_eq!(broken(&model.validate()), ["order.some"]);

    model.remove(gift).unwrap();
    let new = model.insert(order(ben)).unwrap();
    assert_eq!(numbers(model.refs::<Order>()), [10, 11, 13]);
    assert_eq!((orders_of(&model, ada), orders_of(&model, ben)), (vec![10, 11], vec![13]));
    assert!(model.remove(ben).is_err());
    model.remove_all([ben.id(), new.id()]).unwrap();
    assert_eq!((model.len(), model.validate().is_valid()), (4, true));
}
