//! What the code of `#[derive(StepEntity)]` calls. It may change in any release.

mod rule;
mod shape;
mod validate;

pub use rule::{Predicate, Rule, Rules, Verdict};
pub use shape::{Described, Member, Probe, Shape, Undescribed};

pub use crate::rules::linked::{Linked, Names};
use crate::{AccessError, Codec, Field, Fields, FieldsMut};

/// Reads a field whose attribute was found while compiling: by name if the model's schema has the
/// entity, and else by its place, if it has one.
pub fn field<T: Codec>(
    from: &Fields,
    name: &'static str,
    place: Option<Field>,
) -> Result<T, AccessError> {
    from.get(place.filter(|_| from.entity.is_none()).unwrap_or(Field::Named(name)))
}

/// [`FieldsMut::set`], with a type parameter that an error can point at.
pub fn set<T: Codec>(to: &mut FieldsMut, field: Field, value: &T) {
    to.set(field, value);
}
