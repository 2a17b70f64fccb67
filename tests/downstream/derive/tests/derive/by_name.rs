//! Structs with `schema`.

use my_schemas::shop;
use step_runtime::{EditError, Id, Model, Parameter, Ref, Schema, StepEntity};

use crate::{ORDERS, orders};

#[derive(Debug, PartialEq, StepEntity)]
#[step(schema = "shop.exp")]
struct Customer {
    name: String,
    referrer: Option<Ref<Customer>>,
}

#[derive(Debug, PartialEq, StepEntity)]
#[step(schema = "shop.exp")]
struct Money(f64);

#[derive(Debug, Clone, Copy, PartialEq, StepEntity)]
#[step(schema = "shop.exp")]
enum Status {
    Shipped,
    #[step(rename = "on_hold")]
    Waiting,
    Open,
}

#[derive(Debug, PartialEq, StepEntity)]
#[step(schema = "shop.exp")]
enum Payment {
    Money(Money),
    #[step(rename = "voucher")]
    Code(String),
    Account(Ref<shop::Account>),
}

type Tags = Vec<String>;

#[derive(Debug, PartialEq, StepEntity)]
#[step(schema = "shop.exp")]
struct Order {
    tags: Tags,
    #[step(rename = "quantity")]
    count: u32,
    buyer: Ref<Customer>,
    price: Money,
    state: Status,
    paid_by: Option<Payment>,
    #[step(skip)]
    is_seen: bool,
}

#[derive(StepEntity)]
#[step(entity = "order", schema = "shop.exp")]
struct Quantity {
    quantity: i64,
}

fn text(model: &Model, id: impl Into<Id>) -> String {
    model.record(id).unwrap().to_string()
}

#[test]
fn fields_are_read_by_name_in_any_order() {
    let model = orders();
    let order = model.find::<Order>(Id(10)).unwrap();
    let expected = Order {
        tags: vec!["red".into(), "small".into()],
        count: 2,
        buyer: Ref::new(Id(1)),
        price: Money(1.5),
        state: Status::Open,
        paid_by: Some(Payment::Money(Money(3.0))),
        is_seen: false,
    };
    assert_eq!(*order, expected);
    assert_eq!(model.get(order.buyer).unwrap().name, "Ada");
}

#[test]
fn subtypes_and_complex_instances_are_read() {
    let model = orders();
    let read: Vec<_> = model.all::<Order>().map(|it| it.into_inner()).collect();
    let states: Vec<_> = read.iter().map(|order| order.state).collect();
    assert_eq!(states, [Status::Open, Status::Waiting, Status::Shipped]);
    assert_eq!(read[1].paid_by, Some(Payment::Account(Ref::new(Id(3)))));
    assert_eq!(read[2].paid_by, None);
}

#[test]
fn generated_types_and_loose_types_can_be_fields() {
    #[derive(StepEntity)]
    #[step(entity = "order", schema = "shop.exp")]
    struct Generated {
        buyer: Ref<shop::Customer>,
        price: shop::Money,
        state: shop::Status,
        paid_by: Option<shop::Payment>,
    }
    #[derive(StepEntity)]
    #[step(entity = "order", schema = "shop.exp")]
    struct Loose {
        buyer: Id,
        paid_by: Parameter,
        tags: [String; 2],
    }
    let model = orders();
    let order = model.find::<Generated>(Id(10)).unwrap();
    assert_eq!((order.price.0, order.state), (1.5, shop::Status::Open));
    assert_eq!(order.paid_by, Some(shop::Payment::Money(shop::Money(3.0))));
    let loose = model.find::<Loose>(Id(10)).unwrap();
    assert_eq!((loose.buyer, &*loose.tags[1]), (order.buyer.id(), "small"));
    assert_eq!(loose.paid_by.to_string(), "MONEY(3.)");
}

#[test]
fn derived_and_inverse_attributes_can_be_read_but_not_changed() {
    #[derive(StepEntity)]
    #[step(entity = "order", schema = "shop.exp")]
    struct Total {
        total: f64,
    }
    #[derive(StepEntity)]
    #[step(entity = "customer", schema = "shop.exp")]
    struct Buyer {
        orders: Vec<Ref<Total>>,
    }
    let mut model = orders();
    let orders = model.find::<Buyer>(Id(1)).unwrap().into_inner().orders;
    let totals: Vec<_> = orders.iter().map(|&it| model.get(it).unwrap().total).collect();
    assert_eq!(totals, [3.0, 1000.0]);
    let refusal = model.update(orders[0], |order| order.total = 1.0).unwrap_err();
    assert_eq!(refusal.to_string(), "total is not stored in this instance");
}

#[test]
fn a_whole_struct_is_inserted_in_the_schemas_order() {
    let mut model = shop::new_model();
    let buyer = model.insert(Customer { name: "Cy".into(), referrer: None }).unwrap();
    let order = Order {
        tags: vec![],
        count: 4,
        buyer,
        price: Money(2.0),
        state: Status::Waiting,
        paid_by: Some(Payment::Code("X1".into())),
        is_seen: true,
    };
    let order = model.insert(order).unwrap();
    assert_eq!(text(&model, order), "#2=ORDER(#1,4,2.,.ON_HOLD.,VOUCHER('X1'),());");
    assert!(model.validate().is_valid());
}

#[test]
fn a_subset_changes_its_own_fields_and_cannot_be_inserted() {
    let mut model = orders();
    model.update(Ref::<Quantity>::new(Id(11)), |it| it.quantity = 5).unwrap();
    assert_eq!(text(&model, Id(11)), "#11=RUSH_ORDER(#1,5,2.,.ON_HOLD.,#3,(),12);");
    let refusal = model.insert(Quantity { quantity: 1 }).unwrap_err();
    assert!(matches!(&refusal, EditError::Illegal { reason, .. } if reason.contains("buyer")));
}

#[test]
fn a_model_without_the_schema_gives_the_entitys_own_records() {
    let model = Model::parse(&Schema::empty(), ORDERS).unwrap();
    assert_eq!(model.all::<Quantity>().map(|it| it.quantity).collect::<Vec<_>>(), [2]);
}

#[test]
fn interfaced_schemas_and_camel_case_names_are_found() {
    #[derive(StepEntity)]
    #[step(schema = "../build-script/schemas/drawing.exp")]
    #[step(include = "../build-script/schemas/resources")]
    #[step(rule(near = "Coordinates[0] < 5.0"))]
    #[step(rule(off_origin = "Distance(SELF, CartesianPoint([0.0, 0.0], ?)) > 0.0"))]
    struct CartesianPoint {
        coordinates: Vec<f64>,
        layer_name: Option<String>,
    }
    let records = "#1=CARTESIANPOINT((7.,1.),'top'); #2=CARTESIANPOINT((0.,0.),$);";
    let model = crate::model(my_schemas::drawing::schema(), records);
    let point = model.find::<CartesianPoint>(Id(1)).unwrap();
    assert_eq!((point.coordinates[0], point.layer_name.as_deref()), (7.0, Some("top")));
    let findings = model.validate_as::<CartesianPoint>().findings;
    let broken: Vec<_> = findings.iter().map(|it| it.rule.as_deref().unwrap()).collect();
    assert_eq!(broken, ["CartesianPoint.near", "CartesianPoint.off_origin"]);
    // An array keeps its first index in a value that is in no model.
    assert!(model.check_value(&*point, CartesianPoint::near).unwrap().is_false());
}

#[test]
fn a_reference_is_upcast_to_a_derived_supertype() {
    #[derive(StepEntity)]
    #[step(entity = "order", schema = "shop.exp")]
    struct Sale {
        quantity: i64,
    }

    #[derive(StepEntity)]
    #[step(entity = "rush_order", schema = "shop.exp", subtype_of = Sale)]
    struct Rush {}

    let model = orders();
    let sale: Ref<Sale> = model.refs::<Rush>().next().unwrap().upcast();
    assert_eq!(model.get(sale).unwrap().quantity, 500);
}
