//! Geometric tolerances, from the many entities that each add a little to one.

use step_runtime::Id;

use super::{Reader, item_of};
use crate::entities::*;
use crate::fault::Result;
use crate::{Modifier, PerUnit, Tolerance, ToleranceKind};

impl Reader<'_> {
    pub(super) fn tolerance(&mut self, id: Id) -> Result<Tolerance> {
        let tolerance = self.model.find::<GeometricTolerance>(id)?;
        let name = tolerance.name.clone().unwrap_or_default();
        let subject = tolerance.toleranced_shape_aspect;
        let unequal = self.part::<UnequallyDisposedGeometricTolerance>(id);
        let capped = self.part::<GeometricToleranceWithMaximumTolerance>(id);
        let system = self.part::<GeometricToleranceWithDatumReference>(id);
        let mut tolerance = Tolerance {
            instance: id,
            kind: kind(|entity| tolerance.record().is(entity), &name),
            name,
            value: tolerance.magnitude.and_then(|it| self.quantity_in(id, it)),
            zone: None,
            modifiers: self.modifiers(id, subject),
            datums: system.map(|it| self.compartments(id, &it.datum_system)).unwrap_or_default(),
            projection: None,
            projection_offset: None,
            displacement: unequal.and_then(|it| self.quantity_in(id, it.displacement)),
            per_unit: self.per_unit(id),
            maximum: capped.and_then(|it| self.quantity_in(id, it.maximum_upper_tolerance)),
            composite_of: None,
            dimension: self.is_dimension(subject).then_some(subject),
            geometry: self.geometry([subject]),
            standard: self.standard,
            is_non_uniform: false,
            runout_angle: None,
            indicators: Vec::new(),
            simultaneous_with: Vec::new(),
        };
        self.add_zones(&mut tolerance);
        self.add_relationships(&mut tolerance);
        tolerance.settle();
        Ok(tolerance)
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
        let form = item_of(&area.area_type);
        if !matches!(&*form, "circular" | "square" | "rectangular") {
            self.leave_out(id, format!("the {form} form of its unit area"));
        }
        Some(match (&*form, area.second_unit_size) {
            ("circular", _) => PerUnit::Circle(size),
            (_, Some(second)) => PerUnit::Rectangle(size, self.quantity_in(id, second)?),
            ("square" | "rectangular", None) => PerUnit::Rectangle(size.clone(), size),
            (_, None) => PerUnit::Length(size),
        })
    }

    /// Adds what ties the tolerance to others: a composite frame, or being checked with or apart.
    fn add_relationships(&mut self, tolerance: &mut Tolerance) {
        let id = tolerance.instance;
        for link in self.users::<GeometricToleranceRelationship>(id) {
            let (from, to) = (link.relating_geometric_tolerance, link.related_geometric_tolerance);
            let name = link.name.as_deref().unwrap_or_default().trim().to_lowercase();
            if name.starts_with("composite") {
                tolerance.composite_of = tolerance.composite_of.or((from != id).then_some(from));
            } else if name.starts_with("simultane") {
                tolerance.simultaneous_with.push(if from == id { to } else { from });
            } else if name.starts_with("separate") {
                if !tolerance.modifiers.contains(&Modifier::SeparateRequirement) {
                    tolerance.modifiers.push(Modifier::SeparateRequirement);
                }
            } else if from == id {
                self.leave_out(id, format!("its relationship '{name}' to {to}"));
            }
        }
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
