//! The conveniences of the typed API that the example leans on.

use step_draughting::step::{self, *};
use step_draughting::{AccessError, Id};

const FILE: &str = "DATA;
    #1=DRAUGHTING_CALLOUT('known',(#3));
    #2=DRAUGHTING_CALLOUT('partly known',(#3,#4));
    #3=LEADER_CURVE('',(),#4);
    #4=SQUIGGLE();
    ENDSEC;";

#[test]
fn a_select_of_entities_names_its_instance() {
    let model = step::parse(FILE).unwrap();
    let element = model.find::<DraughtingCallout>(Id(1)).unwrap().contents[0];
    assert_eq!(Id::from(element), Id(3));
    assert!(model.cast::<LeaderCurve>(element).is_some());
    assert!(model.cast::<ProjectionCurve>(element).is_none());
}

#[test]
fn one_attribute_can_be_read_where_the_struct_cannot() {
    let model = step::parse(FILE).unwrap();
    assert!(model.find::<DraughtingCallout>(Id(2)).is_err());
    let callout = model.record(Id(2)).unwrap();
    assert_eq!(callout.get_as("Contents"), Ok(vec![Id(3), Id(4)]));
    assert_eq!(callout.get_as("name"), Ok(Label::from("partly known")));
    assert!(matches!(callout.get_as::<f64>("name"), Err(AccessError::Value { .. })));
    assert!(matches!(callout.get_as::<f64>("size"), Err(AccessError::NoAttribute { .. })));
}
