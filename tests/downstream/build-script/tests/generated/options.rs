//! The options of `Builder`.

use my_schemas::{customers, drawing, shop, shop_with_house_rules, shop_without_rules};
use step_runtime::{AccessError, Id};

use crate::{ORDERS, broken, orders};

#[test]
fn the_types_of_two_schemas_keep_to_their_own_models() {
    let model = orders();
    assert_eq!(model.all::<drawing::CartesianPoint>().count(), 0);
    assert!(matches!(model.find::<drawing::Frame>(Id(1)), Err(AccessError::WrongEntity { .. })));
    assert!(drawing::new_model().insert(shop::Account { iban: String::new() }).is_err());
}

#[test]
fn a_subset_reads_keeps_and_writes_whole_files() {
    assert!(!include_str!(concat!(env!("OUT_DIR"), "/customers.rs")).contains("struct Order"));
    let mut model = customers::parse(ORDERS).unwrap();
    let report = model.validate();
    assert!(report.is_valid() && report.unknown == 0 && report.unchecked > 0, "{report:?}");
    assert!(model.remove(Id(3)).is_err(), "an order uses the account");

    let ben = model.cast::<customers::Customer>(Id(2)).unwrap();
    model.update(ben, |ben| ben.name = "Bea".into()).unwrap();
    let expected = shop::parse(ORDERS.replace("Ben", "Bea")).unwrap();
    assert_eq!(model.to_bytes().unwrap(), expected.to_bytes().unwrap());
}

#[test]
fn rules_that_are_left_out_count_as_unchecked() {
    let faulty = ORDERS.replace("#1,500", "#1,0").replace("'NL01'", "1");
    assert_eq!(broken(&shop::parse(&faulty).unwrap().validate()), ["type", "order.some"]);
    let report = shop_without_rules::parse(&faulty).unwrap().validate();
    assert_eq!(broken(&report), ["type"]);
    assert!(report.unchecked >= 3);
}

#[test]
fn a_pass_with_rules_left_out_says_so() {
    let faulty = ORDERS.replace("#1,500", "#1,0");
    for model in [shop_without_rules::parse(&faulty), customers::parse(&faulty)] {
        let report = model.unwrap().validate();
        assert!(report.is_valid() && !report.is_fully_valid());
        let (unchecked, all) = (report.unchecked, report.unchecked + report.checked);
        assert_eq!(
            report.to_string(),
            format!(
                "note: {unchecked} of {all} rule checks left unchecked: the generated code leaves \
                 the rule out, as with `embed_schema!` or a subset\n"
            )
        );
    }
    let sound = shop::parse(ORDERS).unwrap();
    assert!(sound.validate().is_fully_valid());
    let form_only = sound.validate_with(&step_runtime::Options::new().form_only(true)).unwrap();
    assert!(form_only.is_valid() && !form_only.is_fully_valid());
}

#[test]
fn a_rules_file_adds_rules() {
    let report = shop_with_house_rules::parse(ORDERS).unwrap().validate();
    assert_eq!(broken(&report), ["rush_is_rare.one"]);
}

#[test]
fn a_further_derive_is_on_every_type() {
    let model = shop_without_rules::parse(ORDERS).unwrap();
    let order = model.find::<shop_without_rules::Order>(Id(10)).unwrap();
    assert_eq!(serde_json::to_value(&*order).unwrap()["state"], "Open");
}

#[test]
fn serde_round_trips() {
    let orders: Vec<_> = orders().all::<shop::Order>().map(|it| it.into_inner()).collect();
    let json = serde_json::to_string(&orders).unwrap();
    assert!(json.contains(r#""buyer":1,"quantity":2,"price":1.5"#), "{json}");
    assert_eq!(serde_json::from_str::<Vec<shop::Order>>(&json).unwrap(), orders);
}

#[test]
fn remarks_become_docs_and_names_become_aliases() {
    let code = include_str!(concat!(env!("OUT_DIR"), "/shop.rs"));
    assert!(code.contains("/// One line of a sale."));
    assert!(code.contains(r#"alias = "rush_order""#));
}

#[test]
fn a_subset_brings_subtypes_only_where_it_is_asked_to() {
    let shop = || express_codegen::Builder::new().file("../derive/shop.exp");
    let entities =
        |builder: express_codegen::Builder| builder.generate().unwrap().counts().entities;
    assert_eq!(entities(shop().only(["order"])), 3);
    assert_eq!(entities(shop().only_with_subtypes(["order"])), 6);
    assert_eq!(entities(shop().only(["rush_order"]).only_with_subtypes(["customer"])), 4);
    assert!(shop().only_with_subtypes(["ordr"]).generate().is_err());
}

#[test]
fn the_docs_of_a_struct_link_to_its_relatives_attributes_and_rules() {
    let overview = |code: &'static str, name: &str| {
        let (before, _) = code.split_once(&format!("pub struct {name} ")).unwrap();
        let lines = before.rsplit_once("\n\n").unwrap().1.lines();
        lines.filter_map(|line| line.trim().strip_prefix("/// - ")).collect::<Vec<_>>()
    };
    let full = include_str!(concat!(env!("OUT_DIR"), "/shop.rs"));
    assert_eq!(
        overview(full, "Customer"),
        ["Inverse attributes: [`orders()`](CustomerExt::orders)"]
    );
    assert_eq!(
        overview(full, "RushOrder"),
        [
            "Supertypes: [`Order`]",
            "Derived attributes: [`total()`](OrderExt::total)",
            "Rules from [`Order`]: [`some`](rules::OrderRules::some)",
        ]
    );
    assert_eq!(
        overview(include_str!(concat!(env!("OUT_DIR"), "/house.rs")), "Order"),
        [
            "Subtypes: [`RushOrder`], [`StandingOrder`], [`GiftOrder`]",
            "Derived attributes: [`total()`](OrderExt::total)",
            "Rules: [`some`](Order::some()), [`is_modest`](Order::is_modest())",
        ]
    );
}
