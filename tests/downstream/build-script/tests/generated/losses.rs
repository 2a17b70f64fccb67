//! Nothing goes missing without a word.

use my_schemas::shop::{self, Account, Customer, Money, Order, Payment};
use my_schemas::{drawing, old_shop};
use step_runtime::{Code, EditError, HeaderField, Id, Input, Model, Options, Ref, Schema};

use crate::{ORDERS, numbers, orders, text};

#[test]
fn reading_with_another_schema_is_a_finding() {
    assert_eq!(orders().read_findings(), []);
    assert_eq!(Model::parse(&Schema::empty(), ORDERS).unwrap().read_findings(), []);

    let mut model = drawing::parse(ORDERS).unwrap();
    let [finding] = model.read_findings() else { panic!("{:?}", model.read_findings()) };
    assert_eq!(finding.to_string(), "5:1: warning[header]: FILE_SCHEMA names 'SHOP', not Drawing");

    let count = |model: &Model, options| {
        let report = model.validate_with(&options).unwrap();
        report.findings.iter().filter(|it| it.code == Code::Header).count()
    };
    assert_eq!(count(&model, Options::new()), 1);
    assert_eq!(count(&model, Options::new().partial(true)), 0);
    model.header_mut().set(HeaderField::SchemaIdentifiers, "DRAWING");
    assert_eq!(count(&model, Options::new()), 0);
}

#[test]
fn open_takes_the_schema_that_the_file_names_or_refuses() {
    let path = "../derive/orders.stp";
    let model = Model::open(&[drawing::schema(), shop::schema()], path).unwrap();
    assert_eq!(model.read_all::<Order>().unwrap().len(), 3);
    let refusal = step_runtime::Error::from(Model::open(&[drawing::schema()], path).unwrap_err());
    assert_eq!(format!("{refusal:?}"), "the file is of SHOP, but this program reads Drawing");

    let header = Input::new(&b"DATA; ENDSEC;"[..]).unwrap().header();
    let refusal = header.choose(&[shop::schema()]).unwrap_err();
    assert_eq!(refusal.to_string(), "the file names no schema, but this program reads shop");
}

#[test]
fn what_all_passes_over_can_be_seen() {
    let model = shop::parse(ORDERS.replace("(#1,500", "($,500")).unwrap();
    assert_eq!(numbers(model.all::<Order>().map(|it| it.id())), [10, 12]);
    let skipped: Vec<_> = model.skipped::<Order>().collect();
    assert_eq!(skipped, [model.read_all::<Order>().unwrap_err()]);
    assert_eq!(skipped[0].to_string(), "#11, attribute buyer: expected a reference, found $");
}

#[test]
fn a_record_that_is_only_text_is_not_lost() {
    let lines = [
        "DATA; #1=CUSTOMER('Ada',$);",
        "#2=RUSH_ORDER(#1,2,1.,.OPEN.,$,(),6;",
        "#3=(GIFT_ORDER('Hi') ORDER (#1,2,,.OPEN.,$,()));",
        "#1=ORDER(#1,2,1.,.OPEN.,$,());",
        "#4=ACCOUNT('order(' /* CUSTOMER( */ ,);",
        "ENDSEC;",
    ];
    let model = shop::parse(lines.join("\n")).unwrap();
    let skipped: Vec<_> = model.skipped::<Order>().map(|it| it.to_string()).collect();
    let expected = [
        "#2: the record on line 2 cannot be parsed",
        "#3: the record on line 3 cannot be parsed",
        "#1: the record on line 4 repeats this id",
    ];
    assert_eq!(skipped, expected);
    assert_eq!(model.read_all::<Order>().unwrap_err().to_string(), expected[0]);
    assert_eq!(model.skipped::<shop::GiftOrder>().count(), 1);
    assert_eq!(model.read_all::<Customer>().unwrap().len(), 1);
}

#[test]
fn a_struct_of_another_module_names_both_schemas() {
    let model = orders();
    assert_eq!(
        model.find::<drawing::Frame>(Id(11)).unwrap_err().to_string(),
        "#11 is a rush_order of shop, not a Frame of Drawing"
    );
    assert_eq!(
        model.read_all::<drawing::Frame>().unwrap_err().to_string(),
        "this Frame is generated from Drawing, but the model is of shop"
    );
    let skipped: Vec<_> = model.skipped::<old_shop::Order>().map(|it| it.to_string()).collect();
    assert_eq!(skipped.len(), 3);
    assert_eq!(skipped[1], "#11 is a rush_order of another module's shop, not an order of shop");
}

#[test]
fn a_misspelt_name_is_an_error() {
    let model = orders();
    let rush = model.record(Id(11)).unwrap();
    assert_eq!(["ORDER", "payment"].map(|name| rush.try_is(name)), [Ok(true), Ok(false)]);
    assert_eq!(
        rush.try_is("rush_ordr").unwrap_err().to_string(),
        "shop has no entity or select `rush_ordr`; did you mean `rush_order`?"
    );
    assert!(rush.try_is("money").is_err(), "no instance is ever of a defined type");

    let unknown = model.validate_with(&Options::new().allow("order.sume")).unwrap_err();
    assert_eq!(
        format!("{:?}", step_runtime::Error::from(unknown)),
        "there is no rule `order.sume`; did you mean `order.some`?"
    );
}

#[test]
fn update_passes_over_faults_in_other_attributes() {
    let faulty =
        "DATA; #1=CUSTOMER($,$); #2=ORDER($,2,'dear',.OPEN.,#99,(7)); #3=ACCOUNT(''); ENDSEC;";
    let (mut model, order) = (shop::parse(faulty).unwrap(), Ref::<Order>::new(Id(2)));
    model.update(order, |it| it.quantity += 1).unwrap();
    assert_eq!(text(&model, order), "#2=ORDER($,3,'dear',.OPEN.,#99,(7));");

    // The plainest values mend a fault too, since no placeholder equals them.
    model.update(order, |it| (it.price, it.paid_by, it.tags) = (Money(0.0), None, vec![])).unwrap();
    model.update(Ref::<Customer>::new(Id(1)), |it| it.name = "".into()).unwrap();
    assert_eq!(text(&model, order), "#2=ORDER($,3,0.,.OPEN.,$,());");
    assert_eq!(text(&model, Id(1)), "#1=CUSTOMER('',$);");
}

#[test]
fn update_stores_nothing_that_is_made_from_a_fault() {
    let faulty =
        "DATA; #1=ACCOUNT($); #2=ORDER($,2,$,.OPEN.,$,$); #3=ORDER($,2,1.,.LOST.,$,()); ENDSEC;";
    let (mut model, order) = (shop::parse(faulty).unwrap(), Ref::<Order>::new(Id(2)));
    let before = model.to_bytes().unwrap();
    for refused in [
        model.update(Ref::<Account>::new(Id(1)), |it| it.iban += "-2"),
        model.update(order, |it| it.tags.push("new".into())),
        model.update(order, |it| it.paid_by = Some(Payment::Money(it.price))),
    ] {
        assert!(
            refused.unwrap_err().to_string().starts_with("the new value is made from the faulty")
        );
    }
    let refusal = model.update(Ref::<Order>::new(Id(3)), |it| it.quantity = 1).unwrap_err();
    assert!(matches!(refusal, EditError::Access(_)));
    assert_eq!(refusal.to_string(), "#3, attribute state: expected a status, found .LOST.");
    assert_eq!(model.to_bytes().unwrap(), before);
}

#[test]
fn a_duplicate_keeps_its_subtypes() {
    let mut model = orders();
    let copy = model.duplicate(Ref::<Order>::new(Id(12))).unwrap();
    assert_eq!(text(&model, copy), text(&model, Id(12)).replace("#12", "#13"));
    model.update(copy, |it| it.tags.push("blue".into())).unwrap();
    assert_eq!(model.find::<Order>(Id(12)).unwrap().tags, ["red"]);
}
