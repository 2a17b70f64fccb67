//! Surface textures and general tolerances, which a file gives as properties with named items.

use step_runtime::Id;

use super::{Reader, ids};
use crate::entities::*;
use crate::fault::{Fault, Result};
use crate::{Dimension, DimensionKind, Geometry, Specification, SpecificationKind, Subject};

/// How the name of a property starts that gives a texture with no entity of its own.
const TEXTURE_NAMES: [&str; 4] =
    ["surface texture", "surface roughness", "surface finish", "roughness"];

/// The name of a measure whose parameter is named by a text, and the names of such a text.
const UNNAMED_VALUE: &str = "characteristic value";
const PARAMETER_NAMES: [&str; 2] = ["characteristic", "characteristic type"];

fn plain(name: Option<&str>) -> String {
    name.unwrap_or_default().trim().to_lowercase().replace('_', " ")
}

impl Reader<'_> {
    /// Whether `property` is one that gives a texture.
    pub(super) fn is_texture(&self, property: Id) -> bool {
        let model = self.model;
        let Ok(named) = model.find::<PropertyDefinition>(property) else { return false };
        let name = plain(named.name.as_deref());
        let mut links = model.users::<PropertyDefinitionRepresentation>(property);
        TEXTURE_NAMES.iter().any(|start| name.starts_with(start))
            || links.any(|link| {
                let used = model.get(link).map(|link| link.used_representation);
                used.is_ok_and(|it| self.is::<SurfaceTextureRepresentation>(it))
            })
    }

    pub(super) fn textures(&mut self) -> Vec<Specification> {
        let read =
            |reader: &mut Self, id| reader.is_texture(id).then(|| reader.texture(id)).transpose();
        let all = self.each(ids::<PropertyDefinition>(self.model), read).into_iter().flatten();
        // One property may only group others.
        all.filter(|it| !it.sizes.is_empty() || !it.notes.is_empty()).collect()
    }

    fn texture(&mut self, property: Id) -> Result<Specification> {
        let subject = self.model.find::<PropertyDefinition>(property)?.definition;
        let items = self.property_items(property, |_| false);
        let texture = self.specification(property, SpecificationKind::SurfaceTexture, &items);
        Ok(Specification { features: vec![subject], geometry: self.geometry([subject]), ..texture })
    }

    pub(super) fn general_tolerances(&mut self) -> Vec<Specification> {
        let all = self.model.unmetered().all::<Representation>();
        let named = all.filter(|it| plain(it.name.as_deref()).starts_with("default tolerance"));
        self.each(named.map(|it| it.id()), |reader, id| {
            let items = reader.model.find::<Representation>(id)?.into_inner().items;
            Ok(reader.specification(id, SpecificationKind::GeneralTolerance, &items))
        })
    }

    /// A size for each measure or range among `items`, and a note for each text.
    fn specification(
        &mut self,
        instance: Id,
        kind: SpecificationKind,
        items: &[Id],
    ) -> Specification {
        let (mut sizes, mut notes, mut parameter) = (Vec::new(), Vec::new(), None);
        for &item in items {
            let name = self.name_of(item);
            if let Some(text) = self.part::<DescriptiveRepresentationItem>(item) {
                let text = text.description.unwrap_or_default();
                if PARAMETER_NAMES.contains(&&*plain(Some(&name))) {
                    parameter = Some(text);
                } else {
                    notes.push(if name.is_empty() { text } else { format!("{name}: {text}") });
                }
            } else if self.is::<MeasureWithUnit>(item)
                || self.is::<CompoundRepresentationItem>(item)
            {
                let mut size = Dimension::new(instance, DimensionKind::Texture(name));
                self.add_items(&mut size, vec![item]);
                sizes.push(size);
            } else {
                self.omit(instance, Subject::Meaning, &Fault::unsupported(self.model, item));
            }
        }
        let unnamed = sizes.iter_mut().find(|it| plain(Some(it.kind.name())) == UNNAMED_VALUE);
        match (unnamed, parameter) {
            (Some(size), Some(parameter)) => size.kind = DimensionKind::Texture(parameter),
            (None, Some(parameter)) => notes.insert(0, parameter),
            (_, None) => {}
        }
        sizes.iter_mut().for_each(Dimension::settle);
        let (features, geometry) = (Vec::new(), Geometry::default());
        Specification { instance, kind, features, sizes, notes, geometry }
    }
}
