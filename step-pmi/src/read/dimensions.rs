//! Dimensions, with their values, bounds and notes.

use step_runtime::Id;

use super::Reader;
use crate::entities::*;
use crate::fault::{Fault, Result};
use crate::{Dimension, DimensionKind, Range, Role};

impl Reader<'_> {
    pub(super) fn is_dimension(&self, id: Id) -> bool {
        self.is::<DimensionalSize>(id) || self.is::<DimensionalLocation>(id)
    }

    pub(super) fn dimension(&mut self, id: Id) -> Result<Dimension> {
        let mut dimension = Dimension {
            instance: id,
            kind: self.dimension_kind(id)?,
            value: None,
            deviations: None,
            limits: None,
            fit: None,
            role: Role::Nominal,
            notes: Vec::new(),
            geometry: self.geometry([id]),
        };
        for link in self.users::<DimensionalCharacteristicRepresentation>(id) {
            self.attempt(id, |reader| reader.add_values(&mut dimension, link.representation));
        }
        for tolerance in self.users::<PlusMinusTolerance>(id) {
            self.attempt(id, |reader| reader.add_tolerance(&mut dimension, tolerance.range));
        }
        Ok(dimension)
    }

    fn dimension_kind(&self, id: Id) -> Result<DimensionKind> {
        let is_size = self.is::<DimensionalSize>(id);
        let name = match is_size {
            true => self.model.find::<DimensionalSize>(id)?.into_inner().name,
            false => self.model.find::<DimensionalLocation>(id)?.into_inner().name,
        };
        let name = name.unwrap_or_default().trim().to_lowercase().replace(' ', "_");
        Ok(match name.as_str() {
            _ if self.is::<AngularSize>(id) || self.is::<AngularLocation>(id) => {
                DimensionKind::Angle
            }
            "diameter" => DimensionKind::Diameter,
            "radius" => DimensionKind::Radius,
            "spherical_diameter" => DimensionKind::SphericalDiameter,
            "spherical_radius" => DimensionKind::SphericalRadius,
            "angle" => DimensionKind::Angle,
            "curved_distance" => DimensionKind::Other(name),
            _ if !is_size => DimensionKind::Distance,
            "" => DimensionKind::Other("size".to_owned()),
            _ => DimensionKind::Other(name),
        })
    }

    fn add_values(&mut self, dimension: &mut Dimension, representation: Id) -> Result<()> {
        let (mut lower, mut upper, mut items) = (None, None, Vec::new());
        for item in self.model.find::<Representation>(representation)?.into_inner().items {
            let compound = self.part::<CompoundRepresentationItem>(item);
            items.extend(compound.map_or(vec![item], |it| it.item_element.references()));
        }
        for item in items {
            if self.is::<MeasureWithUnit>(item) {
                let place = match self.name_of(item).to_lowercase().as_str() {
                    "lower limit" | "lower range" => &mut lower,
                    "upper limit" | "upper range" => &mut upper,
                    _ => &mut dimension.value,
                };
                *place = self.quantity_in(dimension.instance, item);
                for qualifier in self.qualifiers(item) {
                    add_note(
                        dimension,
                        self.part::<TypeQualifier>(qualifier).and_then(|it| it.name),
                    );
                }
            } else if let Some(note) = self.part::<DescriptiveRepresentationItem>(item) {
                add_note(dimension, note.description);
            } else if !self.is::<Placement>(item) {
                let fault = Fault::unsupported(self.model, item);
                self.omit(dimension.instance, crate::Subject::Meaning, &fault);
            }
        }
        match (lower, upper) {
            (Some(lower), Some(upper)) => dimension.limits = Some(Range { lower, upper }),
            (Some(least), None) => (dimension.value, dimension.role) = (Some(least), Role::Minimum),
            (None, Some(most)) => (dimension.value, dimension.role) = (Some(most), Role::Maximum),
            (None, None) => {}
        }
        Ok(())
    }

    fn add_tolerance(&mut self, dimension: &mut Dimension, range: Id) -> Result<()> {
        if let Some(class) = self.part::<LimitsAndFits>(range) {
            dimension.fit =
                Some([class.form_variance, class.grade].into_iter().flatten().collect());
        } else {
            let bounds = self.model.find::<ToleranceValue>(range)?;
            let (lower, upper) =
                (self.quantity(bounds.lower_bound)?, self.quantity(bounds.upper_bound)?);
            dimension.deviations = Some(Range { lower, upper });
        }
        Ok(())
    }
}

fn add_note(dimension: &mut Dimension, note: Option<String>) {
    let note = note.unwrap_or_default();
    match note.trim().to_lowercase().as_str() {
        "theoretical" | "basic" => dimension.role = Role::Basic,
        "auxiliary" | "reference" => dimension.role = Role::Reference,
        "maximum" => dimension.role = Role::Maximum,
        "minimum" => dimension.role = Role::Minimum,
        // These notes say nothing that is not true of any dimension.
        "" | "designed" | "nominal" => {}
        _ => dimension.notes.push(note),
    }
}
