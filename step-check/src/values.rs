//! The values of instances, as people read them.

use expressc_support::text::shortened;
use serde::Serializer;
use step_runtime::schema::AttributeId;
use step_runtime::{Id, Parameter, Record, Schema};

/// Enough of a name to know it by.
const NAME_CHARACTERS: usize = 80;

/// One place in a record.
pub struct Slot {
    /// The declaration that decides its name and type. A value too many has none, nor has that of
    /// an unknown entity.
    pub attribute: Option<AttributeId>,
    /// `None` if the record has too few values.
    pub value: Option<Parameter>,
}

impl Slot {
    /// The places of `record`, in the order of the file.
    pub fn all_of(record: Record, schema: &Schema) -> Vec<Self> {
        let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
        let parts: Vec<_> =
            record.parts().map(|(name, it)| (schema.find_entity(name), it)).collect();
        let entities: Vec<_> = parts.iter().filter_map(|(entity, _)| *entity).collect();
        let is_member = |owner| entities.iter().any(|&entity| hierarchy.is_a(entity, owner));
        let (is_simple, mut slots) = (parts.len() == 1, Vec::new());
        for (entity, values) in parts {
            let originals: Vec<_> = match entity {
                Some(entity) if is_simple => hierarchy.slots(tables, entity).collect(),
                Some(entity) => hierarchy.own_slots(tables, entity).collect(),
                None => Vec::new(),
            };
            let (count, mut values) = (originals.len().max(values.len()), values.into_iter());
            slots.extend((0..count).map(|at| Self {
                attribute: originals.get(at).map(|&it| hierarchy.effective(tables, it, is_member)),
                value: values.next(),
            }));
        }
        slots
    }

    /// The name of its attribute.
    pub fn name<'s>(&self, schema: &'s Schema) -> Option<&'s str> {
        Some(&schema.tables()[self.attribute?].name)
    }
}

/// `value` as a file writes it, but with its strings decoded. Once it is about `most` bytes long,
/// the rest of each list is only counted.
pub fn readable(value: &Parameter, most: usize) -> String {
    let mut text = String::new();
    write_readable(&mut text, value, most);
    text
}

/// The reader limits how deeply values nest, and so how deeply this recurses.
fn write_readable(text: &mut String, value: &Parameter, most: usize) {
    match value {
        Parameter::String(string) => {
            *text += &format!("'{}'", shortened(string, most).replace('\'', "''"));
        }
        Parameter::Typed(name, inner) => {
            *text += &format!("{name}(");
            write_readable(text, inner, most);
            text.push(')');
        }
        Parameter::List(members) => {
            text.push('(');
            for (position, member) in members.iter().enumerate() {
                *text += if position == 0 { "" } else { ", " };
                if text.len() > most {
                    *text += &format!("… {} more", members.len() - position);
                    break;
                }
                write_readable(text, member, most);
            }
            text.push(')');
        }
        _ => *text += &shortened(&value.to_string(), most),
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
