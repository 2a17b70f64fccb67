//! The datums and the tolerance that the GD&T callouts stand for, and the links to them.

use step_draughting::step::*;
use step_draughting::{Complex, Logical, Model, Ref};

use super::Result;
use super::curves::Curves;
use super::figures::{Figures, POSITION_TOLERANCE, TARGET, TARGET_DIAMETER};
use super::plate::Plate;
use super::product::{Space, represent};
use crate::geometry::Vec3;

pub struct Links<'a> {
    pub model: &'a mut Model,
    pub space: &'a Space,
    pub plate: &'a Plate,
    pub shape: Ref<ProductDefinitionShape>,
    pub draughting: Ref<DraughtingModel>,
}

impl Links<'_> {
    pub fn present(&mut self, figures: &Figures) -> Result<()> {
        let target = self.datum_target()?;
        let a = self.datum("A", target, Logical::False)?;
        // No associativity can start at a target: its WR1 allows links only to datums.
        self.model.insert(DraughtingModelItemAssociation {
            name: "".into(),
            description: None,
            definition: target,
            used_representation: self.draughting,
            identified_item: DraughtingModelItemAssociationSelect::DraughtingCallout(
                figures.datum_target,
            ),
        })?;

        let back = Complex::new(self.aspect("back", Logical::True)).and(DatumFeature::part());
        let back = self.model.insert_complex(back)?;
        self.pick(back, self.plate.representation, self.plate.back.upcast())?;
        // A datum lies off the product, but an associativity refuses FALSE at its start.
        let b = self.datum("B", back, Logical::Unknown)?;
        self.link(b.upcast(), figures.datum_feature, self.plate.back)?;

        // A tolerance is no shape aspect, so the link starts at the aspect that it applies to.
        let hole = self.model.insert(self.aspect("hole", Logical::True))?;
        self.pick(hole, self.plate.representation, self.plate.hole.upcast())?;
        self.position(hole, [a, b])?;
        self.link(hole, figures.control_frame, self.plate.hole)
    }

    fn aspect(&self, name: &str, product_definitional: Logical) -> ShapeAspect {
        ShapeAspect {
            name: name.into(),
            description: None,
            of_shape: self.shape,
            product_definitional,
        }
    }

    /// Says which item of a representation an aspect stands for.
    fn pick(
        &mut self,
        aspect: Ref<ShapeAspect>,
        used_representation: Ref<Representation>,
        identified_item: Ref<RepresentationItem>,
    ) -> Result<Ref<ItemIdentifiedRepresentationUsage>> {
        self.model.insert(ItemIdentifiedRepresentationUsage {
            name: "".into(),
            description: None,
            definition: RepresentedDefinition::ShapeAspect(aspect),
            used_representation,
            identified_item,
        })
    }

    /// Ties `subject` to an aspect that stands for its callout and for the face pointed at.
    fn link(
        &mut self,
        subject: Ref<ShapeAspect>,
        callout: Ref<DraughtingCallout>,
        anchor: Ref<Face>,
    ) -> Result<()> {
        let shown = self.model.insert(self.aspect("presentation", Logical::False))?;
        self.pick(shown, self.draughting.upcast(), callout.upcast())?;
        self.pick(shown, self.plate.representation, anchor.upcast())?;
        self.model.insert(ShapeAspectAssociativity {
            name: "GDT Presentation".into(),
            description: None,
            relating_shape_aspect: subject,
            related_shape_aspect: shown,
        })?;
        Ok(())
    }

    fn datum(
        &mut self,
        letter: &str,
        basis: Ref<ShapeAspect>,
        product_definitional: Logical,
    ) -> Result<Ref<Datum>> {
        let datum = self.model.insert(Datum {
            name: "".into(),
            description: None,
            of_shape: self.shape,
            product_definitional,
            identification: letter.into(),
        })?;
        self.model.insert(ShapeAspectRelationship {
            name: "".into(),
            description: None,
            relating_shape_aspect: basis,
            related_shape_aspect: datum.upcast(),
        })?;
        Ok(datum)
    }

    fn datum_target(&mut self) -> Result<Ref<ShapeAspect>> {
        let target = self.model.insert(PlacedDatumTargetFeature {
            name: "".into(),
            description: Some("circle".into()),
            of_shape: self.shape,
            product_definitional: Logical::True,
            target_id: "1".into(),
        })?;
        let place = self.model.axes(TARGET, Vec3::Z, Vec3::X)?;
        self.model.update(place, |place| place.name = "orientation".into())?;
        let size = Complex::new(MeasureRepresentationItem {
            name: "target diameter".into(),
            value_component: MeasureValue::LengthMeasure(TARGET_DIAMETER.into()),
            unit_component: self.space.millimetre,
        });
        let size = self.model.insert_complex(size.and(LengthMeasureWithUnit::part()))?;
        let parameters = self.model.insert(ShapeRepresentationWithParameters {
            name: "".into(),
            items: vec![place.upcast(), size.upcast()],
            context_of_items: self.space.context,
        })?;
        let definition = CharacterizedDefinition::ShapeAspect(target.upcast());
        let property = PropertyDefinition { name: "".into(), description: None, definition };
        let property = self.model.insert(property)?;
        represent(self.model, property, parameters.upcast())?;
        Ok(target.upcast())
    }

    fn position(
        &mut self,
        feature: Ref<ShapeAspect>,
        datums: [Ref<Datum>; 2],
    ) -> Result<Ref<PositionTolerance>> {
        let references = (1..).zip(datums).map(|(precedence, referenced_datum)| {
            self.model.insert(DatumReference { precedence, referenced_datum })
        });
        let references = references.collect::<Result<Vec<_>>>()?;
        let tolerance = Complex::new(PositionTolerance {
            name: "position".into(),
            description: "".into(),
            magnitude: self.model.insert(self.space.length(POSITION_TOLERANCE))?.upcast(),
            toleranced_shape_aspect: feature,
        })
        .and(GeometricToleranceWithDatumReference::part(references))
        .and(ModifiedGeometricTolerance::part(LimitCondition::MaximumMaterialCondition));
        self.model.insert_complex(tolerance)
    }
}
