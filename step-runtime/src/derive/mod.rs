//! What the code of `#[derive(StepEntity)]` calls.

mod declared;
mod inherit;
mod rule;
mod shape;
mod validate;

pub use declared::{DeclaredSchema, with_rust_rules};
pub use inherit::{Positional, joined, set_supertype, supertype};
pub use rule::{Predicate, Rule, Rules};
pub use shape::{Described, Member, Probe, Shape, Undescribed};
pub use step_derive::declared_schema;

pub use crate::rules::linked::{Linked, Names, rule_of_schema};
use crate::{AccessError, Codec, Field, Fields, FieldsMut};

/// How a field of type `T` is read and written.
#[derive(Debug)]
pub struct Access<T> {
    /// As [`Fields::get`].
    pub get: fn(&Fields, Field) -> Result<T, AccessError>,
    /// As [`FieldsMut::set`].
    pub set: fn(&mut FieldsMut, Field, &T),
}

/// Reading and writing both start here. So a type that is no [`Codec`] gives the same error for each,
/// which the compiler shows only once.
#[inline]
pub fn access<T: Codec>() -> Access<T> {
    Access { get: |from, field| from.get(field), set: |to, field, value| to.set(field, value) }
}

/// The field of a struct that names its schema. The attribute is found by `name` if the model's schema
/// has the entity. Otherwise it is found by `place`, its position in the record, if known.
pub fn field(from: &Fields, name: &'static str, place: Option<Field>) -> Field {
    place.filter(|_| from.entity.is_none()).unwrap_or(Field::Named(name))
}
