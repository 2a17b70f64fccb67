//! An instance, with its values by name and its neighbours.

use std::borrow::Cow;

use serde::Serialize;
use serde::ser::SerializeStruct;
use step_runtime::schema::{AttributeId, AttributeKind};
use step_runtime::{Id, Model, Parameter, Record, Schema, Stored};

use super::text::VALUE_BYTES;
use crate::values::{Slot, id_as_number, readable};
use crate::{Owner, Owners};

/// An instance of a file.
///
/// ```
/// use step_check::show::Instance;
/// use step_runtime::{Id, Model, Schema};
///
/// let model = Model::parse(&Schema::empty(), "DATA; #1=PEN('red'); #2=LINE(#1); ENDSEC;")?;
/// let pen = Instance::find(&model, Id(1)).unwrap();
/// assert_eq!(pen.used_by[0].instance, Id(2));
/// # Ok::<(), step_runtime::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Instance {
    /// Its id in the file.
    #[serde(serialize_with = "id_as_number")]
    pub instance: Id,
    /// Its most specific entities. It has none if its record could not be read.
    pub entity: Option<String>,
    /// The line on which it starts.
    pub line: Option<u32>,
    /// The product that it belongs to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub owner: Option<Owner>,
    /// Its values, in the order of the file.
    pub values: Vec<Value>,
    /// The values of its derived attributes, where they can be worked out.
    pub derived: Vec<Value>,
    /// What it refers to, in the order of its values.
    pub uses: Vec<Link>,
    /// What refers to it, in the order of the file.
    pub used_by: Vec<Link>,
}

/// One value of an [`Instance`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// The name of its attribute, unless the schema has none for it.
    pub attribute: Option<String>,
    /// The type of that attribute, in EXPRESS.
    pub domain: Option<String>,
    /// Whether the file may give `$`.
    pub is_optional: bool,
    /// `None` if the record has too few values. It serialises as a file writes it, but with its
    /// strings decoded.
    pub value: Option<Parameter>,
    /// Takes the place of `value` in an instance that is only to be printed.
    text: Option<String>,
}

/// A reference from or to an [`Instance`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Link {
    /// The instance at the other end.
    #[serde(serialize_with = "id_as_number")]
    pub instance: Id,
    /// Its entities. It has none if it is not in the file, or could not be read.
    pub entity: Option<String>,
    /// The attribute that holds the reference, unless the schema has none for it.
    pub attribute: Option<String>,
}

fn entity_of(record: Record) -> Option<String> {
    Some(record.type_name().to_owned()).filter(|name| !name.is_empty())
}

/// Each reference in `slots`, with the name of its attribute.
fn named_references(slots: &[Slot], schema: &Schema) -> Vec<(Id, Option<String>)> {
    let of_slot = |slot: &Slot| {
        let name = slot.name(schema).map(str::to_owned);
        slot.value
            .into_iter()
            .flat_map(Stored::references)
            .map(|id| (id, name.clone()))
            .collect::<Vec<_>>()
    };
    slots.iter().flat_map(of_slot).collect()
}

impl Instance {
    /// The instance `id` of `model`, if there is one.
    pub fn find(model: &Model, id: Id) -> Option<Self> {
        Self::new(model, id, |value, stored| value.value = Some(stored.to_parameter()))
    }

    /// As [`find`](Self::find), but only good for `Display`. Of each stored value it keeps just the
    /// text that is printed, as a copy of a mesh would take several times the memory of its model.
    #[doc(hidden)]
    pub fn to_display(model: &Model, id: Id) -> Option<Self> {
        Self::new(model, id, |value, stored| value.text = Some(readable(stored, VALUE_BYTES)))
    }

    /// As [`to_display`](Self::to_display), for `Serialize`.
    #[doc(hidden)]
    pub fn to_serialise(model: &Model, id: Id) -> Option<Self> {
        Self::new(model, id, |value, stored| value.text = Some(readable(stored, usize::MAX)))
    }

    fn new(model: &Model, id: Id, fill: fn(&mut Value, Stored)) -> Option<Self> {
        let (record, schema) = (model.record(id)?, model.schema());
        let slots = Slot::all_of(record, schema);
        let uses = named_references(&slots, schema).into_iter().map(|(instance, attribute)| Link {
            instance,
            entity: model.record(instance).and_then(entity_of),
            attribute,
        });
        let values = slots.iter().map(|slot| {
            let mut value = Value::of(slot.attribute, schema);
            slot.value.into_iter().for_each(|stored| fill(&mut value, stored));
            value
        });
        Some(Self {
            instance: id,
            entity: entity_of(record),
            line: record.position().map(|position| position.line),
            owner: Owners::find(model, [id]).of(id).cloned(),
            uses: uses.collect(),
            used_by: record.users().flat_map(|user| links_from(user, id, schema)).collect(),
            values: values.collect(),
            derived: derived(record, schema),
        })
    }
}

/// One link for each attribute through which `user` refers to `target`.
fn links_from(user: Record, target: Id, schema: &Schema) -> Vec<Link> {
    let mut references = named_references(&Slot::all_of(user, schema), schema);
    references.retain(|&(id, _)| id == target);
    references.dedup();
    if references.is_empty() {
        // An unreadable record has no values, and still counts as a user.
        references.push((target, None));
    }
    let link = |(_, attribute)| Link { instance: user.id(), entity: entity_of(user), attribute };
    references.into_iter().map(link).collect()
}

fn derived(record: Record, schema: &Schema) -> Vec<Value> {
    let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
    let entities = record.stored_parts().filter_map(|(name, _)| schema.find_entity(name));
    let owners = entities.flat_map(|entity| hierarchy.ancestry(tables, entity));
    let (mut values, mut seen) = (Vec::new(), Vec::new());
    for &id in owners.flat_map(|&owner| hierarchy.own_attributes(owner)) {
        if matches!(tables[id].kind, AttributeKind::Derived(_))
            && !seen.contains(&tables.original(id))
            && let Ok(value) = record.get(&tables[id].name)
        {
            seen.push(tables.original(id));
            values.push(Value { value: Some(value), ..Value::of(Some(id), schema) });
        }
    }
    values
}

impl Value {
    /// What the schema says of `attribute`, without a value.
    fn of(attribute: Option<AttributeId>, schema: &Schema) -> Self {
        let tables = schema.tables();
        let attribute = attribute.map(|id| &tables[id]);
        Self {
            attribute: attribute.map(|it| it.name.to_string()),
            domain: attribute.map(|it| tables.describe(it.domain)),
            is_optional: attribute.is_some_and(|it| it.kind == AttributeKind::Optional),
            value: None,
            text: None,
        }
    }

    /// The value as [`readable`] gives it.
    pub(super) fn text(&self, most: usize) -> Option<Cow<'_, str>> {
        let of_value = self.value.as_ref().map(|value| readable(value, most).into());
        of_value.or(self.text.as_deref().map(Cow::Borrowed))
    }
}

impl Serialize for Value {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let mut fields = to.serialize_struct("Value", 4)?;
        fields.serialize_field("attribute", &self.attribute)?;
        fields.serialize_field("type", &self.domain)?;
        fields.serialize_field("optional", &self.is_optional)?;
        fields.serialize_field("value", &self.text(usize::MAX))?;
        fields.end()
    }
}
