//! The instances that an importer needs: the products, and all that their shapes and GD&T reach.

use foldhash::{HashMap, HashSet};
use step_runtime::{Id, Model, Record, Reference};

use super::data::Data;
use super::labels::{Content, content_of};
use crate::fit::unknown_parts;

/// What `import.toml` says of all the instances of one type.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Presentation,
    Paperwork,
    Root,
    Link,
    /// Of an entity that the schema lacks.
    Unknown,
    /// Needed if something that is needed refers to it.
    Part,
}

impl Role {
    fn is_aside(self) -> bool {
        matches!(self, Self::Presentation | Self::Paperwork)
    }
}

pub struct Reach<'m> {
    /// By [`Record::shape_number`].
    types: HashMap<usize, Type<'m>>,
    needed: HashSet<Id>,
}

struct Type<'m> {
    role: Role,
    needed_sample: Option<Record<'m>>,
}

/// Whether any product of `model` has a shape.
pub fn has_shape(model: &Model) -> bool {
    let (needed, mut is_shape) = (&Data::built_in().needed, HashMap::default());
    model.records().any(|record| {
        *is_shape.entry(record.shape_number()).or_insert_with(|| needed.shapes.hold(record))
            && (record.users().len() > 0 || needed.roots.hold(record))
    })
}

fn targets(record: Record<'_>) -> impl Iterator<Item = Record<'_>> {
    record.references().map(|reference| reference.target)
}

impl<'m> Reach<'m> {
    /// It visits each instance and each reference at most twice.
    pub fn of(model: &'m Model) -> Self {
        let (mut types, has_shape) = (HashMap::default(), has_shape(model));
        let mut starts = Vec::new();
        for record in model.records() {
            let new = || Type { role: role_of(record, model, has_shape), needed_sample: None };
            let role = types.entry(record.shape_number()).or_insert_with(new).role;
            if matches!(role, Role::Root | Role::Link | Role::Unknown) {
                starts.push(record);
            }
        }
        let mut reach = Self { types, needed: HashSet::default() };
        let (mut pending, mut links) = (Vec::new(), HashMap::<_, Vec<_>>::default());
        let is_aside = |record| reach.role(record).is_aside();
        let held = &Data::built_in().needed.held_by_products;
        for record in starts {
            match reach.role(record) {
                Role::Link if targets(record).any(is_aside) => {}
                Role::Link => targets(record)
                    .for_each(|target| links.entry(target.id()).or_default().push(record)),
                // In a file with no known shape, any unknown instance may be the shape.
                Role::Unknown
                    if has_shape && !targets(record).any(|it| !is_aside(it) && held.hold(it)) => {}
                _ => pending.push(record),
            }
        }
        while let Some(record) = pending.pop() {
            let Some(of_type) = reach.types.get_mut(&record.shape_number()) else { continue };
            if !of_type.role.is_aside() && reach.needed.insert(record.id()) {
                of_type.needed_sample = Some(record);
                // An unknown instance has no type to tell that it is left aside, but its place may.
                let followed = record.references().filter(|reference| {
                    reach.role(reference.target) != Role::Unknown || !is_label(reference, model)
                });
                pending.extend(followed.map(|reference| reference.target));
                pending.extend(links.remove(&record.id()).into_iter().flatten());
            }
        }
        reach
    }

    pub fn role(&self, record: Record) -> Role {
        self.types[&record.shape_number()].role
    }

    pub fn needs(&self, instance: Id) -> bool {
        self.needed.contains(&instance)
    }

    /// One needed instance of each type that has any, in no order.
    pub fn kinds(&self) -> impl Iterator<Item = Record<'m>> {
        self.types.values().filter_map(|it| it.needed_sample)
    }
}

fn is_label(reference: &Reference, model: &Model) -> bool {
    let schema = model.schema();
    let mut entities =
        reference.user.stored_parts().filter_map(|(name, _)| schema.find_entity(name));
    let attribute = entities.find_map(|entity| schema.find_attribute(entity, reference.attribute?));
    attribute.is_some_and(|attribute| content_of(attribute, schema) == Content::Label)
}

fn role_of(record: Record, model: &Model, has_shape: bool) -> Role {
    let Data { needed, aside, .. } = Data::built_in();
    if aside.presentation.hold(record) {
        Role::Presentation
    } else if aside.paperwork.hold(record) {
        Role::Paperwork
    } else if needed.roots.hold(record) || !has_shape && needed.bare_shapes.hold(record) {
        Role::Root
    } else if needed.links.hold(record) {
        Role::Link
    } else if unknown_parts(record, model).next().is_some() {
        Role::Unknown
    } else {
        Role::Part
    }
}
