//! An instance read as a struct.

use std::fmt;
use std::ops::Deref;

use crate::rules::{Context, Cx, Value, metered};
use crate::schema::AttributeId;
use crate::{AccessError, Codec, Entity, Fields, Id, Is, Logical, Model, Record, Ref};

/// An instance of a model, read as the entity `T`. It dereferences to the struct, and generated
/// traits give it a method for each derived and inverse attribute.
///
/// The struct is a copy of the values, so changing the model takes [`Model::update`]. The example of
/// [`Model::get`] shows one in use.
#[derive(Clone)]
pub struct Instance<'m, T> {
    record: Record<'m>,
    fields: T,
}

impl<'m, T: Entity> Instance<'m, T> {
    pub(crate) fn read(record: Record<'m>) -> Result<Self, AccessError> {
        super::check_positions::<T>(record.model.schema())?;
        Ok(Self { record, fields: T::read(&Fields::stored(record, T::KEY)?)? })
    }
}

// A new method here would hide one of the same name in a generated trait, or on the user's struct.
impl<'m, T> Instance<'m, T> {
    /// The instance's id in the file: `#42`.
    pub fn id(&self) -> Id {
        self.record.id()
    }

    /// A reference to the instance, to store in a field or to keep across an edit.
    pub fn to_ref(&self) -> Ref<T> {
        Ref::new(self.id())
    }

    /// A reference to the instance, typed as one to a supertype. The compiler checks that `U` is one.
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

    /// The model that the instance is in.
    pub fn model(&self) -> &'m Model {
        self.record.model
    }

    /// The whole instance, without a Rust type.
    pub fn record(&self) -> Record<'m> {
        self.record
    }

    /// Whether the instance is also a `U`, such as a subtype of `T`.
    pub fn is<U: Entity>(&self) -> bool {
        U::KEY.admits(self.record)
    }

    /// Reads the same instance as `U`, such as a subtype or a supertype of `T`.
    ///
    /// # Errors
    ///
    /// As [`Model::get`].
    pub fn read_as<U: Entity>(&self) -> Result<Instance<'m, U>, AccessError> {
        Instance::read(self.record)
    }

    /// Runs one rule on the instance, as in `order.check(Order::some)`. Only [`Logical::False`]
    /// breaks a rule.
    ///
    /// # Errors
    ///
    /// [`AccessError::NotEvaluated`] if the rule exceeds one of the [limits](crate::limits).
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
    ///
    /// # Errors
    ///
    /// As [`get`](Self::get), and [`AccessError::Value`] if `V` cannot hold the value.
    pub fn get_as<V: Codec>(self, name: &str) -> Result<V, AccessError> {
        self.compute(self.attribute_named(name)?)
    }

    /// The instances in an inverse attribute, for generated methods. `attribute` must be from the
    /// model's own schema.
    #[doc(hidden)]
    pub fn inverse<T>(self, attribute: AttributeId) -> Vec<Ref<T>> {
        let cx = Context::new(&self.model.store, false);
        let mut users = Vec::new();
        // If an instance of an unknown entity refers to this one, the meter reports "unchecked". A
        // rule would be skipped then, but the users that were found are still right, so it is ignored.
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

    /// The value of an attribute, for generated methods. `attribute` must be from the model's own
    /// schema.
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
