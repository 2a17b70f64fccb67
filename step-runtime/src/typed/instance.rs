//! An instance read as a struct.

use std::fmt;
use std::ops::Deref;

use crate::rules::{Context, Cx, Value, metered};
use crate::schema::AttributeId;
use crate::{AccessError, Codec, Entity, Fields, Id, Is, Logical, Model, Record, Ref};

/// An instance of a model, read as the entity `T`. It dereferences to the struct, and generated
/// traits give it a method for each derived and inverse attribute.
#[derive(Clone)]
pub struct Instance<'m, T> {
    record: Record<'m>,
    fields: T,
}

impl<'m, T: Entity> Instance<'m, T> {
    pub(crate) fn read(record: Record<'m>) -> Result<Self, AccessError> {
        Ok(Self { record, fields: T::read(&Fields::stored(record, T::KEY)?)? })
    }
}

impl<'m, T> Instance<'m, T> {
    /// Its name.
    pub fn id(&self) -> Id {
        self.record.id()
    }

    /// A reference to it.
    pub fn to_ref(&self) -> Ref<T> {
        Ref::new(self.id())
    }

    /// A reference to it as one of a supertype.
    pub fn upcast<U>(&self) -> Ref<U>
    where
        T: Is<U>,
    {
        self.to_ref().upcast()
    }

    /// The struct, which no longer borrows the model.
    pub fn into_inner(self) -> T {
        self.fields
    }

    /// Its model.
    pub fn model(&self) -> &'m Model {
        self.record.model
    }

    /// The whole instance, without a Rust type.
    pub fn record(&self) -> Record<'m> {
        self.record
    }

    /// Whether it is also a `U`.
    pub fn is<U: Entity>(&self) -> bool {
        U::KEY.admits(self.record)
    }

    /// Reads it as another entity that it is.
    pub fn read_as<U: Entity>(&self) -> Result<Instance<'m, U>, AccessError> {
        Instance::read(self.record)
    }

    /// Runs one rule on it, as in `callout.check(IfcStructuredDimensionCallout::wr31)`.
    pub fn check(
        &self,
        rule: impl for<'c> FnOnce(Cx<'c>, &Value<'c>) -> Logical,
    ) -> Result<Logical, AccessError> {
        self.record.evaluate(rule)
    }
}

impl Record<'_> {
    /// The attribute called `name` as any Rust type that can hold it, as in
    /// `record.get_as::<Vec<Id>>("contents")`.
    ///
    /// It works where the whole struct cannot be read: another attribute is faulty, or a select
    /// holds an entity that a partial schema lacks.
    pub fn get_as<V: Codec>(self, name: &str) -> Result<V, AccessError> {
        self.compute(self.attribute_named(name)?)
    }

    /// The users that an inverse attribute of the model's own tables finds, for generated methods.
    #[doc(hidden)]
    pub fn inverse<T>(self, attribute: AttributeId) -> Vec<Ref<T>> {
        let cx = Context::new(&self.model.store, false);
        let mut users = Vec::new();
        // Unknown instances that refer to it make a rule unchecked, but these users no less real.
        let _ = metered(u64::MAX, || {
            let tables = cx.schema().tables();
            let effective = cx
                .schema()
                .hierarchy()
                .effective(tables, attribute, |owner| self.shape().types.contains(owner));
            users.extend(
                cx.inverse_users(effective, &cx.instance(self.index))
                    .members()
                    .filter_map(|user| user.id()),
            );
        });
        users.into_iter().map(Ref::new).collect()
    }

    /// The value of an attribute of the model's own tables, which generated methods call for.
    #[doc(hidden)]
    pub fn compute<V: Codec>(self, attribute: AttributeId) -> Result<V, AccessError> {
        V::decode(self.value_of(attribute)?, self.model).map_err(|mismatch| {
            let attribute = self.model.schema().tables()[attribute].name.to_string();
            AccessError::Value { id: self.id(), attribute, mismatch }
        })
    }
}

impl<T> Deref for Instance<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.fields
    }
}

impl<T> From<&Instance<'_, T>> for Id {
    fn from(instance: &Instance<'_, T>) -> Self {
        instance.id()
    }
}

impl<T: fmt::Debug> fmt::Debug for Instance<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = ", self.id())?;
        self.fields.fmt(f)
    }
}
