//! The entity values of derived attributes, which need not be instances of the model.

use expressc_support::text::with_article;

use crate::{
    AccessError, Codec, Entity, Fields, FieldsMut, Id, Mismatch, Model, Parameter, Ref, Schema,
};

/// The value of a derived attribute whose type is an entity. The attribute's formula may return an
/// instance of the model, or build a new value that has no id.
/// [`Follow`](crate::traits::Follow) gives the struct either way.
#[derive(Debug, Clone, PartialEq)]
pub enum Computed<T> {
    /// An instance of the model.
    Stored(Ref<T>),
    /// A value that the formula built.
    Built(T),
    /// A built value that `T` cannot hold. Usually one of its attributes is built too, and so has no
    /// id for a [`Ref`] field. The faces of a reversed shell are such values. Read one with
    /// [`read_as`](Self::read_as) or [`get_as`](Self::get_as).
    Nested(Parameter),
}

/// The id that errors give for a built value, which has none of its own.
const BUILT: Id = Id(0);

impl<T: Entity> Computed<T> {
    /// The struct, whether it is stored or built; `None` for a [`Nested`](Self::Nested) value.
    ///
    /// # Errors
    ///
    /// Those of [`Model::get`], for a stored instance.
    #[deprecated = "a nested value is easily lost as `None`: use `Follow::follow` or `read_as`"]
    pub fn resolve(self, model: &Model) -> Result<Option<T>, AccessError> {
        Ok(match self {
            Self::Stored(reference) => Some(model.get(reference)?.into_inner()),
            Self::Built(built) => Some(built),
            Self::Nested(_) => None,
        })
    }

    /// Reads the value as `U`, which may be any of its entities. A nested value can often be read as
    /// a subtype. For instance, a reversed `face` is an `oriented_face`, which refers to a
    /// stored face.
    ///
    /// # Errors
    ///
    /// [`AccessError::WrongEntity`] if the value is not a `U`. A [`Built`](Self::Built) value counts
    /// only as `T` and its supertypes.
    /// [`AccessError::Nested`] if a field of `U` cannot hold its built value.
    pub fn read_as<U: Entity>(&self, model: &Model) -> Result<U, AccessError> {
        let value = self.named(model.schema());
        let Parameter::Built(entities, values) = &value else {
            return Ok(model.find::<U>(value.as_id().unwrap_or(BUILT))?.into_inner());
        };
        if !value.is(U::KEY, model) {
            let (expected, found) = (with_article(U::KEY.name()), value.describe());
            return Err(AccessError::WrongEntity { id: BUILT, expected, found });
        }
        U::read(&Fields::built(model, U::KEY, values)).map_err(|it| it.in_built(entities.clone()))
    }

    /// Reads the attribute called `name`, in any letter case, as any Rust type that can hold it. For
    /// entities within a nested value, ask for `Computed` again, as in
    /// `face.get_as::<Vec<Computed<FaceBound>>>(&model, "bounds")`.
    ///
    /// # Errors
    ///
    /// [`AccessError::NoAttribute`] if there is no such attribute; a built value has only its
    /// explicit ones. [`AccessError::Value`] or [`AccessError::Nested`] if `V` cannot hold it.
    pub fn get_as<V: Codec>(&self, model: &Model, name: &str) -> Result<V, AccessError> {
        let (entities, values) = match self.named(model.schema()) {
            Parameter::Built(entities, values) => (entities, values),
            stored => return model.existing(stored.as_id().unwrap_or(BUILT))?.get_as(name),
        };
        let (attribute, value) = values
            .into_iter()
            .find(|(each, _)| each.eq_ignore_ascii_case(name))
            .ok_or_else(|| AccessError::NoAttribute { id: BUILT, attribute: name.to_owned() })?;
        V::decode(value, model).map_err(|mismatch| AccessError::Nested {
            entities,
            attribute,
            mismatch,
        })
    }

    /// As [`Codec::encode`], but labels a built struct's values with attribute names, not positions.
    fn named(&self, schema: &Schema) -> Parameter {
        let Self::Built(built) = self else { return self.encode() };
        let values = FieldsMut::of(built).values.into_iter().map(|(field, value)| {
            let attribute = T::KEY.find(schema).and_then(|entity| field.attribute(schema, entity));
            (attribute.map(|id| schema.tables()[id].name.to_string()).unwrap_or_default(), value)
        });
        Parameter::Built(vec![T::KEY.name().to_owned()], values.collect())
    }
}

impl<T: Entity> Codec for Computed<T> {
    fn decode(value: Parameter, model: &Model) -> Result<Self, Mismatch> {
        let Parameter::Built(_, fields) = &value else {
            return Ref::decode(value, model).map(Self::Stored);
        };
        Ok(T::read(&Fields::built(model, T::KEY, fields)).map_or(Self::Nested(value), Self::Built))
    }

    fn encode(&self) -> Parameter {
        match self {
            Self::Stored(reference) => reference.encode(),
            Self::Nested(value) => value.clone(),
            Self::Built(built) => {
                let fields = FieldsMut::of(built).values.into_iter().enumerate();
                let fields =
                    fields.map(|(position, (_, value))| ((position + 1).to_string(), value));
                Parameter::Built(vec![T::KEY.name().to_owned()], fields.collect())
            }
        }
    }
}
