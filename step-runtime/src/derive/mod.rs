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

/// Reads a field of a struct that names its schema. The attribute is found by `name` if the model's
/// schema has the entity. Otherwise it is found by `place`, its position in the record, if known.
///
/// # Errors
///
/// As [`Fields::get`].
pub fn field<T: Codec>(
    from: &Fields,
    name: &'static str,
    place: Option<Field>,
) -> Result<T, AccessError> {
    from.get(place.filter(|_| from.entity.is_none()).unwrap_or(Field::Named(name)))
}

/// As [`FieldsMut::set`]. The macro names `T`, so that a compile error points at the field's type.
pub fn set<T: Codec>(to: &mut FieldsMut, field: Field, value: &T) {
    to.set(field, value);
}
