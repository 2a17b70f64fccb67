//! Saved views: each is a draughting model with a camera.

use std::collections::{BTreeMap, BTreeSet};

use step_runtime::Id;

use super::{Reader, ids};
use crate::entities::*;
use crate::fault::Result;
use crate::{Annotation, Camera, Figure, Mark, Subject, View};

/// The annotations by their own instances, and by those of their elements. Each comes with the work
/// of drawing it, which every view that shows it is charged.
type ByItem<'a> = BTreeMap<Id, Vec<(&'a Annotation, usize)>>;

impl Reader<'_> {
    pub(super) fn views(&mut self, annotations: &[Annotation]) -> Vec<View> {
        let (model, mut by_item) = (self.model, ByItem::new());
        for annotation in annotations {
            let (id, work) = (annotation.instance, work_of_drawing(annotation));
            let elements = self.item(id, Subject::Drawing, |reader| reader.elements(id));
            let items: BTreeSet<_> = elements.into_iter().flatten().chain([id]).collect();
            for item in items {
                by_item.entry(item).or_default().push((annotation, work));
            }
        }
        let of_camera =
            |camera| self.item(camera, Subject::Meaning, |it| it.views_from(camera, &by_item));
        ids::<CameraModelD3>(model).flat_map(of_camera).collect()
    }

    fn views_from(&mut self, camera: Id, by_item: &ByItem) -> Vec<View> {
        let mut models: BTreeSet<_> =
            self.model.users::<DraughtingModel>(camera).map(Id::from).collect();
        let looked_at =
            self.users::<CameraUsage>(camera).into_iter().map(|it| it.mapped_representation);
        models.extend(looked_at.filter(|&it| self.is::<DraughtingModel>(it)));
        let view = |model| self.attempt(model, |reader| reader.view(model, camera, by_item));
        models.into_iter().filter_map(view).collect()
    }

    fn view(&mut self, instance: Id, camera: Id, by_item: &ByItem) -> Result<View> {
        let model = self.model.find::<DraughtingModel>(instance)?.into_inner();
        let mut shown = self.shown_by(&model.items, by_item);
        if shown.is_empty() {
            let copied = self.copied_items(&model.items);
            shown = self.shown_by(&copied, by_item);
        }
        // A view shows what it lists, even what the file hides when no view is chosen.
        shown.retain(|&id, _| !self.is_hidden_in(instance, id));
        // If a charge was refused, so is the next read, and the incomplete view is left out.
        let camera = self.model.find::<CameraModelD3>(camera)?;
        let mut names = model.name.into_iter().chain(camera.name.clone());
        let lettering: Vec<_> = shown.values().filter_map(|it| it.frame).collect();
        let frame = self.tracer.viewing_frame(&camera, &lettering)?;
        Ok(View {
            instance,
            name: names.find(|name| !name.trim().is_empty()).unwrap_or_default(),
            camera: Camera { instance: camera.id(), frame },
            annotations: shown.into_keys().collect(),
        })
    }

    /// The annotations among `items`. If there are none, those on the planes among them. Planes
    /// come second because several views may share one.
    fn shown_by<'a>(&mut self, items: &[Id], by_item: &ByItem<'a>) -> BTreeMap<Id, &'a Annotation> {
        let model = self.model;
        let among = |items: &[Id]| {
            let mut found = BTreeMap::new();
            for &(it, work) in items.iter().filter_map(|item| by_item.get(item)).flatten() {
                let is_new = found.insert(it.instance, it).is_none();
                if model.charge(if is_new { work } else { 1 }).is_err() {
                    break;
                }
            }
            found
        };
        let listed = among(items);
        if !listed.is_empty() {
            return listed;
        }
        let on_planes = items.iter().filter_map(|&it| self.part::<AnnotationPlane>(it)?.elements);
        among(&on_planes.flatten().collect::<Vec<_>>())
    }

    /// The items of the draughting models that are copied among `items`.
    fn copied_items(&self, items: &[Id]) -> Vec<Id> {
        let original = |&item: &Id| {
            let copy = self.model.find::<MappedItem>(item).ok()?;
            let map = self.model.find::<RepresentationMap>(copy.mapping_source).ok()?;
            self.model.find::<DraughtingModel>(map.mapped_representation).ok()
        };
        items.iter().filter_map(original).flat_map(|it| it.into_inner().items).collect()
    }

    fn is_hidden_in(&mut self, view: Id, annotation: Id) -> bool {
        let hiders = self.users::<ContextDependentInvisibility>(annotation);
        hiders.iter().any(|it| it.presentation_context == view)
    }
}

/// About how many points and characters a picture of `annotation` has.
fn work_of_drawing(annotation: &Annotation) -> usize {
    let of_mark = |mark: &Mark| match &mark.figure {
        Figure::Text(words, ..) => 1 + words.len(),
        figure => 1 + figure.runs().iter().map(Vec::len).sum::<usize>(),
    };
    let texts = annotation.texts.iter().chain([&annotation.name]).map(String::len);
    1 + annotation.marks.iter().map(of_mark).chain(texts).sum::<usize>()
}
