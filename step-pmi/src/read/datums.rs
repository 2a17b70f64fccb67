//! Datums, targets, and the datum compartments of a frame.

use step_runtime::{Id, Parameter};

use super::{Reader, item_of};
use crate::entities::{
    self, Axis2Placement3d, DatumFeature, DatumReference, DatumReferenceModifierWithValue,
    DatumSystem, DatumTarget, GeneralDatumReference, ReferencedModifiedDatum,
};
use crate::fault::{Fault, Result};
use crate::{Compartment, Datum, DatumUse, Modifier, Target};

impl Reader<'_> {
    pub(super) fn datum(&mut self, instance: Id) -> Result<Datum> {
        let label = self.label(instance)?;
        let links = self.links_of(instance).into_iter();
        let sources: Vec<_> = links.map(|link| link.relating_shape_aspect).collect();
        Ok(Datum {
            instance,
            label,
            features: sources.iter().copied().filter(|&it| self.is::<DatumFeature>(it)).collect(),
            targets: sources.iter().copied().filter(|&it| self.is::<DatumTarget>(it)).collect(),
            geometry: self.geometry([instance]),
        })
    }

    fn label(&self, datum: Id) -> Result<String> {
        Ok(self.model.find::<entities::Datum>(datum)?.identification.trim().to_owned())
    }

    /// The datums that a datum feature or a target establishes.
    pub(super) fn datums_from(&mut self, source: Id) -> Vec<Id> {
        let ends = self.links_of(source).into_iter().map(|link| link.related_shape_aspect);
        ends.filter(|&end| end != source && self.is::<entities::Datum>(end)).collect()
    }

    pub(super) fn target(&mut self, instance: Id) -> Result<Target> {
        let target = self.model.find::<DatumTarget>(instance)?.into_inner();
        let datum = self.datums_from(instance).first().copied();
        let letter = datum.and_then(|it| self.label(it).ok()).unwrap_or_default();
        // Some writers repeat the letter in the target's own number.
        let number = target.target_id.trim();
        let label = format!("{letter}{}", number.strip_prefix(&letter).unwrap_or(number));

        let parameters = self.property_items(instance, |name| !name.contains("validation"));
        let [diameter, length, width] =
            ["target diameter", "target length", "target width"].map(|name| {
                let size =
                    parameters.iter().find(|&&it| self.name_of(it).eq_ignore_ascii_case(name))?;
                self.quantity_in(instance, *size)
            });
        let width = width.map(|mut width| {
            length.iter().for_each(|length| width.convert_to(&length.unit));
            width
        });
        let place = parameters.iter().find(|&&it| self.is::<Axis2Placement3d>(it));
        let place = place.and_then(|&it| self.attempt(instance, |reader| reader.tracer.frame(it)));
        Ok(Target {
            instance,
            label,
            shape: target.description.unwrap_or_default(),
            diameter,
            length,
            width,
            position: place.map(|frame| frame.translation),
            geometry: self.geometry([instance]),
        })
    }

    /// The compartments for `system`: a datum system of AP242, or the datum references of older files.
    /// One that cannot be read is left empty, so that those after it keep their precedence.
    pub(super) fn compartments(&mut self, tolerance: Id, system: &[Id]) -> Vec<Compartment> {
        let mut ranked = Vec::new();
        for &member in system {
            if let Some(system) = self.part::<DatumSystem>(member) {
                let read = |it| (None, self.attempt(tolerance, |reader| reader.compartment(it)));
                ranked.extend(system.constituents.into_iter().map(read));
            } else {
                ranked.push(self.attempt(tolerance, |reader| reader.reference(member)).unzip());
            }
        }
        ranked.sort_by_key(|&(precedence, _)| precedence.unwrap_or(i64::MAX));
        // References of equal precedence are a common datum.
        let groups = ranked.chunk_by(|(first, _), (second, _)| first.is_some() && first == second);
        groups.map(|group| common(group.iter().flat_map(|(_, it)| it.clone()).collect())).collect()
    }

    fn compartment(&mut self, id: Id) -> Result<Compartment> {
        let (bases, modifiers) = self.bases_and_modifiers(id)?;
        let datums = bases.into_iter().map(|base| {
            if self.is::<entities::Datum>(base) {
                return self.datum_use(base, Vec::new());
            }
            match self.bases_and_modifiers(base)? {
                (bases, modifiers) if bases.len() == 1 => self.datum_use(bases[0], modifiers),
                _ => Err(Fault::unsupported(self.model, base)),
            }
        });
        Ok(Compartment { datums: datums.collect::<Result<_>>()?, modifiers })
    }

    fn bases_and_modifiers(&mut self, id: Id) -> Result<(Vec<Id>, Vec<Modifier>)> {
        let reference = self.model.find::<GeneralDatumReference>(id)?.into_inner();
        let modifiers = reference.modifiers.iter().flatten().map(|modifier| match *modifier {
            Parameter::Reference(id) => {
                let sized = self.model.find::<DatumReferenceModifierWithValue>(id)?;
                let size = self.quantity(sized.modifier_value)?;
                Ok(Modifier::Sized(item_of(&sized.modifier_type), size))
            }
            _ => Ok(Modifier::named(&item_of(modifier))),
        });
        let modifiers = modifiers.collect::<Result<_>>()?;
        let bases = Some(reference.base.references()).filter(|bases| !bases.is_empty());
        Ok((bases.ok_or_else(|| Fault::unsupported(self.model, id))?, modifiers))
    }

    fn reference(&mut self, id: Id) -> Result<(i64, Compartment)> {
        let reference = self.model.find::<DatumReference>(id)?;
        let modified = self.part::<ReferencedModifiedDatum>(id);
        let modifiers = modified.iter().map(|it| Modifier::named(&item_of(&it.modifier))).collect();
        let datums = vec![self.datum_use(reference.referenced_datum, Vec::new())?];
        Ok((reference.precedence, Compartment { datums, modifiers }))
    }

    fn datum_use(&self, datum: Id, modifiers: Vec<Modifier>) -> Result<DatumUse> {
        Ok(DatumUse { datum, label: self.label(datum)?, modifiers })
    }
}

/// Merges compartments into one for a common datum, such as `A-B`. The modifiers of each move to
/// its own datum.
fn common(mut members: Vec<Compartment>) -> Compartment {
    if members.len() <= 1 {
        return members.pop().unwrap_or_default();
    }
    let datums = members.into_iter().flat_map(|Compartment { datums, modifiers }| {
        datums.into_iter().map(move |it| DatumUse { modifiers: modifiers.clone(), ..it })
    });
    Compartment { datums: datums.collect(), modifiers: Vec::new() }
}
