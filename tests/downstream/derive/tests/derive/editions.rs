//! Structs with several schemas, and `embed_schema!`.

use my_schemas::{old_shop, shop};
use step_runtime::traits::{Follow, Select};
use step_runtime::{Id, Model, Ref, Schema, StepEntity, embed_schema};

use crate::{ORDERS, model};

#[derive(Debug, Clone, Copy, PartialEq, StepEntity)]
#[step(schema = "shop.exp", schema = "../build-script/schemas/old_shop.exp")]
enum Status {
    Open,
    OnHold,
    Shipped,
    Lost,
}

#[derive(StepEntity)]
#[step(schema = "shop.exp", schema = "../build-script/schemas/old_shop.exp")]
#[step(rule(small = "quantity < 100"))]
struct Order {
    quantity: i64,
    state: Status,
    buyer: Ref<Customer>,
}

#[derive(StepEntity)]
#[step(schema = "shop.exp", schema = "../build-script/schemas/old_shop.exp")]
struct Customer {
    referrer: Option<Id>,
}

#[test]
fn one_struct_reads_each_edition() {
    let new = model(shop::schema(), "#1=CUSTOMER('',#1); #2=ORDER(#1,500,1.,.ON_HOLD.,$,());");
    let old = model(old_shop::schema(), "#1=CUSTOMER(#1); #2=ORDER(.LOST.,500,#1);");
    for (model, state) in [(new, Status::OnHold), (old, Status::Lost)] {
        let order = model.find::<Order>(Id(2)).unwrap();
        assert_eq!((order.quantity, order.state), (500, state));
        assert_eq!(order.buyer.follow(&model).unwrap().referrer, Some(Id(1)));
        assert!(order.check(Order::small).unwrap().is_false());
    }
}

#[test]
fn without_a_schema_no_editions_positions_are_guessed() {
    let model = model(&Schema::empty(), "#1=CUSTOMER('',#1);");
    assert_eq!(model.skipped::<Customer>().count(), 1);
}

#[test]
fn an_embedded_schema_gives_subtypes_and_computed_attributes() {
    #[derive(StepEntity)]
    #[step(entity = "order", schema = "shop.exp")]
    struct Total {
        total: f64,
    }
    let model = Model::parse(embed_schema!("shop.exp"), ORDERS).unwrap();
    let totals: Vec<_> = model.read_all::<Total>().unwrap().iter().map(|it| it.total).collect();
    assert_eq!(totals, [3.0, 1000.0, 70.0]);
    let report = model.validate();
    assert!(report.findings.is_empty() && report.unchecked > 0, "{report:?}");

    let drawing = embed_schema!(
        "../build-script/schemas/drawing.exp",
        include = "../build-script/schemas/resources",
        root = "Drawing",
    );
    assert!(drawing.find_entity("CartesianPoint").is_some());
}

#[test]
fn a_derived_select_is_read_without_a_match() {
    #[derive(StepEntity)]
    enum Payment {
        Money(f64),
        Account(Ref<shop::Account>),
        Other(Id),
    }
    let all = [Payment::Money(2.0), Payment::Account(Ref::new(Id(3))), Payment::Other(Id(4))];
    assert_eq!(all.each_ref().map(Select::type_name), ["money", "account", "payment"]);
    assert_eq!(all.each_ref().map(Select::to_id), [None, Some(Id(3)), Some(Id(4))]);
}
