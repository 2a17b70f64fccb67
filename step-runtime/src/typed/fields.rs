//! The attributes of one instance, as [`Entity`] reads and writes them.

use expressc_support::text::{counted, with_article};

use super::placeholder::placeholder;
use crate::schema::{AttributeId, TypeId};
use crate::store::{Access, Mapping};
use crate::{
    AccessError, Code, Codec, EditError, Entity, Id, Key, Model, Parameter, Record, Schema,
};

/// Which attribute a struct's field holds, for [`Fields::get`] and [`FieldsMut::set`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Field {
    /// An attribute in the tables of a generated module.
    Generated(AttributeId),
    /// An attribute by its name, for a model whose schema has the entity.
    Named(&'static str),
    /// `At(position, count)` is the attribute at `position`, from 0, among the entity's `count`
    /// explicit attributes, with inherited ones first. It works without a schema.
    At(usize, usize),
}

impl From<AttributeId> for Field {
    #[inline]
    fn from(attribute: AttributeId) -> Self {
        Self::Generated(attribute)
    }
}

impl Field {
    /// The attribute of `entity` that this field holds, as it was first declared.
    pub(crate) fn attribute(self, schema: &Schema, entity: TypeId) -> Option<AttributeId> {
        match self {
            Self::Generated(attribute) => Some(attribute),
            Self::Named(name) => schema.find_attribute(entity, name),
            Self::At(position, _) => {
                schema.hierarchy().slots(schema.tables(), entity).nth(position)
            }
        }
    }

    pub(crate) fn label(self, schema: &Schema) -> String {
        match self {
            Self::Generated(attribute) => schema.tables()[attribute].name.to_string(),
            Self::Named(name) => name.to_owned(),
            Self::At(position, _) => (position + 1).to_string(),
        }
    }

    pub(crate) fn not_stored(name: &str) -> EditError {
        EditError::Illegal {
            code: Code::Type,
            reason: format!("{name} is not stored in this instance"),
        }
    }

    /// The position of this field's value in the record.
    pub(crate) fn position_in(self, record: Record, key: Key) -> Result<usize, EditError> {
        let schema = record.model.schema();
        match Fields::stored(record, key)?.locate(self)? {
            Location::Cell(position) => Ok(position),
            Location::Attribute(attribute) => match record.shape().access(attribute) {
                Some(Access::Stored { position, .. }) => Ok(position as usize),
                _ => Err(Self::not_stored(&self.label(schema))),
            },
        }
    }
}

/// An instance that [`Entity::read`] takes its fields from.
pub struct Fields<'a> {
    model: &'a Model,
    pub(crate) entity: Option<TypeId>,
    source: Source<'a>,
    /// The labels of the fields that are read as placeholders.
    placeholders: &'a [String],
    /// How many values the record must have, where the struct is read as part of a subtype's.
    count: Option<usize>,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Stored(Record<'a>),
    /// A [`Computed`](crate::Computed) value.
    Built(&'a [(String, Parameter)]),
    /// An [`Evaluated`](crate::Evaluated) one.
    Evaluated(&'a [(AttributeId, Parameter)]),
}

enum Location {
    Cell(usize),
    Attribute(AttributeId),
}

/// Fails unless the instance is of the entity `key`.
pub(crate) fn require_entity(record: Record, key: Key) -> Result<(), AccessError> {
    if key.admits(record) {
        return Ok(());
    }
    let (mut expected, mut found) = (with_article(key.name()), record.shape().description());
    let schema = record.model.schema();
    if let (Key::Generated(tables, _), None) = (key, key.find(schema)) {
        expected += &format!(" of {}", tables.name());
        found += &match schema.name() {
            "" => " read without a schema".to_owned(),
            name if name == tables.name() => format!(" of another module's {name}"),
            name => format!(" of {name}"),
        };
    }
    Err(AccessError::WrongEntity { id: record.id(), expected, found })
}

impl<'a> Fields<'a> {
    pub(crate) fn stored(record: Record<'a>, key: Key) -> Result<Self, AccessError> {
        let (id, shape) = (record.id(), record.shape());
        require_entity(record, key)?;
        if let Some(fault) = shape.faults.iter().find(|fault| fault.code == Code::Arity) {
            return Err(AccessError::Malformed { id, reason: fault.message.clone() });
        }
        let model = record.model;
        Ok(Self {
            model,
            entity: key.find(model.schema()),
            source: Source::Stored(record),
            placeholders: &[],
            count: None,
        })
    }

    pub(super) fn with_placeholders(self, placeholders: &'a [String]) -> Self {
        Self { placeholders, ..self }
    }

    /// These fields, for a supertype's struct within that of an entity with `count` attributes.
    #[cfg(feature = "derive")]
    pub(crate) fn of_subtype(&self, count: usize) -> Self {
        Self { count: self.count.or(Some(count)), ..*self }
    }

    pub(crate) fn built(model: &'a Model, key: Key, values: &'a [(String, Parameter)]) -> Self {
        Self {
            model,
            entity: key.find(model.schema()),
            source: Source::Built(values),
            placeholders: &[],
            count: None,
        }
    }

    pub(crate) fn evaluated(
        model: &'a Model,
        entity: TypeId,
        values: &'a [(AttributeId, Parameter)],
    ) -> Self {
        Self {
            model,
            entity: Some(entity),
            source: Source::Evaluated(values),
            placeholders: &[],
            count: None,
        }
    }

    fn id(&self) -> Id {
        match self.source {
            Source::Stored(record) => record.id(),
            Source::Built(_) | Source::Evaluated(_) => Id(0),
        }
    }

    /// Reads one attribute as a `T`.
    ///
    /// # Errors
    ///
    /// [`AccessError::Value`] if `T` cannot hold the value, [`AccessError::NoAttribute`] if the
    /// entity has no such attribute, and [`AccessError::Malformed`] if the record does not have the
    /// number of values that [`Field::At`] gives.
    #[inline]
    pub fn get<T: Codec>(&self, field: impl Into<Field>) -> Result<T, AccessError> {
        let field = field.into();
        T::decode(self.parameter(field, T::HOLDS_DERIVED)?, self.model)
            .map_err(|mismatch| self.mismatch(field, mismatch))
    }

    #[cold]
    fn mismatch(&self, field: Field, mismatch: crate::Mismatch) -> AccessError {
        AccessError::Value { id: self.id(), attribute: field.label(self.model.schema()), mismatch }
    }

    fn lacks(&self, field: Field) -> AccessError {
        AccessError::NoAttribute { id: self.id(), attribute: field.label(self.model.schema()) }
    }

    fn locate(&self, field: Field) -> Result<Location, AccessError> {
        match (self.entity, field, &self.source) {
            (Some(entity), ..) => field
                .attribute(self.model.schema(), entity)
                .map(Location::Attribute)
                .ok_or_else(|| self.lacks(field)),
            (None, Field::At(position, count), Source::Stored(record)) => {
                let (shape, count) = (record.shape(), self.count.unwrap_or(count));
                let reason = match (shape.mapping, shape.slots.len()) {
                    (Mapping::Simple, values) if values == count => {
                        return Ok(Location::Cell(position));
                    }
                    (Mapping::Simple, values) => {
                        format!("it has {}, not {count}", counted(values, "value"))
                    }
                    _ => "a complex instance cannot be read without its schema".to_owned(),
                };
                Err(AccessError::Malformed { id: record.id(), reason })
            }
            _ => Err(self.lacks(field)),
        }
    }

    fn parameter(&self, field: Field, holds_derived: bool) -> Result<Parameter, AccessError> {
        let store = &self.model.store;
        match (&self.source, self.locate(field)?) {
            (Source::Stored(record), Location::Cell(at)) => {
                Ok(store.parameter(store.cells(record.index)[at]))
            }
            (Source::Stored(record), Location::Attribute(attribute)) => {
                match record.shape().access(attribute) {
                    Some(Access::Computed(_)) if holds_derived => Ok(Parameter::Derived),
                    Some(Access::Stored { domain, .. })
                        if !self.placeholders.is_empty()
                            && self.placeholders.contains(&field.label(&store.schema)) =>
                    {
                        placeholder(&store.schema, domain)
                            .map_or_else(|| record.value_of(attribute), Ok)
                    }
                    _ => record.value_of(attribute),
                }
            }
            (Source::Built(values), Location::Attribute(attribute)) => {
                let name = &store.schema.tables()[attribute].name;
                let found = values.iter().find(|(each, _)| each == name);
                Ok(found.map_or(Parameter::Derived, |(_, value)| value.clone()))
            }
            (Source::Evaluated(values), Location::Attribute(attribute)) => {
                let found = values.iter().find(|(each, _)| *each == attribute);
                found.map(|(_, value)| value.clone()).ok_or_else(|| self.lacks(field))
            }
            (Source::Built(_) | Source::Evaluated(_), Location::Cell(_)) => Err(self.lacks(field)),
        }
    }
}

/// Collects the values of a struct's fields from [`Entity::write`].
#[derive(Debug, Clone, Default)]
pub struct FieldsMut {
    pub(crate) values: Vec<(Field, Parameter)>,
}

impl FieldsMut {
    pub(crate) fn of(entity: &impl Entity) -> Self {
        let mut fields = Self::default();
        entity.write(&mut fields);
        fields
    }

    /// Sets the value of one attribute. The value is checked later, when the model stores it.
    #[inline]
    pub fn set(&mut self, field: impl Into<Field>, value: &impl Codec) {
        self.values.push((field.into(), value.encode()));
    }
}
