//! Turns instances into plain values. An instance that cannot be read becomes an [`Omission`], and
//! the rest of the file is still read.

mod annotations;
mod datums;
mod dimensions;
mod features;
mod holes;
mod links;
pub mod measures;
mod part;
mod standard;
mod textures;
mod tolerances;
mod views;
mod wordings;
mod zones;

use std::collections::BTreeMap;

use expressc_support::text::counted;
use step_runtime::{Entity, Id, Instance, Parameter, Record, Severity};

use crate::fault::{Fault, Result};
use crate::metered::MeteredModel;
use crate::shape::Tracer;
use crate::subtypes::Guesses;
use crate::{Omission, Pmi, Standard, Subject, Warning, entities};

/// An entity that `step_pmi.exp` lacks is reported if its name has one of these in it.
const WORDS_OF_PMI: [&str; 11] = [
    "ANNOTATION",
    "CALLOUT",
    "DATUM",
    "DIMENSIONAL_",
    "TOLERANCE",
    "CAMERA_MODEL",
    "ZONE_DEFINITION",
    "ZONE_ORIENTATION",
    "HOLE",
    "THREAD",
    "KNURL",
];

/// Entities that are not reported, because they add nothing to the instances that they link.
const IGNORED_LINKS: [&str; 3] = [
    "ANNOTATION_OCCURRENCE_ASSOCIATIVITY",
    "DIMENSION_CALLOUT_RELATIONSHIP",
    "DRAUGHTING_CALLOUT_RELATIONSHIP",
];

struct Reader<'m> {
    model: &'m MeteredModel<'m>,
    tracer: Tracer<'m>,
    omissions: Vec<Omission>,
    standard: Option<Standard>,
}

pub fn all<'m>(model: &'m MeteredModel<'m>, guesses: &Guesses) -> Pmi {
    let (tracer, standard) = (Tracer::new(model), standard::declared(model.unmetered()));
    let mut reader = Reader { model, tracer, omissions: Vec::new(), standard };
    reader.note_syntax_errors();
    reader.note_unknown_entities();
    reader.note_guesses(guesses);
    let is_dimension = |it: &Record| {
        let (size, location) = (entities::DimensionalSize::KEY, entities::DimensionalLocation::KEY);
        it.is(size.name()) || it.is(location.name())
    };
    let dimensions = model.unmetered().records().filter(is_dimension).map(Record::id);
    let mut pmi = Pmi {
        tolerances: reader.each(ids::<entities::GeometricTolerance>(model), Reader::tolerance),
        dimensions: reader.each(dimensions, Reader::dimension),
        specifications: [reader.holes(), reader.textures(), reader.general_tolerances()].concat(),
        datums: reader.each(ids::<entities::Datum>(model), Reader::datum),
        targets: reader.each(ids::<entities::DatumTarget>(model), Reader::target),
        planes: reader.each(ids::<entities::AnnotationPlane>(model), Reader::plane),
        ..Pmi::default()
    };
    reader.note_zones_of_other_things();
    pmi.annotations = reader.annotations(&pmi);
    reader.add_wordings(&mut pmi);
    pmi.views = reader.views(&pmi.annotations);
    pmi.edges = reader.edges();
    Pmi { omissions: reader.omissions, warnings: warnings(model), ..pmi }
}

/// Other odd forms, such as a real without its point, say nothing about the PMI.
fn warnings(model: &MeteredModel) -> Vec<Warning> {
    let findings = model.unmetered().read_findings().iter();
    let bare_lists = findings.filter(|it| it.fault == step_runtime::Fault::BareTypedList);
    bare_lists.map(|it| Warning { instance: it.instance, message: it.message.clone() }).collect()
}

fn ids<T: Entity>(model: &MeteredModel) -> impl Iterator<Item = Id> {
    model.unmetered().refs::<T>().map(Id::from)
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
        let whole = |id| {
            let value = self.item(id, Subject::Meaning, |it| it.attempt(id, |it| read(it, id)));
            // A tolerance that lacks a modifier would mislead, so an incomplete item is left out.
            value.filter(|_| !self.model.is_refused())
        };
        instances.filter_map(whole).collect()
    }

    /// Runs `read` with an item's own allowance of work, and notes an omission if it ran out.
    fn item<T>(&mut self, instance: Id, subject: Subject, read: impl FnOnce(&mut Self) -> T) -> T {
        self.model.start_item();
        let value = read(self);
        if self.model.is_refused() {
            self.push_omission(instance, subject, &Fault::TooComplex);
        }
        value
    }

    /// Runs `read`. If it fails, notes an omission for `instance`.
    fn attempt<T>(&mut self, instance: Id, read: impl FnOnce(&mut Self) -> Result<T>) -> Option<T> {
        read(self).map_err(|fault| self.omit(instance, Subject::Meaning, &fault)).ok()
    }

    /// Notes a fault. Once an item's reads are refused they all fail, and [`Self::item`] notes that.
    fn omit(&mut self, instance: Id, subject: Subject, fault: &Fault) {
        if !self.model.is_refused() {
            self.push_omission(instance, subject, fault);
        }
    }

    fn push_omission(&mut self, instance: Id, subject: Subject, fault: &Fault) {
        let omission = Omission { instance: Some(instance), subject, reason: fault.to_string() };
        if self.omissions.last() != Some(&omission) {
            self.omissions.push(omission);
        }
    }

    fn is<T: Entity>(&self, id: Id) -> bool {
        self.model.cast::<T>(id).is_some()
    }

    /// Reads the instance as a `T`. `None` if it is not one, and also, with an omission, if it
    /// cannot be read.
    fn part<T: Entity>(&mut self, id: Id) -> Option<T> {
        self.model.cast::<T>(id)?;
        self.attempt(id, |reader| Ok(reader.model.find::<T>(id)?.into_inner()))
    }

    /// The instances of `T` that refer to `id`, and can be read.
    fn users<T: Entity>(&mut self, id: Id) -> Vec<Instance<'m, T>> {
        let model = self.model;
        let users = model.users::<T>(id);
        users.filter_map(|user| self.attempt(user.id(), |_| model.get(user))).collect()
    }

    fn name_of(&self, item: Id) -> String {
        let item = self.model.find::<entities::RepresentationItem>(item);
        item.ok().and_then(|it| it.into_inner().name).unwrap_or_default().trim().to_owned()
    }

    /// Notes every syntax error, since the record that it spoils may have been PMI.
    fn note_syntax_errors(&mut self) {
        let findings = self.model.unmetered().read_findings().iter();
        for error in findings.filter(|finding| finding.severity() == Severity::Error) {
            let (instance, reason) = (error.instance, error.to_string());
            self.omissions.push(Omission { instance, subject: Subject::Syntax, reason });
        }
    }

    fn note_guesses(&mut self, guesses: &Guesses) {
        for (name, guess) in guesses {
            let reason = format!("{name} is not understood, and is read as a {}", guess.supertype);
            let instance = Some(guess.instance);
            self.omissions.push(Omission { instance, subject: Subject::Meaning, reason });
        }
    }

    /// Notes that `what`, a part of `owner`, is missing from the result.
    fn leave_out(&mut self, owner: Id, what: impl Into<String>) {
        self.omit(owner, Subject::Meaning, &Fault::NotRead(what.into()));
    }

    fn note_unknown_entities(&mut self) {
        let mut shapes = BTreeMap::new();
        for record in self.model.unmetered().records() {
            shapes.entry(record.type_name()).or_insert((record, 0)).1 += 1;
        }
        for (first, count) in shapes.into_values() {
            let is_missed = |name: &&str| {
                WORDS_OF_PMI.iter().any(|word| name.contains(word))
                    && !name.starts_with("SOLID_WITH_")
                    && !IGNORED_LINKS.contains(name)
                    && self.model.unmetered().schema().find_entity(name).is_none()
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
