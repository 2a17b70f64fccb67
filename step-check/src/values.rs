//! The values of instances, as people read them.

use std::borrow::Cow;

use expressc_support::text::shortened;
use serde::Serializer;
use step_runtime::schema::AttributeId;
use step_runtime::{Id, Parameter, Record, Schema, Stored};

/// Enough of a name to know it by.
const NAME_CHARACTERS: usize = 80;

/// One place in a record.
pub struct Slot<'m> {
    /// The declaration that decides its name and type. A value too many has none, nor has that of
    /// an unknown entity.
    pub attribute: Option<AttributeId>,
    /// `None` if the record has too few values.
    pub value: Option<Stored<'m>>,
}

impl<'m> Slot<'m> {
    /// The places of `record`, in the order of the file.
    pub fn all_of(record: Record<'m>, schema: &Schema) -> Vec<Self> {
        let attributes = attributes_of_parts(record.stored_parts().map(|(name, _)| name), schema);
        let mut slots = Vec::new();
        for ((_, mut values), attributes) in record.stored_parts().zip(attributes) {
            let count = attributes.len().max(values.len());
            slots.extend(
                (0..count).map(|at| Self {
                    attribute: attributes.get(at).copied(),
                    value: values.next(),
                }),
            );
        }
        slots
    }

    /// The name of its attribute.
    pub fn name<'s>(&self, schema: &'s Schema) -> Option<&'s str> {
        Some(&schema.tables()[self.attribute?].name)
    }
}

/// For each of the entity `names` of one record, the declarations that decide the names and types of
/// its values. An unknown entity has none.
pub fn attributes_of_parts<'n>(
    names: impl Iterator<Item = &'n str>,
    schema: &Schema,
) -> Vec<Vec<AttributeId>> {
    let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
    let parts: Vec<_> = names.map(|name| schema.find_entity(name)).collect();
    let is_member = |owner| parts.iter().flatten().any(|&entity| hierarchy.is_a(entity, owner));
    let effective = |original| hierarchy.effective(tables, original, is_member);
    let attributes = |&part| match part {
        Some(entity) if parts.len() == 1 => {
            hierarchy.slots(tables, entity).map(effective).collect()
        }
        Some(entity) => hierarchy.own_slots(tables, entity).map(effective).collect(),
        None => Vec::new(),
    };
    parts.iter().map(attributes).collect()
}

/// A value that may hold others, whether it is a copy or is still in its model.
pub trait Nested<'a>: Copy {
    fn members(self) -> Option<impl ExactSizeIterator<Item = Self>>;

    /// The name of its type and the value within, if it is written with one.
    fn typed(self) -> Option<(&'a str, Self)>;

    fn parameter(self) -> Cow<'a, Parameter>;
}

impl<'a> Nested<'a> for &'a Parameter {
    fn members(self) -> Option<impl ExactSizeIterator<Item = Self>> {
        if let Parameter::List(members) = self { Some(members.iter()) } else { None }
    }

    fn typed(self) -> Option<(&'a str, Self)> {
        if let Parameter::Typed(name, inner) = self { Some((name, inner)) } else { None }
    }

    fn parameter(self) -> Cow<'a, Parameter> {
        Cow::Borrowed(self)
    }
}

impl<'a> Nested<'a> for Stored<'a> {
    fn members(self) -> Option<impl ExactSizeIterator<Item = Self>> {
        Stored::members(self)
    }

    fn typed(self) -> Option<(&'a str, Self)> {
        Stored::typed(self)
    }

    fn parameter(self) -> Cow<'a, Parameter> {
        Cow::Owned(self.to_parameter())
    }
}

/// `value` as a file writes it, but with its strings decoded. Once it is about `most` bytes long,
/// the rest of each list is only counted.
pub fn readable<'a>(value: impl Nested<'a>, most: usize) -> String {
    let mut text = String::new();
    write_readable(&mut text, value, most);
    text
}

/// The reader limits how deeply values nest, and so how deeply this recurses.
fn write_readable<'a>(text: &mut String, value: impl Nested<'a>, most: usize) {
    if let Some((name, inner)) = value.typed() {
        *text += &format!("{name}(");
        write_readable(text, inner, most);
        text.push(')');
    } else if let Some(members) = value.members() {
        text.push('(');
        let count = members.len();
        for (position, member) in members.enumerate() {
            *text += if position == 0 { "" } else { ", " };
            if text.len() > most {
                *text += &format!("… {} more", count - position);
                break;
            }
            write_readable(text, member, most);
        }
        text.push(')');
    } else {
        *text += &match &*value.parameter() {
            Parameter::String(it) => format!("'{}'", shortened(it, most).replace('\'', "''")),
            single => shortened(&single.to_string(), most),
        };
    }
}

/// The start of a name from a file, in quotes.
pub fn quoted(name: &str) -> String {
    format!("'{}'", shortened(name, NAME_CHARACTERS))
}

/// For `serialize_with`, as [`Id`] has `Serialize` only with a feature of the runtime.
pub fn id_as_number<S: Serializer>(id: &Id, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_u64(id.0)
}
