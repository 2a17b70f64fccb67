//! AP242's hole features. A hole is defined once, and has an occurrence wherever the part has it.

use step_runtime::{Id, Parameter};

use super::Reader;
use crate::entities::*;
use crate::fault::Result;
use crate::{Dimension, DimensionKind, Specification, SpecificationKind};

impl Reader<'_> {
    pub(super) fn is_hole(&self, id: Id) -> bool {
        self.is::<BasicRoundHole>(id)
            || self.is::<ExplicitRoundHole>(id)
            || self.is::<ExplicitCompositeHole>(id)
    }

    pub(super) fn holes(&mut self) -> Vec<Specification> {
        let model = self.model.unmetered();
        let is_step = |id| model.users::<ExplicitCompositeHole>(id).next().is_some();
        let all = model.records().map(|record| record.id());
        let holes: Vec<_> = all.filter(|&id| self.is_hole(id) && !is_step(id)).collect();
        self.each(holes.into_iter(), Self::hole)
    }

    fn hole(&mut self, instance: Id) -> Result<Specification> {
        let occurrences = self.users::<ShapeAspectOccurrence>(instance);
        let features: Vec<_> = occurrences.iter().map(|it| it.id()).collect();
        let mut sizes = Sizes { reader: self, hole: instance, all: Vec::new() };
        sizes.add_all()?;
        Ok(Specification {
            instance,
            kind: SpecificationKind::Hole,
            sizes: sizes.all,
            notes: Vec::new(),
            geometry: self.geometry(features.iter().copied()),
            features,
        })
    }
}

/// Gathers the sizes of one hole. The schema has each as an attribute `x`, and its tolerance as
/// `x_tolerance`.
struct Sizes<'r, 'm> {
    reader: &'r mut Reader<'m>,
    hole: Id,
    all: Vec<Dimension>,
}

impl Sizes<'_, '_> {
    fn add_all(&mut self) -> Result<()> {
        let hole = self.hole;
        let bore = if self.reader.is::<ExplicitCompositeHole>(hole) { "drilled_hole_" } else { "" };
        self.add(hole, &format!("{bore}diameter"), DimensionKind::Diameter)?;
        let is_through = !self.reader.is::<ExplicitRoundHole>(hole)
            && self.value(hole, "through_hole")?.as_bool() == Some(true);
        self.all[0].notes.extend(is_through.then(|| "THRU".to_owned()));
        self.add(hole, &format!("{bore}depth"), DimensionKind::Depth)?;
        if let Some(stepped) = self.reader.part::<CounterboreHoleDefinition>(hole) {
            stepped.counterbore.into_iter().try_for_each(|step| self.add_step(step))?;
        } else if let Some(drilled) = self.reader.part::<CounterdrillHoleDefinition>(hole) {
            self.add_step(drilled.counterbore)?;
            self.add(hole, "counterdrill_angle", DimensionKind::Angle)?;
        } else if self.reader.is::<CountersinkHoleDefinition>(hole) {
            self.add(hole, "countersink_diameter", DimensionKind::Countersink)?;
            self.add(hole, "countersink_angle", DimensionKind::Angle)?;
        } else if self.reader.is::<SpotfaceDefinition>(hole) {
            self.add(hole, "spotface_radius", DimensionKind::Radius)?;
        }
        Ok(())
    }

    fn add_step(&mut self, step: Id) -> Result<()> {
        let is_spotface = self.reader.is::<SpotfaceDefinition>(step);
        let kind = if is_spotface { DimensionKind::Spotface } else { DimensionKind::Counterbore };
        self.add(step, "diameter", kind)?;
        self.add(step, "depth", DimensionKind::Depth)?;
        if is_spotface { self.add(step, "spotface_radius", DimensionKind::Radius) } else { Ok(()) }
    }

    fn value(&self, owner: Id, attribute: &str) -> Result<Parameter> {
        Ok(self.reader.model.find::<CharacterizedObject>(owner)?.record().get(attribute)?)
    }

    /// Adds the size in `attribute`. Only a depth may be unset; any other is then listed as `?`.
    fn add(&mut self, owner: Id, attribute: &str, kind: DimensionKind) -> Result<()> {
        let (hole, mut size) = (self.hole, Dimension::new(owner, kind));
        match self.value(owner, attribute)?.as_id() {
            Some(measure) => size.value = self.reader.quantity_in(hole, measure),
            None if size.kind == DimensionKind::Depth => return Ok(()),
            None => {}
        }
        if let Some(range) = self.value(owner, &format!("{attribute}_tolerance"))?.as_id() {
            self.reader.attempt(hole, |reader| reader.add_tolerance(&mut size, range));
        }
        // A callout has one unit for all its lengths.
        let first = self.all.first().and_then(Dimension::unit);
        size.value.iter_mut().zip(first).for_each(|(value, unit)| value.convert_to(unit));
        size.settle();
        self.all.push(size);
        Ok(())
    }
}
