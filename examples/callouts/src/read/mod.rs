//! The callouts of a model, as plain marks in space.

mod curves;
mod fault;
mod marks;

use std::fmt;

use step_draughting::step::*;
use step_draughting::{Id, Model, Record};

use crate::geometry::Vec3;
use crate::mark::Mark;
use curves::Tracer;
use fault::{Fault, Result};
use marks::Collector;

pub struct Callout {
    pub id: Id,
    pub name: String,
    /// Its most specific entities.
    pub kind: String,
    pub elements: Vec<Element>,
    /// The elements that could not be read.
    pub omissions: Vec<(Id, Fault)>,
}

/// One styled curve, text or symbol. Callouts may share it.
pub struct Element {
    pub id: Id,
    pub role: Role,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Leader,
    /// At one end of a dimension line.
    Terminator(DimensionExtentUsage),
    Other,
}

impl Callout {
    pub fn marks(&self) -> impl Iterator<Item = &Mark> {
        self.elements.iter().flat_map(|element| &element.marks)
    }
}

impl fmt::Display for Callout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.id, self.kind)?;
        if self.name.is_empty() { Ok(()) } else { write!(f, " {:?}", self.name) }
    }
}

/// Every callout, with as much of it as can be read.
pub fn callouts(model: &Model) -> Vec<Callout> {
    let tracer = Tracer::new(model);
    // `all` would pass over one that holds an entity which the schema lacks, as AP242's often do.
    let records = model.refs::<DraughtingCallout>().filter_map(|callout| model.record(callout));
    records.map(|record| callout(&tracer, record)).collect()
}

fn callout(tracer: &Tracer, record: Record) -> Callout {
    let (mut elements, mut omissions) = (Vec::new(), Vec::new());
    let contents: Vec<Id> = record.get_as("contents").unwrap_or_else(|error| {
        omissions.push((record.id(), error.into()));
        Vec::new()
    });
    for id in contents {
        match element(tracer, id) {
            Ok(element) => elements.push(element),
            Err(fault) => omissions.push((id, fault)),
        }
    }
    let kinds = record.type_name().split(" & ");
    // That one only says that the callout keeps to AIC 506.
    let telling: Vec<_> = kinds.filter(|&kind| kind != "draughting_elements").collect();
    let kind = if telling.is_empty() { record.type_name().to_owned() } else { telling.join(" & ") };
    let name = record.get_as("name").unwrap_or_default();
    Callout { id: record.id(), name, kind, elements, omissions }
}

fn element(tracer: &Tracer, id: Id) -> Result<Element> {
    let marks = Collector::marks_of(tracer, id)?;
    let shown = tracer.model.find::<StyledItem>(id)?;
    let role = if shown.is::<LeaderCurve>() {
        Role::Leader
    } else if let Ok(tip) = shown.read_as::<DimensionCurveTerminator>() {
        Role::Terminator(tip.role)
    } else {
        Role::Other
    };
    Ok(Element { id, role, marks })
}

/// Those edges of the model's solids that can be traced, each in its own part's coordinates.
pub fn edges(model: &Model) -> Vec<Vec<Vec3>> {
    let tracer = Tracer::new(model);
    let edges = model.all::<EdgeCurve>().filter_map(|edge| tracer.edge(&edge).ok());
    edges.filter(|points| points.iter().all(Vec3::is_within_reach)).collect()
}
