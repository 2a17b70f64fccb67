//! Structs without `schema`.

use step_runtime::{AccessError, Id, Logical, Model, Parameter, Ref, Schema, StepEntity};

use crate::{model, orders};

#[derive(Debug, Clone, Copy, PartialEq, StepEntity)]
enum Pen {
    Solid,
    DashDot,
}

#[derive(Debug, PartialEq, StepEntity)]
struct Millimetres(f64);

#[derive(Debug, PartialEq, StepEntity)]
enum Width {
    Length(Millimetres),
    Widths(Vec<Width>),
    SameAs(Ref<PolyLine>),
    Other(Parameter),
}

#[derive(Debug, PartialEq, StepEntity)]
struct Point {
    r#type: Option<String>,
    xy: [f64; 2],
}

#[derive(Debug, PartialEq, StepEntity)]
struct PolyLine {
    points: Vec<Ref<Point>>,
    pen: Pen,
    width: Width,
    is_closed: Logical,
}

#[derive(StepEntity)]
struct IfcMarker;

fn line(points: Vec<Ref<Point>>, width: Width) -> PolyLine {
    PolyLine { points, pen: Pen::DashDot, width, is_closed: Logical::Unknown }
}

#[test]
fn a_model_without_a_schema_is_written_and_read_back() {
    let mut model = Model::new(&Schema::empty());
    let point = model.insert(Point { r#type: None, xy: [1.0, 2.5] }).unwrap();
    let widths = || Width::Widths(vec![Width::Length(Millimetres(0.5))]);
    let first = model.insert(line(vec![point], widths())).unwrap();
    let second = model.insert(line(vec![], Width::SameAs(first))).unwrap();
    model.insert(IfcMarker).unwrap();
    model.update(point, |point| point.r#type = Some("end".into())).unwrap();

    let model = Model::parse(&Schema::empty(), model.to_bytes().unwrap()).unwrap();
    assert_eq!(
        model.records().map(|record| record.to_string()).collect::<Vec<_>>(),
        [
            "#1=POINT('end',(1.,2.5));",
            "#2=POLY_LINE((#1),.DASH_DOT.,WIDTHS((LENGTH(0.5))),.U.);",
            "#3=POLY_LINE((),.DASH_DOT.,#2,.U.);",
            "#4=IFCMARKER();"
        ]
    );
    assert_eq!(*model.get(first).unwrap(), line(vec![point], widths()));
    assert_eq!(model.get(second).unwrap().width, Width::SameAs(first));
}

#[test]
fn a_parameter_takes_what_no_other_variant_does() {
    let model = model(&Schema::empty(), "#1=POLY_LINE((),.SOLID.,RATIO(2),.T.);");
    let width = Width::Other(Parameter::typed("RATIO", Parameter::Integer(2)));
    assert_eq!(model.find::<PolyLine>(Id(1)).unwrap().width, width);
}

#[test]
fn a_record_that_does_not_fit_gives_its_reason() {
    let records = "#1=POINT($); #2=POINT(3,(0.,0.)); #3=POINT($,(0.,0.));";
    let model = model(&Schema::empty(), records);
    let errors = model.try_all::<Point>().filter_map(Result::err);
    assert_eq!(
        errors.map(|error: AccessError| error.to_string()).collect::<Vec<_>>(),
        ["#1: it has 1 value, not 2", "#2, attribute 1: expected a string, found the integer 3"]
    );
    assert_eq!(model.all::<Point>().count(), 1);
}

#[test]
fn a_model_with_a_schema_adds_subtypes_and_complex_instances() {
    #[derive(StepEntity)]
    struct Order {
        buyer: Id,
        quantity: i64,
    }
    let read: Vec<_> = orders().all::<Order>().map(|it| (it.buyer.0, it.quantity)).collect();
    assert_eq!(read, [(1, 2), (1, 500), (2, 7)]);
}

#[test]
fn too_few_fields_of_other_names_are_an_error() {
    #[derive(Debug, StepEntity)]
    struct RushOrder {
        hours: Id,
    }
    let mut model = orders();
    let error = model.find::<RushOrder>(Id(11)).unwrap_err();
    let expected = "the struct has 1 field, but rush_order has 7 attributes, so `hours` would be read from buyer";
    assert!(error.to_string().starts_with(expected), "{error}");
    let rush = Ref::<RushOrder>::new(Id(11));
    assert_eq!(model.update(rush, |it| it.hours = Id(2)), Err(error.clone().into()));
    assert_eq!(model.insert(RushOrder { hours: Id(1) }), Err(error.into()));

    // With every attribute, the names are the user's own.
    #[derive(StepEntity)]
    struct Account {
        number: String,
    }
    assert_eq!(model.find::<Account>(Id(3)).unwrap().number, "NL01");
}
