//! The file that `callouts write` writes.

use std::{env, fs};

use step_draughting::step::{self, *};
use step_draughting::{Id, Model, Report};

use crate::support::{draw, list, repository, with_practices, write};

#[track_caller]
fn assert_spotless(report: &Report) {
    assert!(report.findings.is_empty(), "{report}");
    assert_eq!((report.unknown, report.unchecked), (0, 0));
    assert!(report.checked > report.instances);
}

#[test]
fn it_has_no_findings_under_the_bundled_schema() {
    assert_spotless(&step::parse(write()).unwrap().validate());
}

#[test]
fn it_has_no_findings_under_the_practices() {
    let schema = with_practices(repository().join("schemas/step_draughting.exp"));
    let report = Model::parse(&schema, write()).unwrap().validate();
    assert_spotless(&report);
    assert!(report.checked > step::parse(write()).unwrap().validate().checked);
}

#[test]
fn it_has_one_callout_of_each_kind_and_all_are_listed() {
    let (model, listing) = (step::parse(write()).unwrap(), list(write()));
    let kinds = model
        .refs::<DraughtingCallout>()
        .map(|it| model.record(it).unwrap().type_name().replace("draughting_elements & ", ""));
    assert_eq!(
        kinds.map(|it| it.replace(" & draughting_elements", "")).collect::<Vec<_>>(),
        [
            "leader_directed_callout",
            "linear_dimension",
            "draughting_elements",
            "curve_dimension",
            "angular_dimension",
            "diameter_dimension",
            "radius_dimension",
            "ordinate_dimension",
            "leader_directed_dimension",
            "datum_feature_callout",
            "datum_target_callout & leader_directed_callout",
            "geometrical_tolerance_callout & leader_directed_callout",
        ]
    );
    assert!(listing.ends_with("12 annotations, 1 view\n"), "{listing}");
}

#[test]
fn a_dimension_has_projection_curves_and_a_primary_value() {
    let model = step::parse(write()).unwrap();
    let link = model.all::<DimensionCalloutRelationship>().next().unwrap();
    assert_eq!(link.name, "primary");
    let dimension = model.find::<LinearDimension>(link.relating_draughting_callout).unwrap();
    let projections = dimension.contents.iter().filter_map(|&it| model.cast::<ProjectionCurve>(it));
    assert_eq!(projections.count(), 2);
}

#[test]
fn each_gdt_callout_is_linked_from_what_it_presents() {
    let model = step::parse(write()).unwrap();
    let name = |id: Id| model.record(id).unwrap().type_name();
    let links = model.all::<ShapeAspectAssociativity>().map(|link| {
        assert_eq!(link.name, "GDT Presentation");
        let mut usages =
            model.users::<ItemIdentifiedRepresentationUsage>(link.related_shape_aspect);
        let callout = usages.find_map(|usage| {
            model.find::<DraughtingCallout>(model.get(usage).unwrap().identified_item).ok()
        });
        let tolerances = model.users::<GeometricTolerance>(link.relating_shape_aspect).count();
        (name(link.relating_shape_aspect.id()), tolerances, callout.unwrap().into_inner().name.0)
    });
    assert_eq!(
        links.collect::<Vec<_>>(),
        [
            ("datum", 0, "datum B".to_owned()),
            ("shape_aspect", 1, "position of the hole".to_owned()),
        ]
    );

    let link = model.all::<DraughtingModelItemAssociation>().next().unwrap();
    assert_eq!(name(link.definition.id()), "placed_datum_target_feature");
    assert!(model.cast::<DatumTargetCallout>(link.identified_item).is_some());
}

#[test]
fn the_draughting_model_has_a_camera_and_shares_its_space() {
    let model = step::parse(write()).unwrap();
    let link = model.all::<RepresentationRelationship>().next().unwrap();
    let draughting = model.find::<DraughtingModel>(link.rep_1).unwrap();
    let colours = model.find::<MechanicalDesignGeometricPresentationRepresentation>(link.rep_2);
    let shape = model.all::<AdvancedBrepShapeRepresentation>().next().unwrap();
    assert_eq!(colours.unwrap().context_of_items, draughting.context_of_items);
    assert_eq!(shape.context_of_items, draughting.context_of_items);

    let usage = model.all::<CameraUsage>().next().unwrap();
    assert_eq!(usage.mapped_representation, draughting.upcast());
    assert!(draughting.items.contains(&usage.mapping_origin));
    assert!(model.refs::<DraughtingCallout>().all(|it| draughting.items.contains(&it.upcast())));
}

#[test]
fn the_picture_in_the_docs_is_fresh() {
    let (path, svg) = (repository().join("docs/callouts.svg"), draw(write()));
    if env::var_os("EXPRESSC_BLESS").is_some() {
        fs::write(&path, &svg).unwrap();
    }
    let is_fresh = fs::read_to_string(path).unwrap() == svg;
    assert!(is_fresh, "docs/callouts.svg is stale: run the tests with EXPRESSC_BLESS=1");
}
