//! Typed calls of AP214's functions, against values that follow from the geometry.

use std::f64::consts::FRAC_1_SQRT_2 as HALF_ROOT;

use ap214::{
    DimensionalExponents, Direction, PositiveLengthMeasure, SiUnitName, Vector, VectorOrDirection,
    typed,
};
use step_runtime::{Error, Unset};

fn direction(ratios: &[f64]) -> Direction {
    Direction::new("", ratios)
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12);
    assert!(is_near && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

#[test]
fn cross_product() -> Result<(), Error> {
    let mut model = ap214::new_model();
    let x = model.insert(direction(&[2.0, 0.0, 0.0]))?;

    // Both are made unit vectors first, so the length is the sine of 45 degrees.
    let normal = typed::cross_product(&model, x, &direction(&[1.0, 1.0, 0.0]))?.unwrap();
    assert_near(&[normal.magnitude.0], &[HALF_ROOT]);
    assert_near(&normal.get(normal.orientation)?.direction_ratios, &[0.0, 0.0, HALF_ROOT]);

    let parallel = typed::cross_product(&model, x, x)?.unwrap();
    assert_eq!((parallel.magnitude.0, parallel.orientation), (0.0, x));
    assert!(typed::cross_product(&model, x, &direction(&[0.0, 1.0]))?.is_none());
    Ok(())
}

#[test]
fn build_axes() -> Result<(), Error> {
    let model = ap214::new_model();
    let (axis, hint) = (direction(&[0.0, 0.0, 2.0]), direction(&[1.0, 1.0, 1.0]));
    let axes = typed::build_axes(&model, &axis, &hint)?.unwrap();
    assert_eq!(axes.len(), 3);
    assert_near(&axes[0].direction_ratios, &[HALF_ROOT, HALF_ROOT, 0.0]);
    assert_near(&axes[1].direction_ratios, &[-HALF_ROOT, HALF_ROOT, 0.0]);
    assert_near(&axes[2].direction_ratios, &[0.0, 0.0, 1.0]);
    assert_near(&[typed::dot_product(&model, &axes[0], &axes[1])?.unwrap()], &[0.0]);

    let usual = typed::build_axes(&model, Unset, Unset)?.unwrap();
    let usual: Vec<_> = usual.iter().map(|axis| &axis.direction_ratios[..]).collect();
    assert_eq!(usual, [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
    Ok(())
}

#[test]
fn normalise() -> Result<(), Error> {
    let mut model = ap214::new_model();
    let slope = model.insert(direction(&[0.0, 3.0, 4.0]))?;

    let unit = typed::normalise(&model, slope)?.unwrap();
    let VectorOrDirection::Direction(built) = *unit else { panic!("{unit:?}") };
    assert_near(&unit.get(built)?.direction_ratios, &[0.0, 0.6, 0.8]);

    let unit = typed::normalise(&model, &Vector::new("", slope, 5.0))?.unwrap();
    let unit = unit.read_as::<Vector>()?;
    assert_eq!(unit.magnitude.0, 1.0);
    assert_near(&unit.get(unit.orientation)?.direction_ratios, &[0.0, 0.6, 0.8]);

    assert!(typed::normalise(&model, &direction(&[0.0, 0.0]))?.is_none());
    assert_eq!(model.get(slope)?.direction_ratios, [0.0, 3.0, 4.0]);
    Ok(())
}

#[test]
fn dimensions_for_si_unit() -> Result<(), Error> {
    let model = ap214::new_model();
    let of = |name| typed::dimensions_for_si_unit(&model, name).map(|it| it.unwrap().into_inner());
    // A newton is kg m / s², and a volt is kg m² / (s³ A).
    assert_eq!(of(SiUnitName::Newton)?, DimensionalExponents::new(1., 1., -2., 0., 0., 0., 0.));
    assert_eq!(of(SiUnitName::Volt)?, DimensionalExponents::new(2., 1., -3., -1., 0., 0., 0.));
    Ok(())
}

#[test]
fn values_are_checked_before_they_are_inserted() {
    let report = ap214::new_model().validate_value(&direction(&[0.0, 0.0, 0.0]));
    let rules: Vec<_> = report.errors().map(|it| it.rule.as_deref()).collect();
    assert_eq!(rules, [Some("direction.wr1")]);

    let error = PositiveLengthMeasure::try_new(0.0).unwrap_err();
    assert_eq!(error.to_string(), "the value (0.0) breaks positive_length_measure.wr1");
}
