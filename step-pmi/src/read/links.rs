//! From an annotation to what it presents and points at.

use std::collections::BTreeSet;

use step_runtime::Id;

use super::Reader;
use crate::Annotation;
use crate::entities::*;

/// The name that the recommended practice gives a link from meaning to its annotation.
const SEMANTIC_LINK: &str = "PMI representation to presentation link";

impl Reader<'_> {
    /// Follows the links that end at the annotation, or at one of its `elements`.
    pub(super) fn link(&mut self, annotation: &mut Annotation, elements: &[Id]) {
        let (mut presents, mut features) = (BTreeSet::new(), BTreeSet::new());
        let mut properties = BTreeSet::new();
        for &item in elements.iter().chain([&annotation.instance]) {
            for (subject, is_semantic) in self.subjects_of(item) {
                if self.is_presentable(subject) {
                    presents.insert(subject);
                } else if let Some(hole) = self.hole_at(subject).filter(|_| is_semantic) {
                    presents.insert(hole);
                } else if self.is::<PropertyDefinition>(subject) {
                    properties.insert(subject);
                } else if is_semantic && self.is::<DatumFeature>(subject) {
                    presents.extend(self.datums_from(subject));
                }
                features.extend(self.is::<ShapeAspect>(subject).then_some(subject));
            }
            presents.extend(self.dimensions_written_in(item));
        }
        for feature in features.clone() {
            for (source, subjects) in self.associated_with(feature) {
                features.insert(source);
                presents.extend(subjects);
            }
        }
        // A tolerance's annotation may point at a datum feature too, so this comes last.
        if presents.is_empty() && properties.is_empty() {
            let sources = features.iter().copied().filter(|&it| self.is::<DatumFeature>(it));
            let sources: Vec<_> = sources.collect();
            presents.extend(sources.into_iter().flat_map(|it| self.datums_from(it)));
        }
        if annotation.texts.is_empty() {
            annotation.texts = properties.into_iter().flat_map(|it| self.note_text(it)).collect();
        }
        annotation.presents = presents.into_iter().collect();
        annotation.geometry = self.geometry(features);
    }

    fn is_presentable(&self, subject: Id) -> bool {
        self.is::<GeometricTolerance>(subject)
            || self.is_dimension(subject)
            || self.is::<Datum>(subject)
            || self.is::<DatumTarget>(subject)
            || self.is_hole(subject)
            || self.is_texture(subject)
    }

    fn hole_at(&mut self, feature: Id) -> Option<Id> {
        Some(self.part::<ShapeAspectOccurrence>(feature)?.definition).filter(|&it| self.is_hole(it))
    }

    /// The instances that `item` is linked to. The flag tells whether the link is semantic, which
    /// means that the item presents the instance.
    fn subjects_of(&mut self, item: Id) -> Vec<(Id, bool)> {
        let usages = self.users::<ItemIdentifiedRepresentationUsage>(item).into_iter();
        let own = usages.filter(|usage| usage.identified_item.references().contains(&item));
        let is_semantic = |name: &String| name.eq_ignore_ascii_case(SEMANTIC_LINK);
        let picked = own.map(|usage| (usage.definition, usage.name.iter().any(is_semantic)));

        // Files older than AP242 have no usages. There, the feature has a property whose
        // representation lists the item.
        let model = self.model;
        let holders =
            model.users::<Representation>(item).filter(|it| !self.is::<DraughtingModel>(it.id()));
        let links = holders.flat_map(|it| model.users::<PropertyDefinitionRepresentation>(it.id()));
        let owners = links.flat_map(|link| model.get(link)).map(|link| link.definition);
        let owners = owners
            .map(|owner| model.find::<PropertyDefinition>(owner).map_or(owner, |it| it.definition));
        picked
            .chain(owners.filter(|&it| self.is::<ShapeAspect>(it)).map(|it| (it, false)))
            .collect()
    }

    /// The features whose associativity ends at `feature`, each with the GD&T that it stands for.
    fn associated_with(&mut self, feature: Id) -> Vec<(Id, Vec<Id>)> {
        let links = self.users::<ShapeAspectAssociativity>(feature).into_iter();
        let sources = links.filter(|link| link.related_shape_aspect == feature);
        let with_subjects = |source| {
            let mut subjects: Vec<_> = match self.is_presentable(source) {
                true => vec![source],
                false => self.model.users::<GeometricTolerance>(source).map(Id::from).collect(),
            };
            if subjects.is_empty() {
                subjects.extend(self.model.users::<DimensionalSize>(source).map(Id::from));
            }
            (source, subjects)
        };
        sources.map(|link| link.relating_shape_aspect).map(with_subjects).collect()
    }

    /// The dimensions whose value a text is tied to, by a `dimension_text_associativity`.
    fn dimensions_written_in(&self, element: Id) -> Vec<Id> {
        let model = self.model;
        let value = || {
            let copy =
                model.find::<MappedItem>(model.find::<StyledItem>(element).ok()?.item).ok()?;
            Some(model.find::<RepresentationMap>(copy.mapping_source).ok()?.mapped_representation)
        };
        let links = value().into_iter();
        let links = links.flat_map(|it| model.users::<DimensionalCharacteristicRepresentation>(it));
        links.flat_map(|link| model.get(link)).map(|link| link.dimension).collect()
    }

    /// The lines of a note that the file also has as a property.
    fn note_text(&mut self, property: Id) -> Vec<String> {
        let items = self.property_items(property, |_| false).into_iter();
        items.filter_map(|it| self.part::<DescriptiveRepresentationItem>(it)?.description).collect()
    }
}
