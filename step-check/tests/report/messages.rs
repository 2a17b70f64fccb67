//! What a finding means is in its fields, and in no part of a name or a message.

use std::fs;

use express_model::Loader;
use serde_json::{Value, json};
use step_check::explain;
use step_check::report::{FileReport, TextStyle};
use step_check::show::Declarations;
use step_check::{Checked, Checker, Source};
use step_runtime::console::{Choice, Format, Validator};
use step_runtime::{Input, Options};

use crate::house::file;

const SHOP: &str = "SCHEMA shop;
TYPE hue = ENUMERATION OF (red, green); END_TYPE;
ENTITY shelf; END_ENTITY;
ENTITY order;
  n : INTEGER;
  from1, from2 : OPTIONAL shelf;
  hues : LIST [0:2] OF hue;
UNIQUE
  own : n;
WHERE
  some__as_published : n > 0;
  small : fits(n, 1);
END_ENTITY;
FUNCTION fits(n, size : INTEGER) : BOOLEAN;
  CASE size OF
    0 : RETURN (n < 5);
    1 : RETURN (n < 50);
  END_CASE;
  RETURN (TRUE);
END_FUNCTION;
END_SCHEMA;";

const ORDERS: &str =
    "#1=ORDER(0,7,$,());\n#2=ORDER(99,$,8,(.RED.,.GREN.,.RED.));\n#3=ORDER(99,$,$,());";

struct Shop(tempfile::TempDir);

impl Shop {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("shop.exp"), SHOP).unwrap();
        fs::write(folder.path().join("a.stp"), file("SHOP", ORDERS)).unwrap();
        Self(folder)
    }

    fn source(&self) -> Source {
        Source::File(self.0.path().join("shop.exp"))
    }

    fn check(&self) -> Checked {
        Checker::new().schema(self.source()).check(self.0.path().join("a.stp")).unwrap()
    }
}

fn parse(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn json_has_the_parts_of_a_message() {
    let lines = parse(&FileReport::new("a.stp", &Shop::new().check()).to_json());
    let on_hues = lines.iter().filter(|line| line["attribute"] == "hues");
    let keys = ["fault", "declared_by", "member", "expected", "found", "suggestion"];
    let parts: Vec<Value> = on_hues.map(|line| keys.map(|key| line[key].clone()).into()).collect();
    let size = json!(["wrong-size", "order", null, "at most 2", "3 members", null]);
    assert_eq!(parts, [size, json!(["wrong-type", "order", 2, "hue", ".GREN.", ".GREEN."])]);
}

#[test]
fn a_generated_validator_writes_the_same_json_but_for_explanations() {
    let shop = Shop::new();
    let (checked, path) = (shop.check(), shop.0.path().join("a.stp"));
    let mut full = parse(&FileReport::new(&path.to_string_lossy(), &checked).to_json());
    for line in &mut full {
        line.as_object_mut().unwrap().retain(|key, _| !["because", "caused_by"].contains(&&**key));
    }
    let (mut validator, mut out) = (Validator::default(), Vec::new());
    validator.format = Format::Json;
    let choice = Choice::new(checked.model.schema().clone(), Options::new());
    validator.validate(&[path], &|_| Ok(choice.clone()), &mut out, &mut Vec::new()).unwrap();
    assert_eq!(parse(str::from_utf8(&out).unwrap()), full);
}

#[test]
fn attributes_that_differ_in_a_digit_each_get_a_headline() {
    let text = FileReport::new("a.stp", &Shop::new().check()).to_text(TextStyle::default());
    assert!(text.contains("from1 must be shelf") && text.contains("from2 must be shelf"), "{text}");
}

#[test]
fn a_label_that_ends_as_a_kept_rule_s_does_is_an_ordinary_one() {
    let (shop, name) = (Shop::new(), "order.some__as_published");
    assert!(shop.check().report.errors().any(|finding| finding.rule.as_deref() == Some(name)));
    let declarations = Declarations::load(&shop.source(), Loader::new(), false).unwrap();
    assert_eq!(declarations.find(name).unwrap().rules[0].text, "n > 0");

    let allowing = Checker::new().schema(shop.source()).allow("order.some");
    let input = Input::new(file("SHOP", "#1=ORDER(0,$,$,());").into_bytes()).unwrap();
    assert!(!allowing.check_input(input, &Options::new()).unwrap().report.is_valid());
}

#[test]
fn an_argument_that_is_a_literal_keeps_its_name_in_an_explanation() {
    let checked = Shop::new().check();
    let finding = checked.report.errors().find(|it| it.rule.as_deref() == Some("order.small"));
    let text = explain::lines(finding.unwrap().because.as_ref().unwrap()).join("\n");
    assert!(text.contains("given that size is 1"), "{text}");
}
