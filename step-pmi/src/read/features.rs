//! The faces and edges that a feature stands for.

use std::collections::BTreeSet;

use step_runtime::{Id, Instance};

use super::Reader;
use crate::Geometry;
use crate::entities::*;

impl<'m> Reader<'m> {
    /// The geometry of `subjects`: features, dimensions, or the shape of the whole part.
    pub(super) fn geometry(&mut self, subjects: impl IntoIterator<Item = Id>) -> Geometry {
        let mut waiting: Vec<_> = subjects.into_iter().collect();
        let (mut seen, mut items) = (BTreeSet::new(), BTreeSet::new());
        while let Some(subject) = waiting.pop() {
            if seen.insert(subject) && !self.is::<ProductDefinitionShape>(subject) {
                items.extend(self.items_for(subject));
                waiting.extend(self.components(subject));
            }
        }
        let mut geometry = Geometry::default();
        for item in items {
            if self.is::<Face>(item) || self.is::<TessellatedFace>(item) {
                geometry.faces.push(item);
            } else if self.is::<Edge>(item) {
                geometry.edges.push(item);
            } else if !self.is_drawn(item) && !self.is::<MeasureWithUnit>(item) {
                geometry.others.push(item);
            }
        }
        geometry
    }

    fn is_drawn(&self, item: Id) -> bool {
        self.is::<StyledItem>(item) || self.is::<DraughtingCallout>(item)
    }

    /// The geometric items that are linked directly to `subject`. AP242 links each with a usage.
    /// Earlier protocols give the feature a representation that lists them.
    fn items_for(&mut self, subject: Id) -> Vec<Id> {
        let usages = self.users::<ItemIdentifiedRepresentationUsage>(subject).into_iter();
        let own = usages.filter(|usage| usage.definition == subject);
        let picked = own.flat_map(|usage| usage.identified_item.references());
        let picked: Vec<_> = picked.filter(|&item| !self.is_drawn(item)).collect();
        if !picked.is_empty() {
            return picked;
        }
        let is_shape = |&item: &Id| self.is::<Face>(item) || self.is::<Edge>(item);
        self.property_items(subject, |_| true).into_iter().filter(is_shape).collect()
    }

    /// The items that represent `subject`, or those of its properties whose names are wanted.
    pub(super) fn property_items(&self, subject: Id, is_wanted: fn(&str) -> bool) -> Vec<Id> {
        let model = self.model;
        let properties = model.users::<PropertyDefinition>(subject).flat_map(|it| model.get(it));
        let properties = properties.filter(|it| is_wanted(it.name.as_deref().unwrap_or_default()));
        let owners = properties.map(|it| it.id()).chain([subject]);
        let links = owners.flat_map(|it| model.users::<PropertyDefinitionRepresentation>(it));
        let values = links
            .flat_map(|link| model.find::<Representation>(model.get(link)?.used_representation));
        values.flat_map(|it| it.into_inner().items).collect()
    }

    /// What a dimension is measured on, or what a feature is made of or derived from.
    fn components(&mut self, subject: Id) -> Vec<Id> {
        let mut components = Vec::new();
        components.extend(self.part::<DimensionalSize>(subject).map(|it| it.applies_to));
        if let Some(location) = self.part::<DimensionalLocation>(subject) {
            components.extend([location.relating_shape_aspect, location.related_shape_aspect]);
        }
        for link in self.links_of(subject) {
            let (from, to) = (link.relating_shape_aspect, link.related_shape_aspect);
            // A link to a datum or to a datum target runs from the feature, so it is followed
            // backwards.
            if link.is::<FeatureForDatumTargetRelationship>() || self.is::<Datum>(to) {
                components.extend((to == subject).then_some(from));
            } else if from == subject {
                components.push(to);
            }
        }
        components
    }

    /// The links at either end of which `aspect` is, other than dimensions and links to callouts.
    pub(super) fn links_of(&mut self, aspect: Id) -> Vec<Instance<'m, ShapeAspectRelationship>> {
        let mut links = self.users::<ShapeAspectRelationship>(aspect);
        links.retain(|it| !it.is::<DimensionalLocation>() && !it.is::<ShapeAspectAssociativity>());
        links
    }
}
