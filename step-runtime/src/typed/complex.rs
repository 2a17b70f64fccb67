//! New instances, from one struct and any number of further parts.

use std::marker::PhantomData;

use expressc_support::text::shortened;

use super::check_positions;
use crate::finding::excerpt;
use crate::part21::is_type_name;
use crate::schema::{AttributeId, AttributeKind, Form, TypeId, TypeSet, whole};
use crate::store::{Mapping, Shape, ShapeKey};
use crate::{Code, Codec, EditError, Entity, Field, FieldsMut, Key, Parameter, Schema};

/// The values of the attributes that the entity `T` itself declares, without the inherited ones.
/// Each generated subtype has a function `part` that makes one, to pass to [`Complex::and`].
#[derive(Debug, Clone)]
#[must_use]
pub struct Part<T> {
    fields: FieldsMut,
    entity: PhantomData<fn() -> T>,
}

impl<T> Default for Part<T> {
    fn default() -> Self {
        Self { fields: FieldsMut::default(), entity: PhantomData }
    }
}

impl<T> Part<T> {
    /// Adds the value of one attribute. Generated `part` functions call it.
    pub fn with(mut self, field: impl Into<Field>, value: &impl Codec) -> Self {
        self.fields.set(field, value);
        self
    }
}

/// An instance of several entities, for [`Model::insert_complex`](crate::Model::insert_complex).
///
/// The first struct gives all of its attributes, and each further part only its own:
///
/// ```text
/// Complex::new(SiUnit::new(SiUnitName::Metre)).and(LengthUnit::part())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Complex<T> {
    parts: Vec<(Key, FieldsMut)>,
    entity: PhantomData<fn() -> T>,
}

/// A record that is ready to be stored.
pub struct Draft {
    pub(crate) key: ShapeKey,
    pub(crate) values: Vec<Parameter>,
}

fn illegal(code: Code, reason: String) -> EditError {
    EditError::Illegal { code, reason }
}

impl Draft {
    pub(crate) fn simple(name: &str, values: Vec<Parameter>) -> Result<Self, EditError> {
        if !is_type_name(name) {
            return Err(illegal(
                Code::Syntax,
                format!("`{}` is no name for an entity", excerpt(name)),
            ));
        }
        let mut key = ShapeKey::new(Mapping::Simple);
        key.push(name.as_bytes(), values.len());
        Ok(Self { key, values })
    }

    /// The record as a file would have it after `#7=`, cut short if it is long.
    pub(crate) fn text(&self, schema: &Schema) -> String {
        const LONGEST: usize = 240;
        let shape = Shape::new(schema, &self.key);
        let parts = shape.split(&self.values);
        let parts: String = parts
            .map(|(part, values)| format!("{}{}", part.name, Parameter::List(values.to_vec())))
            .collect();
        shortened(
            &if shape.mapping == Mapping::Complex { format!("({parts})") } else { parts },
            LONGEST,
        )
    }
}

impl<T: Entity> Complex<T> {
    /// Starts with all the attributes of `entity`, inherited ones too.
    pub fn new(entity: T) -> Self {
        Self::of(&entity)
    }

    fn of(entity: &T) -> Self {
        Self { parts: vec![(T::KEY, FieldsMut::of(entity))], entity: PhantomData }
    }

    /// Makes the instance a `U` too, with the attributes that `U` itself declares.
    pub fn and<U: Entity>(mut self, part: Part<U>) -> Self {
        self.parts.push((U::KEY, part.fields));
        self
    }

    pub(crate) fn lay_out(self, schema: &Schema) -> Result<Draft, EditError> {
        check_positions::<T>(schema)?;
        lay_out(self.parts, schema)
    }
}

/// What an instance can be made from: the struct of an entity, or a [`Complex`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither the struct of an entity nor a `Complex`",
    note = "an instance that is in the model has `validate`, and a defined type has `try_new`"
)]
pub trait NewInstance {
    /// The entity that a reference to the new instance has: that of the struct, or of the first part.
    type Entity: Entity;

    // Without `self`, so that importing the trait adds no method to a user's struct.
    #[doc(hidden)]
    fn draft(value: &Self, schema: &Schema) -> Result<Draft, EditError>;
}

impl<T: Entity> NewInstance for T {
    type Entity = T;

    fn draft(value: &Self, schema: &Schema) -> Result<Draft, EditError> {
        Complex::of(value).lay_out(schema)
    }
}

impl<T: Entity> NewInstance for Complex<T> {
    type Entity = T;

    fn draft(value: &Self, schema: &Schema) -> Result<Draft, EditError> {
        Self { parts: value.parts.clone(), entity: PhantomData }.lay_out(schema)
    }
}

fn lay_out(parts: Vec<(Key, FieldsMut)>, schema: &Schema) -> Result<Draft, EditError> {
    let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
    let is_simple = parts.len() == 1;
    let mut members = TypeSet::default();
    let mut given: Vec<(AttributeId, Parameter)> = Vec::new();
    for (key, fields) in parts {
        let Some(entity) = key.find(schema) else {
            if is_simple
                && fields.values.iter().all(|(field, _)| matches!(field, Field::At(..)))
                && matches!(key, Key::Named(_))
            {
                return Draft::simple(
                    key.name(),
                    fields.values.into_iter().map(|(_, value)| value).collect(),
                );
            }
            let reason =
                format!("{} is no entity of the model's schema, {}", key.name(), schema.name());
            return Err(illegal(Code::UnknownEntity, reason));
        };
        members.insert_all(&hierarchy.ancestry(tables, entity).iter().copied().collect());
        for (field, value) in fields.values {
            let lacks = || {
                illegal(
                    Code::Arity,
                    format!("{} has no attribute {}", key.name(), field.label(schema)),
                )
            };
            let attribute = field.attribute(schema, entity).ok_or_else(lacks)?;
            if given.iter().any(|(other, earlier)| *other == attribute && *earlier != value) {
                let reason =
                    format!("two parts give different values for {}", tables[attribute].name);
                return Err(illegal(Code::Complex, reason));
            }
            given.push((attribute, value));
        }
    }

    let is_leaf =
        |&entity: &TypeId| !hierarchy.subtypes(entity).iter().any(|&sub| members.contains(sub));
    let (mapping, mut written): (_, Vec<(String, Vec<AttributeId>)>) =
        match members.iter().filter(is_leaf).collect::<Vec<_>>()[..] {
            [leaf] => (
                Mapping::Simple,
                vec![(upper_case(schema, leaf), hierarchy.slots(tables, leaf).collect())],
            ),
            _ => {
                let part = |entity| {
                    (upper_case(schema, entity), hierarchy.own_slots(tables, entity).collect())
                };
                (Mapping::Complex, members.iter().map(part).collect())
            }
        };
    written.sort();

    let mut draft = Draft { key: ShapeKey::new(mapping), values: Vec::new() };
    for (name, slots) in written {
        draft.key.push(name.as_bytes(), slots.len());
        for slot in slots {
            let value = given
                .iter()
                .position(|(attribute, _)| *attribute == slot)
                .map(|at| given.swap_remove(at).1);
            draft.values.push(as_written(schema, &members, slot, value));
        }
    }
    Ok(draft)
}

fn upper_case(schema: &Schema, id: TypeId) -> String {
    schema.tables()[id].name.to_ascii_uppercase()
}

/// The value to store for one attribute: `*` if one of `members` derives it, `$` if it was not
/// given, and otherwise the given value.
fn as_written(
    schema: &Schema,
    members: &TypeSet,
    slot: AttributeId,
    value: Option<Parameter>,
) -> Parameter {
    let tables = schema.tables();
    let effective =
        &tables[schema.hierarchy().effective(tables, slot, |owner| members.contains(owner))];
    match (effective.kind, value) {
        (AttributeKind::Derived(_), _) => Parameter::Derived,
        (_, None) => Parameter::Unset,
        (_, Some(value)) => name_narrowed(schema, tables[slot].domain, effective.domain, value),
    }
}

/// Converts a value of an attribute's `narrowed` type to the form that its `original` type has in a
/// file.
///
/// A subtype may redeclare an attribute with a narrower type, but files still write it as the
/// original (ISO 10303-21, 12.2.7). A select narrowed to `label` is written `LABEL('a')`, not `'a'`.
/// A `NUMBER` narrowed to `INTEGER` is written `2.`, not `2`.
pub(crate) fn name_narrowed(
    schema: &Schema,
    original: crate::schema::DomainId,
    narrowed: crate::schema::DomainId,
    value: Parameter,
) -> Parameter {
    use crate::schema::Domain::Aggregate;
    let (wide, narrow) = (schema.resolve(original), schema.resolve(narrowed));
    match (wide.form, narrow.form, value) {
        (.., value @ (Parameter::Unset | Parameter::Reference(_) | Parameter::Typed(..))) => value,
        (Form::Number | Form::Real, Form::Integer, Parameter::Integer(integer))
            if whole(integer as f64) == Some(integer) =>
        {
            Parameter::Real(integer as f64)
        }
        (Form::Select(_), _, value) => {
            match narrow.defined.filter(|_| !matches!(narrow.form, Form::Select(_))) {
                Some(name) => Parameter::typed(&upper_case(schema, name), value),
                None => value,
            }
        }
        (Form::Aggregate(wide), Form::Aggregate(narrow), Parameter::List(members))
            if wide != narrow =>
        {
            let (Aggregate(wide), Aggregate(narrow)) =
                (schema.tables()[wide], schema.tables()[narrow])
            else {
                return Parameter::List(members);
            };
            let named = members
                .into_iter()
                .map(|each| name_narrowed(schema, wide.element, narrow.element, each));
            Parameter::List(named.collect())
        }
        (.., value) => value,
    }
}
