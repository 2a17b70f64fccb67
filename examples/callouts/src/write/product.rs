//! The product that the plate is the shape of, and the space that it lies in.

use step_draughting::step::*;
use step_draughting::{Complex, Model, Ref};

use super::Result;

/// The one coordinate space of the shape, its colours and its annotations.
pub struct Space {
    pub context: Ref<RepresentationContext>,
    pub millimetre: Unit,
}

impl Space {
    pub fn new(model: &mut Model) -> Result<Self> {
        let si = |prefix, name| Complex::new(SiUnit { prefix, name });
        let millimetre = si(Some(SiPrefix::Milli), SiUnitName::Metre).and(LengthUnit::part());
        let radian = si(None, SiUnitName::Radian).and(PlaneAngleUnit::part());
        let steradian = si(None, SiUnitName::Steradian).and(SolidAngleUnit::part());
        let mut units = Vec::new();
        for unit in [millimetre, radian, steradian] {
            units.push(Unit::NamedUnit(model.insert_complex(unit)?.upcast()));
        }

        let millimetre = units[0];
        let accuracy = model.insert(UncertaintyMeasureWithUnit {
            value_component: MeasureValue::LengthMeasure(1e-6.into()),
            unit_component: millimetre,
            name: "distance_accuracy_value".into(),
            description: None,
        })?;
        let context = Complex::new(context("plate", 3))
            .and(GlobalUnitAssignedContext::part(units))
            .and(GlobalUncertaintyAssignedContext::part(vec![accuracy]));
        Ok(Self { context: model.insert_complex(context)?.upcast(), millimetre })
    }

    pub fn length(&self, millimetres: f64) -> LengthMeasureWithUnit {
        LengthMeasureWithUnit {
            value_component: MeasureValue::PositiveLengthMeasure(millimetres.into()),
            unit_component: self.millimetre,
        }
    }
}

pub fn context(name: &str, dimensions: i64) -> GeometricRepresentationContext {
    GeometricRepresentationContext {
        context_identifier: name.into(),
        context_type: format!("{dimensions}D").into(),
        coordinate_space_dimension: dimensions.into(),
    }
}

/// Makes `geometry` the shape of a new part.
pub fn define(
    model: &mut Model,
    geometry: Ref<Representation>,
) -> Result<Ref<ProductDefinitionShape>> {
    let application = model.insert(ApplicationContext { application: "draughting".into() })?;
    let discipline = model.insert(ProductContext {
        name: "".into(),
        frame_of_reference: application,
        discipline_type: "mechanical".into(),
    })?;
    let product = model.insert(Product {
        id: "plate".into(),
        name: "Plate".into(),
        description: None,
        frame_of_reference: vec![discipline],
    })?;
    model.insert(ProductRelatedProductCategory {
        name: "part".into(),
        description: None,
        products: vec![product],
    })?;
    let version =
        ProductDefinitionFormation { id: "1".into(), description: None, of_product: product };
    let stage = ProductDefinitionContext {
        name: "part definition".into(),
        frame_of_reference: application,
        life_cycle_stage: "design".into(),
    };
    let definition = ProductDefinition {
        id: "design".into(),
        description: None,
        formation: model.insert(version)?,
        frame_of_reference: model.insert(stage)?,
    };
    let definition = CharacterizedDefinition::ProductDefinition(model.insert(definition)?);
    let shape =
        model.insert(ProductDefinitionShape { name: "".into(), description: None, definition })?;
    represent(model, shape.upcast(), geometry)?;
    Ok(shape)
}

pub fn represent(
    model: &mut Model,
    property: Ref<PropertyDefinition>,
    used_representation: Ref<Representation>,
) -> Result<Ref<ShapeDefinitionRepresentation>> {
    let definition = RepresentedDefinition::PropertyDefinition(property);
    model.insert(ShapeDefinitionRepresentation { definition, used_representation })
}
