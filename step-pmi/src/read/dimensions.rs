//! Dimensions, with their values, bounds and notes.

use step_runtime::Id;

use super::{Reader, item_of};
use crate::entities::*;
use crate::fault::{Fault, Result};
use crate::{Dimension, DimensionKind, Range, Role, notes};

impl Reader<'_> {
    pub(super) fn is_dimension(&self, id: Id) -> bool {
        self.is::<DimensionalSize>(id) || self.is::<DimensionalLocation>(id)
    }

    pub(super) fn dimension(&mut self, id: Id) -> Result<Dimension> {
        let (kind, name) = self.dimension_kind(id)?;
        let mut dimension = Dimension::new(id, kind);
        dimension.geometry = self.geometry([id]);
        dimension.notes.extend(sides(&name));
        self.add_manner(&mut dimension);
        for link in self.users::<DimensionalCharacteristicRepresentation>(id) {
            self.attempt(id, |reader| reader.add_values(&mut dimension, link.representation));
            self.add_independent_limits(&mut dimension, link.id());
        }
        for tolerance in self.users::<PlusMinusTolerance>(id) {
            self.attempt(id, |reader| reader.add_tolerance(&mut dimension, tolerance.range));
        }
        dimension.settle();
        Ok(dimension)
    }

    /// Notes what the dimension's entity says of how it is measured.
    fn add_manner(&mut self, dimension: &mut Dimension) {
        let (id, notes) = (dimension.instance, &mut dimension.notes);
        let has_path =
            self.is::<DimensionalLocationWithPath>(id) || self.is::<DimensionalSizeWithPath>(id);
        notes.extend(has_path.then(|| "along a path".to_owned()));
        if let Some(wall) = self.part::<DimensionalLocationWithNormalConstraint>(id) {
            notes.push(item_of(&wall.classification).replace('_', " "));
        } else if self.is::<DirectedDimensionalLocation>(id) {
            notes.push("from an origin".to_owned());
        }
        if let Some(external) = self.part::<ExternallyDefinedItem>(id) {
            notes.extend(external.item_id.bare().as_str().map(|it| format!("as defined by {it}")));
        }
    }

    /// Notes each limit that is to be measured in a way of its own: `⌀20.1 MAX (GN)`.
    fn add_independent_limits(&mut self, dimension: &mut Dimension, link: Id) {
        let Some(link) =
            self.part::<IndependentLimitsOfLinearDimensionalSizeCharacteristicRepresentation>(link)
        else {
            return;
        };
        for representation in link.limits {
            let mut limit = Dimension::new(dimension.instance, dimension.kind.clone());
            self.attempt(limit.instance, |reader| reader.add_values(&mut limit, representation));
            if let Some((value, unit)) = limit.value.as_mut().zip(dimension.unit()) {
                value.convert_to(unit);
            }
            limit.settle();
            dimension.notes.push(format!("/ {limit}"));
        }
    }

    /// Its kind, and its name in snake case.
    fn dimension_kind(&self, id: Id) -> Result<(DimensionKind, String)> {
        let is_size = self.is::<DimensionalSize>(id);
        let name = match is_size {
            true => self.model.find::<DimensionalSize>(id)?.into_inner().name,
            false => self.model.find::<DimensionalLocation>(id)?.into_inner().name,
        };
        let name = name.unwrap_or_default().trim().to_lowercase().replace(' ', "_");
        let kind = match name.as_str() {
            _ if self.is::<AngularSize>(id) || self.is::<AngularLocation>(id) => {
                DimensionKind::Angle
            }
            "diameter" => DimensionKind::Diameter,
            "radius" => DimensionKind::Radius,
            "spherical_diameter" => DimensionKind::SphericalDiameter,
            "spherical_radius" => DimensionKind::SphericalRadius,
            "angle" => DimensionKind::Angle,
            "curved_distance" => DimensionKind::Other(name.clone()),
            _ if !is_size => DimensionKind::Distance,
            "" => DimensionKind::Other("size".to_owned()),
            _ => DimensionKind::Other(name.clone()),
        };
        Ok((kind, name))
    }

    fn add_values(&mut self, dimension: &mut Dimension, representation: Id) -> Result<()> {
        let Representation { name, items } =
            self.model.find::<Representation>(representation)?.into_inner();
        self.add_items(dimension, items);
        // The name is mostly a label, unless it is one of the principles: envelope or independency.
        dimension.notes.extend(name.filter(|name| notes::symbol_after(name).is_some()));
        Ok(())
    }

    /// Adds the values, limits and notes that `listed` holds.
    pub(super) fn add_items(&mut self, dimension: &mut Dimension, listed: Vec<Id>) {
        let (mut lower, mut upper, mut items) = (None, None, Vec::new());
        for item in listed {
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
    }

    pub(super) fn add_tolerance(&mut self, dimension: &mut Dimension, range: Id) -> Result<()> {
        if let Some(class) = self.part::<LimitsAndFits>(range) {
            dimension.fit = Some(class_of_fit(class));
        } else {
            let bounds = self.model.find::<ToleranceValue>(range)?;
            let (lower, upper) =
                (self.quantity(bounds.lower_bound)?, self.quantity(bounds.upper_bound)?);
            dimension.deviations = Some(Range { lower, upper });
        }
        Ok(())
    }
}

/// `H7` or `g6`. The case of the letter tells a hole from a shaft, unless the file says it in words.
fn class_of_fit(class: LimitsAndFits) -> String {
    let [letters, side, grade] = [class.form_variance, class.zone_variance, class.grade]
        .map(|it| it.unwrap_or_default().trim().to_owned());
    let letters = match side.to_lowercase().as_str() {
        "hole" => letters.to_uppercase(),
        "shaft" => letters.to_lowercase(),
        _ => letters,
    };
    letters + grade.trim_start_matches("IT")
}

/// `outer to centre`, for a dimension with the name `linear_distance_outer_centre`.
fn sides(name: &str) -> Option<String> {
    let is_side = |word: &&str| matches!(*word, "inner" | "outer" | "centre" | "center");
    let words = name.strip_prefix("linear_distance_")?.split('_');
    Some(words.filter(is_side).collect::<Vec<_>>().join(" to ")).filter(|it| !it.is_empty())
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
