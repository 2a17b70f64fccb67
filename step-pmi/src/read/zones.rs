//! The zones of a tolerance: their form, their direction, and how they are projected or bounded.

use step_runtime::{Id, Parameter};

use super::{Reader, ids, item_of};
use crate::entities::*;
use crate::fault::Result;
use crate::{Indicator, IndicatorKind, Tolerance, ZoneForm};

impl Reader<'_> {
    /// A tolerance with several indicators has a zone for each.
    pub(super) fn add_zones(&mut self, tolerance: &mut Tolerance) {
        let id = tolerance.instance;
        for zone in self.users::<ToleranceZone>(id) {
            let form = self.attempt(id, |reader| reader.zone_form(zone.form));
            if let None | Some(ZoneForm::Other(_)) = tolerance.zone {
                tolerance.zone = form.or(tolerance.zone.take());
            }
            tolerance.indicators.extend(self.indicator(id, zone.id()));
            for definition in self.users::<ToleranceZoneDefinition>(zone.id()) {
                let has_boundaries = definition.boundaries.iter().any(|all| !all.is_empty());
                self.add_definition(tolerance, definition.id(), has_boundaries);
            }
        }
        let is_said = |form: &str| form.to_lowercase().replace('-', " ").trim() == "non uniform";
        tolerance.is_non_uniform |=
            matches!(&tolerance.zone, Some(ZoneForm::Other(form)) if is_said(form));
    }

    /// A zone may also belong to a dimension or to a datum reference, where nothing shows it.
    pub(super) fn note_zones_of_other_things(&mut self) {
        let model = self.model.unmetered();
        for zone in ids::<ToleranceZone>(self.model).filter_map(|id| model.record(id)) {
            let owners = zone.get("defining_tolerance").map(|it| it.references());
            for owner in owners.into_iter().flatten() {
                if self.is_dimension(owner) || self.is::<GeneralDatumReference>(owner) {
                    self.model.start_item();
                    self.leave_out(owner, format!("its zone {}", zone.id()));
                }
            }
        }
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

    fn indicator(&mut self, tolerance: Id, zone: Id) -> Option<Indicator> {
        let system = self.part::<ToleranceZoneWithDatum>(zone)?.datum_reference;
        let (kind, relation, angle): (_, Option<Parameter>, _) =
            if let Some(it) = self.part::<DirectedToleranceZone>(zone) {
                (IndicatorKind::IntersectionPlane, Some(it.direction), None)
            } else if let Some(it) = self.part::<OrientedToleranceZone>(zone) {
                (IndicatorKind::OrientationPlane, Some(it.orientation), it.angle)
            } else if let Some(it) = self.part::<DirectionFeatureToleranceZone>(zone) {
                (IndicatorKind::DirectionFeature, Some(it.width_direction), it.angle)
            } else {
                (IndicatorKind::Unspecified, None, None)
            };
        Some(Indicator {
            kind,
            relation: relation.as_ref().map(item_of),
            angle: angle.and_then(|angle| self.quantity_in(tolerance, angle)),
            datums: self.compartments(tolerance, &[system]),
        })
    }

    fn add_definition(&mut self, tolerance: &mut Tolerance, definition: Id, has_boundaries: bool) {
        let id = tolerance.instance;
        if let Some(projected) = self.part::<ProjectedZoneDefinition>(definition) {
            tolerance.projection = self.quantity_in(id, projected.projected_length);
            let offset = self.part::<ProjectedZoneDefinitionWithOffset>(definition);
            tolerance.projection_offset = offset.and_then(|it| self.quantity_in(id, it.offset));
        } else if let Some(runout) = self.part::<RunoutZoneDefinition>(definition) {
            let angle = |reader: &mut Self| {
                reader
                    .quantity(reader.model.find::<RunoutZoneOrientation>(runout.orientation)?.angle)
            };
            tolerance.runout_angle = self.attempt(id, angle);
            if self.is::<RunoutZoneOrientationReferenceDirection>(runout.orientation) {
                self.leave_out(id, "the feature that its angle is taken from");
            }
        } else if self.is::<NonUniformZoneDefinition>(definition) {
            tolerance.is_non_uniform = true;
        } else if has_boundaries {
            self.leave_out(id, format!("what bounds its zone, {definition},"));
        }
    }
}
