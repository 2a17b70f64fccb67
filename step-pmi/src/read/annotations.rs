//! Annotations and their planes.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec3};
use step_runtime::{Id, Record};

use super::Reader;
use crate::entities::*;
use crate::fault::Result;
use crate::shape::{self, Sketch};
use crate::{Anchor, Annotation, Figure, Geometry, Mark, Plane, Pmi, Subject};

/// The text of each tolerance, dimension, datum and target, by its instance.
type Characteristics = BTreeMap<Id, String>;

impl Reader<'_> {
    pub(super) fn plane(&mut self, instance: Id) -> Result<Plane> {
        let plane = self.model.find::<AnnotationPlane>(instance)?.into_inner();
        let placement = match self.part::<PlanarBox>(plane.item) {
            Some(rectangle) => rectangle.placement,
            None => self.model.find::<ElementarySurface>(plane.item)?.position,
        };
        let name = plane.name.unwrap_or_default();
        Ok(Plane { instance, name, frame: self.tracer.frame(placement)? })
    }

    /// Reads every annotation. `pmi` must already have the planes, tolerances, dimensions, datums
    /// and targets.
    pub(super) fn annotations(&mut self, pmi: &Pmi) -> Vec<Annotation> {
        let planes = pmi.planes.iter().map(|plane| (plane.instance, plane)).collect();
        // A record that repeats an id has no type name. Looking it up by id would find the first
        // record again.
        let readable = self.model.unmetered().records().filter(|it| !it.type_name().is_empty());
        let may_be_one =
            |&id: &Id| self.is::<DraughtingCallout>(id) || self.is::<AnnotationOccurrence>(id);
        let candidates: Vec<_> = readable.map(Record::id).filter(may_be_one).collect();
        let characteristics = pmi.characteristics().map(|(id, it)| (id, it.to_string())).collect();
        let read = |id| {
            self.item(id, Subject::Drawing, |reader| {
                reader.is_annotation(id).then(|| reader.annotation(id, &planes, &characteristics))
            })
        };
        candidates.into_iter().filter_map(read).collect()
    }

    fn is_annotation(&self, id: Id) -> bool {
        let is_part_of_another = || {
            self.model.users::<DraughtingCallout>(id).next().is_some()
                || self.model.users::<SymbolRepresentation>(id).next().is_some()
        };
        self.is::<DraughtingCallout>(id)
            || self.is::<AnnotationOccurrence>(id)
                && !self.is::<AnnotationPlane>(id)
                && !is_part_of_another()
    }

    /// The contents of a callout. Any other annotation is its own only element.
    pub(super) fn elements(&self, annotation: Id) -> Result<Vec<Id>> {
        match self.model.cast::<DraughtingCallout>(annotation) {
            Some(callout) => Ok(self.model.get(callout)?.into_inner().contents),
            None => Ok(vec![annotation]),
        }
    }

    fn annotation(
        &mut self,
        id: Id,
        planes: &BTreeMap<Id, &Plane>,
        characteristics: &Characteristics,
    ) -> Annotation {
        let elements = self.elements(id).map_err(|it| self.omit(id, Subject::Drawing, &it));
        let elements = elements.unwrap_or_default();
        let mut sketch = Sketch::default();
        for &element in &elements {
            match self.tracer.sketch(element) {
                Ok(drawn) => sketch.add(drawn),
                Err(fault) => self.omit(element, Subject::Drawing, &fault),
            }
        }
        let mut holders = [&id]
            .into_iter()
            .chain(&elements)
            .flat_map(|&it| self.model.users::<AnnotationPlane>(it));
        let plane = holders.find_map(|it| planes.get(&it.id()));
        let is_hidden = |&item: &Id| {
            let mut users = self.model.users::<Invisibility>(item);
            users.any(|it| !self.is::<ContextDependentInvisibility>(it.id()))
        };
        let mut shown = elements
            .iter()
            .filter(|&&it| !self.is::<AnnotationPlaceholderOccurrence>(it))
            .peekable();
        let mut annotation = Annotation {
            instance: id,
            name: self.name_of(id),
            texts: std::mem::take(&mut sketch.texts),
            presents: Vec::new(),
            geometry: Geometry::default(),
            plane: plane.map(|plane| plane.instance),
            frame: None,
            placeholder: sketch.placeholder.as_ref().map(|it| it.frame),
            is_hidden: is_hidden(&id) || shown.peek().is_some() && shown.all(is_hidden),
            marks: Vec::new(),
        };
        drop(holders);
        self.link(&mut annotation, &elements);
        self.fill_placeholder(&mut sketch, &annotation, characteristics);
        annotation.frame = sketch.frame(plane.map(|plane| plane.frame));
        annotation.marks = annotation.frame.map(|frame| sketch.finish(frame)).unwrap_or_default();
        annotation
    }

    /// Writes an annotation in its placeholder, if the file does not draw it.
    fn fill_placeholder(
        &self,
        sketch: &mut Sketch,
        annotation: &Annotation,
        characteristics: &Characteristics,
    ) {
        let Some(placeholder) = sketch.placeholder.take().filter(|_| sketch.marks.is_empty())
        else {
            return;
        };
        let presented = annotation.presents.iter().filter_map(|it| characteristics.get(it));
        let affordable = presented.filter(|text| self.model.charge_text(text).is_ok());
        let mut lines: Vec<_> = affordable.cloned().collect();
        lines.extend(annotation.texts.iter().cloned());
        if lines.is_empty() {
            lines.push(annotation.name.clone());
        }
        let texts = lines.into_iter().zip(0..).map(|(words, line)| {
            let down =
                DAffine3::from_translation(DVec3::NEG_Y * shape::LINE_SPACING * f64::from(line));
            let size = DAffine3::from_scale(DVec3::splat(placeholder.text_height));
            Figure::Text(words, Anchor::Start, placeholder.frame * size * down)
        });
        let figures = placeholder.leaders.iter().cloned().map(Figure::Stroke).chain(texts);
        sketch.marks.extend(figures.map(|figure| Mark { figure, colour: None }));
    }
}
