//! Rules as methods, checked constructors, and the validation of one instance.

use std::panic::{AssertUnwindSafe, catch_unwind};

use my_schemas::shop::{self, rules::FewAccountsRules};
use my_schemas::vectors::rules::LegendRules;
use my_schemas::vectors::{
    self, Code, Direction, Distance, Extent, Extents, Hand, Heading, Legend, LegendExt, MarkedItem,
    Vector,
};
use my_schemas::{awkward, rush_orders};
use step_runtime::Logical::{False, True};
use step_runtime::{Complex, Error, Id, Instance, Model, Options, Ref};

use crate::{ORDERS, broken, orders};

fn model() -> Model {
    let records = "#1=DIRECTION('',(0.,0.)); #2=DIRECTION('',(1.,0.,0.)); #3=VECTOR('',#2,-1.);
        #4=(DIRECTION((0.,1.))ITEM('abc')MARKED_ITEM('abc')); #5=LEGEND((),$);";
    vectors::parse(format!("DATA; {records} ENDSEC;")).unwrap()
}

#[test]
fn rules_of_one_label_are_told_apart_by_their_entities() -> Result<(), Error> {
    let model = model();
    let verdicts = |id| {
        let rules = model.find::<Direction>(Id(id))?.rules();
        Ok::<_, Error>([rules.wr1()?, rules.item().wr1()?])
    };
    assert_eq!([verdicts(1)?, verdicts(2)?, verdicts(4)?], [[False; 2], [True; 2], [True, False]]);
    assert_eq!(model.find::<Vector>(Id(3))?.rules().item().wr1()?, False);
    Ok(())
}

#[test]
fn the_names_of_a_schema_come_first() -> Result<(), Error> {
    let model = model();
    let rules = model.find::<MarkedItem>(Id(4))?.rules();
    assert_eq!((rules.item()?, rules.item_().wr1()?), (False, False));

    let legend = model.find::<Legend>(Id(5))?;
    assert_eq!((legend.rules()?, LegendRules::of(&legend).wr1()?), (Some(0), False));
    assert_eq!(awkward::Value(9.5).rules().from()?, False);
    Ok(())
}

#[test]
fn a_global_rule_runs_only_on_a_model_of_its_schema() -> Result<(), Error> {
    assert_eq!(FewAccountsRules::of(&orders()).at_most_two()?, True);
    let error = FewAccountsRules::of(&model()).at_most_two().unwrap_err();
    assert_eq!(error.to_string(), "this rule is generated from shop, but the model is of vectors");
    Ok(())
}

#[test]
fn a_defined_type_has_its_own_rules_and_those_of_its_base() -> Result<(), Error> {
    let rules = Extent(0.0).rules();
    assert_eq!((rules.wr1()?, rules.distance().wr1()?), (False, True));
    assert_eq!(Hand::T.rules().is_a_side()?, False);
    assert!(Distance(f64::NAN).rules().wr1().is_err());

    let (model, solid) = (model(), Heading::Direction(Ref::new(Id(2))));
    assert_eq!(solid.rules(&model).is_flat()?, False);
    assert!(solid.rules(&orders()).is_flat().is_err());
    Ok(())
}

#[test]
fn a_checked_constructor_says_what_is_wrong() {
    fn refusal<T: std::fmt::Debug>(result: Result<T, step_runtime::InvalidValue>) -> String {
        result.unwrap_err().to_string()
    }
    assert_eq!(Extent::try_new(2.0), Ok(Extent(2.0)));
    assert_eq!(
        refusal(Extent::try_new(-1.0)),
        "the value (-1.0) breaks extent.wr1; the value (-1.0) breaks distance.wr1"
    );
    assert_eq!(Extent::try_new(0.0).unwrap_err().findings[0].rule.as_deref(), Some("extent.wr1"));
    assert!(refusal(Distance::try_new(f64::INFINITY)).starts_with("expected a finite number"));

    assert!(Code::try_new("abc").is_ok());
    assert_eq!(refusal(Code::try_new("ab")), "the value has 2 characters, but needs exactly 3");

    let extents =
        |all: &[f64]| Extents::try_new(all.iter().copied().map(Extent).collect::<Vec<_>>());
    assert!(extents(&[1.0, 2.0]).is_ok());
    assert_eq!(refusal(extents(&[])), "the value has 0 members, but needs at least 1");
    assert_eq!(refusal(extents(&[1.0, 1.0])), "the value holds 1.0 more than once");
    assert_eq!(refusal(extents(&[1.0, 0.0])), "the value (0.0) breaks extent.wr1");

    let model = model();
    let heading = |id| Heading::try_new(&model, Ref::<Direction>::new(Id(id)));
    assert!(heading(1).is_ok());
    assert_eq!(refusal(heading(2)), "the value (#2) breaks heading.is_flat");
    assert_eq!(refusal(heading(3)), "#3 is a vector, not a heading");
    assert_eq!(refusal(Heading::try_new(&model, Extent(0.0))), "the value (0.0) breaks extent.wr1");
}

#[test]
fn one_instance_gets_the_findings_that_the_whole_model_has_for_it() {
    let model = model();
    let whole = model.validate();
    for record in model.records() {
        let own = whole.findings.iter().filter(|it| it.instance == Some(record.id()));
        assert_eq!(record.validate().findings, own.cloned().collect::<Vec<_>>());
    }
    let complex = model.find::<Direction>(Id(4)).unwrap().validate();
    assert_eq!(broken(&complex), ["marked_item.legend", "item.wr1", "marked_item.item"]);
    assert_eq!((complex.instances, complex.deferred), (1, 1), "its UNIQUE rule");
    assert!(model.find::<Direction>(Id(2)).unwrap().validate().is_fully_valid());
}

#[test]
fn a_record_that_cannot_be_parsed_is_not_valid() {
    let model = vectors::parse("DATA; #1=DIRECTION('',(1.,,)); ENDSEC;").unwrap();
    assert_eq!(broken(&model.record(Id(1)).unwrap().validate()), ["syntax"]);
}

#[test]
fn rules_that_are_left_out_do_not_pass() {
    let model = rush_orders::parse(ORDERS.replace("#1,500", "#1,0")).unwrap();
    let report = model.find::<rush_orders::RushOrder>(Id(11)).unwrap().validate();
    assert!(report.left_out > 0 && !report.is_fully_valid(), "{report:?}");
}

#[test]
fn a_struct_is_validated_before_anything_uses_it() {
    let mut model = model();
    let before = model.to_bytes().unwrap();
    let report = model.validate_value(&Direction::new("", vec![0.0]));
    assert_eq!(broken(&report), ["bounds", "direction.wr1"]);
    assert_eq!((report.findings[0].instance, report.deferred), (Some(Id(6)), 1));

    let sound = Direction::new("", vec![1.0, 0.0]);
    let report = model.validate_value(&sound);
    assert!(report.is_valid() && !report.is_fully_valid());
    assert_eq!(
        report.to_string(),
        "note: 1 of 2 rule checks left unchecked: only `Model::validate` can tell, once the model \
         is complete\n"
    );

    let marked = |mark: &str| Complex::new(sound.clone()).and(MarkedItem::part(mark));
    assert_eq!(broken(&model.validate_value(&marked(""))), ["type", "marked_item.item"]);
    assert_eq!(model.validate_value(&marked("abc")).deferred, 3);
    let vector = |id| Vector::new("", Ref::<Direction>::new(Id(id)), 1.0);
    assert_eq!(broken(&model.validate_value(&vector(9))), ["dangling"]);
    assert_eq!(broken(&model.validate_value(&vector(5))), ["type"]);
    assert!(model.validate_value(&vector(1)).is_valid());
    assert_eq!(broken(&model.validate_value(&shop::Account::new("NL"))), ["unknown-entity"]);

    assert_eq!(model.to_bytes().unwrap(), before);
    assert_eq!(model.validate(), self::model().validate());
    assert_eq!(model.insert(sound).unwrap().id(), Id(6));
}

#[test]
fn a_rule_that_panics_leaves_no_trace_of_the_struct() {
    let mut model = model();
    let options =
        Options::new().rule("fails", |_: &Instance<Direction>| -> bool { panic!("on purpose") });
    let direction = Direction::new("", vec![1.0, 0.0]);
    let run = AssertUnwindSafe(|| model.validate_value_with(&direction, &options));
    assert!(catch_unwind(run).is_err());
    assert_eq!((model.len(), model.record(Id(6)).is_none()), (5, true));
}
