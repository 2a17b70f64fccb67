//! Geometric tolerances, from the many entities that each add a little to one.

use step_runtime::Id;

use super::{Reader, item_of};
use crate::entities::*;
use crate::fault::Result;
use crate::{Modifier, PerUnit, Tolerance, ToleranceKind, ZoneForm};

impl Reader<'_> {
    pub(super) fn tolerance(&mut self, id: Id) -> Result<Tolerance> {
        let tolerance = self.model.find::<GeometricTolerance>(id)?;
        let name = tolerance.name.clone().unwrap_or_default();
        let subject = tolerance.toleranced_shape_aspect;
        let zone = self.users::<ToleranceZone>(id).pop();
        let projected =
            zone.as_ref().and_then(|it| self.users::<ProjectedZoneDefinition>(it.id()).pop());
        let unequal = self.part::<UnequallyDisposedGeometricTolerance>(id);
        let capped = self.part::<GeometricToleranceWithMaximumTolerance>(id);
        let system = self.part::<GeometricToleranceWithDatumReference>(id);
        Ok(Tolerance {
            instance: id,
            kind: kind(|entity| tolerance.record().is(entity), &name),
            name,
            value: tolerance.magnitude.and_then(|it| self.quantity_in(id, it)),
            zone: zone.and_then(|zone| self.attempt(id, |reader| reader.zone_form(zone.form))),
            modifiers: self.modifiers(id, subject),
            datums: system.map(|it| self.compartments(id, &it.datum_system)).unwrap_or_default(),
            projection: projected.and_then(|it| self.quantity_in(id, it.projected_length)),
            displacement: unequal.and_then(|it| self.quantity_in(id, it.displacement)),
            per_unit: self.per_unit(id),
            maximum: capped.and_then(|it| self.quantity_in(id, it.maximum_upper_tolerance)),
            composite_of: self.row_above(id),
            dimension: self.is_dimension(subject).then_some(subject),
            geometry: self.geometry([subject]),
        })
    }

    fn zone_form(&self, form: Id) -> Result<ZoneForm> {
        let name =
            self.model.find::<ToleranceZoneForm>(form)?.into_inner().name.unwrap_or_default();
        Ok(match name.to_ascii_lowercase().trim() {
            "cylindrical or circular"
            | "cylindrical"
            | "circular"
            | "within a cylinder"
            | "within a circle" => ZoneForm::Cylindrical,
            "spherical" | "within a sphere" => ZoneForm::Spherical,
            _ => ZoneForm::Other(name),
        })
    }

    fn modifiers(&mut self, id: Id, subject: Id) -> Vec<Modifier> {
        let mut items = Vec::new();
        items.extend(self.part::<ModifiedGeometricTolerance>(id).map(|it| it.modifier));
        let several = self.part::<GeometricToleranceWithModifiers>(id);
        items.extend(several.into_iter().flat_map(|it| it.modifiers));
        let scopes = self.users::<GeometricToleranceAuxiliaryClassification>(id).into_iter();
        items.extend(scopes.map(|it| it.into_inner().attribute_value));
        let mut modifiers: Vec<_> = items.iter().map(|it| Modifier::named(&item_of(it))).collect();

        let is_general = modifiers
            .iter()
            .any(|it| matches!(it, Modifier::AllOver | Modifier::UnlessOtherwiseSpecified));
        if self.is::<AllAroundShapeAspect>(subject) {
            modifiers.push(Modifier::AllAround);
        } else if self.is::<BetweenShapeAspect>(subject) {
            modifiers.push(Modifier::Between);
        } else if self.is::<ProductDefinitionShape>(subject) && !is_general {
            modifiers.push(Modifier::AllOver);
        }
        modifiers
    }

    fn per_unit(&mut self, id: Id) -> Option<PerUnit> {
        let size = self.part::<GeometricToleranceWithDefinedUnit>(id)?.unit_size;
        let size = self.quantity_in(id, size)?;
        let Some(area) = self.part::<GeometricToleranceWithDefinedAreaUnit>(id) else {
            return Some(PerUnit::Length(size));
        };
        Some(match area.second_unit_size {
            _ if item_of(&area.area_type) == "circular" => PerUnit::Circle(size),
            Some(second) => PerUnit::Rectangle(size, self.quantity_in(id, second)?),
            None => PerUnit::Rectangle(size.clone(), size),
        })
    }

    fn row_above(&mut self, id: Id) -> Option<Id> {
        let links = self.users::<GeometricToleranceRelationship>(id).into_iter();
        let composite = links.filter(|it| it.name.iter().any(|it| it.starts_with("composite")));
        composite.map(|link| link.relating_geometric_tolerance).find(|&above| above != id)
    }
}

/// Edition 1 of AP214 has no entity for each kind, and gives the kind as the name.
fn kind(is: impl Fn(&str) -> bool, name: &str) -> ToleranceKind {
    let kinds =
        || ToleranceKind::ALL.iter().copied().filter(|&it| it != ToleranceKind::Unspecified);
    let name = name.trim().to_ascii_lowercase().replace(' ', "_");
    let by_entity = kinds().find(|kind| is(&format!("{}_tolerance", kind.name())));
    let by_name = || kinds().find(|kind| name.trim_end_matches("_tolerance") == kind.name());
    by_entity.or_else(by_name).unwrap_or(ToleranceKind::Unspecified)
}
