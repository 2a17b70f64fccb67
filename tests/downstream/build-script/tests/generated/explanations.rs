//! Findings that say why, from the text that the generated code carries.

use std::fs::{self, File};
use std::io;

use my_schemas::vectors::{self, Direction};
use my_schemas::{shop, shop_with_house_rules as house};
use step_check::{Checker, Source};
use step_explain::__generated::{Embedded, Source as Embed};
use step_runtime::{Explain, Finding, Id, Input, Instance, Options, Report, console};

use crate::ORDERS;

fn faulty_orders() -> String {
    let more = "#20=ORDER(#1,0,-2.,.OPEN.,$,()); #21=ORDER(#1,$,1.,.OPEN.,$,());\nENDSEC;\nEND-";
    ORDERS.replace("#1,500", "#1,0").replace("ENDSEC;\nEND-", more)
}

fn explained(report: &Report) -> Vec<&Finding> {
    report.findings.iter().filter(|it| it.because.is_some()).collect()
}

#[test]
fn the_findings_are_those_of_the_command() {
    let text = faulty_orders();
    let loader = express_model::Loader::new().rules_file("schemas/house_rules.exp");
    let checker = Checker::new().schema(Source::File("../derive/shop.exp".into())).loader(loader);
    let checked = checker.check_input(Input::new(text.as_bytes()).unwrap(), &Options::new());

    let report = house::parse(&text).unwrap().validate();
    assert_eq!(report, checked.unwrap().report);
    assert_eq!(explained(&report).len(), 4, "{report}");
    assert!(explained(&shop::parse(&text).unwrap().validate()).is_empty());
}

#[test]
fn a_rule_that_a_rules_file_adds_to_an_entity_is_explained() {
    let text = "DATA; #1=CUSTOMER('A',$); #2=ORDER(#1,1001,1.,.OPEN.,$,()); ENDSEC;";
    assert!(shop::parse(text).unwrap().record(Id(2)).unwrap().validate().findings.is_empty());
    assert_eq!(
        house::parse(text).unwrap().record(Id(2)).unwrap().validate().to_string(),
        "1:27: error[where]: #2, an order: order.is_modest is broken\n  \
         Larger orders need a contract.\n  \
         because #2.quantity must be at most 1000, but is 1001\n"
    );
}

#[test]
fn a_printed_report_has_the_remark_and_the_reason() {
    let model = vectors::parse("DATA; #1=DIRECTION('',(1.,0.)); ENDSEC;").unwrap();
    assert_eq!(
        model.find::<Direction>(Id(1)).unwrap().validate().to_string(),
        "1:7: error[where]: #1, a direction: item.wr1 is broken\n  \
         An item is of no use by itself.\n  \
         because #1 must be used by at least 1 instance, but is used by none\n"
    );
}

#[test]
fn a_struct_in_hand_is_explained_but_a_closure_is_not() {
    let options = Options::new().rule("never", |_: &Instance<Direction>| false);
    let direction = Direction::new("", vec![0.0, 0.0]);
    let report = vectors::new_model().validate_value_with(&direction, &options).unwrap();
    let [own, closure] = &report.findings[..] else { panic!("{report}") };
    assert!(own.because.as_ref().unwrap().lines()[0].contains("#1.ratios"), "{report}");
    assert_eq!(closure.because, None);
}

#[test]
fn options_say_how_many_are_explained() {
    let records: String = (1..=12).map(|id| format!("#{id}=ITEM('');")).collect();
    let model = vectors::parse(format!("DATA; {records} ENDSEC;")).unwrap();
    let count = |it| explained(&model.validate_with(&Options::new().explain(it)).unwrap()).len();
    assert_eq!([Explain::default(), Explain::First(0), Explain::All].map(count), [10, 0, 12]);
}

#[test]
fn a_generated_validator_prints_the_reasons() {
    let folder = tempfile::tempdir().unwrap();
    let (file, out) = (folder.path().join("a.stp"), folder.path().join("out"));
    fs::write(&file, faulty_orders()).unwrap();
    let run = |flags: &[&str]| {
        let arguments = flags.iter().map(Into::into).chain([file.clone().into()]);
        console::run(house::schema(), arguments, File::create(&out).unwrap(), io::sink());
        fs::read_to_string(&out).unwrap()
    };
    assert!(run(&[]).contains("\n  because #11.quantity must be more than 0, but is 0\n"));
    assert!(run(&["--format", "json"]).contains(r#""because":[{"depth":0,"#));
    assert!(!run(&["--explain", "0"]).contains("because"));
}

/// A later compiler may number the rows of a schema otherwise. Another order of declarations does too.
#[test]
fn sources_that_give_other_tables_still_explain() {
    static REORDERED: Embedded = Embedded::new(&[Embed::Main(
        "shop.exp",
        &[
            "SCHEMA shop;",
            "ENTITY customer; name : STRING; referrer : OPTIONAL customer; WHERE TRUE; END_ENTITY;",
            "ENTITY order; buyer : customer; quantity : INTEGER; price : REAL; state : status;",
            "  paid_by : OPTIONAL REAL; tags : SET OF STRING; WHERE some : quantity > 0; END_ENTITY;",
            "TYPE status = ENUMERATION OF (shipped, open); END_TYPE;",
            "END_SCHEMA;",
        ],
    )]);
    let text = "DATA; #1=CUSTOMER('A',$); #2=ORDER(#1,0,1.,.OPEN.,$,()); ENDSEC;";
    let model = shop::parse(text).unwrap();
    let mut findings = model.validate().findings;
    REORDERED.explain(&mut findings, &model, &Options::new());
    assert!(findings.iter().any(|it| it.because.is_some()));
    assert_eq!(findings, house::parse(text).unwrap().validate().findings);
}
