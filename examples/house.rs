//! Writes an IFC4 project with a site, a storey, two walls and a property set.
//!
//! `cargo run --example house -- house.ifc`

// The code for `ifc/house.exp`. Code for the whole of IFC4 works in its place.
step_runtime::include_schema!("ifc4");

use step_draughting::global_id::new as id;
use step_runtime::{BuildError, Model};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Ok(house()?.save(std::env::args().nth(1).ok_or("Usage: house FILE")?)?)
}

/// The whole model.
pub fn house() -> Result<Model, BuildError> {
    let m = new_model().into_builder();
    let axes = |y| m.add(IfcAxis2Placement3D::new(m.add(IfcCartesianPoint::new([0., y, 0.]))));
    let place = |parent, y| m.add(IfcLocalPlacement::new(axes(y)).with_placement_rel_to(parent));

    // The project, with its units and its coordinate space.
    let metre = m.add(IfcSiUnit::new(IfcUnitEnum::Lengthunit, IfcSiUnitName::Metre));
    let space = IfcGeometricRepresentationContext::new(3, axes(0.));
    let space = m.add(space.with_context_type("Model").with_precision(1e-5));
    let body =
        IfcGeometricRepresentationSubContext::new(space, IfcGeometricProjectionEnum::ModelView);
    let body = m.add(body.with_context_identifier("Body").with_context_type("Model"));
    let project = IfcProject::new(id()).with_name("House").with_representation_contexts([space]);
    let project = m.add(project.with_units_in_context(m.add(IfcUnitAssignment::new([metre]))));

    // A site with one storey.
    let at = place(None, 0.);
    let site = m.add(IfcSite::new(id()).with_name("Site").with_object_placement(at));
    let at = place(Some(at), 0.);
    let storey = m.add(IfcBuildingStorey::new(id()).with_name("Ground").with_object_placement(at));
    m.add(IfcRelAggregates::new(id(), project, [site]));
    m.add(IfcRelAggregates::new(id(), site, [storey]));

    // Each wall is a rectangle that is extruded upwards.
    let up = m.add(IfcDirection::new([0., 0., 1.]));
    let walls = [("South", 0.), ("North", 4.)].map(|(name, y)| {
        let plan = m.add(IfcRectangleProfileDef::new(IfcProfileTypeEnum::Area, 5., 0.2));
        let shape =
            IfcShapeRepresentation::new(body, [m.add(IfcExtrudedAreaSolid::new(plan, up, 3.))])
                .with_representation_identifier("Body")
                .with_representation_type("SweptSolid");
        let shape = m.add(IfcProductDefinitionShape::new([m.add(shape)]));
        let wall = IfcWall::new(id()).with_name(name).with_representation(shape);
        m.add(wall.with_object_placement(place(Some(at), y)))
    });
    m.add(IfcRelContainedInSpatialStructure::new(id(), walls, storey));

    let external = IfcPropertySingleValue::new("IsExternal").with_nominal_value(IfcBoolean(true));
    let set = m.add(IfcPropertySet::new(id(), [m.add(external)]).with_name("Pset_WallCommon"));
    m.add(IfcRelDefinesByProperties::new(id(), walls, set));
    m.finish()
}
