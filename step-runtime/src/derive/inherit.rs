//! A struct whose first field, marked `flatten`, is the struct of its supertype.

use crate::{AccessError, Entity, Field, Fields, FieldsMut};

/// A derived struct that has every explicit attribute of its entity, in order.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be flattened",
    note = "`flatten` takes a struct that derives `StepEntity` without `schema = \"…\"`"
)]
pub trait Positional: Entity {}

/// Reads the attributes of the supertype `T`, from a record that has `count` values.
///
/// # Errors
///
/// As [`Fields::get`].
pub fn supertype<T: Positional>(from: &Fields, count: usize) -> Result<T, AccessError> {
    T::read(&from.of_subtype(count))
}

/// Writes the attributes of the supertype `T`, for a record that has `count` values.
pub fn set_supertype<T: Positional>(to: &mut FieldsMut, value: &T, count: usize) {
    value.write(to);
    for (field, _) in &mut to.values {
        if let Field::At(_, total) = field {
            *total = count;
        }
    }
}

/// The `N` names of `inherited` and then `own`, in a constant.
pub const fn joined<const N: usize>(
    inherited: &[&'static str],
    own: &[&'static str],
) -> [&'static str; N] {
    let mut all = [""; N];
    let (first, rest) = all.split_at_mut(inherited.len());
    first.copy_from_slice(inherited);
    rest.copy_from_slice(own);
    all
}
