//! The units and the geometric context that every STEP file with a shape needs.

use step_runtime::{Complex, ModelBuilder, Ref};

use crate::step::{
    GeometricRepresentationContext, GlobalUncertaintyAssignedContext, GlobalUnitAssignedContext,
    LengthMeasure, LengthUnit, PlaneAngleUnit, SiPrefix, SiUnit, SiUnitName, SolidAngleUnit,
    UncertaintyMeasureWithUnit,
};

/// A three-dimensional coordinate space with SI units.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Space {
    /// The context, for each representation that lies in this space.
    pub context: Ref<GeometricRepresentationContext>,
    /// The metre, with the prefix that was asked for.
    pub length: Ref<SiUnit>,
    /// The radian.
    pub angle: Ref<SiUnit>,
    /// The steradian.
    pub solid_angle: Ref<SiUnit>,
}

impl Space {
    /// Adds the three units and the context to a model of [`step`](crate::step).
    ///
    /// Lengths are in metres with `prefix`, which is `None` for plain metres. Two points count as one
    /// if they are within `accuracy` of each other, in that unit.
    ///
    /// ```
    /// use step_draughting::Space;
    /// use step_draughting::step::{self, SiPrefix};
    ///
    /// let m = step::new_model().into_builder();
    /// let space = Space::add(&m, SiPrefix::Milli, 1e-7);
    /// let unit = m.finish()?.record(space.length).unwrap().to_string();
    /// assert_eq!(unit, "#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));");
    /// # Ok::<(), step_draughting::Error>(())
    /// ```
    pub fn add(m: &ModelBuilder, prefix: impl Into<Option<SiPrefix>>, accuracy: f64) -> Self {
        let metre = SiUnit { prefix: prefix.into(), name: SiUnitName::Metre };
        let unit = |name| Complex::new(SiUnit::new(name));
        let length = m.add(Complex::new(metre).and(LengthUnit::part()));
        let angle = m.add(unit(SiUnitName::Radian).and(PlaneAngleUnit::part()));
        let solid_angle = m.add(unit(SiUnitName::Steradian).and(SolidAngleUnit::part()));

        let accuracy = UncertaintyMeasureWithUnit::new(
            LengthMeasure(accuracy),
            length,
            "distance_accuracy_value",
        );
        let context = Complex::new(GeometricRepresentationContext::new("", "3D", 3))
            .and(GlobalUnitAssignedContext::part([length, angle, solid_angle]))
            .and(GlobalUncertaintyAssignedContext::part([m.add(accuracy)]));
        Self { context: m.add(context), length, angle, solid_angle }
    }
}
