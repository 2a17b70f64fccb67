//! Numbers, their units, and what the file says about them.

use std::f64::consts::PI;

use step_runtime::{Id, Parameter};

use super::{Reader, item_of};
use crate::entities::*;
use crate::fault::{Fault, Result};
use crate::metered::MeteredModel;
use crate::quantity::{denoised, rounded};
use crate::{Quantity, Unit};

/// A unit may be defined by another, and in a faulty file by itself.
const MOST_CONVERSIONS: usize = 8;

const PREFIXES: [(&str, &str, f64); 6] = [
    ("nano", "n", 1e-9),
    ("micro", "µ", 1e-6),
    ("milli", "m", 1e-3),
    ("centi", "c", 1e-2),
    ("deci", "d", 1e-1),
    ("kilo", "k", 1e3),
];

/// Units that are defined by a conversion, with their sizes in SI. CAD systems spell their names in
/// many ways, so they are recognised by size.
const CONVERTED: [(&str, f64); 6] = [
    ("in", 0.0254),
    ("ft", 0.3048),
    ("mm", 1e-3),
    ("cm", 1e-2),
    ("mil", 0.000_025_4),
    (Unit::DEGREE, PI / 180.0),
];

impl Reader<'_> {
    pub(super) fn quantity(&mut self, id: Id) -> Result<Quantity> {
        let (mut value, mut unit) = measure(self.model, id, MOST_CONVERSIONS)?;
        if !unit.is_angle() && self.is_unit_of_angle(id)? {
            (value, unit) = (in_degrees(value * unit.in_si), degree());
        }
        let qualifiers = self.qualifiers(id);
        let decimals = qualifiers.into_iter().find_map(|it| self.decimals(it, value));
        Ok(Quantity { value, unit, decimals })
    }

    fn is_unit_of_angle(&self, measure: Id) -> Result<bool> {
        let unit = self.model.find::<MeasureWithUnit>(measure)?.unit_component;
        let is_radian =
            || self.model.find::<SiUnit>(unit).is_ok_and(|it| item_of(&it.name) == "radian");
        Ok(self.is::<PlaneAngleUnit>(unit) || is_radian())
    }

    /// A quantity that is a part of `owner`, which is still listed if this cannot be read.
    pub(super) fn quantity_in(&mut self, owner: Id, id: Id) -> Option<Quantity> {
        self.attempt(owner, |reader| reader.quantity(id))
    }

    pub(super) fn qualifiers(&mut self, measure: Id) -> Vec<Id> {
        let own = self.part::<QualifiedRepresentationItem>(measure).map(|it| it.qualifiers);
        let attached = self.users::<MeasureQualification>(measure).into_iter();
        own.into_iter().chain(attached.map(|it| it.into_inner().qualifiers)).flatten().collect()
    }

    fn decimals(&mut self, qualifier: Id, value: f64) -> Option<usize> {
        if let Some(format) = self.part::<ValueFormatTypeQualifier>(qualifier) {
            // ISO 6093's form: `NR2 1.3` has one digit before the point, and three after.
            return format.format_type.rsplit_once('.')?.1.trim().parse().ok();
        }
        let significant = self.part::<PrecisionQualifier>(qualifier)?.precision_value;
        let before_point = value.is_normal().then(|| value.abs().log10().floor() as i32 + 1)?;
        significant.saturating_sub(before_point).max(0).try_into().ok()
    }
}

fn degree() -> Unit {
    Unit { symbol: Unit::DEGREE.to_owned(), in_si: PI / 180.0 }
}

/// A file may write 60° as 1.0472, so thousandths of a degree are enough for all but tiny angles.
fn in_degrees(radians: f64) -> f64 {
    let exact = radians.to_degrees();
    if exact.abs() < 0.1 { denoised(exact) } else { rounded(exact, 3) }
}

fn measure(model: &MeteredModel, id: Id, conversions_left: usize) -> Result<(f64, Unit)> {
    let measure = model.find::<MeasureWithUnit>(id)?.into_inner();
    let value = measure.value_component.as_f64().filter(|it| it.is_finite());
    let value = value.ok_or(Fault::Degenerate(id))?;
    Ok((value, unit(model, measure.unit_component, conversions_left)?))
}

fn unit(model: &MeteredModel, id: Id, conversions_left: usize) -> Result<Unit> {
    if let Some(converted) = model.cast::<ConversionBasedUnit>(id) {
        let converted = model.get(converted)?.into_inner();
        let left = conversions_left.checked_sub(1).ok_or(Fault::TooComplex)?;
        let (factor, base) = measure(model, converted.conversion_factor, left)?;
        let in_si = Some(factor * base.in_si).filter(|it| it.is_normal());
        let in_si = in_si.ok_or(Fault::Degenerate(id))?;
        let known = CONVERTED.iter().find(|(_, size)| (in_si / size - 1.0).abs() < 1e-3);
        let own_name = || converted.name.unwrap_or_default().to_lowercase();
        return Ok(Unit { symbol: known.map_or_else(own_name, |it| it.0.to_owned()), in_si });
    }
    let unit = model.find::<SiUnit>(id)?;
    let (prefix, in_si) = match &unit.prefix {
        Parameter::Unset => Some(("", 1.0)),
        prefix => PREFIXES.iter().find(|it| it.0 == item_of(prefix)).map(|it| (it.1, it.2)),
    }
    .ok_or_else(|| Fault::unsupported(model, id))?;
    let symbol = match item_of(&unit.name).as_str() {
        "metre" => format!("{prefix}m"),
        "radian" => format!("{prefix}rad"),
        _ => return Err(Fault::unsupported(model, id)),
    };
    Ok(Unit { symbol, in_si })
}

/// The size of the unit that the file's geometry gives angles in.
pub fn radians_per_unit(model: &MeteredModel) -> f64 {
    let contexts = model.unmetered().all::<GlobalUnitAssignedContext>();
    let units = contexts.flat_map(|it| it.into_inner().units);
    let mut angles = units.filter(|&unit| model.cast::<PlaneAngleUnit>(unit).is_some());
    angles.find_map(|id| unit(model, id, MOST_CONVERSIONS).ok()).map_or(1.0, |unit| unit.in_si)
}
