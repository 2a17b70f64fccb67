//! From instances to plain values. What cannot be read is noted, and costs nothing else.

mod annotations;
mod datums;
mod dimensions;
mod features;
mod links;
pub mod measures;
mod part;
mod tolerances;
mod views;

use std::collections::BTreeMap;

use expressc_support::text::counted;
use step_runtime::{Entity, Id, Instance, Model, Parameter, Record, Severity};

use crate::fault::{Fault, Result};
use crate::shape::Tracer;
use crate::{Omission, Pmi, Subject, entities};

/// An entity that `step_pmi.exp` lacks is reported if its name has one of these in it.
const WORDS_OF_PMI: [&str; 6] =
    ["ANNOTATION", "CALLOUT", "DATUM", "DIMENSIONAL_", "TOLERANCE", "CAMERA_MODEL"];

/// Links that say nothing more than the instances that they join.
const NEEDLESS: [&str; 3] = [
    "ANNOTATION_OCCURRENCE_ASSOCIATIVITY",
    "DIMENSION_CALLOUT_RELATIONSHIP",
    "DRAUGHTING_CALLOUT_RELATIONSHIP",
];

struct Reader<'m> {
    model: &'m Model,
    tracer: Tracer<'m>,
    omissions: Vec<Omission>,
}

pub fn all(model: &Model) -> Pmi {
    let mut reader = Reader { model, tracer: Tracer::new(model), omissions: Vec::new() };
    reader.note_syntax_errors();
    reader.note_unknown_entities();
    let is_dimension = |it: &Record| {
        let (size, location) = (entities::DimensionalSize::KEY, entities::DimensionalLocation::KEY);
        it.is(size.name()) || it.is(location.name())
    };
    let dimensions = model.records().filter(is_dimension).map(Record::id);
    let mut pmi = Pmi {
        tolerances: reader.each(ids::<entities::GeometricTolerance>(model), Reader::tolerance),
        dimensions: reader.each(dimensions, Reader::dimension),
        datums: reader.each(ids::<entities::Datum>(model), Reader::datum),
        targets: reader.each(ids::<entities::DatumTarget>(model), Reader::target),
        planes: reader.each(ids::<entities::AnnotationPlane>(model), Reader::plane),
        ..Pmi::default()
    };
    pmi.annotations = reader.annotations(&pmi);
    pmi.views = reader.views(&pmi.annotations);
    pmi.edges = reader.edges();
    Pmi { omissions: reader.omissions, ..pmi }
}

fn ids<T: Entity>(model: &Model) -> impl Iterator<Item = Id> {
    model.refs::<T>().map(Id::from)
}

/// The item of an enumeration, whether or not it is wrapped in the name of its type.
fn item_of(value: &Parameter) -> String {
    match value.bare() {
        Parameter::Enumeration(item) => item.to_ascii_lowercase(),
        other => other.to_string(),
    }
}

impl<'m> Reader<'m> {
    fn each<T>(
        &mut self,
        instances: impl Iterator<Item = Id>,
        read: fn(&mut Self, Id) -> Result<T>,
    ) -> Vec<T> {
        instances.filter_map(|id| self.attempt(id, |reader| read(reader, id))).collect()
    }

    /// Reads a part of the meaning of `instance`, or notes why not.
    fn attempt<T>(&mut self, instance: Id, read: impl FnOnce(&mut Self) -> Result<T>) -> Option<T> {
        read(self).map_err(|fault| self.omit(instance, Subject::Meaning, &fault)).ok()
    }

    fn omit(&mut self, instance: Id, subject: Subject, fault: &Fault) {
        let omission = Omission { instance: Some(instance), subject, reason: fault.to_string() };
        if self.omissions.last() != Some(&omission) {
            self.omissions.push(omission);
        }
    }

    fn is<T: Entity>(&self, id: Id) -> bool {
        self.model.cast::<T>(id).is_some()
    }

    /// The instance as a `T`, if it is one and can be read as one.
    fn part<T: Entity>(&mut self, id: Id) -> Option<T> {
        self.model.cast::<T>(id)?;
        self.attempt(id, |reader| Ok(reader.model.find::<T>(id)?.into_inner()))
    }

    /// The instances of `T` that refer to `id`, and can be read.
    fn users<T: Entity>(&mut self, id: Id) -> Vec<Instance<'m, T>> {
        let model = self.model;
        let users = model.users::<T>(id);
        users.filter_map(|user| self.attempt(user.id(), |_| Ok(model.get(user)?))).collect()
    }

    fn name_of(&self, item: Id) -> String {
        let item = self.model.find::<entities::RepresentationItem>(item);
        item.ok().and_then(|it| it.into_inner().name).unwrap_or_default().trim().to_owned()
    }

    /// A record with a syntax error may have been anything.
    fn note_syntax_errors(&mut self) {
        let findings = self.model.read_findings().iter();
        for error in findings.filter(|finding| finding.severity() == Severity::Error) {
            let (instance, reason) = (error.instance, error.to_string());
            self.omissions.push(Omission { instance, subject: Subject::Syntax, reason });
        }
    }

    fn note_unknown_entities(&mut self) {
        let mut shapes = BTreeMap::new();
        for record in self.model.records() {
            shapes.entry(record.type_name()).or_insert((record, 0)).1 += 1;
        }
        for (first, count) in shapes.into_values() {
            let is_missed = |name: &&str| {
                WORDS_OF_PMI.iter().any(|word| name.contains(word))
                    && !NEEDLESS.contains(name)
                    && self.model.schema().find_entity(name).is_none()
            };
            for name in first.parts().map(|(name, _)| name).filter(is_missed) {
                let (name, count) = (name.to_lowercase(), counted(count, "instance"));
                let reason =
                    format!("{name} is not understood, and the file has {count} like this");
                let instance = Some(first.id());
                self.omissions.push(Omission { instance, subject: Subject::Meaning, reason });
            }
        }
    }
}
