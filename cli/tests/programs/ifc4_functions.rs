//! Typed calls of IFC4's functions, against values that follow from the geometry.

use std::f64::consts::FRAC_1_SQRT_2 as HALF_ROOT;

use ifc4::{IfcDimensionalExponents, IfcDirection, IfcSiUnitName, IfcVector, typed};
use step_runtime::{Error, Evaluated, Unset};

fn direction(ratios: &[f64]) -> IfcDirection {
    IfcDirection::new(ratios)
}

#[track_caller]
fn assert_points(found: &Evaluated<IfcDirection>, expected: &[f64]) {
    let found = &found.direction_ratios;
    let is_near = found.iter().zip(expected).all(|(a, b)| (a.0 - b).abs() < 1e-12);
    assert!(is_near && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

#[test]
fn cross_product() -> Result<(), Error> {
    let mut model = ifc4::new_model();
    let y = model.insert(direction(&[0.0, 3.0, 0.0]))?;
    let normal = typed::ifc_cross_product(&model, y, &direction(&[2.0, 0.0, 0.0]))?.unwrap();
    assert_eq!(normal.magnitude.0, 1.0);
    assert_points(&normal.get(normal.orientation)?, &[0.0, 0.0, -1.0]);
    assert!(typed::ifc_cross_product(&model, y, Unset)?.is_none());
    Ok(())
}

#[test]
fn build_axes() -> Result<(), Error> {
    let model = ifc4::new_model();
    let (axis, hint) = (direction(&[5.0, 0.0, 0.0]), direction(&[7.0, 1.0, 1.0]));
    let axes = typed::ifc_build_axes(&model, &axis, &hint)?.unwrap();
    assert_eq!(axes.len(), 3);
    assert_points(&axes[0], &[0.0, HALF_ROOT, HALF_ROOT]);
    assert_points(&axes[1], &[0.0, -HALF_ROOT, HALF_ROOT]);
    assert_points(&axes[2], &[1.0, 0.0, 0.0]);
    Ok(())
}

#[test]
fn normalise() -> Result<(), Error> {
    let mut model = ifc4::new_model();
    let slope = model.insert(direction(&[-5.0, 12.0]))?;
    let unit = typed::ifc_normalise(&model, slope)?.unwrap();
    assert_points(&unit.read_as()?, &[-5.0 / 13.0, 12.0 / 13.0]);

    let unit = typed::ifc_normalise(&model, &IfcVector::new(slope, 26.0))?.unwrap();
    let unit = unit.read_as::<IfcVector>()?;
    assert_eq!(unit.magnitude.0, 1.0);
    assert_points(&unit.get(unit.orientation)?, &[-5.0 / 13.0, 12.0 / 13.0]);
    Ok(())
}

#[test]
fn dimensions_for_si_unit() -> Result<(), Error> {
    let model = ifc4::new_model();
    // A pascal is kg / (m s²).
    let pascal = typed::ifc_dimensions_for_si_unit(&model, IfcSiUnitName::Pascal)?.unwrap();
    assert_eq!(*pascal, IfcDimensionalExponents::new(-1, 1, -2, 0, 0, 0, 0));
    Ok(())
}
